using OptObs.Densities;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Parallelism;

namespace OptObs.Sources;

/// <summary>A density that is exact at one parameter point, by a factor from Monte Carlo points.</summary>
/// <param name="Density">With that factor.</param>
/// <param name="NoiseOfSize">The factor's relative noise.</param>
internal sealed record ExactDensity(Density Density, Noise NoiseOfSize);

/// <summary>Weighted Monte Carlo points, each of which can say its rate at any value of the parameters.</summary>
/// <remarks>This is all that inference knows of a reaction, an event file or a sampled formula.</remarks>
/// <param name="Density">The rate at each point, which its weight turns into a cross section in fb.</param>
/// <param name="Points">The selected points, in blocks.</param>
/// <param name="Observables">What a measurement sees of each point.</param>
internal sealed record PointSet(Density Density, Rule Points, Integrand Observables)
{
    /// <summary>Large where some value of the parameters gives a rate, even if the seed gives none.</summary>
    public Integrand? Coverage { get; init; }

    /// <summary>Whether the points are events that exist once, so that no part of them stands for the whole.</summary>
    public bool IsFromFiles { get; init; }

    /// <summary>Where <see cref="Density"/> is exact only near the seed, gives one that is exact at a point.</summary>
    /// <remarks>It gives null where <see cref="Density"/> will do.</remarks>
    public Func<double[], ExactDensity?>? DensityAt { get; init; }

    /// <summary>The observables of points that have them as their last coordinates.</summary>
    public static Integrand LastCoordinates(int count) =>
        new(count, 0, (block, rows) => block.Coordinates.AsSpan(^(count * block.Count)).CopyTo(rows));

    /// <summary>The <see cref="Coverage"/>, or Σ |f_i| for points that only their scale switches off.</summary>
    public Integrand? CoverageAround(double[] seed)
    {
        if (Coverage is not null || Density.ScaleAt(seed) != 0 || Density.Expansion is not { } terms)
            return Coverage;

        void Evaluate(Block block, Span<double> coverage)
        {
            var functions = new double[terms.Terms * block.Count];
            terms.Functions(block, functions);
            coverage.Clear();
            for (var i = 0; i < functions.Length; i++)
                coverage[i % block.Count] += Math.Abs(functions[i]);
        }

        return new(Rows: 1, Density.Cost, Evaluate);
    }

    /// <summary>The sums of the rows of <see cref="Density.Split"/>, from a pass through the points.</summary>
    public Resampled<double[]> SplitTotals(double[] p, int nuisances, Workers workers)
    {
        double[] OfBlock(Block block)
        {
            var rows = Density.Split(block, p, Density.GradientAt(p).On(block), nuisances);
            return [.. rows.Chunk(block.Count).Select(row => Vectors.Dot(block.Weights, row))];
        }

        const long CostOfDrawing = 1000;
        return Points.Sum(Points.Visit(workers, Density.Cost + CostOfDrawing, OfBlock));
    }

    /// <summary>Each point's cross section at some parameters, with its observables, for a histogram.</summary>
    public List<(double Weight, double[] Values)> WeightedObservables(double[] p)
    {
        var all = new List<(double, double[])>();
        foreach (var block in Enumerable.Range(0, Points.Blocks).Select(Points.GetBlock))
        {
            var rates = Density.RateAt(p).On(block);
            var observables = Observables.On(block).Chunk(block.Count).ToList();
            foreach (var k in Enumerable.Range(0, block.Count).Where(k => block.Weights[k] != 0))
                all.Add((block.Weights[k] * rates[k], [.. observables.Select(row => row[k])]));
        }

        return all;
    }

    /// <summary>
    /// The first points, weighted so that they stand for all. A search can afford to visit these often.
    /// </summary>
    public Block Sketch(int parameters)
    {
        const int FewestPoints = 512;
        const int MostPoints = 2048;
        const long OperationsPerVisit = 2_000_000;
        const int PointsPerParameter = 16;
        var affordable = (int)Math.Clamp(OperationsPerVisit / Density.Cost, FewestPoints, MostPoints);
        var wanted = Math.Max(affordable, PointsPerParameter * parameters);
        var blocks = new List<Block>();
        while (blocks.Count < Points.Blocks && blocks.Sum(block => block.Count) < wanted)
            blocks.Add(Points.GetBlock(blocks.Count));

        var drawn = Block.Concatenate(blocks);
        var kept = Math.Min(wanted, drawn.Count);
        var share = (double)blocks.Count / Points.Blocks * kept / drawn.Count;
        return drawn.Subset([.. Enumerable.Range(0, kept)], _ => 1 / share);
    }
}
