using OptObs.Densities;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Parallelism;

namespace OptObs.Statistics;

/// <summary>A parameter point, a density that is exact there, and the fast form of the statistic to check.</summary>
internal sealed record Anchor(double[] Point, Density Density, Surface FastForm)
{
    /// <summary>The relative noise of a factor that the density has at all points alike.</summary>
    public Noise NoiseOfSize { get; init; } = Noise.None;
}

/// <summary>Sums the statistic over all points as they stream by, and corrects a fast form with that.</summary>
/// <param name="points">All of them.</param>
/// <param name="seedRate">Their rates at the seed.</param>
/// <param name="statistic">What is summed.</param>
/// <param name="workers">The threads.</param>
internal sealed class ExactSum(Rule points, Integrand seedRate, PointwiseStatistic statistic, Workers workers)
{
    /// <summary>A fast form that misses the exact value by more than this share has its slope corrected too.</summary>
    /// <remarks>Without that, an end is on the true boundary, and short of its extreme by about (miss/2)².</remarks>
    private const double ToleratedMiss = 0.15;

    /// <summary>One pass gives every value, and a second the slopes where the fast form missed.</summary>
    public LocalStatistic[] Near(IReadOnlyList<Anchor> anchors)
    {
        var sums = Pass(anchors, ValueAndSlopeInSize).Select(all => all.Chunk(2).ToArray());
        var values = sums.Select(pairs => Array.ConvertAll(pairs, pair => pair[0]));
        var slopesInSize = Array.ConvertAll(sums.Value, pair => pair[1]);
        var corrected = anchors.Select((anchor, i) => CorrectedSurface.Through(anchor, values.Value[i])).ToArray();

        var missed = Array.FindAll(corrected, surface => surface.NeedsSlope);
        if (missed.Length > 0)
        {
            var slopes = Pass(Array.ConvertAll(missed, surface => surface.Anchor), (anchor, block, atSeed) =>
                statistic.HalfSlope(anchor.Density, block, atSeed, anchor.Point)
            );
            foreach (var (surface, slope) in missed.Zip(slopes.Value.Chunk(anchors[0].Point.Length)))
                surface.MatchSlope(slope);
        }

        // The sum and the size come from the same replicas, so their deviations add as those of runs do.
        Noise NoiseAt(int anchor) =>
            values.NoiseOf(all => all[anchor]) is { } ofSum
                ? Noise.OfRuns([ofSum, anchors[anchor].NoiseOfSize.Times(slopesInSize[anchor])])
                : Noise.None;
        return [.. corrected.Select((surface, i) => new LocalStatistic(surface, NoiseAt(i)))];
    }

    private double[] ValueAndSlopeInSize(Anchor anchor, Block block, double[] atSeed)
    {
        var isNoisy = anchor.NoiseOfSize.Error > 0;
        var slope = isNoisy ? statistic.SlopeInSize(anchor.Density, block, atSeed, anchor.Point) : 0;
        return [statistic.Sum(anchor.Density, block, atSeed, anchor.Point), slope];
    }

    private Resampled<double[]> Pass(IReadOnlyList<Anchor> anchors, Func<Anchor, Block, double[], double[]> sumsOf)
    {
        double[] OfBlock(Block block)
        {
            var atSeed = seedRate.On(block);
            return [.. anchors.SelectMany(anchor => sumsOf(anchor, block, atSeed))];
        }

        return points.Sum(points.Visit(workers, (1 + anchors.Count) * (seedRate.Cost + 20), OfBlock));
    }

    /// <summary>factor × fast form + offset + 2 tilt·(p − anchor).</summary>
    private sealed class CorrectedSurface(Anchor anchor, double factor, double offset, bool needsSlope) : Surface
    {
        private readonly double[] tilt = new double[anchor.Point.Length];

        public Anchor Anchor => anchor;

        public bool NeedsSlope => needsSlope;

        public override long Cost => anchor.FastForm.Cost;

        public static CorrectedSurface Through(Anchor anchor, double exact)
        {
            var fast = anchor.FastForm.Value(anchor.Point);
            var ratio = exact / fast;
            var factor = ratio > 0 && double.IsFinite(ratio) ? ratio : 1;
            var misses = Math.Abs(exact - fast) > ToleratedMiss * exact;
            return new(anchor, factor, exact - factor * fast, misses);
        }

        public void MatchSlope(double[] exactHalfSlope)
        {
            var own = new double[tilt.Length];
            Expand(anchor.Point, own, new double[tilt.Length * tilt.Length]);
            for (var i = 0; i < tilt.Length; i++)
                tilt[i] = exactHalfSlope[i] - own[i];
        }

        public override double Value(ReadOnlySpan<double> p) => factor * anchor.FastForm.Value(p) + Correction(p);

        public override double Expand(ReadOnlySpan<double> p, Span<double> slope, Span<double> curvature)
        {
            var fastSlope = new double[slope.Length];
            var fastCurvature = new double[curvature.Length];
            var fast = anchor.FastForm.Expand(p, fastSlope, fastCurvature);
            Vectors.AddTo(slope, factor, fastSlope);
            Vectors.AddTo(slope, 1, tilt);
            Vectors.AddTo(curvature, factor, fastCurvature);
            return factor * fast + Correction(p);
        }

        private double Correction(ReadOnlySpan<double> p)
        {
            var sum = offset;
            for (var i = 0; i < p.Length; i++)
                sum += 2 * tilt[i] * (p[i] - anchor.Point[i]);
            return sum;
        }
    }
}
