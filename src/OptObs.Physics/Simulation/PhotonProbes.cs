using OptObs.Events;
using OptObs.Events.Selections;
using OptObs.Parallelism;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Lanes;
using OptObs.Physics.PhaseSpace;

namespace OptObs.Physics.Simulation;

/// <summary>Tests a subprocess's singular limits in the laboratory, at all energies that the beams can have.</summary>
/// <param name="sampler">Untrained, so that its collisions are flat in ln ŝ.</param>
/// <param name="radiator">Its own.</param>
/// <param name="subprocess">One of its group.</param>
/// <param name="outgoing">The particles of that in the laboratory.</param>
internal sealed class PhotonProbes(Sampler sampler, Radiator radiator, Subprocess subprocess, Species[] outgoing)
{
    private const int Probes = 4096;

    /// <summary>In GeV. Cuts that let such collisions pass do not keep the energy away from zero.</summary>
    private const double NoEnergy = 10 * EquivalentPhotons.LeastEnergy;

    private delegate void PointDraw(RandomStream random, Span<FourMomentum> hard);

    /// <summary>How many cuts reject a limit of equivalent photons. Refuses one that all of them leave.</summary>
    public int CutsToReject(Singularity singularity)
    {
        // A pole's probes are on it only at the nominal energy.
        if (!singularity.IsSoftOrCollinear)
            return 0;

        // The exchange of a massless particle also gives a rate that rises as 1/ŝ.
        void AnyPoint(RandomStream random, Span<FourMomentum> hard) => sampler.Channels.Generate(random, hard);
        var forLowEnergy = singularity.IsAlongBeam ? CutsToReject(AnyPoint, mostEnergy: NoEnergy) : 0;
        if (forLowEnergy > sampler.Selection.Cuts.Count)
        {
            throw new InputException(
                $"{subprocess} has no finite cross section: equivalent photons can leave it no energy",
                "In a study, add a cut on the pt of its particles, or on their mass. min_energy does not apply."
            );
        }

        var forLimit = CutsToReject(singularity.Probe, mostEnergy: double.PositiveInfinity);
        if (forLimit > sampler.Selection.Cuts.Count)
            throw singularity.RefusalOf(subprocess);
        return Math.Max(forLowEnergy, forLimit);
    }

    /// <summary>Whether a soft or collinear limit passes all cuts once the beams have lost energy.</summary>
    public bool IsSelected(Singularity singularity) =>
        singularity.IsSoftOrCollinear
        && CutsToReject(singularity.Probe, mostEnergy: double.PositiveInfinity) > sampler.Selection.Cuts.Count;

    /// <summary>One more than the most cuts that any probe passes; 0 if there is none below that energy.</summary>
    private int CutsToReject(PointDraw draw, double mostEnergy)
    {
        var random = new RandomStream(seed: 0, stream: 2);
        var objects = new Reconstruction(sampler.Selection.Kinds.Count, random.NextNormal);
        var nominalBeams = new FourMomentum(sampler.Beams.Energy, 0, 0, 0);
        var streams = new PointStreams();
        var uniforms = new double[radiator.UniformRows * Probes];
        var collisions = new Collision[Probes];
        random.Fill(uniforms);
        radiator.Collide<ManyReals>(uniforms, collisions);

        var hard = new FourMomentum[Probes * sampler.Group.Particles];
        sampler.WriteBeams(collisions, hard);
        draw(random, hard);
        var size = sampler.LaboratorySize;
        var laboratory = new FourMomentum[Probes * size];
        int[] chosen = [.. Enumerable.Repeat(sampler.Group.Subprocesses.IndexOf(subprocess), Probes)];
        radiator.Laboratory.Write<ManyReals>(collisions, chosen, hard, laboratory, streams);

        var needed = 0;
        for (var k = 0; k < Probes; k++)
        {
            if (collisions[k].Weight == 0 || collisions[k].Energy > mostEnergy)
                continue;
            var point = new LaboratoryPoint(laboratory.AsSpan(k * size, size), sampler.Group.Particles);
            var passed = sampler.Selection.CutsPassed(outgoing, point.Outgoing, nominalBeams, objects);
            needed = Math.Max(needed, passed + 1);
        }

        return needed;
    }
}
