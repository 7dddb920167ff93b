using OptObs.Parallelism;

namespace OptObs.Integration;

/// <summary>A function's value at one of a block's points.</summary>
internal readonly record struct Extreme(double Value, Block Block, int Index);

/// <summary>The lowest and highest value of a function on a rule's points, and where they are.</summary>
internal readonly record struct Extremes(Extreme Lowest, Extreme Highest)
{
    private const double Rounding = 1e-13;

    public double Min => Lowest.Value;

    public double Max => Highest.Value;

    public double[] AtMin => Lowest.Block.Point(Lowest.Index);

    public double[] AtMax => Highest.Block.Point(Highest.Index);

    public double Size => Math.Max(Math.Abs(Min), Math.Abs(Max));

    /// <summary>Whether the function is below zero by more than rounding.</summary>
    public bool IsNegative => Min < -Rounding * Size;

    /// <summary>The extremes of each row. Values that are NaN are passed over.</summary>
    public static Extremes[] Of(Rule rule, Integrand integrand, Workers workers)
    {
        if (rule.Blocks == 1)
            return OfBlock(rule.GetBlock(0), integrand);
        return rule.Visit(workers, integrand.Cost, block => OfBlock(block, integrand)).Aggregate(MergeInto);
    }

    private static Extremes[] OfBlock(Block block, Integrand integrand)
    {
        using var values = integrand.Lend(block);
        var extremes = new Extremes[integrand.Rows];
        for (var row = 0; row < extremes.Length; row++)
            extremes[row] = OfRow(block, values.Span.Slice(row * block.Count, block.Count));
        return extremes;
    }

    private static Extremes OfRow(Block block, ReadOnlySpan<double> values)
    {
        var min = double.PositiveInfinity;
        var max = double.NegativeInfinity;
        var indexOfMin = 0;
        var indexOfMax = 0;
        for (var k = 0; k < values.Length; k++)
        {
            if (values[k] < min)
            {
                min = values[k];
                indexOfMin = k;
            }

            if (values[k] > max)
            {
                max = values[k];
                indexOfMax = k;
            }
        }

        return new(new(min, block, indexOfMin), new(max, block, indexOfMax));
    }

    private static Extremes[] MergeInto(Extremes[] all, Extremes[] more)
    {
        for (var row = 0; row < all.Length; row++)
        {
            var lower = more[row].Min < all[row].Min ? more[row] : all[row];
            var higher = more[row].Max > all[row].Max ? more[row] : all[row];
            all[row] = new(lower.Lowest, higher.Highest);
        }

        return all;
    }
}
