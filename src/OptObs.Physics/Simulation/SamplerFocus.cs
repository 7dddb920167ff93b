using OptObs.Parallelism;

namespace OptObs.Physics.Simulation;

/// <summary>Adapts a trained sampler further, to an importance that is a function of the observables.</summary>
/// <remarks>
/// What is lowered is the sum of two relative variances: of the selected cross section, and of the same with each point
/// times its importance. So no region is left without points, however unimportant it seems.
/// </remarks>
internal static class SamplerFocus
{
    /// <summary>The first round only finds the two cross sections. The last ones follow the weights' squares.</summary>
    private static readonly (int Batches, int Power)[] Rounds = [(16, 1), (24, 1), (32, 1), (48, 1), (64, 2), (80, 2)];

    /// <param name="sampler">Trained.</param>
    /// <param name="importance">Of each point of a batch, from its observables.</param>
    /// <param name="workers">For the rounds.</param>
    /// <param name="seed">Of their points.</param>
    public static Sampler Adapt(Sampler sampler, Func<Batch, double[]> importance, Workers workers, long seed)
    {
        sampler = sampler with { LeastCuts = sampler.Selection.Cuts.Count };
        SamplerTally? before = null;
        foreach (var (round, (batches, power)) in Rounds.Index())
        {
            var points = new TrainingRound(seed, SamplerStream.Training + round, batches) { Importance = importance };
            var tally = points.Tally(sampler, new(power), before, workers);
            if (!(tally.Selected.Mean > 0))
                continue;
            if (before is not null)
                sampler = tally.Adapted();
            before = tally;
        }

        return before?.Finished(sampler) ?? sampler;
    }
}
