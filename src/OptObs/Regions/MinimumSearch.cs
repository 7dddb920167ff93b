using OptObs.Parallelism;

namespace OptObs.Regions;

/// <summary>Finds the local minima below the threshold other than the origin, by descents from many starts.</summary>
/// <remarks>
/// The starts are the dips of a scan along each axis, then the images of the origin under common symmetries, then
/// random points.
/// </remarks>
internal sealed class MinimumSearch
{
    private const int MostSteps = 60;
    private const int MostScanPoints = 4000;
    private const int MostSingleSignChanges = 12;

    // Batches of a fixed size let later descents stop at known minima, the same way on any number of threads.
    private const int BatchSize = 4;

    // A first descent only has to tell whether a minimum is new, and about as low as the threshold.
    private const double RoughTolerance = 1e-3;
    private const double RoughMargin = 1.01;

    // Minima within this many widths of the origin's region are the same.
    private const double SameMinimum = 0.1;

    // The spreads of random starts, in widths of the origin's region.
    private static readonly double[] SpreadsInWidths = [1.5, 4, 15, 100];

    private readonly SearchSpace space;
    private readonly ConnectedRegion home;
    private readonly Workers workers;
    private readonly List<LocalMinimum> minima = [];
    private readonly Predicate<double[]> isKnown;

    private MinimumSearch(SearchSpace space, ConnectedRegion home, Workers workers)
    {
        this.space = space;
        this.home = home;
        this.workers = workers;
        isKnown = IsKnown;
    }

    private int Measured => home.Ends / 2;

    private long CostOfDescent => MostSteps / 2 * space.Surface.Cost;

    /// <summary>Spends about <paramref name="work"/> operations on each of the scans and the descents.</summary>
    /// <returns>The minima that lie well below the origin first, then the nearest.</returns>
    public static List<LocalMinimum> Find(SearchSpace space, ConnectedRegion home, Workers workers, double work) =>
        new MinimumSearch(space, home, workers).Search(work);

    private List<LocalMinimum> Search(double work)
    {
        const int LeastDescents = 4;
        var enoughDescents = 10 + 6 * Measured;
        var descents = (int)Math.Clamp(work / CostOfDescent, LeastDescents, enoughDescents);
        DescendFrom(DipsOfAllAxes(work).Take(descents));
        var guesses = SymmetricImages().Concat(RandomPoints()).Take(descents);
        DescendFrom(guesses.Select(point => new Start(point, LongestStep: double.PositiveInfinity)));

        var wellBelowFirst = minima.OrderBy(minimum => minimum.Value > -space.Threshold);
        return [.. wellBelowFirst.ThenBy(minimum => home.Distance(minimum.Point, home.Centre))];
    }

    private void DescendFrom(IEnumerable<Start> starts)
    {
        foreach (var batch in starts.Chunk(BatchSize))
        {
            foreach (var rough in workers.Map(batch.Length, CostOfDescent, k => DescendRoughly(batch[k])))
                RefineAndAddIfNew(rough);
        }
    }

    private LocalMinimum DescendRoughly(Start start)
    {
        using var descent = space.Descents.Borrow();
        var end = descent.Item.From(space.Clamp(start.Point), RoughTolerance, MostSteps, isKnown, start.LongestStep);
        return new(end.Point, end.Value);
    }

    private void RefineAndAddIfNew(LocalMinimum rough)
    {
        // Far out along a valley without end, minima are rounding.
        var mostRemote = home.IsOpen ? 0.01 : 1e5;
        var isCandidate = rough.Value < RoughMargin * space.Threshold && space.Remoteness(rough.Point) < mostRemote;
        if (!isCandidate || IsKnown(rough.Point))
            return;

        using var descent = space.Descents.Borrow();
        var refined = descent.Item.From(rough.Point, steps: MostSteps);
        if (refined.Value < space.Threshold)
            minima.Add(new(refined.Point, refined.Value));
    }

    private bool IsKnown(double[] point)
    {
        foreach (var known in minima)
        {
            if (home.Distance(point, known.Point) < SameMinimum)
                return true;
        }

        return home.Distance(point, home.Centre) < SameMinimum;
    }

    // The best dip of each axis, then the second best of each, and so on.
    private IEnumerable<Start> DipsOfAllAxes(double work)
    {
        var points = (int)Math.Min(work / (Measured * space.Surface.Cost), MostScanPoints);
        var dipsByAxis = workers.Map(Measured, points * space.Surface.Cost, i => Dips(i, points));
        return dipsByAxis.SelectMany(dips => dips.Index()).OrderBy(dip => dip.Index).Select(dip => dip.Item);
    }

