using OptObs.LinearAlgebra;
using OptObs.Parallelism;

namespace OptObs.Regions;

/// <summary>One connected region below the threshold, known by points inside it and by its ends.</summary>
/// <remarks>
/// Ends are numbered 2i for the lower and 2i + 1 for the upper end of parameter i. The height of a point toward an end
/// is that parameter's value, negated for a lower end, so that higher always means further out.
/// </remarks>
internal sealed class ConnectedRegion
{
    /// <summary>For estimates of the effort.</summary>
    public const int TypicalClimbSteps = 40;

    // In widths of the region: points this near are the same, and a climb this near to an extreme would end there.
    private const double SamePoint = 0.02;
    private const double WithinReach = 0.03;

    // In widths of the region: heights this near are the same, and an extreme this much higher is worth following up.
    private const double SameHeight = 1e-3;
    private const double WorthFollowing = 1e-4;

    // Beyond this many local extremes toward one end, only a higher one becomes an anchor.
    private const int MostExtremesFollowed = 3;

    // The number of climbs that exploring may take, whatever they cost.
    private const int LeastClimbLimit = 4;
    private const int HighestClimbLimit = 4000;

    private readonly SearchSpace space;
    private readonly Workers workers;

    // For each end, the local extremes that have been found toward it, the furthest first.
    private readonly List<RegionEnd>[] extremes;

    private ConnectedRegion(LocalMinimum minimum, RegionEnd[] ends, SearchSpace space, Workers workers)
    {
        this.space = space;
        this.workers = workers;
        extremes = Array.ConvertAll(ends, end => new List<RegionEnd> { end });
        Centre = minimum.Point;
        Minimum = minimum.Value;
        Anchors = [Centre, .. FiniteEnds()];
    }

    /// <summary>The lowest minimum.</summary>
    public double[] Centre { get; private set; }

    /// <summary>The statistic at the centre.</summary>
    public double Minimum { get; private set; }

    /// <summary>Points known to lie in this region, beginning with the minimum from which it was found.</summary>
    public List<double[]> Anchors { get; }

    /// <summary>Whether the region forks and the search for its ends was cut short.</summary>
    public bool IsUncertain { get; private set; }

    /// <summary>Whether other arms have been looked for.</summary>
    public bool IsExplored { get; private set; }

    /// <summary>How many ends there are: two for each measured parameter.</summary>
    public int Ends => extremes.Length;

    /// <summary>Whether the region runs off to infinity anywhere.</summary>
    public bool IsOpen => Array.Exists(extremes, found => !found[0].IsFinite);

    /// <summary>The furthest point found toward one end.</summary>
    public RegionEnd this[int end] => extremes[end][0];

    /// <summary>For each end, what all climbs toward it have in common.</summary>
    private Heading[] Headings => field ??= [.. Enumerable.Range(0, Ends).Select(HeadingToward)];

    public static int LowerEnd(int parameter) => 2 * parameter;

    public static int UpperEnd(int parameter) => 2 * parameter + 1;

    /// <summary>The direction in which one climbs toward an end.</summary>
    public static double[] DirectionOf(int end, SearchSpace space) =>
        Vectors.Unit(space.Count, ParameterOf(end), SignOf(end));

    /// <summary>Climbs from a minimum to each end of the first <paramref name="measured"/> parameters.</summary>
    public static ConnectedRegion ClimbFrom(LocalMinimum minimum, SearchSpace space, int measured, Workers workers)
    {
        RegionEnd ClimbTo(int end)
        {
            using var climb = space.Climbs.Borrow();
            return climb.Item.From(minimum.Point, DirectionOf(end, space))!;
        }

        return new(minimum, workers.Map(2 * measured, CostOfClimb(space), ClimbTo), space, workers);
    }

    /// <summary>The parameter's value at one end; infinite if there is none.</summary>
    public double Value(int end) => SignOf(end) * FurthestHeight(end);

    /// <summary>The points of the ends that lie at a finite distance.</summary>
    public IEnumerable<double[]> FiniteEnds()
    {
        for (var end = 0; end < Ends; end++)
        {
            if (this[end].IsFinite)
                yield return this[end].Point;
        }
    }

    /// <summary>The region's width in one parameter, or twice the parameter's scale where that is not known.</summary>
    public double Extent(int i)
    {
        var scale = space.Scales[i];
        var isMeasured = LowerEnd(i) < Ends;
        if (!isMeasured)
            return 2 * scale;

        var lower = this[LowerEnd(i)];
        var upper = this[UpperEnd(i)];
        if (!lower.IsFinite || !upper.IsFinite)
            return 2 * scale;

        // Distances are divided by the width, so it must not vanish.
        return Math.Max(upper.Point[i] - lower.Point[i], 1e-3 * scale);
    }

    /// <summary>The distance between two points, in widths of this region.</summary>
    public double Distance(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            var apart = (a[i] - b[i]) / Extent(i);
            sum += apart * apart;
        }

