using System.Runtime.CompilerServices;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Parallelism;
using OptObs.Samples;
using OptObs.Sources;

namespace OptObs.Observed;

/// <summary>Sums over a set of points of their rates times the raw functions: 1, and then each learned one.</summary>
/// <remarks>A sum is a column with an entry for each raw function.</remarks>
internal sealed class FunctionSums(LearnedObservable learned, Workers workers)
{
    /// <summary>About how many operations the network takes at a point.</summary>
    private const long CostOfNetwork = 10_000;

    /// <summary>About how many points of a set are kept at random.</summary>
    private const double KeptPoints = 8192;

    /// <summary>How many of a block's points are kept for their extreme functions, which rare tails have.</summary>
    private const int KeptExtremes = 8;

    private int Functions => 1 + learned.AllFunctions;

    /// <summary>
    /// The raw functions at the points of a block, with their cross sections at some parameters as weights.
    /// </summary>
    public Block WeightedAt(PointSet set, int index, double[] p)
    {
        var block = set.Points.GetBlock(index);
        var functions = FunctionsAt(set, block, index);
        Vectors.Multiply(functions.Weights, set.Density.RateAt(p).On(block));
        return functions;
    }

    /// <summary>
    /// A row for each raw function, with the points' own weights. Each gets the network that never saw it.
    /// </summary>
    public Block FunctionsAt(PointSet set, Block block, int index)
    {
        var functions = new Block(Functions, block.Count);
        functions.Row(0).Fill(1);
        var replica = index / set.Points.BlocksPerReplica;
        learned.On(set.Observables.On(block), replica).CopyTo(functions.Coordinates, block.Count);
        block.Weights.CopyTo(functions.Weights, 0);
        return functions;
    }

    /// <summary>Σ w u t for each row u of some integrands.</summary>
    public Resampled<Factor> Means(PointSet set, IReadOnlyList<Integrand> integrands)
    {
        double[] OfBlock(int index)
        {
            var block = set.Points.GetBlock(index);
            var functions = FunctionsAt(set, block, index);
            return [.. integrands.SelectMany(integrand => Products(integrand.On(block), functions))];
        }

        return AsColumns(set.Points.Sum(EachBlock(set, OfBlock)));
    }

    /// <summary>Everything that is needed of a source at the seed, from one pass through each of its sets.</summary>
    public SourceSums AtSeed(ObservedSource source, double[] seed) =>
        new(source, source.AtSeed.ConvertAll(set => AtSeed(set, seed)));

    /// <summary>Σ w n t t of each replica, at some parameters.</summary>
    public List<SignedFactor> ProductsAt(PointSet set, double[] p)
    {
        var blocks = EachBlock(set, index => ProductsOf(WeightedAt(set, index, p)));
        return [.. blocks.Chunk(set.Points.BlocksPerReplica).Select(SignedFactor.Sum)];
    }

    private static SignedFactor ProductsOf(Block weighted) =>
        SignedFactor.FromRows(weighted.Coordinates, weighted.Weights);

    /// <summary>Σ w u t for each row u and each function t. The rows are overwritten.</summary>
    private static double[] Products(double[] rows, Block functions)
    {
        var count = rows.Length / functions.Count;
        var products = new double[count * functions.Dimensions];
        for (var i = 0; i < count; i++)
        {
            var row = rows.AsSpan(i * functions.Count, functions.Count);
            Vectors.Multiply(row, functions.Weights);
            for (var a = 0; a < functions.Dimensions; a++)
                products[i * functions.Dimensions + a] = Vectors.Dot(row, functions.Row(a));
        }

        return products;
    }

