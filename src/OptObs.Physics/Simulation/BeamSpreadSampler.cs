using System.Runtime.CompilerServices;
using OptObs.Physics.Lanes;
using OptObs.Physics.PhaseSpace;

namespace OptObs.Physics.Simulation;

/// <summary>Draws the energies of beams with a Gaussian spread, and aims some collisions at narrower peaks.</summary>
/// <remarks>
/// For a relative spread σ, the beams have the fractions 1 + c ± d of their nominal energies, where c and d are
/// independent Gaussians of width σ/√2. So s = s₀ [(1 + c)² − d²]. An aimed collision takes s from a peak's mapping,
/// and c from that. The weight is the Gaussian density of c over that of the mixture.
/// </remarks>
/// <param name="energy">√s₀ in GeV.</param>
/// <param name="spread">σ.</param>
/// <param name="peaks">Of the rate, as a function of s. Each begins within the spread's reach.</param>
/// <param name="mostS">Where they end, in GeV².</param>
internal sealed class BeamSpreadSampler(double energy, double spread, RatePeak[] peaks, double mostS)
{
    /// <summary>A collision takes two uniform numbers for the Gaussians, and one for aiming.</summary>
    public const int UniformRows = 3;

    /// <summary>Collisions are aimed at peaks within so many standard deviations of the nominal energy.</summary>
    private const double Reach = 6;

    /// <summary>The fraction of the last number's range that the peaks share, if there are any.</summary>
    private const double AimedShare = 0.7;

    /// <summary>However wide the spread, a beam keeps this fraction of its nominal energy.</summary>
    private const double LeastBeamFraction = 1e-3;

    /// <summary>Null without a spread.</summary>
    /// <param name="beams">Of the run.</param>
    /// <param name="resonances">The Breit-Wigner mappings of what they annihilate into.</param>
    public static BeamSpreadSampler? Of(Beams beams, IEnumerable<Mapping> resonances)
    {
        if (!(beams.Radiation.BeamSpread > 0))
            return null;
        var leastS = Math.Pow(Math.Max(0, beams.Energy - Reach * beams.Spread), 2);
        var mostS = Math.Pow(beams.Energy + Reach * beams.Spread, 2);

        var peaks = new List<RatePeak>();
        foreach (var resonance in resonances)
        {
            var isNarrower = resonance.MassTimesWidth < 2 * beams.Energy * beams.Spread;
            if (!isNarrower || resonance.Pole <= leastS || resonance.Pole >= mostS)
                continue;
            peaks.Add(new(resonance, leastS));
            if (beams.Radiation.LosesEnergy)
                peaks.Add(RatePeak.TailOf(resonance));
        }

        return new(beams.Energy, beams.Radiation.BeamSpread, [.. peaks], mostS);
    }

    /// <summary>Gives some collisions their energies.</summary>
    /// <param name="uniforms">As many as <see cref="UniformRows"/>.</param>
    /// <param name="collisions">Their weights change too.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply<T>(ReadOnlySpan<T> uniforms, ref Collisions<T> collisions)
        where T : unmanaged, IReals<T>
    {
        // The Box-Muller transform, for the width σ/√2.
        var radius = spread * T.Sqrt(-T.Log(uniforms[0]));
        T.SinCos(2 * Math.PI * uniforms[1], out var sin, out var cos);
        var common = radius * cos;
        var difference = radius * sin;
        if (peaks.Length > 0)
            collisions.Weight *= Aim(uniforms[2], difference, ref common);

        var forward = energy / 2 * T.Max(LeastBeamFraction, 1 + common + difference);
        var backward = energy / 2 * T.Max(LeastBeamFraction, 1 + common - difference);
        collisions.SetEnergies(forward, backward);
    }

    /// <summary>Replaces c where the uniform number says so, and gives the weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Aim<T>(T uniform, T difference, ref T common)
        where T : unmanaged, IReals<T>
    {
        var nominalS = energy * energy;
        var forPeaks = (uniform - (1 - AimedShare)) / AimedShare;
        var aimedS = RatePeak.Draw<T>(peaks, forPeaks, mostS);
        common = T.IfLess(forPeaks, 0, common, T.Sqrt(aimedS / nominalS + difference * difference) - 1);

        var mean = 1 + common;
        var s = nominalS * (mean * mean - difference * difference);
        var aimed = RatePeak.Density<T>(peaks, s, mostS);

        // ds/dc = 2 s₀ (1 + c).
        var ofAiming = T.IfLess(mostS, s, 0, AimedShare * aimed * (2 * nominalS) * T.Max(0, mean));
        var gaussian = T.Exp(-common * common / (spread * spread)) / (spread * Math.Sqrt(Math.PI));
        return gaussian / ((1 - AimedShare) * gaussian + ofAiming);
    }
}
