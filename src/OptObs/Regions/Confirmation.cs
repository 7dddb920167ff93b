using System.Runtime.CompilerServices;
using OptObs.Integration;
using OptObs.Samples;
using OptObs.Statistics;

namespace OptObs.Regions;

/// <summary>
/// Checks what a search has found with an exact evaluation there, and refines it until the two agree.
/// </summary>
/// <remarks>
/// Each round evaluates all open cases in one pass through the points, and gets for each a statistic that is exact at
/// its point and good nearby. The search goes on from there. What cannot be confirmed gets no number.
/// </remarks>
/// <param name="samples">The runs.</param>
/// <param name="constraints">The priors and measurements.</param>
/// <param name="lowest">The lowest value of the whole statistic, from which it is counted.</param>
internal sealed class Confirmation(IReadOnlyList<Sample> samples, Constraints constraints, double lowest)
{
    private const int MaxRounds = 12;

    /// <summary>A profile has settled once the nuisances can lower the statistic by no more than this share.</summary>
    private const double SettledGain = 0.01;

    /// <summary>The same for a mirror's lowest value, as a share of the threshold.</summary>
    private const double SettledMirrorGain = 0.1;

    // Such a table slows every collection of garbage, so it is made only for a forecast that needs it.
    private ConditionalWeakTable<double[], StrongBox<double>>? errors;

    /// <summary>Whether the search's own statistic is exact.</summary>
    public bool IsNeedless { get; } = samples.All(sample => sample.IsExact);

    /// <summary>
    /// The Monte Carlo error of the statistic at each confirmed point, which its evaluation has given.
    /// </summary>
    /// <remarks>The key is the point's array itself, not its numbers, and an entry goes when that array does.</remarks>
    private ConditionalWeakTable<double[], StrongBox<double>> Errors =>
        LazyInitializer.EnsureInitialized(ref errors, () => []);

    /// <summary>Why some run cannot say its rate at a point; null if all can.</summary>
    public string? WhyNotAt(double[] point)
    {
        for (var r = 0; r < samples.Count; r++)
        {
            if (samples[r].WhyNotAt(point) is { } reason)
                return reason;
        }

        return null;
    }

    /// <summary>The Monte Carlo error of the statistic at some points.</summary>
    public double[] ErrorsAt(IReadOnlyList<double[]> points)
    {
        var unknown = points.Where(point => !Errors.TryGetValue(point, out _)).ToList();
        var bySample = samples
            .Where(sample => sample.Rule.IsRandom && unknown.Count > 0)
            .Select(sample => sample.NoiseAt(unknown))
            .ToList();
        foreach (var (i, point) in unknown.Index())
            Errors.AddOrUpdate(point, new(Noise.OfRuns(bySample.ConvertAll(ofSample => ofSample[i])).Error));
        return [.. points.Select(point => Errors.GetOrCreateValue(point).Value)];
    }

    /// <summary>Confirms the minimum of each mirror region, or drops it, and then every end of every region.</summary>
    public void OfRegions(ConfidenceRegions regions, SearchSpace space, List<string> warnings)
    {
        if (IsNeedless && !samples.Any(sample => sample.IsSimulated))
            return;
        regions.Mirrors.RemoveAll(mirror => WhyNotAt(mirror.Centre) is not null);
        if (!IsNeedless && regions.Mirrors.Count > 0)
            ConfirmMinima(regions.Mirrors, space);

        var all = regions
            .All.SelectMany(region => Enumerable.Range(0, region.Ends).Select(end => (region, end)))
            .ToList();
        EndToConfirm Of(ConnectedRegion region, int end) =>
            new(space.Around(region.Centre), region.Centre, ConnectedRegion.DirectionOf(end, space), region[end]);

        var confirmed = OfEnds(all.ConvertAll(each => Of(each.region, each.end)), warnings);
        foreach (var ((region, end), found) in all.Zip(confirmed))
            region.Replace(end, found);
    }

