using OptObs.LinearAlgebra;

namespace OptObs.Physics.PhaseSpace;

/// <summary>One move of a <see cref="Multichannel"/>'s shares and maps toward equal weights.</summary>
/// <remarks>
/// The variance is least when W_c = ⟨w² g_c / g⟩ is the same for all channels, and α_c → α_c √W_c leads there
/// (Kleiss and Pittau, hep-ph/9405257). For another power p of the weights, the root is the p-th. The maps are refined
/// as in VEGAS.
/// </remarks>
/// <param name="channels">What the points were drawn from.</param>
/// <param name="tally">Of those points.</param>
internal sealed class ChannelAdaptation(Multichannel channels, VarianceTally tally)
{
    /// <summary>A channel keeps about this fraction of the mean share, which bounds the weights on its peaks.</summary>
    public const double LeastShare = 0.15;

    /// <summary>A minor channel is dropped if that raises Σw² by less than this fraction.</summary>
    private const double NegligibleLoss = 2e-3;

    /// <summary>It takes so many of a channel's own points to judge that.</summary>
    private const double PointsToJudge = 15;

    /// <summary>A map whose tally is worth fewer points stays as it is.</summary>
    private const double PointsToRefine = 10;

    /// <summary>A map's structure is told from its noise in so many groups of neighbouring bins.</summary>
    private const int Groups = 8;

    /// <summary>
    /// A map goes if it saves less than this fraction of the variance, in a channel with the mean share. Finding a
    /// point's bin in it would cost more.
    /// </summary>
    private const double LeastSavingOfMap = 0.03;

    /// <summary>For the end of training: with flat maps in place of those that do not pay for their time.</summary>
    /// <param name="channels">Trained.</param>
    /// <param name="variance">Their weights' relative variance v. A map of unevenness e saves about e (1 + v).</param>
    public static Multichannel WithoutIdleMaps(Multichannel channels, double variance)
    {
        // A single channel knows its density from drawing the point, and looks for no bins.
        if (channels.Mixture.Length == 1)
            return channels;
        var sharesOverMean = new double[channels.Coordinates.Length];
        foreach (var channel in channels.Mixture)
        {
            foreach (var coordinate in channel.Coordinates)
                sharesOverMean[coordinate] += channel.Share * channels.Mixture.Length;
        }

        CoordinateMap[] maps = [.. channels.Maps];
        for (var c = 0; c < maps.Length; c++)
        {
            var saving = sharesOverMean[c] * maps[c].Unevenness * (1 + variance);
            if (saving < LeastSavingOfMap * variance)
                maps[c] = CoordinateMap.Flat;
        }

        return channels.With(maps);
    }

    /// <summary>With new shares and maps, and without the channels that no longer matter.</summary>
    public Multichannel Adapted()
    {
        if (!double.IsNormal(tally.SumOfScores))
            return channels;
        var kept = Enumerable.Range(0, channels.Mixture.Length).Where(IsNeeded).ToList();
        var wanted = kept.ConvertAll(WantedShare);
        var least = LeastShare * wanted.Average();
        var total = wanted.Sum(share => Math.Max(share, least));
        var shares = wanted.ConvertAll(share => Math.Max(share, least) / total);

        var maps = new Dictionary<Coordinate, CoordinateMap>();
        for (var c = 0; c < channels.Coordinates.Length; c++)
            maps.Add(channels.Coordinates[c], Refined(channels.Maps[c], tally.OfMap(c)));
        return new(kept.ConvertAll(c => channels.Mixture[c].Tree), shares, coordinate => maps[coordinate]);
    }

    /// <summary>Any map that the points have passed through, from their scores in its bins.</summary>
    /// <remarks>
    /// A map that follows noise raises the variance, and with it the next round's noise: behind tight cuts, that runs
    /// away. So the bins are shrunk toward their mean by the part of their spread that counting explains, as in the
    /// James-Stein estimator. If that is all of it, the map stays as it is.
    /// </remarks>
    public CoordinateMap Refined(CoordinateMap map, double[] bins)
    {
        var sum = bins.Sum();
        var points = tally.EffectivePoints * sum / tally.SumOfScores;
        var fromCounting = Groups / points;
        var relativeVariance = SpreadOfGroups(bins, sum);
        if (points < PointsToRefine || !(relativeVariance > fromCounting))
            return map;

        var squares = new double[bins.Length];
        for (var bin = 0; bin < bins.Length; bin++)
        {
            var shrunk = Interpolation.Between(bins[bin] / sum * bins.Length, 1, fromCounting / relativeVariance);
            squares[bin] = Math.Pow(shrunk, 2 / tally.Power);
        }

        return map.Refined(squares);
    }

    /// <summary>The variance of the groups' sums, over the square of their mean.</summary>
    private static double SpreadOfGroups(double[] bins, double sum)
    {
        var groups = new double[Groups];
        for (var bin = 0; bin < bins.Length; bin++)
            groups[bin * Groups / bins.Length] += bins[bin] / sum * Groups;
        return groups.Sum(group => (group - 1) * (group - 1)) / (Groups - 1);
    }

    private bool IsNeeded(int channel)
    {
        var isKnown = channels.Mixture[channel].Share * tally.Points >= PointsToJudge;
        var isUseless = tally.LossesWithout[channel] < NegligibleLoss * tally.SumOfSquares;
        return !(channels.IsMinor(channel) && isKnown && isUseless);
    }

    // The tally holds α_c W_c.
    private double WantedShare(int channel)
    {
        var share = channels.Mixture[channel].Share;
        return share * Math.Pow(tally.OfChannels[channel] / tally.SumOfScores / share, 1 / tally.Power);
    }
}
