using System.Runtime.CompilerServices;
using OptObs.LinearAlgebra;
using OptObs.Physics.Decays;
using OptObs.Physics.Lanes;
using OptObs.Physics.Models;
using OptObs.Physics.PhaseSpace;

namespace OptObs.Physics.Simulation;

/// <summary>What happens around the hard reaction: the beams' spread, spectrum and photons, and radiation.</summary>
/// <remarks>
/// <see cref="Collide"/> gives the energy of the hard reaction. Its momenta are then drawn in its own frame, and
/// the <see cref="Laboratory"/> boosts them and adds the photons.
/// </remarks>
internal sealed record Radiator
{
    /// <summary>For the spread, a spectrum, and equivalent photons with angles.</summary>
    public const int MostUniformRows = 10;

    private readonly Radiation radiation;
    private readonly EnergyLossSampler? losses;
    private readonly BeamSpreadSampler? spread;
    private readonly RatePeak[] peaks;

    // In GeV: the nominal total energy, and the least that the hard reaction can have.
    private readonly double energy;
    private readonly double leastEnergy;

    /// <summary>A collision below the threshold is still given momenta, at this energy.</summary>
    private readonly double energyWithoutWeight;

    /// <param name="beams">Of the run.</param>
    /// <param name="group">The hard reaction.</param>
    /// <param name="points">Of the model. The first sets the threshold, and the resonances of all count.</param>
    public Radiator(Beams beams, SubprocessGroup group, List<ModelPoint> points)
    {
        var threshold = group.Threshold(points[0]);
        radiation = beams.Radiation;
        energy = beams.Energy;
        energyWithoutWeight = beams.EnergyAbove(threshold);
        leastEnergy = radiation.LosesEnergy ? Math.Max(threshold, radiation.LeastEnergy) : threshold;

        var returns = RadiativeReturns(group, points, threshold, beams.HighestEnergy);
        peaks = PeaksOf(returns, leastEnergy, radiation.Initial);
        Laboratory = new(beams, group, points[0]);
        Photons = PhotonsOf(beams, group.First.Incoming, returns, leastEnergy);
        spread = BeamSpreadSampler.Of(beams, returns.Where(mapping => mapping.IsBreitWigner && Photons is null));
        if (radiation.Initial && Photons is null)
        {
            var forward = BeamKind.ForwardOf(group.First.Incoming);
            losses = new(StructureOf(forward), StructureOf(1 - forward), returns);
        }

        StructureFunction StructureOf(int beam) =>
            new(beams.Energy, StructureFunction.MassOf(group.First.Incoming[beam]), beams.Radiation.Alpha);
    }

    public LaboratoryFrame Laboratory { get; }

    /// <summary>Null unless the reaction starts from equivalent photons.</summary>
    public PhotonCollisions? Photons { get; private init; }

    /// <summary>How many uniform numbers a collision takes: for losses, spread, spectrum and photons in turn.</summary>
    public int UniformRows => FirstRowOfPhotons + (Photons?.UniformRows ?? 0);

    /// <summary>How many of them have a map. The last one of equivalent photons has its bins in place of one.</summary>
    public int MappedRows => Photons is null ? UniformRows : UniformRows - 1;

    /// <summary>Those numbers pass through these first.</summary>
    public CoordinateMap[] Maps { get; init; } = [.. Enumerable.Repeat(CoordinateMap.Flat, MostUniformRows)];

    private int FirstRowOfSpread => losses is null ? 0 : EnergyLossSampler.UniformRows;

    private int FirstRowOfSpectrum => FirstRowOfSpread + (spread is null ? 0 : BeamSpreadSampler.UniformRows);

    private int FirstRowOfPhotons => FirstRowOfSpectrum + (radiation.Spectrum?.UniformRows ?? 0);

    /// <summary>The same with other shares of the bins of ŝ, if it has equivalent photons.</summary>
    public Radiator With(double[]? shares)
    {
        if (Photons is null || shares is null)
            return this;
        return this with { Photons = Photons with { Bins = new(Photons.Bins.LeastS, Photons.Bins.MostS, shares) } };
    }

