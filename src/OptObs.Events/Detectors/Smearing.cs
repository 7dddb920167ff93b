using System.Runtime.CompilerServices;
using OptObs.Events.Lanes;

namespace OptObs.Events.Detectors;

/// <summary>Log-normal smearing, which keeps the mean and the direction, and never gives a negative energy.</summary>
internal static class Smearing
{
    /// <summary>f = exp(s g − s²/2), with s² = ln(1 + σ²) and a unit Gaussian g, has mean 1 and width σ.</summary>
    public static double Factor(double resolution, double normal)
    {
        var variance = Math.Log(1 + resolution * resolution);
        return Math.Exp(Math.Sqrt(variance) * normal - variance / 2);
    }

    /// <summary>The same for many particles.</summary>
    public static Row Factor(Row resolution, Row normal)
    {
        var variance = Row.Log(1 + resolution * resolution);
        return Row.Exp(Row.Sqrt(variance) * normal - 0.5 * variance);
    }

    /// <summary>A track keeps its mass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static FourMomentum OfTrack(in FourMomentum p, double factor)
    {
        var squaredSize = p.X * p.X + p.Y * p.Y + p.Z * p.Z;
        var energy = Math.Sqrt(Math.Max(0, p.MassSquared) + factor * factor * squaredSize);
        return new(energy, factor * p.X, factor * p.Y, factor * p.Z);
    }
}
