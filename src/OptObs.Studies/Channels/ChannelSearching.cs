using OptObs.Formulas.Algebra;
using OptObs.Formulas.Kernels;
using OptObs.Sources;
using OptObs.Studies.Definition;
using OptObs.Studies.Expressions;
using OptObs.Studies.Reactions;
using OptObs.Studies.Simulated;
using OptObs.Studies.Sources;

namespace OptObs.Studies.Channels;

/// <summary>What a search has found in one run, with the cross sections under the run's label.</summary>
internal sealed record SearchedRun(RunSearch Search, RunRates Rates);

/// <summary>Takes a channel's sources through a search, in which those past their thresholds have no events.</summary>
/// <param name="study">The channel.</param>
/// <param name="sources">Its sources.</param>
/// <param name="simulated">Its model and selection; null if it has only formulas, which are then one source.</param>
/// <param name="precision">The relative error of each run's significance; null for the usual effort.</param>
/// <param name="countsOnly">Whether the selected events are only counted.</param>
internal sealed class ChannelSearching(
    StudyDefinition study,
    List<ISource> sources,
    SimulatedStudy? simulated,
    double? precision,
    bool countsOnly
)
{
    /// <summary>Whether no source so far was past its threshold.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>For each run of a family; null for one in which nothing can be computed.</summary>
    public List<SearchedRun?> SearchIn(List<RunRequest> family)
    {
        var searchings = family.ConvertAll(run => study.InRun(run, () => SearchingOf(run)));
        var learning = searchings.OfType<RunSearching>().Where(run => run.Learns).ToList();
        if (learning.Count > 0)
        {
            var allocation = new PointAllocation(study, learning.ConvertAll(run => run.ToAllocate()));
            foreach (var (run, allocated) in learning.Zip(allocation.For(RunSearching.FirstBlocksFor(precision))))
                run.Allocated = allocated;
        }

        var searched = new List<SearchedRun?>();
        foreach (var (run, searching, cache) in family.Zip(searchings, BlockCache.ForRuns(family.Count)))
        {
            searched.Add(searching is null ? null : study.InRun(run, () => searching.Search(precision, cache)));
            cache.Release();
        }

        return searched;
    }

    private RunSearching? SearchingOf(RunRequest run)
    {
        var closed = study.Sources.Where(source => IsClosed(source, run.Definition)).ToList();
        foreach (var source in closed)
        {
            IsComplete = false;
            run.Warnings.Add(
                $"'{run.Definition.Name}' has too little energy for '{source.Name}', which has no events there."
            );
        }

        if (closed.Count == study.Sources.Count() || (simulated is null && closed.Count > 0))
            return null;

        var predictions = new List<Prediction>();
        var rates = new List<Rate>();
        foreach (var (source, definition) in sources.Zip(study.Sources))
        {
            if (closed.Contains(definition))
            {
                rates.Add(ReactionRates.Vanishing(simulated!, definition));
                continue;
            }

            predictions.Add(source.PredictIn(run));
            rates.AddRange(predictions[^1].Rates);
        }

        var runRates = new RunRates(run.Definition with { Name = study.LabelOf(run.Definition) }, rates);
        return new(study, run, predictions, runRates, countsOnly);
    }

    private bool IsClosed(SourceDefinition source, RunDefinition run)
    {
        if (run.Energy is not { } energy)
            return false;
        if (source.Kind == SourceKind.Process)
            return 2 * MassOfProcess(run) >= energy;
        if (source.Kind != SourceKind.Reaction)
            return false;
        var highest = simulated!.BeamsOf(run, source).HighestEnergy;
        return !simulated.Compiled(source).Groups.Exists(group => group.IsOpen(simulated.Point, highest));
    }

    /// <summary>Null if the study gives none that is a number, which the process itself refuses.</summary>
    private double? MassOfProcess(RunDefinition run)
    {
        var scope = new Scope(study, [.. study.VariableNames], []);
        if (scope.Find("mass")?.Re is not { } mass || mass.Has(Role.Variable))
            return null;
        double[] seed = [.. study.Parameters.Select(each => each.Parameter.Seed)];
        return PlainEvaluator.Evaluate(mass, Scope.Inputs(study, run, []), seed);
    }
}
