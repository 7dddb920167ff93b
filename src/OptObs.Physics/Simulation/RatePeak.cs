using System.Runtime.CompilerServices;
using OptObs.Physics.Lanes;
using OptObs.Physics.PhaseSpace;

namespace OptObs.Physics.Simulation;

/// <summary>A peak of the rate as a function of the colliding particles' s.</summary>
/// <param name="Mapping">Follows its shape.</param>
/// <param name="LeastS">Where it begins, in GeV².</param>
internal sealed record RatePeak(Mapping Mapping, double LeastS)
{
    /// <summary>The tail above a resonance, from which radiation returns to it. It falls about as 1/(s − m²).</summary>
    public static RatePeak TailOf(Mapping resonance)
    {
        var tail = Mapping.Logarithmic(resonance.Pole - resonance.MassTimesWidth);
        return new(tail with { Margin = Mapping.LeastMargin }, LeastS: resonance.Pole);
    }

    /// <summary>Draws s from some peaks in equal shares. One that begins above the range gives its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Draw<T>(RatePeak[] peaks, T uniform, T mostS)
        where T : unmanaged, IReals<T>
    {
        var s = mostS;
        for (var i = 0; i < peaks.Length; i++)
        {
            var own = uniform * peaks.Length - i;
            var mapped = peaks[i].Mapping.At(T.Min(T.Max(own, 0), 1), peaks[i].LeastS, mostS).X;
            s = T.IfLess(own, 0, s, T.IfLess(peaks[i].LeastS, mostS, mapped, mostS));
        }

        return s;
    }

    /// <summary>The density of that s, on a range that ends at <paramref name="mostS"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Density<T>(RatePeak[] peaks, T s, T mostS)
        where T : unmanaged, IReals<T>
    {
        T sum = default;
        foreach (var peak in peaks)
        {
            var density = peak.Mapping.Invert(s, peak.LeastS, mostS, wantsUniform: false).Density;
            sum += T.IfLess(peak.LeastS, s, density, 0);
        }

        return sum * (1.0 / peaks.Length);
    }
}
