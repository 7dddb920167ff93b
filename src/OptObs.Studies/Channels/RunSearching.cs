using OptObs.Messages;
using OptObs.Observed;
using OptObs.Searches;
using OptObs.Sources;
using OptObs.Studies.Analytic;
using OptObs.Studies.Definition;
using OptObs.Studies.Sources;

namespace OptObs.Studies.Channels;

/// <summary>Finds the yields of a run where only its significance is wanted, and no forecast.</summary>
/// <param name="study">The channel.</param>
/// <param name="run">The run.</param>
/// <param name="predictions">Of those of its sources that are possible in the run.</param>
/// <param name="rates">Of all its sources.</param>
/// <param name="countsOnly">Whether the selected events are only counted, whatever the study observes.</param>
internal sealed class RunSearching(
    StudyDefinition study,
    RunRequest run,
    List<Prediction> predictions,
    RunRates rates,
    bool countsOnly
)
{
    // The blocks in each replica with which the pursuit of a precision begins, and how often it draws more.
    private const int FirstBlocks = 4;
    private const int MaxRounds = 4;

    private readonly SearchSetup setup = new(run.Parameters, study.MeasuredNames.Count, run.Workers);

    /// <summary>Whether it learns to tell the signal from the backgrounds.</summary>
    public bool Learns =>
        IsObserved && !countsOnly && rates.SignalEvents.Value != 0 && rates.BackgroundEvents.Value > 0;

    /// <summary>Its sources as they are drawn for learning.</summary>
    public List<Prediction> Allocated { get; set; } = [];

    private bool IsObserved => study.Analysis.Observables.Count > 0;

    private Learning Learning => field ??= RunFolding.LearningOf(study, run, hypotheses: [], probes: []);

    /// <summary>In each replica; null for the usual number.</summary>
    public static int? FirstBlocksFor(double? precision) => precision is null ? null : FirstBlocks;

    public RunToAllocate ToAllocate() => new(run, predictions, Learning);

    /// <param name="precision">The relative error of the run's significance; null for the usual effort.</param>
    /// <param name="cache">For its first points, which are those of its whole family.</param>
    public SearchedRun Search(double? precision, BlockCache cache) =>
        new(precision is { } wanted ? SearchTo(wanted, cache) : SearchWith(blocksPerReplica: null, cache), rates);

    private RunSearch SearchTo(double precision, BlockCache cache)
    {
        var blocks = FirstBlocks;
        for (var round = 1; ; round++)
        {
            var search = SearchWith(blocks, round == 1 ? cache : BlockCache.ForRuns(1)[0]);
            var error = RelativeErrorOf(search.Yields);
            if (!(error > precision))
                return search;
            if (round == MaxRounds)
            {
                search.Warnings.Add(
                    $"The significance has a relative error of {error.Show(2)}, short of the precision."
                );
                return search;
            }

            blocks = RunFolding.MoreBlocks(blocks, error / precision);
        }
    }

    private double RelativeErrorOf(Yields yields)
    {
        var statistic = yields.AtSeed.Sum(cells => LikelihoodRatio.Exclusion.Sum(cells, cells));
        return yields.NoiseOf(LikelihoodRatio.Exclusion, setup.NuisanceSeed).Error / (2 * statistic);
    }

    private RunSearch SearchWith(int? blocksPerReplica, BlockCache cache)
    {
        if (!Learns && predictions is [{ Formulas: { } formulas }])
        {
            var exact = RunSearch.Of(
                run.Definition,
                formulas,
                setup,
                AnalyticRun.StreamOfRates(run.RandomSeed, run.Index)
            );
            return countsOnly || IsObserved ? exact with { Yields = exact.Yields.Counted() } : exact;
        }

        if (Learns)
        {
            var points = Allocated.ConvertAll(source => source.Points(new(blocksPerReplica, cache)));
            var histograms = Learning.HistogramsOf([.. points.SelectMany(each => each.Observed())]);
            return RunSearch.Of(run.Definition, histograms, setup);
        }

        var effort = new Effort(blocksPerReplica, run.SharesPoints ? cache : null);
        var sources = predictions.SelectMany(each => each.Points(effort).Observed());
        var sets = sources.SelectMany(source => source.AtSeed);
        var totals = sets.Select(set => set.SplitTotals(setup.Seed, setup.Nuisances.Length, run.Workers));
        var yields = BinnedYields.OfDistinctTotals(totals, setup.NuisanceSeed);
        return new(run.Definition, countsOnly || IsObserved ? yields.Counted() : yields, []);
    }
}
