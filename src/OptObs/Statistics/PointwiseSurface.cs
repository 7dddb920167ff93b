using OptObs.Densities;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Parallelism;

namespace OptObs.Statistics;

/// <summary>Either statistic for any density, summed afresh over points that are held in memory.</summary>
internal sealed class PointwiseSurface : Surface
{
    /// <summary>About how many operations the statistic's term takes at a point.</summary>
    private const int CostOfTerm = 20;

    private readonly Density density;
    private readonly double[] seed;
    private readonly PointwiseStatistic statistic;
    private readonly SeededBlock[] blocks;

    private PointwiseSurface(Density density, double[] seed, PointwiseStatistic statistic, SeededBlock[] blocks)
    {
        this.density = density;
        this.seed = seed;
        this.statistic = statistic;
        this.blocks = blocks;
        var costOfCurvature = seed.Length * (seed.Length + 3) / 6;
        Cost = blocks.Sum(each => (long)each.Block.Count) * (density.Cost + CostOfTerm + costOfCurvature);
    }

    public override long Cost { get; }

    /// <summary>On the nodes of an integration rule, where far tails may have underflowed.</summary>
    public static PointwiseSurface OnRule(
        Density density,
        Rule rule,
        double[] seed,
        PointwiseStatistic statistic,
        Workers workers
    )
    {
        const double NegligibleShareOfPeak = 1e-7;
        var rate = density.RateAt(seed);
        SeededBlock[] blocks = [.. rule.Visit(workers, density.Cost, block => new SeededBlock(block, rate.On(block)))];
        var peak = blocks.Max(each => each.AtSeed.Max());
        return new(density, seed, statistic with { Negligible = NegligibleShareOfPeak * peak }, blocks);
    }

    /// <summary>On Monte Carlo points.</summary>
    public static PointwiseSurface OnPoints(
        Density density,
        IEnumerable<Block> points,
        double[] seed,
        PointwiseStatistic statistic
    )
    {
        var rate = density.RateAt(seed);
        return new(density, seed, statistic, [.. points.Select(block => new SeededBlock(block, rate.On(block)))]);
    }

    /// <summary>The same points and rates at the seed, with another density for all other parameters.</summary>
    public PointwiseSurface With(Density other) => new(other, seed, statistic, blocks);

    public override double Value(ReadOnlySpan<double> p)
    {
        var sum = 0.0;
        foreach (var (block, atSeed) in blocks)
            sum += statistic.Sum(density, block, atSeed, p);
        return sum;
    }

    public override double Expand(ReadOnlySpan<double> p, Span<double> slope, Span<double> curvature)
    {
        var sum = 0.0;
        foreach (var block in blocks)
            sum += Expand(block, p, slope, curvature);
        return sum;
    }

    /// <summary>The statistic per unit of phase space, in one row for each parameter point.</summary>
    public Integrand At(IReadOnlyList<double[]> points)
    {
        const double Rounding = 1e-13;
        void Evaluate(Block block, Span<double> rows)
        {
            using var scratch = new Scratch(block.Count);
            var atSeed = scratch.Span;
            density.Rate(block, seed, atSeed);
            for (var i = 0; i < points.Count; i++)
            {
                var row = rows.Slice(i * block.Count, block.Count);
                density.Rate(block, points[i], row);
                for (var k = 0; k < row.Length; k++)
                {
                    var isUnchanged = Math.Abs(row[k] - atSeed[k]) < Rounding * atSeed[k];
                    row[k] = isUnchanged ? 0 : statistic.Luminosity * statistic.Term(row[k], atSeed[k]);
                }
            }
        }

        return new(points.Count, points.Count * density.Cost, Evaluate);
    }

    // With scale = √(weight/variance), the slope is Σ scale² ∂n (n − n₀) and the curvature Σ (scale ∂n)².
    private double Expand(SeededBlock points, ReadOnlySpan<double> p, Span<double> slope, Span<double> curvature)
    {
        var (block, atSeed) = points;
        var count = block.Count;
        using var scratch = new Scratch((2 + p.Length) * count);
        var scales = scratch.Span[..count];
        var rows = scratch.Span[count..];
        density.Gradient(block, p, rows);

        var sum = 0.0;
        for (var k = 0; k < count; k++)
        {
            var weight = statistic.Luminosity * block.Weights[k];
            var change = rows[k] - atSeed[k];
            var variance = statistic.Variance(rows[k], atSeed[k]);
            var hasEvents = variance > PointwiseStatistic.Empty;
            sum += weight == 0 ? 0 : weight * statistic.Term(rows[k], atSeed[k]);

            // A negative weight counts in the slope alone, so that the curvature stays positive.
            if (weight < 0 && hasEvents)
            {
                for (var i = 0; i < p.Length; i++)
                    slope[i] += weight * change / variance * rows[(1 + i) * count + k];
            }

            scales[k] = weight > 0 && hasEvents ? Math.Sqrt(weight) / Math.Sqrt(variance) : 0;
            rows[k] = scales[k] * change;
        }

        for (var i = 1; i <= p.Length; i++)
            Vectors.Multiply(rows.Slice(i * count, count), scales);
        Accumulate(rows[count..], rows[..count], slope, curvature);
        return sum;
    }

    private sealed record SeededBlock(Block Block, double[] AtSeed);
}
