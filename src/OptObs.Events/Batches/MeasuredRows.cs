using OptObs.Events.Detectors;
using OptObs.Events.Lanes;

namespace OptObs.Events.Batches;

/// <summary>A <see cref="MeasuredParticle"/> in each of many events.</summary>
/// <param name="place">Among the outgoing particles, from 0.</param>
/// <param name="exact">The true particle.</param>
/// <param name="routes">Where it may end.</param>
/// <param name="normal">A unit Gaussian number, in the events in which it meets the detector.</param>
internal sealed class MeasuredRows(int place, ObjectRows exact, Route[] routes, Row normal)
{
    public int Place => place;

    public Route[] Routes => routes;

    /// <summary>Smearing keeps its direction.</summary>
    public ObjectRows Exact => exact;

    /// <summary>Its measured momentum, and the charge of what it looks like.</summary>
    public ObjectRows Momentum => field ??= Smeared();

    /// <summary>The chance that its momentum is seen.</summary>
    public Row Seen => field ??= ByRoute(route => route.Seen);

    /// <summary>The chance that it is seen and recognised, whatever surrounds it.</summary>
    public Row Recognised => field ??= ByRoute(RecognisedOn);

    private IncidenceRows Incidence => field ??= exact.Incidence;

    /// <summary>Whether it takes one of some routes.</summary>
    public Row Takes(Func<Route, bool> isMeant) =>
        routes.Where(isMeant).Aggregate<Route, Row>(0, (isTaken, route) => isTaken | route.IsTaken);

    /// <summary>A value for the route that it takes; 0 where it is lost.</summary>
    public Row ByRoute(Func<Route, Row> valueOn)
    {
        Row value = 0;
        foreach (var alike in routes.GroupBy(valueOn))
        {
            if (!alike.Key.IsNever)
                value = Row.If(Takes(alike.Contains), alike.Key, value);
        }

        return value;
    }

    /// <summary>As in <see cref="Passage.WriteTo"/>. A track keeps its mass.</summary>
    private ObjectRows Smeared()
    {
        var charged = exact with { Charge = ByRoute(route => route.LooksLike.Charge) };
        var width = ByRoute(route => route.Resolution?.At(Incidence) ?? 0);
        if (width.IsNever)
            return charged;

        var factor = Row.If(width > 0, Smearing.Factor(width, normal), 1);
        var scaled = factor * charged;
        var energyOfTrack = Row.Sqrt(Row.Max(0, exact.MassSquared) + factor * factor * exact.SizeSquared);
        return scaled with { E = Row.If(Takes(route => route.IsTrack), energyOfTrack, scaled.E) };
    }

    /// <summary>The identification is at the measured momentum.</summary>
    private Row RecognisedOn(Route route)
    {
        if (route.Identification is not { } identification)
            return route.Identified;
        var efficiency = identification.Efficiency.At(Incidence with { Energy = Momentum.E, Pt = Momentum.Pt });
        return route.Identified.IsCondition ? Row.If(route.Identified, efficiency, 0) : route.Identified * efficiency;
    }
}
