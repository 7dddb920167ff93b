using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Sources;

namespace OptObs.Samples;

/// <summary>All that the ideal level needs of some Monte Carlo points, as sums that merge.</summary>
/// <param name="Points">How many there are.</param>
/// <param name="Slopes">Over the density's derivatives.</param>
/// <param name="Terms">Over the functions f_i of its expansion, if these are wanted.</param>
/// <param name="FourthMoments">Of the optimal observables.</param>
/// <param name="NegativeRate">The cross section of the points that count negatively, as a positive number.</param>
internal sealed record PointSums(
    long Points,
    RowSums Slopes,
    RowSums? Terms,
    double[] FourthMoments,
    double NegativeRate
)
{
    /// <summary>The sums of each replica, from one pass in which no block is kept.</summary>
    public static PointSums[] OfReplicas(PointSet set, SampleSetup setup)
    {
        var (cost, sumsOf) = FoldingOf(set, setup);
        var blocks = set.Points.Visit<PointSums[]>(setup.Workers, cost, block => [sumsOf(block)]);
        return ByReplica(blocks, set.Points, runs: 1)[0];
    }

    /// <summary>The same for several runs' sets of the same points, from one pass for all.</summary>
    public static PointSums[][] OfReplicas(List<SharedSet> runs)
    {
        var foldings = runs.ConvertAll(run => FoldingOf(run.Set, run.Setup));
        PointSums[] OfAllRuns(int index)
        {
            var common = runs[0].Blocks.Draw(index);
            return [.. runs.Zip(foldings, (run, folding) => folding.SumsOf(run.Blocks.InRun(common, index)))];
        }

        var points = runs[0].Set.Points;
        var costOfBlock = foldings.Sum(folding => folding.Cost) * points.Points / points.Blocks;
        return ByReplica(runs[0].Setup.Workers.Stream(points.Blocks, costOfBlock, OfAllRuns), points, runs.Count);
    }

    public PointSums Plus(PointSums other) =>
        new(
            Points + other.Points,
            Slopes.Plus(other.Slopes),
            Terms?.Plus(other.Terms!),
            Resampled.Add([FourthMoments, other.FourthMoments]),
            NegativeRate + other.NegativeRate
        );

    /// <summary>What makes the sums of a block, and about how many operations that takes at a point.</summary>
    private static (long Cost, Func<Block, PointSums> SumsOf) FoldingOf(PointSet set, SampleSetup setup)
    {
        var gradient = set.Density.GradientAt(setup.Seed);
        var expansion = setup.Statistic == Statistic.Chi2 ? set.Density.Expansion : null;
        var terms = expansion is null
            ? null
            : ScoreSums.RateAnd(set.Density, setup.Seed, ScoreSums.FunctionsOf(expansion));
        var cost = gradient.Cost + ScoreSums.CostOfRow * (gradient.Rows + (terms?.Rows ?? 0));
        return (cost, block => OfBlock(block, gradient, terms, setup));
    }

    /// <summary>For each run the sums of each replica, from the sums of each block in each run.</summary>
    private static PointSums[][] ByReplica(IEnumerable<PointSums[]> blocks, Rule points, int runs)
    {
        PointSums[][] byRun = [.. Enumerable.Range(0, runs).Select(_ => new PointSums[points.Replicas])];
        foreach (var (index, ofBlock) in blocks.Index())
        {
            var (replica, position) = Math.DivRem(index, points.BlocksPerReplica);
            foreach (var (replicas, sums) in byRun.Zip(ofBlock))
                replicas[replica] = position == 0 ? sums : replicas[replica].Plus(sums);
        }

        return byRun;
    }

    private static PointSums OfBlock(Block block, Integrand gradient, Integrand? terms, SampleSetup setup)
    {
        using var ofGradient = gradient.Lend(block);
        using var ofTerms = terms is null ? default : terms.Lend(block);
        var rows = ofGradient.Span;
        if (Failure.In(block, rows) is { } failure)
        {
            var name = failure.Row == 0 ? null : setup.Parameters[failure.Row - 1].Name;
            throw failure.Explain(name is null ? "the cross section" : $"the derivative by {name} at the seed", []);
        }

        var negativeRate = 0.0;
        for (var k = 0; k < block.Count; k++)
            negativeRate += Math.Max(0, -block.Weights[k] * rows[k]);
        return new(
            block.Weights.Count(weight => weight != 0),
            RowSums.Of(block, rows, setup.Luminosity),
            terms is null ? null : RowSums.Of(block, ofTerms.Span, setup.Luminosity),
            ScoreSums.FourthMoments(block, rows, setup.Luminosity),
            negativeRate
        );
    }
}

/// <summary>Sums over points, for rows that are the density n and then some functions u_i.</summary>
/// <param name="Totals">Σ w u of each row.</param>
/// <param name="Sizes">Σ |w u| of each row.</param>
/// <param name="SizesOutside">The same over the points at which n is zero.</param>
/// <param name="Products">L Σ w u_i u_j / n.</param>
internal sealed record RowSums(double[] Totals, double[] Sizes, double[] SizesOutside, SignedFactor Products)
{
    /// <summary>The first u_i that is not zero where n is, counted from 0; −1 if there is none.</summary>
    public int FirstOutsideSupport =>
        Enumerable
            .Range(0, Sizes.Length - 1)
            .FirstOrDefault(i => SizesOutside[1 + i] > SeedCheck.NegligibleOutside * Sizes[1 + i], -1);

    public static RowSums Of(Block block, ReadOnlySpan<double> rows, double luminosity)
    {
        var count = rows.Length / block.Count;
        var weights = block.Weights;
        var totals = new double[count];
        var sizes = new double[count];
        var sizesOutside = new double[count];
        for (var i = 0; i < count; i++)
        {
            var row = rows.Slice(i * block.Count, block.Count);
            totals[i] = Vectors.Dot(weights, row);
            var (ofAll, outside) = (0.0, 0.0);
            for (var k = 0; k < row.Length; k++)
            {
                var size = Math.Abs(weights[k] * row[k]);
                ofAll += size;
                if (!(rows[k] > Sample.Empty))
                    outside += size;
            }

            sizes[i] = ofAll;
            sizesOutside[i] = outside;
        }

        return new(totals, sizes, sizesOutside, ScoreSums.Products(block, rows, luminosity));
    }

    public RowSums Plus(RowSums other) =>
        new(
            Resampled.Add([Totals, other.Totals]),
            Resampled.Add([Sizes, other.Sizes]),
            Resampled.Add([SizesOutside, other.SizesOutside]),
            SignedFactor.Sum([Products, other.Products])
        );
}
