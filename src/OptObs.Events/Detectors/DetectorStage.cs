using OptObs.Parallelism;

namespace OptObs.Events.Detectors;

/// <summary>What a detector does to single particles, in one range of √s.</summary>
internal sealed record DetectorStage
{
    /// <summary>Empty if the detector has only one.</summary>
    public required string Name { get; init; }

    /// <summary>It applies above this √s in GeV.</summary>
    public required double Above { get; init; }

    public required Tracking ElectronTracks { get; init; }

    public required Tracking MuonTracks { get; init; }

    public required Tracking HadronTracks { get; init; }

    public required Identification Electrons { get; init; }

    public required Identification Muons { get; init; }

    public required Identification Photons { get; init; }

    /// <summary>σ(E) / E. Its rows are the calorimeter's acceptance, as are those of the next two.</summary>
    public required ResponseMap Electromagnetic { get; init; }

    public required ResponseMap Hadronic { get; init; }

    public required JetResolutions Jets { get; init; }

    public required ForwardDevice[] Forward { get; init; }

    /// <summary>Whether a visible particle stands for decay products, which the event does not have.</summary>
    public static bool IsUndecayed(int code, double charge)
    {
        var isKnown = code == PdgCode.Photon || PdgCode.IsJetLike(code) || PdgCode.IsHadron(code);
        return !isKnown && !PdgCode.IsLongLived(code, charge);
    }

    /// <summary>The uniform number that decides whether a hadron's track is found. Others draw none.</summary>
    public static double DrawFor(int code, RandomStream random) =>
        PdgCode.IsHadron(code) && PdgCode.Unsigned(code) != PdgCode.NeutralPion ? random.NextDouble() : 0;

    /// <summary>Smears a visible particle, and gives the chances of what may become of it.</summary>
    /// <param name="code">Its PDG code.</param>
    /// <param name="charge">In units of the positron's.</param>
    /// <param name="momentum">The true one.</param>
    /// <param name="normal">A unit Gaussian number.</param>
    /// <param name="random">Decides whether a hadron's track is found.</param>
    public MeasuredParticle Measure(
        int code,
        double charge,
        in FourMomentum momentum,
        double normal,
        RandomStream random
    )
    {
        var passage = default(Passage);
        passage.Start(code, charge, momentum);
        passage.Incidence = Incidence.Of(momentum);
        Follow(ref passage, DrawFor(code, random));
        passage.Width = passage.Resolution?.At(passage.Incidence) ?? 0;
        passage.Factor = passage.Width > 0 ? Smearing.Factor(passage.Width, normal) : 1;

        var measured = default(MeasuredParticle);
        passage.WriteTo(ref measured);
        return measured;
    }

    /// <summary>Finds where a particle ends, from its incidence and the number of <see cref="DrawFor"/>.</summary>
    private void Follow(ref Passage particle, double uniform)
    {
        var code = particle.Code;
        switch (PdgCode.Unsigned(code))
        {
            case PdgCode.Electron:
                AsElectron(ref particle);
                break;
            case PdgCode.Muon:
                if (!TryAsTrack(ref particle, MuonTracks, Muons))
                    InForwardDevice(ref particle, isMuon: true);
                break;
            case PdgCode.Photon:
                AsPhoton(ref particle);
                break;
            case PdgCode.NeutralPion:
                InCalorimeter(ref particle, Electromagnetic);
                break;
            case var _ when PdgCode.IsJetLike(code):
                InCalorimeter(ref particle, Jets.Of(code));
                break;
            case var _ when PdgCode.IsHadron(code):
                AsHadron(ref particle, uniform);
                break;
            case var _ when IsUndecayed(code, particle.Charge):
                particle.End(Fate.Central, resolution: null, seen: 1);
                break;
            default:
                TryAsTrack(ref particle, HadronTracks, identification: null);
                break;
        }
    }

    /// <summary>False outside the tracker.</summary>
    private static bool TryAsTrack(ref Passage particle, Tracking tracking, Identification? identification)
    {
        var found = tracking.Efficiency.At(particle.Incidence);
        if (found == 0)
            return false;
        particle.End(Fate.Central, tracking.Resolution, seen: found);
        particle.IsTrack = true;
        particle.Identification = identification;
        return true;
    }

    private static void InCalorimeter(ref Passage particle, ResponseMap calorimeter)
    {
        if (calorimeter.Covers(particle.Incidence.Eta))
            particle.End(Fate.Central, calorimeter, seen: 1);
    }

    /// <summary>If its track is missed, the calorimeter still sees it. Past the tracker it is a photon.</summary>
    private void AsElectron(ref Passage particle)
    {
        if (!TryAsTrack(ref particle, ElectronTracks, Electrons))
        {
            particle.Code = PdgCode.Photon;
            particle.Charge = 0;
            AsPhoton(ref particle);
        }
        else if (Electromagnetic.Covers(particle.Incidence.Eta))
        {
            particle.Seen = 1;
        }
    }

    private void AsPhoton(ref Passage particle)
    {
        InCalorimeter(ref particle, Electromagnetic);
        if (particle.Fate == Fate.Lost)
            InForwardDevice(ref particle, isMuon: false);
        else
            particle.Identification = Photons;
    }

    /// <summary>Particle flow: the tracker measures it if it can, and else the calorimeter.</summary>
    private void AsHadron(ref Passage particle, double uniform)
    {
        if (particle.Charge != 0 && uniform < HadronTracks.Efficiency.At(particle.Incidence))
        {
            particle.End(Fate.Central, HadronTracks.Resolution, seen: 1);
            particle.IsTrack = true;
            return;
        }

        InCalorimeter(ref particle, Hadronic);
        if (particle.Charge != 0)
            particle.Identified = 0;
    }

    private void InForwardDevice(ref Passage particle, bool isMuon)
    {
        foreach (var device in Forward)
        {
            var seen = device.SeesMuons == isMuon ? device.Efficiency.At(particle.Incidence) : 0;
            if (seen > 0)
            {
                particle.End(Fate.Forward, device.Resolution, seen);
                return;
            }
        }
    }
}
