using OptObs.Densities;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Sources;
using OptObs.Statistics;

namespace OptObs.Samples;

/// <summary>
/// A run of Monte Carlo points at the ideal level, where every set of points is told from the others.
/// </summary>
/// <remarks>
/// So the information and the statistic of the sets add. Only sums and a sketch of the points are kept.
/// </remarks>
internal sealed class SimulatedSample : Sample
{
    private readonly IReadOnlyList<PointSet> sets;
    private readonly List<FoldedSet> parts;

    /// <summary>The cross section at the seed, and its derivatives.</summary>
    private readonly Resampled<double[]> totals;

    private SimulatedSample(IReadOnlyList<PointSet> sets, List<FoldedSet> parts, SampleSetup setup)
        : base(
            JoinedPoints.Of([.. sets.Select(set => set.Density)]),
            JoinedPoints.Of([.. sets.Select(set => set.Points)]),
            setup
        )
    {
        this.sets = sets;
        this.parts = parts;
        totals = Resampled.Join(parts.ConvertAll(part => part.Totals)).Select(each => Resampled.Add(each));
        Information = Resampled.Join(parts.ConvertAll(part => part.Information)).Select(Factor.Sum);
    }

    public override long Points => parts.Sum(part => part.Points);

    public override double Events => Luminosity * totals.Value[0];

    public override Resampled<Factor> Information { get; }

    public override double RelativeError => Math.Max(RelativeErrorOfTotals(), RelativeErrorOf(Information));

    public override Surface Surface => field ??= new TotalSurface([.. parts.Select(part => part.Surface)], []);

    public override bool IsExact => parts.TrueForAll(part => part.IsExact);

    public override Integrand? Terms
    {
        get
        {
            var isReduced = sets.Zip(parts).All(each => each.First.Density.IsConstant || each.Second.Expansion != null);
            return isReduced ? JoinedPoints.TermsOf(parts.ConvertAll(part => part.Expansion)) : null;
        }
    }

    public static SimulatedSample Of(IReadOnlyList<PointSet> sets, SampleSetup setup, SharedSums? shared = null) =>
        new(sets, [.. sets.Select(set => FoldedSet.Of(set, setup, shared))], setup);

    /// <summary>Each set's cross section and its slopes, as the rows of <see cref="Density.Split"/>.</summary>
    public IEnumerable<Resampled<double[]>> SplitTotals(int nuisances) =>
        sets.Zip(parts, (set, part) => part.Totals.Select(sums => set.Density.AsOnePart(sums, count: 1, nuisances)));

    public override Resampled<Factor> Counting() => totals.Select(sums => ScoreSums.OfBins(sums, 1, Luminosity));

    public override double[] FourthMoments() => Resampled.Add(parts.Select(part => part.FourthMoments));

    public override Noise[] NoiseAt(IReadOnlyList<double[]> points) =>
        Array.ConvertAll(Near(points), local => local.Noise);

    public override LocalStatistic[] Near(IReadOnlyList<double[]> points)
    {
        var byPart = parts.ConvertAll(part => part.Near(points));
        return [.. points.Select((_, i) => LocalStatistic.OfParts(byPart.ConvertAll(locals => locals[i])))];
    }

    public override Density DensityAt(double[] point) =>
        JoinedPoints.Of([.. sets.Select(set => set.DensityAt?.Invoke(point)?.Density ?? set.Density)]);

    protected override IEnumerable<Block> PointsForChecks() =>
        parts.SelectMany((part, set) => part.HeldPoints.Select(block => block.From(set)));

    private double RelativeErrorOfTotals()
    {
        var sizes = Resampled.Add(parts.Select(part => part.Sizes));
        return sizes.Select((size, row) => size > 0 ? totals.Error(sums => sums[row]) / size ?? 0 : 0).Max();
    }
}
