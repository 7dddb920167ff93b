using OptObs.Densities;
using OptObs.Integration;
using OptObs.LinearAlgebra;

namespace OptObs.Statistics;

/// <summary>χ² or the likelihood statistic, as a sum over points that compares a rate n with the seed's n₀.</summary>
/// <param name="Kind">Which of the two.</param>
/// <param name="Luminosity">In 1/fb.</param>
/// <param name="Negligible">A rate that counts as none where the seed has none: a tail that has underflowed.</param>
internal sealed record PointwiseStatistic(Statistic Kind, double Luminosity, double Negligible = 0)
{
    /// <summary>A density at or below this counts as no events: dividing by it would overflow.</summary>
    public const double Empty = 1e-290;

    /// <summary>Below this relative change the likelihood's term is taken from its series.</summary>
    private const double SmallChange = 1e-2;

    /// <summary>(n − n₀)²/n₀, or 2 [n − n₀ − n₀ ln(n/n₀)], for a unit of luminosity.</summary>
    public double Term(double n, double n0)
    {
        if (n0 <= Empty)
            return TermWithoutSeed(n);
        var x = (n - n0) / n0;
        if (Kind == Statistic.Chi2)
            return (n - n0) * x;

        // The series avoids the cancellation in x − ln(1 + x), which would swamp large samples.
        if (Math.Abs(x) < SmallChange)
            return (n - n0) * x * (1 - x * (2 / 3.0 - x * (0.5 - x * (0.4 - x * (1 / 3.0 - x * 2 / 7)))));

        // A tail that has underflowed where the seed has next to nothing adds next to nothing.
        if (n == 0 && n0 < 1e-5 * Negligible)
            n = double.Epsilon;
        return n <= 0 ? double.PositiveInfinity : 2 * (n - n0 - n0 * (Math.Log(n) - Math.Log(n0)));
    }

    /// <summary>The variance that divides (n − n₀) ∂n in half the statistic's slope.</summary>
    public double Variance(double n, double n0) => Kind == Statistic.Chi2 ? n0 : n;

    /// <summary>A block's part of the statistic at a parameter point.</summary>
    public double Sum(Density density, Block block, double[] atSeed, ReadOnlySpan<double> p)
    {
        using var rates = new Scratch(block.Count);
        density.Rate(block, p, rates.Span);
        var sum = 0.0;
        for (var k = 0; k < block.Count; k++)
        {
            if (block.Weights[k] != 0)
                sum += block.Weights[k] * Term(rates.Span[k], atSeed[k]);
        }

        return Luminosity * sum;
    }

    /// <summary>Half the slope of a block's part of the statistic, by each parameter.</summary>
    public double[] HalfSlope(Density density, Block block, double[] atSeed, double[] p)
    {
        var rows = density.GradientAt(p).On(block);
        var residuals = new double[block.Count];
        for (var k = 0; k < block.Count; k++)
        {
            var variance = Variance(rows[k], atSeed[k]);
            residuals[k] = variance > Empty ? Luminosity * block.Weights[k] * (rows[k] - atSeed[k]) / variance : 0;
        }

        return [.. p.Select((_, i) => Vectors.Dot(residuals, rows.AsSpan((1 + i) * block.Count)))];
    }

    /// <summary>The slope of a block's part of the statistic by ln A, if a factor A multiplies every rate n.</summary>
    public double SlopeInSize(Density density, Block block, double[] atSeed, ReadOnlySpan<double> p)
    {
        using var rates = new Scratch(block.Count);
        density.Rate(block, p, rates.Span);
        var sum = 0.0;
        for (var k = 0; k < block.Count; k++)
        {
            var rate = rates.Span[k];
            var variance = Variance(rate, atSeed[k]);
            if (block.Weights[k] != 0 && variance > Empty)
                sum += block.Weights[k] * (rate - atSeed[k]) * (rate / variance);
        }

        return 2 * Luminosity * sum;
    }

    // Where the seed has no events, χ² allows no change, and the likelihood counts the events that are missing.
    private double TermWithoutSeed(double n)
    {
        if (Math.Abs(n) <= Math.Max(Negligible, Empty))
            return 0;
        return Kind == Statistic.Likelihood && n > 0 ? 2 * n : double.PositiveInfinity;
    }
}
