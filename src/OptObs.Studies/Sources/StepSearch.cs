namespace OptObs.Studies.Sources;

/// <summary>One of a few points that are followed from one value to another.</summary>
/// <param name="Weight">Its size; zero if it is not selected.</param>
/// <param name="Observables">Of a selected point.</param>
internal readonly record struct PilotPoint(double Weight, double[] Observables);

/// <summary>
/// Finds a step in a moving value that changes the selected events visibly, but by less than they spread.
/// </summary>
/// <remarks>
/// A step too short lets single points that cross a cut make noise; one too long smears what is measured.
/// </remarks>
/// <param name="atSeed">The pilot points. Those at other values must correspond to them one by one.</param>
/// <param name="seesObservables">Whether the observables count, and not only the weights and the cuts.</param>
internal sealed class StepSearch(List<PilotPoint> atSeed, bool seesObservables)
{
    /// <summary>A resolution moves ranks little, but a step beyond this share of it would miss its tails.</summary>
    public const double MaxShareOfResolution = 0.1;

    private const int MaxTries = 16;
    private const double MaxGrowth = 8;

    /// <summary>
    /// The wanted change in weight or in rank. A Gaussian's ranks change so much for 0.3 of its width.
    /// </summary>
    private const double WantedChange = 0.08;

    /// <summary>The first step, as a share of the value.</summary>
    private const double FirstShare = 1e-2;

    /// <summary>
    /// If a step this much smaller than the value still changes the events, single events fix the value.
    /// </summary>
    private const double MinShare = 1e-8;

    /// <summary>Fewer points than this that cross a cut cannot show where it lies.</summary>
    private const int FewestAtEdge = 10;

    /// <summary>Refuses a value that the observables of a single event fix.</summary>
    /// <param name="name">Of the value.</param>
    /// <param name="seed">Of the value.</param>
    /// <param name="growthFrom">By what factor a step should change.</param>
    public static double StepOf(string name, double seed, Func<double, double> growthFrom)
    {
        var size = seed == 0 ? 1 : Math.Abs(seed);
        var step = FirstShare * size;
        for (var tries = 0; tries < MaxTries; tries++)
        {
            var growth = Math.Clamp(growthFrom(step), 1 / MaxGrowth, MaxGrowth);
            step *= growth;
            if (step < MinShare * size)
                throw FixedByEachEvent(name);
            if (Math.Abs(Math.Log(growth)) < Math.Log(1.5))
                break;
        }

        return step;
    }

    /// <summary>By what factor the step to these points should change.</summary>
    /// <remarks>What counts is the larger of the mean changes in the weights and in any observable's ranks.</remarks>
    public double GrowthTo(List<PilotPoint> moved)
    {
        var total = atSeed.Sum(point => point.Weight);
        if (total == 0)
            return 1;
        var pairs = atSeed.Zip(moved, (before, after) => new Pair(before, after)).ToList();
        var ofWeights = pairs.Sum(pair => Math.Abs(pair.After.Weight - pair.Before.Weight)) / total;
        var inBoth = pairs.FindAll(pair => pair.Before.Weight > 0 && pair.After.Weight > 0);
        var ofRanks = Enumerable.Range(0, ObservablesOf(inBoth)).Select(o => ChangeOfRanks(inBoth, o));
        return WantedChange / ofRanks.Append(ofWeights).Max();
    }

    /// <summary>A warning if most points that cross a cut lie beyond all others in some observable.</summary>
    public IEnumerable<string> WarningsOfEdge(string name, List<PilotPoint> moved)
    {
        var pairs = atSeed.Zip(moved, (before, after) => new Pair(before, after)).ToList();
        var inBoth = pairs.FindAll(pair => pair.Before.Weight > 0 && pair.After.Weight > 0);
        var crossing = pairs
            .Where(pair => (pair.Before.Weight > 0) != (pair.After.Weight > 0))
            .Select(pair => pair.Before.Weight > 0 ? pair.Before : pair.After)
            .ToList();

        bool ShowsEdge(int observable)
        {
            var inside = inBoth.ConvertAll(pair => pair.Before.Observables[observable]);
            var (least, most) = (inside.Min(), inside.Max());
            var values = crossing.Select(point => point.Observables[observable]);
            return 2 * values.Count(value => value < least || value > most) > crossing.Count;
        }

        if (crossing.Count >= FewestAtEdge && Enumerable.Range(0, ObservablesOf(inBoth)).Any(ShowsEdge))
        {
            yield return $"The observables show the edge that {name} moves, so the events themselves measure it, "
                + "more precisely the finer that edge is resolved. If the measured quantity is what is uncertain, "
                + "scale its objects and leave the cut in place.";
        }
    }

    private static InputException FixedByEachEvent(string name) =>
        new(
            $"the observables of any one event fix {name} exactly, so its error has no lower bound",
            "Give the objects a resolution, or observe less."
        );

    /// <summary>The share of the weight that lies between two values. Rounding is no distance.</summary>
    /// <param name="sorted">The values of some points.</param>
    /// <param name="shareBelow">Of the weight, below each of them and then below all.</param>
    /// <param name="first">One value.</param>
    /// <param name="second">The other.</param>
    private static double RankDistance(double[] sorted, double[] shareBelow, double first, double second)
    {
        const double Rounding = 1e-9;
        if (!(Math.Abs(first - second) > Rounding * Math.Max(1, Math.Abs(first))))
            return 0;

        double RankOf(double value)
        {
            var found = Array.BinarySearch(sorted, value);
            return shareBelow[found < 0 ? ~found : found];
        }

        // A value that all events share is as far from any other as can be.
        var isSharp =
            sorted[sorted.Length * 3 / 4] - sorted[sorted.Length / 4] <= Rounding * Math.Max(1, Math.Abs(first));
        var isWhole = double.IsInteger(first) && double.IsInteger(second);
        return isSharp && !isWhole ? 1 : Math.Abs(RankOf(first) - RankOf(second));
    }

    /// <summary>Points count by their weights, so that the step does not depend on how they are drawn.</summary>
    private static double ChangeOfRanks(List<Pair> pairs, int observable)
    {
        double Before(Pair pair) => pair.Before.Observables[observable];
        double After(Pair pair) => pair.After.Observables[observable];
        List<Pair> ranked = [.. pairs.Where(pair => double.IsFinite(Before(pair))).OrderBy(Before)];
        if (ranked.Count == 0)
            return 0;

        double[] sorted = [.. ranked.Select(Before)];
        var weightOfRanked = ranked.Sum(pair => pair.Before.Weight);
        var shareBelow = new double[sorted.Length + 1];
        for (var k = 0; k < sorted.Length; k++)
            shareBelow[k + 1] = shareBelow[k] + ranked[k].Before.Weight / weightOfRanked;
        var moved = pairs.Sum(pair => pair.Before.Weight * RankDistance(sorted, shareBelow, Before(pair), After(pair)));
        return moved / pairs.Sum(pair => pair.Before.Weight);
    }

    private int ObservablesOf(List<Pair> selected) =>
        seesObservables && selected.Count > 0 ? selected[0].Before.Observables.Length : 0;

    /// <summary>The point that the same random numbers give at the seed and a step away.</summary>
    private readonly record struct Pair(PilotPoint Before, PilotPoint After);
}
