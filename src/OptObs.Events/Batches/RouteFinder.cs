using OptObs.Events.Detectors;
using OptObs.Events.Lanes;
using OptObs.Events.Selections;

namespace OptObs.Events.Batches;

/// <summary>One way in which a particle may end in a detector, as a <see cref="Passage"/> has it.</summary>
/// <param name="IsTaken">In which events it does.</param>
/// <param name="Fate">Where it ends. A particle that is lost takes no route.</param>
/// <param name="LooksLike">What it is seen as.</param>
/// <param name="Resolution">Null if it is seen exactly.</param>
internal sealed record Route(Row IsTaken, Fate Fate, Species LooksLike, ResponseMap? Resolution)
{
    public Row Seen { get; init; } = 1;

    /// <summary>The chance of that and of being recognised, before the identification.</summary>
    public Row Identified { get; init; } = 1;

    public bool IsTrack { get; init; }

    public Identification? Identification { get; init; }
}

/// <summary>The rules of a <see cref="DetectorStage"/> for many particles: all the routes that it may choose.</summary>
/// <param name="stage">The detector.</param>
/// <param name="incidence">Of the particles.</param>
/// <param name="uniform">Decides whether a hadron's track is found.</param>
internal sealed class RouteFinder(DetectorStage stage, IncidenceRows incidence, Row uniform)
{
    private static readonly Species Photon = new(PdgCode.Photon, Charge: 0, IsVisible: true);

    /// <summary>At most one of them is taken in each event, and none where a condition fails.</summary>
    public Route[] RoutesOf(Species particle, Row isThere) =>
        PdgCode.Unsigned(particle.Code) switch
        {
            PdgCode.Electron => AsElectron(particle, isThere),
            PdgCode.Muon => AsMuon(particle, isThere),
            PdgCode.Photon => AsPhoton(isThere),
            PdgCode.NeutralPion => [InCalorimeter(particle, isThere, stage.Electromagnetic)],
            _ when PdgCode.IsJetLike(particle.Code) => [InCalorimeter(particle, isThere, stage.Jets.Of(particle.Code))],
            _ when PdgCode.IsHadron(particle.Code) => AsHadron(particle, isThere),
            _ when DetectorStage.IsUndecayed(particle.Code, particle.Charge) =>
            [
                new(isThere, Fate.Central, particle, Resolution: null),
            ],
            _ => [AsTrack(particle, isThere, stage.HadronTracks, identification: null)],
        };

    private Route AsTrack(Species particle, Row isThere, Tracking tracking, Identification? identification)
    {
        var found = tracking.Efficiency.At(incidence);
        return new(isThere & (found > 0), Fate.Central, particle, tracking.Resolution)
        {
            Seen = found,
            Identified = found,
            IsTrack = true,
            Identification = identification,
        };
    }

    private Route InCalorimeter(Species particle, Row isThere, ResponseMap calorimeter) =>
        new(isThere & calorimeter.Covers(incidence.Eta), Fate.Central, particle, calorimeter);

    /// <summary>If its track is missed, the calorimeter still sees it. Past the tracker it is a photon.</summary>
    private Route[] AsElectron(Species particle, Row isThere)
    {
        var track = AsTrack(particle, isThere, stage.ElectronTracks, stage.Electrons);
        var seen = Row.If(stage.Electromagnetic.Covers(incidence.Eta), 1, track.Seen);
        return [track with { Seen = seen }, .. AsPhoton(isThere & !track.IsTaken)];
    }

    private Route[] AsMuon(Species particle, Row isThere)
    {
        var track = AsTrack(particle, isThere, stage.MuonTracks, stage.Muons);
        return [track, .. InForwardDevices(particle, isThere & !track.IsTaken, isMuon: true)];
    }

    private Route[] AsPhoton(Row isThere)
    {
        var central = InCalorimeter(Photon, isThere, stage.Electromagnetic) with { Identification = stage.Photons };
        return [central, .. InForwardDevices(Photon, isThere & !central.IsTaken, isMuon: false)];
    }

    /// <summary>Particle flow: the tracker measures it if it can, and else the calorimeter.</summary>
    private Route[] AsHadron(Species particle, Row isThere)
    {
        if (particle.Charge == 0)
            return [InCalorimeter(particle, isThere, stage.Hadronic)];
        var isTracked = isThere & (uniform < stage.HadronTracks.Efficiency.At(incidence));
        var track = new Route(isTracked, Fate.Central, particle, stage.HadronTracks.Resolution) { IsTrack = true };
        var shower = InCalorimeter(particle, isThere & !isTracked, stage.Hadronic) with { Identified = 0 };
        return [track, shower];
    }

    private List<Route> InForwardDevices(Species particle, Row isThere, bool isMuon)
    {
        var routes = new List<Route>();
        foreach (var device in stage.Forward.Where(device => device.SeesMuons == isMuon))
        {
            var seen = device.Efficiency.At(incidence);
            var isTaken = isThere & (seen > 0);
            routes.Add(new(isTaken, Fate.Forward, particle, device.Resolution) { Seen = seen, Identified = seen });
            isThere &= !isTaken;
        }

        return routes;
    }
}
