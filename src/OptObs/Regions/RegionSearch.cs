using OptObs.Parallelism;
using OptObs.Samples;
using OptObs.Statistics;

namespace OptObs.Regions;

/// <summary>The statistic at given values of the measured parameters, at its lowest over the nuisances.</summary>
/// <param name="Value">Infinite if there is no lowest.</param>
/// <param name="Point">The measured parameters, then the nuisances there.</param>
internal sealed record ProfiledPoint(double Value, double[] Point)
{
    /// <summary>Whether the value is missing only because the exact statistic did not confirm any.</summary>
    public bool IsUnsettled { get; init; }
}

/// <summary>Finds regions and separations for a set of runs, and makes sure that they hold where it ends up.</summary>
/// <remarks>A quadrature is refined there, and a fast form of Monte Carlo points is confirmed by all of them.</remarks>
internal sealed class RegionSearch
{
    private const int MaxRefinements = 6;

    /// <summary>
    /// A refinement that changes the statistic by less than this share of the threshold changes nothing.
    /// </summary>
    private const double NegligibleChange = 1e-6;

    private const int MaxProfilingSteps = 5000;

    private readonly IReadOnlyList<Sample> samples;
    private readonly Constraints constraints;
    private readonly BestFit bestFit;
    private readonly int measured;
    private readonly Workers workers;

    public RegionSearch(
        IReadOnlyList<Sample> samples,
        Constraints constraints,
        int measured,
        double threshold,
        Workers workers
    )
    {
        this.samples = samples;
        this.constraints = constraints;
        this.measured = measured;
        this.workers = workers;
        bestFit = BestFit.Of(samples, constraints, threshold);
        var total = constraints.With(samples.Select(sample => sample.Surface), bestFit.FastValue);
        SearchSpace = new(total, constraints.Parameters, bestFit.Point, threshold);
        Confirmation = new(samples, constraints, bestFit.Value);
    }

    public SearchSpace SearchSpace { get; }

    public Confirmation Confirmation { get; }

    /// <summary>The regions of the fast form, and the search space on whose rules they were found.</summary>
    public (ConfidenceRegions Regions, SearchSpace Space) Regions(bool mirrors, List<string> warnings)
    {
        var space = SearchSpace;
        var rules = new RefinedRules(samples, workers);
        for (var round = 1; ; round++)
        {
            var regions = new ConfidenceRegions(space, measured, workers, mirrors);
            var ends = regions.KeyPoints();
            var reachedAll = rules.RefineToward(ends);
            var before = space.Surface;
            space = On(rules);

            bool HasChanged(double[] end) =>
                !(Math.Abs(space.Surface.Value(end) - before.Value(end)) <= NegligibleChange * space.Threshold);

            if (reachedAll && (space.Surface == before || !ends.Exists(HasChanged)))
                return (regions, space);
            if (round < MaxRefinements)
                continue;
            warnings.Add(
                "The integral of the statistic was still changing at the "
                    + "ends of the intervals, so they are approximate."
            );
            return (regions, space);
        }
    }

    /// <summary>
    /// Each measured parameter's two ends with the other measured ones held at their seeds, confirmed.
    /// </summary>
    public List<RegionEnd> EndsAlone(SearchSpace space, List<string> warnings)
    {
        EndToConfirm Climbed(int end)
        {
            var held = space.Holding(space.Origin, i => i < measured && i != end / 2);
            var direction = ConnectedRegion.DirectionOf(end, space);
            return new(held, space.Origin, direction, new Climb(held).From(space.Origin, direction)!);
        }

        var ends = workers.Map(2 * measured, ConnectedRegion.TypicalClimbSteps * space.Surface.Cost, Climbed);
        return Confirmation.OfEnds(ends, warnings);
    }

    public ProfiledPoint Profile(double[] values)
    {
        double[] point = [.. values, .. SearchSpace.Origin[measured..]];
        var rules = new RefinedRules(samples, workers);
        if (!rules.RefineAt(point))
            return new(double.PositiveInfinity, point);
        var fast = Lowest(On(rules).Surface, point);
        if (Confirmation.IsNeedless)
            return fast;
        return Confirmation.OfProfile(double.IsFinite(fast.Value) ? fast.Point : point, Lowest);
    }

    /// <summary>Where in phase space some run's density is negative at a parameter point, if anywhere.</summary>
    public string? NegativeAt(double[] point)
    {
        const string Everywhere = "";
        for (var r = 0; r < samples.Count; r++)
        {
            if (samples[r].Density.ScaleAt(point) < 0)
                return Everywhere;
        }

        for (var r = 0; r < samples.Count; r++)
        {
            var sample = samples[r];
            if (sample.Density.IsNeverNegative)
                continue;
            if (RefinedRules.NegativeOn(sample, sample.Rule, point, workers) is { } where)
                return where;
        }

        return null;
    }

    private ProfiledPoint Lowest(Surface surface, double[] start)
    {
        var nuisances = start.Length - measured;
        if (nuisances == 0)
        {
            var value = surface.Value(start);
            return new(double.IsNaN(value) ? double.PositiveInfinity : Math.Max(0, value), start);
        }

        // A symmetry between nuisances can leave a descent on a saddle, so it starts again from around its end.
        var descent = new Descent(SearchSpace.On(surface).Holding(start, i => i < measured));
        var restarts = nuisances > 1 ? 3 : 0;
        var lowest = descent.Restarted(start, (end, i) => Math.Abs(end[i]) / 2, restarts, steps: MaxProfilingSteps);
        return new(lowest.Converged ? Math.Max(0, lowest.Value) : double.PositiveInfinity, lowest.Point);
    }

    private SearchSpace On(RefinedRules rules) =>
        rules.AreUnchanged ? SearchSpace : SearchSpace.On(constraints.With(rules.Surfaces(), bestFit.FastValue));
}