    // The local minima of a scan along one axis: the deepest, then the nearest.
    private List<Start> Dips(int i, int mostPoints)
    {
        using var scan = ThreadSpare<AxisScan>.Borrow();
        var positions = scan.Item.Positions;
        var values = scan.Item.Values;
        WritePositions(i, mostPoints, positions);
        WriteValuesAlong(i, positions, values);

        double Distance(int k) => Math.Abs(positions[k] - space.Origin[i]);
        bool IsDip(int k)
        {
            var fallsToIt = k == 0 || values[k] < values[k - 1];
            var risesAfterIt = k == values.Count - 1 || values[k] < values[k + 1];
            return fallsToIt && risesAfterIt && Distance(k) > 0;
        }

        var dips = Enumerable.Range(0, positions.Count).Where(IsDip).ToList();
        if (dips.Count == 0)
            return [];
        var deepest = dips.MinBy(k => values[k]);
        return [.. dips.OrderBy(k => k == deepest ? 0 : Distance(k)).Select(k => StartOnAxis(i, positions[k]))];
    }

    // Its steps are kept short beside its distance from the origin, so that it does not leap out of its dip.
    private Start StartOnAxis(int i, double position)
    {
        double[] point = [.. space.Origin];
        point[i] = position;
        return new(point, LongestStep: 0.2 * Math.Abs(position - space.Origin[i]) / space.Scales[i]);
    }

    private void WriteValuesAlong(int i, List<double> positions, List<double> values)
    {
        double[] point = [.. space.Origin];
        values.Clear();
        foreach (var position in positions)
        {
            point[i] = position;
            values.Add(space.Surface.Value(point));
        }
    }

    // In rising order, with up to half of the points for each of the two kinds of scan.
    private void WritePositions(int i, int mostPoints, List<double> positions)
    {
        positions.Clear();
        positions.Add(space.Origin[i]);
        AddInEqualRatios(positions, i, mostPairs: mostPoints / 4);
        AddInEqualSteps(positions, i, mostSteps: mostPoints / 2);
        positions.Sort();
    }

    // On both sides, from one width of the region out to far past the origin's own size.
    private void AddInEqualRatios(List<double> positions, int i, int mostPairs)
    {
        const double Ratio = 1.3;
        var origin = space.Origin[i];
        var width = home.Extent(i);
        var furthest = 1e3 * Math.Max(width, Math.Max(Math.Abs(origin), 1));
        var logOfSpan = Math.Log(furthest / width);
        var pairs = (int)Math.Min(logOfSpan / Math.Log(Ratio), mostPairs);
        for (var k = 0; k < pairs; k++)
        {
            var distance = width * Math.Exp(logOfSpan * k / pairs);
            positions.Add(Math.Max(space.Min[i], origin - distance));
            positions.Add(Math.Min(space.Max[i], origin + distance));
        }
    }

    // From bound to bound, if there are two.
    private void AddInEqualSteps(List<double> positions, int i, int mostSteps)
    {
        const int StepsPerWidth = 4;
        var range = space.Max[i] - space.Min[i];
        if (!double.IsFinite(range) || mostSteps == 0)
            return;
        var wanted = Math.Clamp(StepsPerWidth * range / home.Extent(i), 50, 1000);
        var steps = (int)Math.Min(wanted, mostSteps);
        for (var k = 0; k <= steps; k++)
            positions.Add(space.Min[i] + range * k / steps);
    }

    // The origin with all signs changed, with one sign changed, and with the first two parameters exchanged.
    private IEnumerable<double[]> SymmetricImages()
    {
        var origin = space.Origin;
        int[] nonzero = [.. Enumerable.Range(0, Measured).Where(i => origin[i] != 0)];
        if (nonzero.Length > 1)
            yield return [.. origin.Select((x, i) => i < Measured ? -x : x)];
        foreach (var flipped in nonzero.Take(MostSingleSignChanges))
            yield return [.. origin.Select((x, i) => i == flipped ? -x : x)];
        if (Measured > 1)
            yield return [origin[1], origin[0], .. origin[2..]];
    }

    // Endless pairs of points on opposite sides of the origin.
    private IEnumerable<double[]> RandomPoints()
    {
        var origin = space.Origin;
        var largestValue = origin[..Measured].Max(Math.Abs);
        var commonSize = largestValue > 0 ? largestValue : 1;
        for (var pair = 0; ; pair++)
        {
            var random = SearchStreams.MirrorStarts(pair);
            double[] point = [.. origin];
            double[] opposite = [.. origin];
            for (var i = 0; i < Measured; i++)
            {
                var shift = random.NextNormal() * Spread(pair, i, commonSize);
                point[i] += shift;
                opposite[i] -= shift;
            }

            yield return point;
            yield return opposite;
        }
    }

    // A cycle of eight. Even pairs lie on the region's scale, and odd ones on that of the origin's values.
    private double Spread(int pair, int i, double commonSize)
    {
        var ownSize = space.Origin[i] != 0 ? Math.Abs(space.Origin[i]) : commonSize;
        return (pair % 8) switch
        {
            1 or 5 => 1.5 * ownSize,
            3 => 0.3 * commonSize,
            7 => 1.5 * commonSize,
            var even => SpreadsInWidths[even / 2] * home.Extent(i),
        };
    }

    /// <summary>Where a descent begins, and its longest step in scales.</summary>
    private readonly record struct Start(double[] Point, double LongestStep);

    /// <summary>The statistic at some values of one parameter.</summary>
    private sealed class AxisScan
    {
        public List<double> Positions { get; } = [];

        public List<double> Values { get; } = [];
    }
}
