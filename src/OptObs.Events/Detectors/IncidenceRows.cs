using OptObs.Events.Lanes;

namespace OptObs.Events.Detectors;

/// <summary>An <see cref="Incidence"/> in each of many events.</summary>
internal sealed record IncidenceRows(Row Eta, Row Energy, Row Pt, Row Phi);