    /// <summary>Draws the beams' energies, and what they lose. Below the threshold, the weight is zero.</summary>
    /// <param name="uniforms"><see cref="UniformRows"/> rows, with a number for each collision.</param>
    /// <param name="collisions">A whole number of vectors.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collide<T>(ReadOnlySpan<double> uniforms, Span<Collision> collisions)
        where T : unmanaged, IReals<T>
    {
        using var mapped = new Scratch(uniforms.Length);
        using var jacobians = new Scratch(collisions.Length);
        Map(uniforms, mapped.Span, jacobians.Span);

        var rows = Rows.InLanes<T>(mapped.Span);
        var weights = Rows.InLanes<T>(jacobians.Span);
        Span<T> numbers = stackalloc T[UniformRows];
        for (var v = 0; v < weights.Length; v++)
        {
            for (var row = 0; row < numbers.Length; row++)
                numbers[row] = rows[row * weights.Length + v];
            Draw<T>(numbers, weights[v], out var drawn);
            for (var lane = 0; lane < T.Count; lane++)
                collisions[v * T.Count + lane] = Rows.Lane(in drawn.Weight, lane) > 0 ? drawn.Lane(lane) : Missed();
        }
    }

    private static PhotonCollisions? PhotonsOf(Beams beams, Particle[] incoming, Mapping[] returns, double leastEnergy)
    {
        var radiation = beams.Radiation;
        if (radiation.Photons is not { } flux)
            return null;
        var forward = BeamKind.ForwardOf(incoming);
        var radiating = Array.Find(incoming, beam => radiation.Initial && !BeamKind.IsPhoton(beam));
        return new()
        {
            Flux = flux,
            Alpha = radiation.Alpha,
            IsForwardPhoton = BeamKind.IsPhoton(incoming[forward]),
            IsBackwardPhoton = BeamKind.IsPhoton(incoming[1 - forward]),
            OfLepton = radiating is null
                ? null
                : new(beams.Energy, StructureFunction.MassOf(radiating), radiation.Alpha),
            Resonances = Array.FindAll(returns, mapping => mapping.IsBreitWigner),
            Bins = new(leastEnergy * leastEnergy, beams.HighestEnergy * beams.HighestEnergy, EnergyBins.EqualShares),
        };
    }

    /// <summary>Mappings of ŝ: for a photon, and for each resonance that the beams can reach by radiating.</summary>
    private static Mapping[] RadiativeReturns(
        SubprocessGroup group,
        List<ModelPoint> points,
        double threshold,
        double energy
    )
    {
        List<Mapping> returns = [Mapping.Logarithmic(pole: 0)];
        foreach (var point in points)
        {
            foreach (var particle in group.Annihilations)
            {
                var mass = point.Mass(particle);
                var width = point.Width(particle);
                if (width > 0 && mass > threshold && mass < energy)
                    returns.Add(Mapping.BreitWigner(mass, width));
            }
        }

        return [.. returns];
    }

    /// <summary>Where the rate is large, as a function of the s that the spectrum leaves.</summary>
    private static RatePeak[] PeaksOf(Mapping[] returns, double leastEnergy, bool radiates)
    {
        var peaks = returns.Select(mapping => new RatePeak(mapping, leastEnergy * leastEnergy));
        var withTails = returns.Where(mapping => radiates && mapping.IsBreitWigner);
        return [.. peaks, .. withTails.Select(RatePeak.TailOf)];
    }

    private Collision Missed() => Collision.Nominal(energyWithoutWeight) with { Weight = 0 };

    /// <summary>Takes rows of numbers through the maps, and multiplies the Jacobians of each collision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Map(ReadOnlySpan<double> uniforms, Span<double> mapped, Span<double> jacobians)
    {
        uniforms.CopyTo(mapped);
        jacobians.Fill(1);
        for (var row = 0; row < MappedRows; row++)
        {
            var map = Maps[row];
            var numbers = mapped.Slice(row * jacobians.Length, jacobians.Length);
            for (var k = 0; k < numbers.Length; k++)
            {
                (numbers[k], var jacobian) = map.At(numbers[k]);
                jacobians[k] *= jacobian;
            }
        }
    }

    /// <summary>One collision in each lane. Those without a positive weight may hold any numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw<T>(ReadOnlySpan<T> uniforms, T weight, out Collisions<T> collisions)
        where T : unmanaged, IReals<T>
    {
        collisions = new() { Energy = energy, Weight = weight };
        collisions.Forward.Energy = energy / 2;
        collisions.Backward.Energy = energy / 2;
        spread?.Apply(uniforms[FirstRowOfSpread..], ref collisions);
        radiation.Spectrum?.Apply(uniforms[FirstRowOfSpectrum..], peaks, ref collisions);

        var leastS = leastEnergy * leastEnergy;
        var s = 4 * collisions.Forward.Energy * collisions.Backward.Energy;
        collisions.Weight = T.IfLess(leastS, s, collisions.Weight, 0);
        Photons?.Apply(uniforms[FirstRowOfPhotons..], ref collisions);
        losses?.Apply(uniforms, leastS, ref collisions);
    }
}
