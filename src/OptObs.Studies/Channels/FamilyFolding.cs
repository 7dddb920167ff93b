using OptObs.Samples;
using OptObs.Sources;
using OptObs.Studies.Definition;
using OptObs.Studies.Sources;

namespace OptObs.Studies.Channels;

/// <summary>Folds the runs of a family into sums, and draws the points that they share once for all.</summary>
/// <remarks>
/// At the ideal level every block goes through the sums of all runs as it is drawn. At the observed level each run
/// learns in turn, and the blocks wait for the next one in a cache.
/// </remarks>
/// <param name="study">The channel.</param>
/// <param name="precision">The relative error wanted for each run's information; null for the usual effort.</param>
/// <param name="runs">Of the family.</param>
internal sealed class FamilyFolding(StudyDefinition study, double? precision, List<RunFolding> runs)
{
    /// <summary>The blocks in each replica with which the pursuit of a precision begins. Learning needs more.</summary>
    private const int FirstBlocksIdeal = 1;
    private const int FirstBlocksObserved = 4;

    private bool IsObserved => study.Analysis.Observables.Count > 0;

    private int FirstBlocks => IsObserved ? FirstBlocksObserved : FirstBlocksIdeal;

    /// <summary>For each run, its sources as the observed level draws them.</summary>
    private List<List<Prediction>> Allocated =>
        field ??= new PointAllocation(study, runs.ConvertAll(run => run.ToAllocate())).For(
            blocksPerReplica: precision is null ? null : FirstBlocks
        );

    public List<FoldedRun> Fold()
    {
        var folded = precision is { } wanted ? FoldTo(wanted) : FoldWith(runs, blocksPerReplica: null);
        runs.ForEach(run => run.Request.Warnings.AddRange(run.Warnings));
        return folded;
    }

    /// <summary>Draws more points until each information is precise enough or its error no longer falls.</summary>
    private List<FoldedRun> FoldTo(double wanted)
    {
        var latest = new Dictionary<RunFolding, FoldedRun>();
        var open = runs;
        var blocks = FirstBlocks;
        while (true)
        {
            var errors = new Dictionary<RunFolding, double>();
            foreach (var (run, folded) in open.Zip(FoldWith(open, blocks)))
            {
                latest[run] = folded;
                if (study.InRun(run.Request, () => run.ErrorToLower(folded, wanted, blocks)) is { } error)
                    errors[run] = error;
            }

            open = open.FindAll(errors.ContainsKey);
            if (open.Count == 0)
                return runs.ConvertAll(run => latest[run]);
            blocks = RunFolding.MoreBlocks(blocks, errors.Values.Max() / wanted);
        }
    }

    private List<FoldedRun> FoldWith(List<RunFolding> open, int? blocksPerReplica)
    {
        open.ForEach(run => run.Warnings.Clear());
        return IsObserved ? AtObservedLevel(open, blocksPerReplica) : AtIdealLevel(open, blocksPerReplica);
    }

    private List<FoldedRun> AtIdealLevel(List<RunFolding> open, int? blocksPerReplica)
    {
        var effort = new Effort(blocksPerReplica, Cache: null);
        var byRun = open.ConvertAll(run => study.InRun(run.Request, () => run.IdealSets(effort)));
        var all = new List<(PointSet, SampleSetup)>();
        foreach (var (run, bySource) in open.Zip(byRun))
            all.AddRange(bySource.SelectMany(parts => parts).Select(set => (set, run.Setup)));

        var shared = SharedSums.Of(all);
        return [.. open.Zip(byRun, (run, sets) => study.InRun(run.Request, () => run.AtIdealLevel(sets, shared)))];
    }

    private List<FoldedRun> AtObservedLevel(List<RunFolding> open, int? blocksPerReplica)
    {
        var folded = new List<FoldedRun>();
        foreach (var (run, cache) in open.Zip(BlockCache.ForRuns(open.Count)))
        {
            var sources = Allocated[run.Request.PlaceInFamily];
            folded.Add(study.InRun(run.Request, () => run.AtObservedLevel(sources, new(blocksPerReplica, cache))));

            // The last run's points stay, for any further pass.
            if (run.Request.Index < study.Runs.Count - 1)
                cache.Release();
        }

        return folded;
    }
}
