namespace OptObs.Integration;

/// <summary>Weighted points of phase space. The coordinates are one row for each variable.</summary>
internal sealed class Block
{
    public Block(int dimensions, int count)
        : this(dimensions, new double[dimensions * count], new double[count], origin: 0) { }

    private Block(int dimensions, double[] coordinates, double[] weights, int origin)
    {
        Dimensions = dimensions;
        Coordinates = coordinates;
        Weights = weights;
        Origin = origin;
    }

    public int Dimensions { get; }

    public int Count => Weights.Length;

    public double[] Coordinates { get; }

    public double[] Weights { get; }

    /// <summary>In a rule that joins several sets of points, which of them this block is from.</summary>
    public int Origin { get; }

    public static Block Of(ReadOnlySpan<double> point)
    {
        var block = new Block(point.Length, 1);
        point.CopyTo(block.Coordinates);
        return block;
    }

    /// <summary>The same points, marked as being from one of several sets.</summary>
    public Block From(int origin) => new(Dimensions, Coordinates, Weights, origin);

    /// <summary>The same points, with other weights.</summary>
    public Block WithWeights(double[] weights) => new(Dimensions, Coordinates, weights, Origin);

    /// <summary>Some of the points, each with its weight times a factor.</summary>
    public Block Subset(IReadOnlyList<int> points, Func<int, double> factorOf)
    {
        var subset = new Block(Dimensions, points.Count);
        for (var k = 0; k < points.Count; k++)
        {
            subset.Weights[k] = factorOf(points[k]) * Weights[points[k]];
            for (var axis = 0; axis < Dimensions; axis++)
                subset.Row(axis)[k] = Row(axis)[points[k]];
        }

        return subset;
    }

    /// <summary>The points of several blocks in one.</summary>
    public static Block Concatenate(IReadOnlyList<Block> blocks)
    {
        var whole = new Block(blocks[0].Dimensions, blocks.Sum(block => block.Count));
        var start = 0;
        foreach (var block in blocks)
        {
            block.Weights.CopyTo(whole.Weights, start);
            for (var axis = 0; axis < whole.Dimensions; axis++)
                block.Row(axis).CopyTo(whole.Row(axis)[start..]);
            start += block.Count;
        }

        return whole;
    }

    public Span<double> Row(int axis) => Coordinates.AsSpan(axis * Count, Count);

    public Span<double> Point(int k, Span<double> buffer)
    {
        for (var axis = 0; axis < Dimensions; axis++)
            buffer[axis] = Coordinates[axis * Count + k];
        return buffer;
    }

    public double[] Point(int k)
    {
        var point = new double[Dimensions];
        Point(k, point);
        return point;
    }
}
