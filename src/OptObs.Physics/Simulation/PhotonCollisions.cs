using System.Runtime.CompilerServices;
using OptObs.Physics.Lanes;
using OptObs.Physics.PhaseSpace;

namespace OptObs.Physics.Simulation;

/// <summary>Draws collisions of two equivalent photons, or of one with a lepton.</summary>
/// <remarks>
/// The cross section is σ(s) = ∫ dx₁ dx₂ f(x₁) f(x₂) σ̂(x₁x₂ s). The variables here are ŝ = x₁x₂ s and ln x₁, for which
/// dx₁ dx₂ = x₁x₂ (dŝ/ŝ) d ln x₁. A lepton keeps all its energy, or radiates by its <see cref="StructureFunction"/>.
/// </remarks>
internal sealed record PhotonCollisions
{
    /// <summary>The fraction of the points that the resonances share, if there are any.</summary>
    private const double ResonantShare = 0.3;

    public required EquivalentPhotons Flux { get; init; }

    public required double Alpha { get; init; }

    public required bool IsForwardPhoton { get; init; }

    public required bool IsBackwardPhoton { get; init; }

    /// <summary>Of the beam that is no photon; null if there is none, or if it does not radiate.</summary>
    public required StructureFunction? OfLepton { get; init; }

    /// <summary>A mapping of ŝ for each resonance into which the two annihilate.</summary>
    public required Mapping[] Resonances { get; init; }

    /// <summary>For the rest of the points.</summary>
    public required EnergyBins Bins { get; init; }

    /// <summary>How many uniform numbers a collision takes: two for any Q², one for x₁, and last one for ŝ.</summary>
    /// <remarks>A sampler adapts those for Q², since a cut on missing momentum keeps only large ones.</remarks>
    public int UniformRows => Flux.HasAngles ? 4 : 2;

    /// <summary>Turns collisions of the collider's two leptons into those of their photons.</summary>
    /// <param name="uniforms">As many as <see cref="UniformRows"/>.</param>
    /// <param name="collisions">One that is not possible gets no positive weight.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply<T>(ReadOnlySpan<T> uniforms, ref Collisions<T> collisions)
        where T : unmanaged, IReals<T>
    {
        var hardS = DrawHardS(uniforms[^1]);
        var product = hardS / (4 * collisions.Forward.Energy * collisions.Backward.Energy);
        T flux;
        if (IsForwardPhoton && IsBackwardPhoton)
            flux = OfTwoPhotons(uniforms[^2], product, ref collisions.Forward, ref collisions.Backward);
        else if (IsForwardPhoton)
            flux = OfOnePhoton(uniforms[^2], product, photon: ref collisions.Forward, ref collisions.Backward);
        else
            flux = OfOnePhoton(uniforms[^2], product, photon: ref collisions.Backward, ref collisions.Forward);

        collisions.Energy = T.Sqrt(hardS);
        collisions.Weight *= flux / (hardS * Density(hardS));
        if (Flux.HasAngles && IsForwardPhoton)
            collisions.Weight *= Flux.DrawVirtuality(uniforms[0], ref collisions.Forward);
        if (Flux.HasAngles && IsBackwardPhoton)
            collisions.Weight *= Flux.DrawVirtuality(uniforms[1], ref collisions.Backward);
    }

    /// <summary>Replaces a lepton by its photon with a fraction x of its energy, and gives x f(x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Emit<T>(T x, ref BeamParticles<T> beam)
        where T : unmanaged, IReals<T>
    {
        beam.EnergyOfLepton = beam.Energy;
        beam.Energy *= x;
        return Flux.PerLogarithm(x, Alpha);
    }

    /// <summary>Shares a product x₁x₂, with ln x₁ uniform, and gives the weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T OfTwoPhotons<T>(T uniform, T product, ref BeamParticles<T> forward, ref BeamParticles<T> backward)
        where T : unmanaged, IReals<T>
    {
        var logProduct = T.Log(product);
        var first = T.Exp(uniform * logProduct);
        return -logProduct * Emit(first, ref forward) * Emit(product / first, ref backward);
    }

    /// <summary>The same if one beam stays a lepton. The fraction z that it radiates is from β z^(β−1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T OfOnePhoton<T>(T uniform, T product, ref BeamParticles<T> photon, ref BeamParticles<T> lepton)
        where T : unmanaged, IReals<T>
    {
        if (OfLepton is null)
            return Emit(product, ref photon);
        var beta = OfLepton.Beta;
        var logLoss = T.Log(uniform) / beta;
        lepton.Loss = T.Exp(logLoss);
        var weightOfLoss = T.Exp(OfLepton.Log(logLoss) - (beta - 1) * logLoss) / beta;
        return weightOfLoss * Emit(product / (1 - lepton.Loss), ref photon);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T DrawHardS<T>(T uniform)
        where T : unmanaged, IReals<T>
    {
        if (Resonances.Length == 0)
            return Bins.At(uniform);
        var resonant = MappingMixture.At<T>(Resonances, uniform / ResonantShare, Bins.LeastS, Bins.MostS);
        var binned = Bins.At((uniform - ResonantShare) / (1 - ResonantShare));
        return T.IfLess(uniform, ResonantShare, resonant, binned);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Density<T>(T hardS)
        where T : unmanaged, IReals<T>
    {
        if (Resonances.Length == 0)
            return Bins.Density(hardS);
        T resonant = default;
        foreach (var resonance in Resonances)
        {
            var density = resonance.Invert<T>(hardS, Bins.LeastS, Bins.MostS, wantsUniform: false).Density;
            resonant += density / Resonances.Length;
        }

        return (1 - ResonantShare) * Bins.Density(hardS) + ResonantShare * resonant;
    }
}
