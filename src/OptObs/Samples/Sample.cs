using OptObs.Densities;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Statistics;

namespace OptObs.Samples;

/// <summary>The expected data of one run, folded into information and into a statistic of the parameters.</summary>
internal abstract class Sample(Density density, Rule rule, SampleSetup setup)
{
    /// <summary>A density at or below this counts as no events.</summary>
    public const double Empty = PointwiseStatistic.Empty;

    public Density Density => density;

    public Rule Rule => rule;

    public double Luminosity => setup.Luminosity;

    public double WeightScale => setup.WeightScale;

    public double[] Seed => setup.Seed;

    /// <summary>The density and its derivatives at the seed.</summary>
    public Integrand Gradient { get; } = density.GradientAt(setup.Seed);

    /// <summary>How many points the sums ran over.</summary>
    public virtual long Points => rule.Points;

    /// <summary>
    /// Whether the density exists only on its Monte Carlo points, and has no variables to give an event in.
    /// </summary>
    public bool IsSimulated => rule is MonteCarloPoints;

    public abstract double Events { get; }

    public abstract Resampled<Factor> Information { get; }

    /// <summary>
    /// The largest relative error among the rate, its derivatives and the diagonal of the information.
    /// </summary>
    public abstract double RelativeError { get; }

    /// <summary>The statistic, as a search sees it.</summary>
    public abstract Surface Surface { get; }

    /// <summary>False if <see cref="Surface"/> is a fast form, which <see cref="Near"/> must confirm.</summary>
    public virtual bool IsExact => true;

    /// <summary>The functions f_i, if the statistic is χ² in the form Σ c_i f_i.</summary>
    public abstract Integrand? Terms { get; }

    protected SampleSetup Setup => setup;

    /// <summary>The root of the information from the number of events alone, with its Monte Carlo noise.</summary>
    public abstract Resampled<Factor> Counting();

    /// <summary>
    /// ∫ n O⁴ for each optimal observable O. The information squared over it is the events that matter.
    /// </summary>
    public abstract double[] FourthMoments();

    /// <summary>The Monte Carlo errors of the statistic at other parameter points.</summary>
    public abstract Noise[] NoiseAt(IReadOnlyList<double[]> points);

    /// <summary>The statistic around each point, from an exact evaluation there.</summary>
    public virtual LocalStatistic[] Near(IReadOnlyList<double[]> points) =>
        [.. NoiseAt(points).Select(noise => new LocalStatistic(Surface, noise))];

    /// <summary>A density that is exact at a point, where <see cref="Density"/> is only a fast form.</summary>
    public virtual Density DensityAt(double[] point) => Density;

    /// <summary>Why the run's points cannot say their rates at some parameters; null where they can.</summary>
    public string? WhyNotAt(double[] point) => setup.WhyNotAt?.Invoke(point);

    /// <summary>∫ n₀ r² and ∫ n₀ r⁴, for the relative change r of the rate from the seed to a point.</summary>
    public (double Second, double Fourth) MomentsOfChange(double[] point)
    {
        var second = 0.0;
        var fourth = 0.0;
        foreach (var block in PointsForChecks())
        {
            using var rates = new Scratch(2 * block.Count);
            var atSeed = rates.Span[..block.Count];
            var atPoint = rates.Span[block.Count..];
            Density.Rate(block, Seed, atSeed);
            Density.Rate(block, point, atPoint);
            for (var k = 0; k < block.Count; k++)
            {
                var events = Luminosity * block.Weights[k] * atSeed[k];
                var change = atSeed[k] > Empty ? atPoint[k] / atSeed[k] - 1 : 0;
                second += events * change * change;
                fourth += events * change * change * change * change;
            }
        }

        return (second, fourth);
    }

    /// <summary>Whether a point expects events where the seed has none, which makes χ² infinite.</summary>
    public bool HasNewEventsAt(double[] point)
    {
        foreach (var block in PointsForChecks())
        {
            var atSeed = Density.RateAt(Seed).On(block);
            var atPoint = Density.RateAt(point).On(block);
            bool IsNew(int k) => block.Weights[k] != 0 && atSeed[k] == 0 && atPoint[k] > Empty;
            if (Enumerable.Range(0, block.Count).Any(IsNew))
                return true;
        }

        return false;
    }

    /// <summary>The derivative of the density along a vector, from the rows of <see cref="Gradient"/>.</summary>
    public static double[] Along(double[] vector, double[] gradient, int count)
    {
        var along = new double[count];
        for (var i = 0; i < vector.Length; i++)
            Vectors.AddTo(along, vector[i], gradient.AsSpan((i + 1) * count, count));
        return along;
    }

    /// <summary>Appends u_i² / n to rows n, u_i. A rule that is good for these is good for every u_i u_j / n.</summary>
    public static Integrand WithSquares(Integrand inner) => WithDerived(inner, (u, n) => n > Empty ? u / n * u : 0);

    /// <summary>Appends a function of u_i and n, for each u_i, to rows n, u_i.</summary>
    public static Integrand WithDerived(Integrand inner, Func<double, double, double> derive)
    {
        void Evaluate(Block block, Span<double> rows)
        {
            var count = block.Count;
            inner.Evaluate(block, rows[..(inner.Rows * count)]);
            for (var i = 1; i < inner.Rows; i++)
            {
                var u = rows.Slice(i * count, count);
                var derived = rows.Slice((inner.Rows + i - 1) * count, count);
                for (var k = 0; k < count; k++)
                    derived[k] = derive(u[k], rows[k]);
            }
        }

        return new(2 * inner.Rows - 1, inner.Cost + 4 * inner.Rows, Evaluate);
    }

    /// <summary>The density at the seed, then some further rows.</summary>
    public Integrand RateAnd(Integrand further) => ScoreSums.RateAnd(Density, Seed, further);

    /// <summary>Points that stand for all, and are few enough to visit for the sake of a warning.</summary>
    protected virtual IEnumerable<Block> PointsForChecks() => Enumerable.Range(0, Rule.Blocks).Select(Rule.GetBlock);

    /// <summary>The largest relative Monte Carlo error on the diagonal of the information.</summary>
    protected double RelativeErrorOf(Resampled<Factor> information)
    {
        var measured = Enumerable.Range(0, Seed.Length).Where(i => information.Value[i, i] > 0);
        double OfParameter(int i) => information.Error(factor => factor[i, i]) / information.Value[i, i] ?? 0;
        return measured.Select(OfParameter).DefaultIfEmpty().Max();
    }
}