    /// <summary>
    /// The extreme points as they are, and of the others each with a chance and a weight that undoes it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Block Thinned(Block weighted, double chance, RandomStream random)
    {
        var distances = new double[weighted.Count];
        for (var a = 1; a < weighted.Dimensions; a++)
        {
            var row = weighted.Row(a);
            var centre = MeanOf(row);
            for (var k = 0; k < row.Length; k++)
                distances[k] += (row[k] - centre) * (row[k] - centre);
        }

        var leastExtreme = LeastOfLargest(distances, 1 + KeptExtremes);
        var kept = new List<int>();
        for (var k = 0; k < weighted.Count; k++)
        {
            if (weighted.Weights[k] != 0 && (distances[k] > leastExtreme || random.NextDouble() < chance))
                kept.Add(k);
        }

        return weighted.Subset(kept, k => distances[k] > leastExtreme ? 1 : 1 / chance);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeanOf(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
            sum += value;
        return sum / values.Length;
    }

    /// <summary>The least of the <paramref name="count"/> largest values, none of which is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LeastOfLargest(double[] values, int count)
    {
        var rising = new double[Math.Min(count, values.Length)];
        foreach (var value in values)
        {
            if (!(value > rising[0]))
                continue;
            var place = 0;
            for (; place + 1 < rising.Length && rising[place + 1] < value; place++)
                rising[place] = rising[place + 1];
            rising[place] = value;
        }

        return rising[0];
    }

    private SeedSums AtSeed(PointSet set, double[] seed)
    {
        var histograms = new List<double[]>();
        var gradients = new List<double[]>();
        var terms = new List<double[]>();
        var products = new List<SignedFactor>();
        var kept = new List<Block>();
        var points = 0L;
        foreach (
            var replica in EachBlock(set, index => SumsOfBlock(set, index, seed)).Chunk(set.Points.BlocksPerReplica)
        )
        {
            gradients.Add(Resampled.Add(replica.Select(block => block.Gradient)));
            histograms.Add(Resampled.Add(replica.Select(block => block.Histogram)));
            terms.Add(Resampled.Add(replica.Select(block => block.Terms)));
            products.Add(SignedFactor.Sum(replica.Select(block => block.Products)));
            kept.AddRange(replica.Select(block => block.Kept));
            points += replica.Sum(block => block.Points);
        }

        // Single terms can diverge where their sum does not.
        var hasTerms = set.Density.Expansion is not null && terms.TrueForAll(sums => sums.All(double.IsFinite));
        var ofTerms = hasTerms ? AsColumns(Resampled.Sum(terms)) : null;
        return new(set, points, AsColumns(Resampled.Sum(gradients)), ofTerms, products, Block.Concatenate(kept))
        {
            Histogram = learned.Discriminant is { } bins ? DiscriminantSums.Of(Resampled.Sum(histograms), bins) : null,
        };
    }

    private BlockSums SumsOfBlock(PointSet set, int index, double[] seed)
    {
        var block = set.Points.GetBlock(index);
        var functions = FunctionsAt(set, block, index);
        var gradient = set.Density.GradientAt(seed).On(block);
        var rates = gradient[..block.Count];
        double[] histogram = [];
        if (learned.Discriminant is { } discriminant)
        {
            var parts = set.Density.Split(block, seed, gradient, nuisances: discriminant.Pulls.Length);
            histogram = DiscriminantSums.OfBlock(discriminant, functions, parts);
        }

        var ofGradient = Products(gradient, functions);
        var expansion = set.Density.Expansion;
        var ofTerms = expansion is null ? [] : Products(ScoreSums.FunctionsOf(expansion).On(block), functions);

        Vectors.Multiply(functions.Weights, rates);
        var kept = Thinned(functions, Math.Min(1, KeptPoints / set.Points.Points), new(0, index));
        var points = block.Count - block.Weights.AsSpan().Count(0.0);
        return new(points, ofGradient, ofTerms, histogram, ProductsOf(functions), kept);
    }

    private IEnumerable<T> EachBlock<T>(PointSet set, Func<int, T> work) =>
        workers.Stream(set.Points.Blocks, CostOfNetwork * set.Points.Points / set.Points.Blocks, work);

    private Resampled<Factor> AsColumns(Resampled<double[]> sums) =>
        sums.Select(all => new Factor([.. all.Chunk(Functions)]));

    private sealed record BlockSums(
        int Points,
        double[] Gradient,
        double[] Terms,
        double[] Histogram,
        SignedFactor Products,
        Block Kept
    );
}

/// <summary>A set's sums at the seed, over the raw functions t.</summary>
/// <param name="Set">Which set.</param>
/// <param name="Points">How many points it has.</param>
/// <param name="Gradient">Σ w n t, and then Σ w ∂n t for each parameter.</param>
/// <param name="Terms">Σ w f_i t for each term of its expansion, if it has one.</param>
/// <param name="Products">Σ w n t t of each replica.</param>
/// <param name="Kept">A few points that stand for all: their functions, and their cross sections as weights.</param>
internal sealed record SeedSums(
    PointSet Set,
    long Points,
    Resampled<Factor> Gradient,
    Resampled<Factor>? Terms,
    List<SignedFactor> Products,
    Block Kept
)
{
    /// <summary>Of the discriminant, if there is one.</summary>
    public DiscriminantSums? Histogram { get; init; }
}
