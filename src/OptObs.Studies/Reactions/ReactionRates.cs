using OptObs.Estimators;
using OptObs.Parallelism;
using OptObs.Physics.Simulation;
using OptObs.Studies.Definition;
using OptObs.Studies.Expressions;
using OptObs.Studies.Simulated;
using OptObs.Studies.Sources;

namespace OptObs.Studies.Reactions;

/// <summary>Turns the integration of a reaction into its rate, with a warning for whatever is wrong with it.</summary>
internal static class ReactionRates
{
    private const int HistogramBatches = 600;

    // A forecast gives a background's rate at most the points that its precision needs at this relative variance. Else
    // one that the cuts nearly remove would take most of the time, and change no result.
    private const double VarianceOfBackground = 2;
    private const int LeastPointsOfBackground = 200_000;

    /// <summary>The cut flows of some runs of a family, from samplers that weigh as at the seed.</summary>
    public static List<CutFlow> Integrate(
        SimulatedStudy study,
        SourceDefinition source,
        List<Sampler> samplers,
        IReadOnlyList<RunRequest> runs,
        bool isForecast = false
    )
    {
        var first = runs[0].Family[0];
        var randomSeed = first.RandomSeedOf(source, study.Definition);
        var isLimited = isForecast && source != study.Definition.Signal;
        var cuts = study.Simulation.Cuts.Count;
        var rounds = new CutFlowRounds(samplers, cuts, first.Precision, first.Workers, randomSeed)
        {
            EnoughPoints = isLimited ? PointsOfBackground(first.Precision) : long.MaxValue,
        };
        return rounds.Integrate([.. runs.Select(run => run.PlaceInFamily)]);
    }

    /// <summary>The rate of a run, from its cut flow.</summary>
    public static Rate Of(SimulatedStudy study, SourceDefinition source, CutFlow flow, RunRequest run)
    {
        var cuts = study.Simulation.Cuts;
        var samplers = flow.Samplers;
        var randomSeed = run.RandomSeedOf(source, study.Definition);
        var efficiency = new EventEfficiency(source.EfficiencyIn(run.Definition), samplers[0].Selection.Efficiency);

        var scale = SourceScale.AtSeed(source, study.Definition, run.Definition);
        var selected = flow.After(cuts.Count)!;
        run.Warnings.AddRange(Warnings(source.Name, flow, selected));
        var divergences = samplers.Select(sampler => new LimitProbes(sampler).DivergenceAtLowerEnergy(study.Point));
        run.Warnings.AddRange(divergences.OfType<string>().Take(1));

        // Each run finds its mean efficiency from points of its own.
        var mean = MeanEfficiency.Of(efficiency, flow, run.Workers, randomSeed);
        Measured? Scaled(Measured? part) => MeanEfficiency.Times(part, mean);
        var noise = flow.NoiseOfSelected().Times(mean.Value) with { Own = Math.Abs(mean.Error * selected.Value) };
        var afterCuts = cuts.Select((cut, k) => (cut.Name, flow.After(k + 1)));
        var rate = new Rate(source.Name, flow.After(0), [.. afterCuts], Scaled(selected)!, Scaled(flow.Efficiency()))
        {
            SharedNoise = run.SharesPoints ? noise : null,
            BranchingFractions = study.Compiled(source).BranchingFractions,
            Points = () =>
                [.. samplers.SelectMany((each, g) => HistogramPoints(each, efficiency, run.Workers, randomSeed + g))],
        };
        return rate.Times(scale);
    }

    /// <summary>The rate of a reaction whose amplitudes vanish.</summary>
    public static Rate Vanishing(SimulatedStudy study, SourceDefinition source)
    {
        var zero = new Measured(0, 0);
        return new(
            source.Name,
            zero,
            [.. study.Simulation.Cuts.Select(cut => (cut.Name, (Measured?)zero))],
            zero,
            null
        );
    }

    public static IEnumerable<string> Warnings(string name, CutFlow flow, Measured selected)
    {
        if (selected.Value == 0)
        {
            yield return $"No point of '{name}' among {flow.Points} has a selected cross section: "
                + "the cuts reject them all, or the amplitude vanishes.";
        }
        else if (!flow.IsPrecise)
        {
            yield return $"The integration of '{name}' stopped after {flow.Points} points, "
                + "short of the precision asked for.";
        }

        if (flow.IsSpiky)
        {
            yield return $"One point makes much of the error of '{name}', so that error is itself uncertain. "
                + "Compare other random seeds.";
        }

        if (WidthSensitivity.WarningOf(name, flow.Samplers) is { } aboutWidths)
            yield return aboutWidths;
        if (ThresholdCheck.WarningOf(name, flow.Samplers, selected) is { } aboutThreshold)
            yield return aboutThreshold;
    }

    private static long PointsOfBackground(double precision) =>
        (long)Math.Max(LeastPointsOfBackground, VarianceOfBackground / (precision * precision));

    private static IEnumerable<(double Weight, double[] Values)> HistogramPoints(
        Sampler sampler,
        EventEfficiency efficiency,
        Workers workers,
        long seed
    )
    {
        var plotting = sampler with { Selection = sampler.Selection.ForHistograms };
        var observables = Enumerable.Range(0, EfficiencyRows.OwnObservables(plotting.Selection));
        var plain = efficiency.Formula is null ? efficiency.Uniform() : 1;
        foreach (var batch in plotting.Draw(HistogramBatches, workers, seed, SamplerStream.Pilot, batch => batch))
        {
            foreach (var k in Enumerable.Range(0, Batch.Size).Where(batch.IsSelected))
            {
                var weight = plain * efficiency.Of(batch, k) * batch.Weights[k] / (HistogramBatches * Batch.Size);
                yield return (weight, [.. observables.Select(o => batch.Observable(o, k))]);
            }
        }
    }
}