    public List<RegionEnd> OfEnds(IReadOnlyList<EndToConfirm> ends, List<string> warnings)
    {
        var refinements = ends.Select(end => new EndRefinement(end, isSettled: IsNeedless || !end.Found.IsFinite))
            .ToList();
        for (var round = 0; round < MaxRounds; round++)
        {
            var open = refinements.FindAll(refinement => !refinement.IsSettled);
            if (open.Count == 0)
                break;
            foreach (var (refinement, local) in open.Zip(Near(open.ConvertAll(refinement => refinement.Anchor))))
            {
                refinement.Advance(local);
                Errors.AddOrUpdate(refinement.Result.Point, new(local.Error));
            }
        }

        return refinements.ConvertAll(refinement => Checked(refinement, warnings));
    }

    /// <summary>The lowest statistic over the nuisances, from a start that holds the measured parameters.</summary>
    public ProfiledPoint OfProfile(double[] start, Func<Surface, double[], ProfiledPoint> lowestFrom)
    {
        var anchor = start;
        for (var round = 0; round < MaxRounds; round++)
        {
            var local = Near([anchor])[0];
            var exact = local.Surface.Value(anchor);
            if (!double.IsFinite(exact))
                return new(double.PositiveInfinity, anchor) { IsUnsettled = round > 0 };
            var profiled = lowestFrom(local.Surface, anchor);
            if (!double.IsFinite(profiled.Value))
                break;
            if (exact - profiled.Value <= SettledGain * exact + local.Error)
            {
                Errors.AddOrUpdate(profiled.Point, new(local.Error));
                return profiled with { Value = Math.Max(0, profiled.Value) };
            }

            anchor = profiled.Point;
        }

        return new(double.PositiveInfinity, anchor) { IsUnsettled = true };
    }

    /// <summary>The statistic of all runs, priors and measurements around each point.</summary>
    private List<LocalStatistic> Near(List<double[]> points)
    {
        var bySample = samples.Select(sample => sample.Near(points)).ToList();
        LocalStatistic Total(int i)
        {
            var sum = LocalStatistic.OfRuns(bySample.ConvertAll(locals => locals[i]));
            return sum with { Surface = constraints.With([sum.Surface], lowest) };
        }

        return [.. Enumerable.Range(0, points.Count).Select(Total)];
    }

    /// <summary>
    /// Descends on the exact statistic around each mirror's centre, until that gains nothing notable.
    /// </summary>
    private void ConfirmMinima(List<ConnectedRegion> mirrors, SearchSpace space)
    {
        var open = mirrors;
        for (var round = 0; round < MaxRounds && open.Count > 0; round++)
        {
            var stillMoving = new List<ConnectedRegion>();
            foreach (var (mirror, local) in open.Zip(Near(open.ConvertAll(mirror => mirror.Centre))))
            {
                var minimum = new Descent(space.On(local.Surface)).From(mirror.Centre, radius: 1, steps: 20);
                var gain = local.Surface.Value(mirror.Centre) - minimum.Value;
                mirror.Recentre(new(minimum.Point, Math.Max(0, minimum.Value)));
                if (minimum.Value < space.Threshold && gain > SettledMirrorGain * space.Threshold + local.Error)
                    stillMoving.Add(mirror);
            }

            open = stillMoving;
        }

        mirrors.RemoveAll(mirror => !(mirror.Minimum < space.Threshold));
    }

    private RegionEnd Checked(EndRefinement refinement, List<string> warnings)
    {
        var end = refinement.Result;
        var reason = refinement.IsSettled ? null : "the exact statistic does not settle near it";
        reason ??= end.IsFinite ? WhyNotAt(end.Point) : null;
        if (reason is null)
            return end;
        var (index, step) = refinement.Direction.Index().First(component => component.Item != 0);
        var side = step < 0 ? "lower" : "upper";
        warnings.Add($"No {side} end is given for {constraints.Parameters[index].Name}: {reason}.");
        return end with { Outcome = Outcome.Unconfirmed };
    }
}
