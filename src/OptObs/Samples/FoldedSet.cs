using OptObs.Densities;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Sources;
using OptObs.Statistics;

namespace OptObs.Samples;

/// <summary>One set of Monte Carlo points at the ideal level, after they have streamed through their sums.</summary>
internal sealed class FoldedSet
{
    private readonly PointSet set;
    private readonly SampleSetup setup;
    private readonly Lazy<List<Block>> heldPoints;
    private readonly Lazy<Surface> surface;

    /// <summary>Each replica's part of the paper's matrix M; null if χ² has no reduced form.</summary>
    private readonly SignedFactor[]? matrices;

    private FoldedSet(PointSet set, SampleSetup setup, PointSums[] replicas, PointSums total)
    {
        this.set = set;
        this.setup = setup;
        Points = total.Points;
        FourthMoments = total.FourthMoments;
        Sizes = total.Slopes.Sizes;
        Totals = Resampled.Sum(replicas.Select(replica => replica.Slopes.Totals));
        Information = Resampled.Sum(replicas.Select(replica => replica.Slopes.Products));
        var isReduced = total.Terms is { FirstOutsideSupport: < 0 } && set.DensityAt is null;
        matrices = isReduced ? Array.ConvertAll(replicas, replica => replica.Terms!.Products) : null;
        heldPoints = new(PointsToHold);
        surface = new(BuildSurface);
    }

    public long Points { get; }

    /// <summary>The cross section at the seed, and its derivatives.</summary>
    public Resampled<double[]> Totals { get; }

    /// <summary>The same with every point counted by its size.</summary>
    public double[] Sizes { get; }

    public double[] FourthMoments { get; }

    public Resampled<Factor> Information { get; }

    /// <summary>The form Σ c_i f_i, if χ² is taken from it.</summary>
    public Expansion? Expansion => matrices is null ? null : set.Density.Expansion;

    public bool IsExact => set.Density.IsConstant || matrices is not null || set.IsFromFiles;

    public Surface Surface => surface.Value;

    /// <summary>All events of a file, or a sketch of points that can be drawn again.</summary>
    public List<Block> HeldPoints => heldPoints.Value;

    /// <summary>Folds a set, and refuses one whose information is infinite or lost among negative weights.</summary>
    public static FoldedSet Of(PointSet set, SampleSetup setup, SharedSums? shared)
    {
        var replicas = shared?.Take(set) ?? PointSums.OfReplicas(set, setup);
        var total = replicas.Aggregate((sum, replica) => sum.Plus(replica));
        var unsupported = total.Slopes.FirstOutsideSupport;
        if (unsupported >= 0)
            throw SeedCheck.InfiniteInformation(setup.Parameters[unsupported].Name, where: "");
        CheckNegativeWeights(total);
        return new(set, setup, replicas, total);
    }

    public LocalStatistic[] Near(IReadOnlyList<double[]> points)
    {
        if (set.Density.IsConstant)
            return [.. points.Select(_ => new LocalStatistic(Surface, Noise.None))];
        if (matrices is not null)
            return [.. points.Select(point => new LocalStatistic(Surface, NoiseOfReduced(matrices, point)))];

        var anchors = points.Select(AnchorAt).ToList();
        var exact = new ExactSum(
            PointsToConfirm(points.Count),
            set.Density.RateAt(setup.Seed),
            setup.Pointwise,
            setup.Workers
        );
        var found = new Queue<LocalStatistic>(exact.Near([.. anchors.OfType<Anchor>()]));
        return [.. anchors.Select(anchor => anchor is null ? LocalStatistic.Missing : found.Dequeue())];
    }

    // The sum of w O O is the information only if events of either sign have the same optimal observables O. Then
    // the negative ones cancel the same share of it as of the rate.
    private static void CheckNegativeWeights(PointSums total)
    {
        const double LeastKeptOfExpected = 0.5;
        var (positive, negative) = total.Slopes.Products;
        if (negative.Height == 0)
            return;

        // Events of negative weight take twice their size out of the sum of all sizes. For the information that share
        // depends on the direction in parameter space, and the eigenvalues of I₋ against I₊ + I₋ are its extremes.
        var axes = GeneralisedEigenvector.Solve(positive, negative, Density.FinestResolution);
        var largestNegativeShare = axes.Max(axis => axis.Eigenvalue);
        var keptOfInformation = 1 - 2 * largestNegativeShare;
        var keptOfRate = 1 - 2 * total.NegativeRate / total.Slopes.Sizes[0];
        if (keptOfInformation < LeastKeptOfExpected * keptOfRate)
        {
            throw new InputException(
                "the events of negative weight depend on the parameters unlike the others, "
                    + "so single events do not give the information",
                "Add [analysis] observables, in which events of both signs add up to a density."
            );
        }
    }

    /// <summary>
    /// Many costly evaluations take fewer points each, and have the larger Monte Carlo error for that.
    /// </summary>
    private Rule PointsToConfirm(int evaluations)
    {
        const double OperationsAlwaysAllowed = 1e10;
        const double PassesAlwaysAllowed = 5;
        if (set.IsFromFiles)
            return set.Points;
        var costOfPass = (double)set.Points.Points * set.Density.Cost;
        var passes = Math.Max(PassesAlwaysAllowed, OperationsAlwaysAllowed / costOfPass);
        var share = Math.Min(1, passes / evaluations);
        return MonteCarloPoints.FirstOfEachReplica(set.Points, Math.Max(1, (int)(share * set.Points.BlocksPerReplica)));
    }

    private List<Block> PointsToHold()
    {
        if (set.Density.IsConstant)
            return [];
        if (set.IsFromFiles)
            return [.. Enumerable.Range(0, set.Points.Blocks).Select(set.Points.GetBlock)];
        return [set.Sketch(setup.Seed.Length)];
    }

    private Surface BuildSurface()
    {
        if (matrices is not null)
            return new ReducedChi2(set.Density.Expansion!, SignedFactor.Sum(matrices).Root(), setup.Seed);
        if (IsExact)
            return PointwiseSurface.OnPoints(set.Density, HeldPoints, setup.Seed, setup.Pointwise);
        return SketchSurface.Calibrated(set.Density, HeldPoints[0], setup.Seed, setup.Pointwise, Information.Value);
    }

    /// <summary>Null where the model does not exist.</summary>
    private Anchor? AnchorAt(double[] point)
    {
        try
        {
            var exact = set.DensityAt?.Invoke(point) ?? new(set.Density, Noise.None);
            return new(point, exact.Density, Surface) { NoiseOfSize = exact.NoiseOfSize };
        }
        catch (InputException)
        {
            return null;
        }
    }

    private Noise NoiseOfReduced(SignedFactor[] replicas, double[] point)
    {
        var change = Expansion!.At(point);
        Vectors.AddTo(change, -1, Expansion.At(setup.Seed));
        double[] Chi2Of(SignedFactor matrix) =>
            [matrix.Plus.QuadraticForm(change) - matrix.Minus.QuadraticForm(change)];
        return Resampled.Sum(replicas.Select(Chi2Of)).NoiseOf(chi2 => chi2[0]) ?? Noise.None;
    }
}
