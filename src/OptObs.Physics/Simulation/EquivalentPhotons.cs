using System.Runtime.CompilerServices;
using OptObs.Physics.Lanes;
using OptObs.Physics.Models;

namespace OptObs.Physics.Simulation;

/// <summary>The nearly real photons that a beam of leptons carries with it.</summary>
/// <remarks>
/// In the improved Weizsäcker-Williams approximation (S. Frixione, M. Mangano, P. Nason and G. Ridolfi,
/// hep-ph/9310350), the number of photons with a fraction x of the lepton's energy and a virtuality Q² is
/// <code>
/// dN = (α/2π) [(1 + (1 − x)²) / (x Q²) − 2m²x / Q⁴] dx dQ²,   for Q² above Q²_min = m²x² / (1 − x).
/// </code>
/// </remarks>
/// <param name="MostVirtuality">Q²_max, in GeV².</param>
/// <param name="Lepton">What the beams are made of. The negative one moves along +z.</param>
/// <param name="HasAngles">Whether the scattered leptons are in the event, with their angles.</param>
internal sealed record EquivalentPhotons(double MostVirtuality, BeamKind Lepton, bool HasAngles)
{
    /// <summary>In GeV, about the threshold of e⁺e⁻. A reaction without a threshold begins here.</summary>
    public const double LeastEnergy = 1e-3;

    private double Mass { get; } = StructureFunction.MassOf(Lepton.Code);

    /// <summary>The PDG code of the collider's beam behind a reaction's: its lepton, if that is a photon.</summary>
    public int CodeBehind(Particle beam, bool isForward)
    {
        if (!BeamKind.IsPhoton(beam))
            return beam.Code;
        return isForward ? Lepton.Code : -Lepton.Code;
    }

    /// <summary>x dN/dx = (α/2π) [(1 + (1 − x)²) ln(Q²_max/Q²_min) − 2 (1 − x) (1 − Q²_min/Q²_max)].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T PerLogarithm<T>(T x, double alpha)
        where T : unmanaged, IReals<T>
    {
        var range = MostVirtuality / LeastVirtuality(x);
        var logarithmic = (1 + (1 - x) * (1 - x)) * T.Log(range);
        var ofMass = 2 * (1 - x) * (1 - 1 / range);
        return T.IfLess(1, range, alpha / (2 * Math.PI) * T.Max(0, logarithmic - ofMass), 0);
    }

    /// <summary>Gives some photons their Q², and returns the weight.</summary>
    // Q² is drawn from 1/Q². The flux is that times 1 − c Q²_min/Q², so this factor over its mean is the weight.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T DrawVirtuality<T>(T uniform, ref BeamParticles<T> photon)
        where T : unmanaged, IReals<T>
    {
        var x = photon.Energy / photon.EnergyOfLepton;
        var least = LeastVirtuality(x);
        var range = T.Min(MostVirtuality, least + 2 * TwiceProductOfEnergies(photon)) / least;
        var logRange = T.Log(range);
        var overLeast = T.Exp(uniform * logRange);
        photon.Virtuality = least * overLeast;

        var lostAtLeast = 2 * (1 - x) / (1 + (1 - x) * (1 - x));
        var mean = 1 - lostAtLeast * (1 - 1 / range) / logRange;
        return (1 - lostAtLeast / overLeast) / mean;
    }

    /// <summary>1 − cos θ of the lepton that gave a photon.</summary>
    /// <remarks>Q² = Q²_min + 2EE′ (1 − cos θ), for the lepton's energies E before and E′ after.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T OneMinusCosBehind<T>(in BeamParticles<T> photon)
        where T : unmanaged, IReals<T>
    {
        var least = LeastVirtuality(photon.Energy / photon.EnergyOfLepton);
        return (photon.Virtuality - least) / TwiceProductOfEnergies(photon);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T TwiceProductOfEnergies<T>(in BeamParticles<T> photon)
        where T : unmanaged, IReals<T> => 2 * photon.EnergyOfLepton * (photon.EnergyOfLepton - photon.Energy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T LeastVirtuality<T>(T x)
        where T : unmanaged, IReals<T> => Mass * Mass * x * x / (1 - x);
}