        return Math.Sqrt(sum);
    }

    /// <summary>Whether the point lies between the ends in every measured parameter.</summary>
    public bool Spans(double[] point)
    {
        for (var end = 0; end < Ends; end++)
        {
            var isWithin = Height(end, point) <= FurthestHeight(end) + SameHeight * Extent(ParameterOf(end));
            if (!isWithin)
                return false;
        }

        return true;
    }

    /// <summary>Whether a minimum below the threshold is seen to belong to this region, without any climb.</summary>
    /// <remarks>A valley without end holds endless minima, which no straight line joins.</remarks>
    public bool Holds(double[] minimum) => Spans(minimum) && (IsOpen || HasLineTo(minimum));

    /// <summary>Whether the two are one region: they share a point, or a climb in one sees the other.</summary>
    public bool Touches(ConnectedRegion other) =>
        SharesAnchorWith(other) || ClimbSees(this, other) || ClimbSees(other, this);

    /// <summary>Puts a confirmed end in the place of those that a fast form has found.</summary>
    public void Replace(int end, RegionEnd confirmed) => extremes[end] = [confirmed];

    /// <summary>The same for the minimum.</summary>
    public void Recentre(LocalMinimum confirmed)
    {
        Centre = confirmed.Point;
        Minimum = confirmed.Value;
    }

    /// <summary>Looks for other arms, with up to <paramref name="work"/> operations.</summary>
    /// <remarks>
    /// It climbs in oblique directions, then toward every end from every point so found, and again from each new
    /// extreme, until there is none.
    /// </remarks>
    public void Explore(double work)
    {
        IsExplored = true;
        var climbsLeft = (int)Math.Clamp(work / CostOfClimb(space), LeastClimbLimit, HighestClimbLimit);
        var obliqueClimbs = Math.Min(2 * space.Count, climbsLeft / 4);
        AddObliqueAnchors(obliqueClimbs);
        climbsLeft -= obliqueClimbs;

        // The first anchor has had its climbs.
        var anchorsDone = 1;
        while (anchorsDone < Anchors.Count)
        {
            var routes = NewRoutesFrom(Anchors[anchorsDone..]);
            anchorsDone = Anchors.Count;
            var isCutShort = routes.Count > climbsLeft;
            if (isCutShort)
                routes = [.. routes.OrderBy(WayLeft).Take(climbsLeft)];

            climbsLeft -= routes.Count;
            Follow(routes);
            if (isCutShort && Enumerable.Range(0, Ends).Any(Forks))
                IsUncertain = true;
        }
    }

    /// <summary>Takes in what is known of a region that has turned out to be part of this one.</summary>
    public void Absorb(ConnectedRegion other)
    {
        for (var end = 0; end < Ends; end++)
            Include(end, other[end]);
        Anchors.Add(other.Centre);
        IsUncertain |= other.IsUncertain;

        var isClearlyDeeper = other.Minimum < Minimum - 1e-6 * space.Threshold;
        if (isClearlyDeeper)
        {
            Centre = other.Centre;
            Minimum = other.Minimum;
        }
    }

    /// <summary>Paths through the region, from its first anchors toward the ends of the first two parameters.</summary>
    public IEnumerable<List<double[]>> ClimbPaths()
    {
        var endsOfPlane = Math.Min(Ends, 4);
        foreach (var anchor in Anchors.Take(1 + 2 * Ends))
        {
            for (var end = 0; end < endsOfPlane; end++)
                yield return PathOfClimb(anchor, end);
        }
    }

    private static int ParameterOf(int end) => end / 2;

    private static int SignOf(int end) => end % 2 == 0 ? -1 : 1;

    private static long CostOfClimb(SearchSpace space) => TypicalClimbSteps * space.Surface.Cost;

    private static double Height(int end, double[] point) => SignOf(end) * point[ParameterOf(end)];

    private static double Height(int end, RegionEnd extreme) =>
        extreme.IsOpen ? double.PositiveInfinity : Height(end, extreme.Point);

    private double FurthestHeight(int end) => Height(end, this[end]);

    private bool AreClose(double[] a, double[] b, double widths)
    {
        for (var i = 0; i < a.Length; i++)
        {
            if (Math.Abs(a[i] - b[i]) > widths * Extent(i))
                return false;
        }

        return true;
    }

    // Whether a straight line inside the region leads to the point, from the centre or one of the nearest anchors.
    private bool HasLineTo(double[] point)
    {
        const int AnchorsTried = 6;
        if (Joins(Centre, point))
            return true;
        var nearest = Anchors.Skip(1).OrderBy(anchor => Distance(anchor, point)).Take(AnchorsTried);
        return nearest.Any(anchor => Joins(anchor, point));
    }

    private bool Joins(double[] from, double[] to)
    {
        using var climb = space.Climbs.Borrow();
        return climb.Item.Joins(from, to);
    }

    private bool SharesAnchorWith(ConnectedRegion other)
    {
        bool AreSame(double[] a, double[] b) => AreClose(a, b, SamePoint) && Joins(a, b);
        return Anchors.Exists(mine => other.Anchors.Exists(theirs => AreSame(mine, theirs)));
    }

    // Climbs in one region toward the centre of another, and looks for a straight line from where that ends.
    private bool ClimbSees(ConnectedRegion from, ConnectedRegion to)
    {
        var direction = new double[space.Count];
        for (var i = 0; i < direction.Length; i++)
            direction[i] = (to.Centre[i] - from.Centre[i]) / (Extent(i) * Extent(i));
        using var climb = from.space.Climbs.Borrow();
        var nearest = climb.Item.From(from.Centre, direction)!;
        return nearest.IsFinite && to.HasLineTo(nearest.Point);
    }

    // These are only starts for other climbs, so they need little precision.
    private void AddObliqueAnchors(int count)
    {
        RegionEnd ClimbObliquely(int k)
        {
            using var climb = space.Climbs.Borrow();
            return climb.Item.From(Centre, ObliqueDirection(k), tolerance: 1e-3)!;
        }

        foreach (var found in workers.Map(count, CostOfClimb(space), ClimbObliquely))
        {
            if (found.IsFinite && !Anchors.Exists(anchor => AreClose(anchor, found.Point, SamePoint)))
                Anchors.Add(found.Point);
        }
    }

    // Opposite pairs of fixed pseudo-random directions. In a plane, they are roughly the four diagonals.
    private double[] ObliqueDirection(int k)
    {
        var pair = k / 2;
        var random = SearchStreams.ObliqueDirections(pair);
        var direction = new double[space.Count];
        for (var i = 0; i < direction.Length; i++)
        {
            var side = i switch
            {
                0 => 1,
                1 => SignOf(pair),
                _ => Math.Sign(random.NextDouble() - 0.5),
            };
            var nearOne = 0.7 + 0.6 * random.NextDouble();
            direction[i] = SignOf(k) * side * nearOne / Extent(i);
        }

        return direction;
    }

    private List<Route> NewRoutesFrom(List<double[]> anchors)
    {
        var routes = new List<Route>(anchors.Count * Ends);
        foreach (var anchor in anchors)
        {
            for (var end = 0; end < Ends; end++)
            {
                if (this[end].IsFinite && !LeadsToKnownExtreme(end, anchor))
                    routes.Add(new(anchor, end));
            }
        }

        return routes;
    }

    // In widths. Starts that are already far along toward an end are the likeliest to pass it.
    private double WayLeft(Route route)
    {
        var parameter = ParameterOf(route.End);
        return Math.Abs(route.Start[parameter] - Value(route.End)) / Extent(parameter);
    }

    private void Follow(List<Route> routes)
    {
        var found = workers.Map(routes.Count, CostOfClimb(space), k => ClimbUnlessKnown(routes[k]));
        for (var k = 0; k < routes.Count; k++)
        {
            if (found[k] is { } extreme)
                Include(routes[k].End, extreme);
        }
    }

    private RegionEnd? ClimbUnlessKnown(Route route)
    {
        using var climb = space.Climbs.Borrow();
        var heading = Headings[route.End];
        return climb.Item.From(route.Start, heading.Direction, heading.LeadsToKnownExtreme);
    }

    private Heading HeadingToward(int end) => new(DirectionOf(end, space), point => LeadsToKnownExtreme(end, point));

    // A climb that comes near a known extreme, and is not above it, would end there.
    private bool LeadsToKnownExtreme(int end, double[] point)
    {
        foreach (var extreme in extremes[end])
        {
            if (Height(end, point) <= Height(end, extreme) && AreClose(extreme.Point, point, WithinReach))
                return true;
        }

        return false;
    }

    // Whether climbs toward one end have ended at different heights.
    private bool Forks(int end)
    {
        var clearlyLower = FurthestHeight(end) - SameHeight * Extent(ParameterOf(end));
        return extremes[end].Exists(extreme => Height(end, extreme) < clearlyLower);
    }

    private void Include(int end, RegionEnd found)
    {
        // A climb that ran out of steps short of a known end says nothing.
        if (found.Outcome == Outcome.Unfinished && Height(end, found.Point) <= FurthestHeight(end))
            return;

        var known = extremes[end];
        var gain = Height(end, found) - FurthestHeight(end);
        var isNew = !IsAmong(known, found.Point);
        var isWorthFollowing = known.Count < MostExtremesFollowed || gain > WorthFollowing * Extent(ParameterOf(end));
        if (isNew && found.IsFinite && isWorthFollowing)
            Anchors.Add(found.Point);
        if (gain > 0)
            known.Insert(0, found);
        else if (isNew)
            known.Add(found);
    }

    private bool IsAmong(List<RegionEnd> known, double[] point)
    {
        foreach (var extreme in known)
        {
            if (AreClose(extreme.Point, point, SamePoint))
                return true;
        }

        return false;
    }

    private List<double[]> PathOfClimb(double[] start, int end)
    {
        const int MostPoints = 2000;
        List<double[]> path = [start];
        new Climb(space).From(start, DirectionOf(end, space), AddAndStopIfFull);
        return path;

        bool AddAndStopIfFull(double[] point)
        {
            path.Add([.. point]);
            return path.Count > MostPoints;
        }
    }

    /// <summary>A climb to be made, from a point toward an end.</summary>
    private readonly record struct Route(double[] Start, int End);

    private sealed record Heading(double[] Direction, Predicate<double[]> LeadsToKnownExtreme);
}
