using OptObs.LinearAlgebra;
using OptObs.Parallelism;

namespace OptObs.Observed;

/// <summary>A constant plus a mixture of the learned functions, which estimates some ratio u / n.</summary>
internal sealed record LearnedRatio(double Constant, double[] Mixture)
{
    /// <summary>Its values, from a row of <paramref name="count"/> for each learned function.</summary>
    public double[] On(ReadOnlySpan<double> functions, int count)
    {
        var values = new double[count];
        Array.Fill(values, Constant);
        for (var a = 0; a < Mixture.Length; a++)
            Vectors.AddTo(values, Mixture[a], functions.Slice(a * count, count));
        return values;
    }

    /// <summary>The u of a training point itself, from its n and its targets.</summary>
    public double ChangeAt(ReadOnlySpan<float> values)
    {
        var change = Constant * values[0];
        for (var a = 0; a < Mixture.Length; a++)
            change += Mixture[a] * values[1 + a];
        return change;
    }

    public LearnedRatio Plus(double factor, LearnedRatio other)
    {
        double[] mixture = [.. Mixture];
        Vectors.AddTo(mixture, factor, other.Mixture);
        return new(Constant + factor * other.Constant, mixture);
    }
}

/// <summary>The one function of a run's observables that best tells its signal from its backgrounds, in bins.</summary>
/// <remarks>
/// Without nuisances it is the signal's purity s / n, which orders events as the likelihood ratio does. With them it is
/// (s − Σ ν̂ ∂n) / n: the part of the signal that is left when the nuisances ν̂ imitate it as well as they can.
/// </remarks>
/// <param name="Ratio">The function.</param>
/// <param name="Pulls">The ν̂, as distances from their seeds.</param>
/// <param name="Edges">Between its bins, rising.</param>
internal sealed record Discriminant(LearnedRatio Ratio, double[] Pulls, double[] Edges)
{
    private const int DrawnPoints = 16_384;

    /// <summary>So many bins share the background equally, and so many more the signal.</summary>
    private const int EqualBins = 48;

    /// <summary>The purest of each is halved so many times, since a small tail may matter most.</summary>
    private const int TailBins = 8;

    /// <summary>A relative change that is below the networks' rounding.</summary>
    private const double TieBreak = 1e-9;

    public int Bins => Edges.Length + 1;

    /// <param name="sample">What was trained on.</param>
    /// <param name="learned">What was learned.</param>
    /// <param name="ratios">The purity, and then ∂n / n for each nuisance.</param>
    /// <param name="goal">The luminosity and the priors.</param>
    public static Discriminant Of(
        TrainingSample sample,
        LearnedObservable learned,
        List<LearnedRatio> ratios,
        SearchGoal goal
    )
    {
        // A run without events, such as one whose beams cannot react, has a single empty bin.
        if (sample.Count == 0)
            return new(ratios[0], Pulls: new double[goal.Nuisances.Length], Edges: []);

        var points = sample.DrawEvenly(DrawnPoints);
        var functions = learned.On(sample.ObservablesOf(points), replica: 0);
        var values = ratios.ConvertAll(ratio => ratio.On(functions, points.Length));

        var rates = Array.ConvertAll(points, point => (double)point.Values(sample.Targets)[0]);
        var events = Vectors.Scaled(rates, goal.Luminosity * sample.Rate / rates.Sum());
        var pulls = PullsOf(values[0], values[1..], events, goal.Nuisances);
        var profiled = ratios[0];
        foreach (var (j, pull) in pulls.Index())
            profiled = profiled.Plus(-pull, ratios[1 + j]);

        var signal = Array.ConvertAll(points, point => ratios[0].ChangeAt(point.Values(sample.Targets)));
        double[] background = [.. rates.Zip(signal, (n, s) => n - s)];
        var ordered = WithoutTies(profiled.On(functions, points.Length));
        var edges = QuantilesOf(ordered, signal).Union(QuantilesOf(ordered, background));
        return new(profiled, pulls, [.. edges.Where(double.IsFinite).Order()]);
    }

    /// <summary>The bin of each point, from a row for each learned function.</summary>
    public int[] BinsOf(ReadOnlySpan<double> functions, int count)
    {
        int BinOf(double value)
        {
            var found = Array.BinarySearch(Edges, value);
            return found < 0 ? ~found : found;
        }

        return Array.ConvertAll(WithoutTies(Ratio.On(functions, count)), BinOf);
    }

    /// <summary>
    /// Where a network is constant, its points are put in an order that owes nothing to what they are.
    /// </summary>
    private static double[] WithoutTies(double[] values)
    {
        var random = new RandomStream(seed: 0, stream: 0);
        return Array.ConvertAll(values, value => value * (1 + TieBreak * random.NextDouble()));
    }

    /// <summary>The ν̂ that minimise ∫ (s − Σ ν̂ ∂n)² / n + Σ (ν̂ / prior)². Zero if they are not determined.</summary>
    private static double[] PullsOf(double[] purity, List<double[]> scores, double[] events, Parameter[] nuisances)
    {
        var count = nuisances.Length;
        var matrix = new double[count * count];
        var pulls = new double[count];
        for (var i = 0; i < count; i++)
        {
            double[] weighted = [.. scores[i]];
            Vectors.Multiply(weighted, events);
            pulls[i] = Vectors.Dot(weighted, purity);
            for (var j = 0; j <= i; j++)
                matrix[i * count + j] = Vectors.Dot(weighted, scores[j]);
            matrix[i * count + i] += nuisances[i].Prior is { } width ? 1 / (width * width) : 0;
        }

        if (!Cholesky.Decompose(matrix, count))
            return new double[count];
        Cholesky.Solve(matrix, pulls);
        return pulls;
    }

    private static IEnumerable<double> QuantilesOf(double[] values, double[] weights)
    {
        double[] sorted = [.. values];
        var sums = Array.ConvertAll(weights, Math.Abs);
        Array.Sort(sorted, sums);
        for (var k = 1; k < sums.Length; k++)
            sums[k] += sums[k - 1];

        double Quantile(double share)
        {
            var found = Array.BinarySearch(sums, share * sums[^1]);
            return sorted[Math.Min(found < 0 ? ~found : found, sorted.Length - 1)];
        }

        var equal = Enumerable.Range(1, EqualBins - 1).Select(k => (double)k / EqualBins);
        var tail = Enumerable.Range(1, TailBins).Select(k => 1 - Math.Pow(0.5, k) / EqualBins);
        return equal.Concat(tail).Select(Quantile);
    }
}

/// <summary>What a discriminant is to be best for.</summary>
/// <param name="Luminosity">Of the run, in 1/fb.</param>
/// <param name="Nuisances">The last of the parameters, with their priors.</param>
internal sealed record SearchGoal(double Luminosity, Parameter[] Nuisances);
