using OptObs.Parallelism;

namespace OptObs.Physics.Simulation;

/// <summary>Adapts a sampler to its target in rounds, for as long as that saves more points than it takes.</summary>
/// <remarks>What is lowered is the sum of two relative variances: of all events, and of the selected ones.</remarks>
internal static class SamplerTraining
{
    private const int LeastRounds = 5;
    private const int MostRounds = 14;

    /// <summary>
    /// The first rounds follow the weights themselves, and the later ones their squares. While the channels are poor, a
    /// few points would have all of the squares.
    /// </summary>
    private const int RoundsByWeights = 3;

    // The first round has so many points for each channel, and each further round more, within these limits.
    private const int PointsPerChannel = 40;
    private const int LeastBatches = 16;
    private const int MostBatches = 400;
    private const double Growth = 1.3;

    /// <summary>After a round that is worth fewer points than this, the next is twice as long.</summary>
    private const double FewPoints = 50;

    /// <summary>Training ends when it has taken this fraction of the points that the sampler is then to draw.</summary>
    private const double ShareOfTraining = 0.4;

    /// <summary>It also ends when two rounds, worth so many points, lower the variance by less than this.</summary>
    private const double LeastGain = 0.05;
    private const double ManyPoints = 2000;

    /// <summary>Below this selected fraction, a round that does not know the rates must not adapt.</summary>
    private const double RareSelection = 1e-4;

    /// <param name="sampler">Untrained.</param>
    /// <param name="selectedOnly">Whether no event that fails a cut gets a weight from then on.</param>
    /// <param name="workers">For the rounds.</param>
    /// <param name="seed">Of their points.</param>
    /// <param name="use">What it is for; by default a forecast.</param>
    public static Sampler Train(Sampler sampler, bool selectedOnly, Workers workers, long seed, SamplerUse? use = null)
    {
        use ??= SamplerUse.Forecast;
        if (selectedOnly)
            sampler = sampler with { LeastCuts = sampler.Selection.Cuts.Count };
        var batches = Math.Max(LeastBatches, (double)PointsPerChannel * sampler.Channels.Mixture.Length / Batch.Size);
        var spent = 0L;

        // The rounds that have selected something.
        var tallies = new List<SamplerTally>();
        for (var round = 0; round < MostRounds; round++)
        {
            var power = tallies.Count < RoundsByWeights ? 1 : 2;
            var points = new TrainingRound(seed, SamplerStream.Training + round, batches);
            var tally = points.Tally(sampler, new(power), tallies.LastOrDefault(), workers);
            spent += tally.All.Points;

            // Without the rates it has weighed all events alike, and would starve what only the selected ones need.
            if (tallies.Count > 0 || tally.Selected.Mean >= RareSelection * tally.All.Mean)
                sampler = tally.Adapted();
            if (tally.Selected.Mean > 0)
                tallies.Add(tally);

            var hasTakenItsShare = spent > ShareOfTraining * use.PointsFor(tally.RelativeVariance);
            if (round + 1 >= LeastRounds && (hasTakenItsShare || HasStalled(tallies)))
                break;
            var isNoisy = tally.OfChannels.EffectivePoints < FewPoints;
            batches = Math.Min(MostBatches, batches * (isNoisy ? 2 : Growth));
        }

        if (tallies.Count == 0)
            return sampler;
        var last = tallies[^1];
        return CorrelationTraining.Train(last.Finished(sampler), last, use, workers, seed);
    }

    private static bool HasStalled(List<SamplerTally> tallies)
    {
        if (tallies.Count < RoundsByWeights + 2 || tallies[^1].OfChannels.EffectivePoints < ManyPoints)
            return false;
        return tallies[^1].RelativeVariance > (1 - LeastGain) * tallies[^3].RelativeVariance;
    }
}
