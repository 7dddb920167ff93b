using OptObs.Integration;
using OptObs.Sources;

namespace OptObs.Samples;

/// <summary>One run's set of points that other runs have too.</summary>
internal sealed record SharedSet(PointSet Set, SharedBlocks Blocks, SampleSetup Setup);

/// <summary>The ideal level's sums of the sets that runs share. Each block is drawn once, and none is kept.</summary>
internal sealed class SharedSums
{
    private readonly Dictionary<PointSet, PointSums[]> known = new(ReferenceEqualityComparer.Instance);

    /// <summary>Folds those among the sets of some runs that have their points in common.</summary>
    public static SharedSums Of(IEnumerable<(PointSet Set, SampleSetup Setup)> sets)
    {
        var shared = new List<SharedSet>();
        foreach (var (set, setup) in sets)
        {
            if (set.Points is MonteCarloPoints { Shared: { } blocks })
                shared.Add(new(set, blocks, setup));
        }

        var sums = new SharedSums();
        foreach (var same in shared.GroupBy(each => each.Blocks.Key))
            sums.TryFold([.. same]);
        return sums;
    }

    /// <summary>The sums of each replica of a set; null if it is still to be folded.</summary>
    public PointSums[]? Take(PointSet set) => known.Remove(set, out var replicas) ? replicas : null;

    private void TryFold(List<SharedSet> runs)
    {
        try
        {
            foreach (var (run, replicas) in runs.Zip(PointSums.OfReplicas(runs)))
                known[run.Set] = replicas;
        }
        catch (InputException)
        {
            // Each run then folds its set alone, and the one that is at fault refuses under its own name.
        }
    }
}
