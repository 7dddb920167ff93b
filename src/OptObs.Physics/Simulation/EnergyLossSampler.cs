using System.Runtime.CompilerServices;
using OptObs.Physics.Lanes;
using OptObs.Physics.PhaseSpace;

namespace OptObs.Physics.Simulation;

/// <summary>Draws the fractions x₁ and x₂ of their energies that the beams keep after radiating.</summary>
/// <remarks>
/// <para>
/// The cross section is σ(s) = ∫ dx₁ dx₂ f(x₁) f(x₂) σ̂(x₁x₂ s), with f the <see cref="StructureFunction"/>. The
/// variables here are the total loss Z = 1 − x₁x₂ and one beam's share r of it, ln x₁ = r ln(x₁x₂). For these,
/// dx₁ dx₂ = |ln(x₁x₂)| dZ dr.
/// </para>
/// <para>
/// Z comes either from Z^(2β−1), which follows the soft photons, or from a mapping of the hard reaction's ŝ = (1 − Z) s
/// that follows a propagator: the radiative return. The smaller share comes from r^(β−1). As β is small, the losses are
/// often far too small for a double, so they are held as logarithms.
/// </para>
/// </remarks>
/// <param name="ofForward">Of the beam along +z.</param>
/// <param name="ofBackward">Of the other.</param>
/// <param name="returns">A mapping of ŝ for each propagator into which the beams annihilate.</param>
internal sealed class EnergyLossSampler(StructureFunction ofForward, StructureFunction ofBackward, Mapping[] returns)
{
    /// <summary>A collision takes one uniform number for Z, and one for r.</summary>
    public const int UniformRows = 2;

    /// <summary>So much of the first number's range follows the soft photons. The returns share the rest.</summary>
    private const double SoftShare = 0.7;

    /// <summary>Keeps ln Z finite when ŝ rounds to s.</summary>
    private const double LeastHardLoss = 1e-16;

    /// <summary>Below this z, −ln(1 − z) is z more exactly than it can be computed.</summary>
    private const double TinyLoss = 1e-8;
    private const double LogOfTinyLoss = -18;

    /// <summary>If the beams differ, the smaller β keeps the weights of soft photons bounded.</summary>
    private readonly double beta = Math.Min(ofForward.Beta, ofBackward.Beta);

    /// <summary>Lets the beam particles of some collisions radiate.</summary>
    /// <param name="uniforms">As many as <see cref="UniformRows"/>.</param>
    /// <param name="leastS">The least ŝ that they must keep, in GeV². Those with less get no meaningful losses.</param>
    /// <param name="collisions">Their losses, energies and weights change.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply<T>(ReadOnlySpan<T> uniforms, double leastS, ref Collisions<T> collisions)
        where T : unmanaged, IReals<T>
    {
        var s = collisions.Energy * collisions.Energy;
        var logTotal = DrawLogOfTotal(uniforms[0], s, leastS, out var logDensity);
        var losses = Shared(logTotal, uniforms[1]);
        collisions.Forward.Loss = losses.Forward;
        collisions.Backward.Loss = losses.Backward;
        collisions.Energy = T.Sqrt(s * (1 - losses.Total));
        collisions.Weight *= T.Exp(losses.LogWeight - logDensity);
    }

    /// <summary>ln(1 − x), from ln |ln x|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T LogOfLoss<T>(T logOfLogX)
        where T : unmanaged, IReals<T>
    {
        var x = T.Exp(-T.Exp(logOfLogX));
        return T.IfLess(logOfLogX, LogOfTinyLoss, logOfLogX, T.Log(1 - x));
    }

    /// <summary>ln Z, and the logarithm of the density of Z.</summary>
    // That density is soft × Z^(2β−1) + hard, where soft ∝ 2β / Z_max^(2β), and hard ∝ s × the densities of ŝ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T DrawLogOfTotal<T>(T uniform, T s, T leastS, out T logDensity)
        where T : unmanaged, IReals<T>
    {
        var logMost = T.Log(1 - leastS / s);
        var logOfSoft = logMost + T.Log(uniform * (1 / SoftShare)) * (0.5 / beta);
        var shareOfReturn = (1 - SoftShare) / returns.Length;
        var hardS = MappingMixture.At(returns, (uniform - SoftShare) * (1 / (1 - SoftShare)), leastS, s);
        var logOfHard = T.Log(T.Max(LeastHardLoss, 1 - hardS / s));
        var logTotal = T.IfLess(uniform, SoftShare, logOfSoft, logOfHard);

        hardS = s * (1 - T.Exp(logTotal));
        T hard = default;
        foreach (var mapping in returns)
            hard += shareOfReturn * s * mapping.Invert(hardS, leastS, s, wantsUniform: false).Density;
        var soft = SoftShare * 2 * beta * T.Exp(-2 * beta * logMost);
        var logOfSoftShape = (2 * beta - 1) * logTotal;
        logDensity = logOfSoftShape + T.Log(soft + hard * T.Exp(-logOfSoftShape));
        return logTotal;
    }

    /// <summary>Shares a total loss between the beams. The forward one loses less for a number below 1/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Losses<T> Shared<T>(T logTotal, T uniform)
        where T : unmanaged, IReals<T>
    {
        // The Jacobian is |ln(x₁x₂)|, and the two beams' |ln x| are r and 1 − r times that.
        var total = T.Exp(logTotal);
        var logJacobian = T.IfLess(total, TinyLoss, logTotal, T.Log(-T.Log(1 - total)));
        var logOfTwiceShare = T.Log(2 * T.Min(uniform, 1 - uniform)) * (1 / beta);
        var logShare = logOfTwiceShare - Math.Log(2);
        var logSmaller = LogOfLoss(logJacobian + logShare);
        var logLarger = LogOfLoss(logJacobian + T.Log(1 - T.Exp(logShare)));
        var logForward = T.IfLess(uniform, 0.5, logSmaller, logLarger);
        var logBackward = T.IfLess(uniform, 0.5, logLarger, logSmaller);

        // The density of r is β (2r)^(β−1).
        var logIntegrand = ofForward.Log(logForward) + ofBackward.Log(logBackward) + logJacobian;
        return new()
        {
            Total = total,
            Forward = T.Exp(logForward),
            Backward = T.Exp(logBackward),
            LogWeight = logIntegrand - Math.Log(beta) - (beta - 1) * logOfTwiceShare,
        };
    }

    /// <summary>Z, 1 − x₁ and 1 − x₂, and the logarithm of f(x₁) f(x₂) |ln(x₁x₂)| over the density of r.</summary>
    private struct Losses<T>
    {
        public T Total;
        public T Forward;
        public T Backward;
        public T LogWeight;
    }
}
