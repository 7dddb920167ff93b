using OptObs.Formulas.Algebra;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Studies.Expressions;

namespace OptObs.Studies.Sources;

/// <summary>The factor A that gives points which stay in place the total rate of points that move.</summary>
/// <remarks>
/// That is how the ideal level follows a cut, a resolution or the beams. Around any point ln A is taken as linear in
/// the moving values, with slopes that each replica finds for itself, so that the jackknife sees their error.
/// </remarks>
/// <param name="seed">Of each moving value.</param>
/// <param name="slopes">For each, ∂ ln A / ∂q in each replica.</param>
/// <param name="firstColumn">The coordinate from which on a point holds the slopes of its replica.</param>
internal sealed class Acceptance(Dictionary<string, double> seed, Dictionary<string, double[]> slopes, int firstColumn)
{
    /// <summary>A slope or a correction within this many standard errors of zero is noise.</summary>
    private const double Significant = 3;

    /// <summary>The usual step biases a slope by up to some per cent. Below this relative noise, that matters.</summary>
    private const double NoiseWorthShortStep = 0.004;

    public Func<DensityBuilder, Expr> AroundSeed => Around(seed, acceptance: 1);

    /// <summary>∂ ln A / ∂q, from what each replica's rate gains over a span, and the rate of all.</summary>
    public static double[] SlopesOf(double[] gains, double span, double rate)
    {
        var isReal = rate > 0 && IsSignificant(gains);
        return Vectors.Scaled(gains, isReal ? Replicated.Count / (rate * span) : 0);
    }

    /// <summary>The slopes from the usual step or, where there are points enough for that, from a shorter one.</summary>
    public static double[] BestSlopes(Func<double, double[]> slopesOver, double step)
    {
        var slopes = slopesOver(step);
        var isPrecise = ErrorOfSum(slopes) < NoiseWorthShortStep * Math.Abs(slopes.Sum());
        return isPrecise ? slopesOver(step / MovingSource.Shortening) : slopes;
    }

    /// <summary>The coordinates that all points of a replica have.</summary>
    public double[] SlopesIn(int replica) => [.. seed.Keys.Select(name => slopes[name][replica])];

    /// <summary>The moving ones among all values; null if they are all at their seeds.</summary>
    public Dictionary<string, double>? MovedAmong(Dictionary<string, double> all)
    {
        var values = seed.ToDictionary(value => value.Key, value => all[value.Key]);
        return values.All(value => value.Value == seed[value.Key]) ? null : values;
    }

    /// <summary>The factor that is exact at some values; null if the slopes give that within its noise.</summary>
    /// <param name="values">The moving ones.</param>
    /// <param name="movedRates">Of each replica there, with its points moved.</param>
    /// <param name="fixedRates">The same with its points in place.</param>
    public Func<DensityBuilder, Expr>? ExactAt(
        Dictionary<string, double> values,
        double[] movedRates,
        double[] fixedRates
    )
    {
        if (fixedRates.Sum() == 0)
            return null;
        var expected = Math.Exp(values.Sum(value => slopes[value.Key].Average() * (value.Value - seed[value.Key])));
        double[] excess = [.. movedRates.Zip(fixedRates, (exact, unmoved) => exact - expected * unmoved)];
        var isNoise = double.IsFinite(expected) && !IsSignificant(excess);
        return isNoise ? null : Around(values, movedRates.Sum() / fixedRates.Sum());
    }

    /// <summary>The relative noise of the factor that <see cref="ExactAt"/> finds from these rates.</summary>
    public static Noise NoiseOfExact(double[] movedRates, double[] fixedRates)
    {
        var rates = Resampled.Sum(movedRates.Zip(fixedRates, (moved, unmoved) => new[] { moved, unmoved }));
        return rates.NoiseOf(sums => Math.Log(sums[0] / sums[1])) ?? Noise.None;
    }

    private static bool IsSignificant(double[] replicas) =>
        Math.Abs(replicas.Sum()) > Significant * ErrorOfSum(replicas);

    private static double ErrorOfSum(double[] replicas)
    {
        var total = Resampled.Sum(replicas.Select(part => new[] { part }));
        return total.Error(sum => sum[0]) ?? double.NaN;
    }

    private Func<DensityBuilder, Expr> Around(Dictionary<string, double> centre, double acceptance) =>
        builder =>
        {
            var exponent = builder.Graph.Zero;
            foreach (var (k, (name, value)) in centre.Index())
                exponent += builder.Coordinate(firstColumn + k) * (builder.FormulaOf(name) - value);
            return acceptance * exponent.Apply(Op.Exp);
        };
}
