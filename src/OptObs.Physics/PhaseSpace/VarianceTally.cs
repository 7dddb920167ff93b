using System.Runtime.CompilerServices;
using OptObs.LinearAlgebra;
using OptObs.Physics.Lanes;

namespace OptObs.Physics.PhaseSpace;

/// <summary>Where the large weights w = f / g of a <see cref="Multichannel"/> come from. For one thread.</summary>
/// <remarks>
/// Each point scores a power of its weight: the square, to lower the variance. The score is shared among the channels
/// by their parts of its density, α_c g_c / g. A coordinate gets what the channels that have it get, in the bin of its
/// map where the point lies.
/// </remarks>
/// <param name="channels">What the points are drawn from.</param>
/// <param name="scoring">How a weight becomes a score.</param>
/// <param name="points">How many come at once.</param>
internal sealed class VarianceTally(Multichannel channels, Scoring scoring, int points)
{
    private const int Strip = MixtureDensity<ManyReals>.Strip;
    private const int Bins = CoordinateMap.Bins;

    private readonly double[] ofBins = new double[channels.Coordinates.Length * Bins];

    // Rows for the points of one strip: the score over g, and w² over the part of g that is not from minor channels.
    private readonly double[] scoresOverDensity = new double[Strip];
    private readonly double[] squaresOverRest = new double[Strip];
    private readonly double[] ofCoordinates = new double[channels.Coordinates.Length * Strip];

    private double sumOfSquaredScores;

    /// <summary>What it needs of each point. Once there are correlations, only they adapt, and not the maps.</summary>
    public DensityPlan Plan { get; } = channels.HasCorrelations ? channels.Plan : DensityPlan.ForAdaptingMaps(channels);

    public double Power => scoring.Power;

    /// <summary>The caller writes f ≥ 0 of each point here, before the densities are found.</summary>
    public double[] Integrands { get; } = new double[points];

    /// <summary>The scores of those points, afterwards.</summary>
    public double[] Scores { get; } = new double[points];

    /// <summary>Each channel's part of all scores.</summary>
    public double[] OfChannels { get; } = new double[channels.Mixture.Length];

    /// <summary>For each channel, the sums of <see cref="Correlations.Tally"/>, if it has correlations.</summary>
    public float[][] OfComponents { get; } =
        Array.ConvertAll(channels.Mixture, channel => new float[channel.Correlations?.Densities.Length ?? 0]);

    /// <summary>For each minor channel, at most what Σw² gains if it is left out, with any of the others.</summary>
    /// <remarks>If they all have the part R of a point's density, it gains w² R / (1 − R), which they share.</remarks>
    public double[] LossesWithout { get; } = new double[channels.Mixture.Length];

    public double SumOfScores { get; private set; }

    public double SumOfWeights { get; private set; }

    public double SumOfSquares { get; private set; }

    /// <summary>How many points have a weight.</summary>
    public int Points { get; private set; }

    /// <summary>How many points of equal score would make the tally as noisy.</summary>
    public double EffectivePoints => SumOfScores > 0 ? SumOfScores * SumOfScores / sumOfSquaredScores : 0;

    /// <summary>The sums in each bin of a coordinate's map.</summary>
    public double[] OfMap(int coordinate) => ofBins.AsSpan(coordinate * Bins, Bins).ToArray();

    /// <summary>Adds the strip of points that has just been evaluated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(MixtureDensity<ManyReals> mixture, ReadOnlySpan<int> strip)
    {
        Score(mixture.Densities, mixture.Terms, strip);
        ShareAmongChannels(Rows.InLanes<ManyReals>(mixture.Terms));
        if (channels.HasCorrelations)
            ShareAmongComponents(mixture);
        else
            ShareAmongBins(mixture.Bins, strip.Length);
    }

    public void Add(VarianceTally other)
    {
        Vectors.AddTo(ofBins, 1, other.ofBins);
        Vectors.AddTo(OfChannels, 1, other.OfChannels);
        Vectors.AddTo(LossesWithout, 1, other.LossesWithout);
        for (var c = 0; c < OfComponents.Length; c++)
        {
            var sums = OfComponents[c];
            var more = other.OfComponents[c];
            for (var i = 0; i < sums.Length; i++)
                sums[i] += more[i];
        }

        Points += other.Points;
        SumOfWeights += other.SumOfWeights;
        SumOfSquares += other.SumOfSquares;
        SumOfScores += other.SumOfScores;
        sumOfSquaredScores += other.sumOfSquaredScores;
    }

    private void Score(ReadOnlySpan<double> densities, ReadOnlySpan<double> terms, ReadOnlySpan<int> strip)
    {
        Array.Clear(scoresOverDensity);
        Array.Clear(squaresOverRest);
        for (var k = 0; k < strip.Length; k++)
        {
            // Rounding can put a point on the edge of phase space. It has no weight.
            var weight = Integrands[strip[k]] / densities[k];
            Scores[strip[k]] = 0;
            if (!(weight > 0 && double.IsFinite(weight)))
                continue;

            var rest = 0.0;
            foreach (var channel in channels.Major)
                rest += terms[channel * Strip + k];
            var score = scoring.Of(weight);
            Scores[strip[k]] = score;
            scoresOverDensity[k] = score / densities[k];
            squaresOverRest[k] = weight * weight / rest;

            Points++;
            SumOfWeights += weight;
            SumOfSquares += weight * weight;
            SumOfScores += score;
            sumOfSquaredScores += score * score;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ShareAmongBins(ReadOnlySpan<byte> bins, int points)
    {
        for (var coordinate = 0; coordinate < channels.Coordinates.Length; coordinate++)
        {
            var ofMap = ofBins.AsSpan(coordinate * Bins, Bins);
            for (var i = coordinate * Strip; i < coordinate * Strip + points; i++)
                ofMap[bins[i]] += ofCoordinates[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ShareAmongComponents(MixtureDensity<ManyReals> mixture)
    {
        var terms = mixture.Terms;
        for (var c = 0; c < OfComponents.Length; c++)
        {
            var channel = channels.Mixture[c];
            for (var k = 0; k < Strip && channel.Correlations is { } correlations; k++)
            {
                if (scoresOverDensity[k] == 0)
                    continue;
                var score = scoresOverDensity[k] * terms[c * Strip + k];
                correlations.Tally(mixture.BinsOf(channel, k), score, OfComponents[c]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShareAmongChannels(Span<ManyReals> terms)
    {
        var scores = Rows.InLanes<ManyReals>(scoresOverDensity);
        var squares = Rows.InLanes<ManyReals>(squaresOverRest);
        var sums = Rows.InLanes<ManyReals>(ofCoordinates);
        Array.Clear(ofCoordinates);
        for (var c = 0; c < OfChannels.Length; c++)
        {
            ManyReals ofChannel = default;
            ManyReals loss = default;
            for (var v = 0; v < scores.Length; v++)
            {
                var term = ManyReals.IfLess(default, scores[v], terms[c * scores.Length + v], default);
                var part = scores[v] * term;
                ofChannel += part;
                loss += squares[v] * term;
                foreach (var coordinate in channels.Mixture[c].Coordinates)
                    sums[coordinate * scores.Length + v] += part;
            }

            OfChannels[c] += ofChannel.Sum();
            LossesWithout[c] += loss.Sum();
        }
    }
}
