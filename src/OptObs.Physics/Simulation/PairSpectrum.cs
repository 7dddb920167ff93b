using System.Runtime.CompilerServices;
using OptObs.Physics.Lanes;

namespace OptObs.Physics.Simulation;

/// <summary>Equally likely collisions from a simulation of the beams. Each is drawn whole, and unsmoothed.</summary>
internal sealed class PairSpectrum(BeamFractions[] pairs) : BeamSpectrum
{
    public int Count => pairs.Length;

    public override double Highest { get; } = pairs.Max(EnergyOf);

    public override double Lowest { get; } = pairs.Min(EnergyOf);

    public override double ShareOfTop => (double)CountBetween(Top, double.PositiveInfinity) / Count;

    public override int UniformRows => 1;

    /// <summary>In this order the rate is nearly smooth in the uniform number, which a sampler then adapts.</summary>
    private BeamFractions[] ByEnergy => field ??= SortedByEnergy();

    /// <summary>How many collisions have √(y₁y₂) in a range.</summary>
    public int CountBetween(double least, double most) =>
        pairs.Select(EnergyOf).Count(energy => energy > least && energy < most);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply<T>(ReadOnlySpan<T> uniforms, RatePeak[] peaks, ref Collisions<T> collisions)
    {
        T forward = default;
        T backward = default;
        for (var lane = 0; lane < T.Count; lane++)
        {
            var place = (int)(Rows.Lane(in uniforms[0], lane) * Count);
            var pair = ByEnergy[Math.Min(place, Count - 1)];
            Rows.Lane(in forward, lane) = pair.Forward;
            Rows.Lane(in backward, lane) = pair.Backward;
        }

        collisions.SetEnergies(collisions.Forward.Energy * forward, collisions.Backward.Energy * backward);
    }

    private static double EnergyOf(BeamFractions pair) => Math.Sqrt(pair.Forward * pair.Backward);

    private BeamFractions[] SortedByEnergy()
    {
        BeamFractions[] sorted = [.. pairs];
        Array.Sort(keys: Array.ConvertAll(pairs, EnergyOf), sorted);
        return sorted;
    }
}
