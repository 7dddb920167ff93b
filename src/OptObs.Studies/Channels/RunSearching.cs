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

    private bool IsObserved => study.Analysis.Observables.Count > 0;

    private Learning Learning => field ??= RunFolding.LearningOf(study, run, hypotheses: [], probes: []);

    private PointAllocation Allocation => field ??= new(run, predictions, Learning);

    /// <summary>To a relative error of the run's significance; with the usual effort if that is null.</summary>
    public RunSearch Search(double? precision)
    {
        if (precision is null)
            return SearchWith(blocksPerReplica: null);

        var blocks = FirstBlocks;
        for (var round = 1; ; round++)
        {
            var search = SearchWith(blocks);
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

            blocks = RunFolding.MoreBlocks(blocks, error / precision.Value);
        }
    }

    private double RelativeErrorOf(Yields yields)
    {
        var statistic = yields.AtSeed.Sum(cells => LikelihoodRatio.Exclusion.Sum(cells, cells));
        return yields.NoiseOf(LikelihoodRatio.Exclusion, setup.NuisanceSeed).Error / (2 * statistic);
    }

    private RunSearch SearchWith(int? blocksPerReplica)
    {
        var hasBoth = rates.SignalEvents.Value != 0 && rates.BackgroundEvents.Value > 0;
        var learns = IsObserved && !countsOnly && hasBoth;
        if (!learns && predictions is [{ Formulas: { } formulas }])
        {
            var exact = RunSearch.Of(
                run.Definition,
                formulas,
                setup,
                AnalyticRun.StreamOfRates(run.RandomSeed, run.Index)
            );
            return countsOnly || IsObserved ? exact with { Yields = exact.Yields.Counted() } : exact;
        }

        if (learns)
        {
            var points = Allocation.PointsFor(new(blocksPerReplica, new BlockCache()));
            var histograms = Learning.HistogramsOf([.. points.SelectMany(each => each.Observed())]);
            return RunSearch.Of(run.Definition, histograms, setup);
        }

        var sources = predictions.SelectMany(each => each.Points(new(blocksPerReplica, Cache: null)).Observed());
        var sets = sources.SelectMany(source => source.AtSeed);
        var totals = sets.Select(set => set.SplitTotals(setup.Seed, setup.Nuisances.Length, run.Workers));
        var yields = BinnedYields.OfDistinctTotals(totals, setup.NuisanceSeed);
        return new(run.Definition, countsOnly || IsObserved ? yields.Counted() : yields, []);
    }
}
