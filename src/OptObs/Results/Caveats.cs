using OptObs.Integration;
using OptObs.Messages;
using OptObs.Regions;
using OptObs.Samples;

namespace OptObs.Results;

/// <summary>The warnings that say how far a forecast can be trusted.</summary>
internal static class Caveats
{
    /// <summary>
    /// Below this many events, a Poisson count is visibly skewed: its 68% interval is off by a fifth.
    /// </summary>
    public const double FewEvents = 25;

    /// <summary>Fewer events than this must not carry a statistic. They are counted as (∫ n r²)² / ∫ n r⁴.</summary>
    private const double FewCarrying = 5;

    /// <summary>
    /// An interval that is this share longer or shorter than the Gaussian error says is far from quadratic.
    /// </summary>
    private const double Departure = 0.25;

    /// <summary>A minimum this share of the threshold below the best fit is lower by more than noise.</summary>
    private const double NotablyLower = 0.1;

    private const string Doubt =
        "so the Gaussian reading of errors, thresholds and separations is doubtful. "
        + "Check it with the likelihood statistic and with toys.";

    public static IEnumerable<string> OfIntegration(IReadOnlyList<Sample> samples)
    {
        var imprecise = samples.Where(sample => sample.RelativeError > sample.Rule.AcceptedError);
        if (imprecise.MaxBy(sample => sample.RelativeError) is not { } worst)
            yield break;
        var advice = worst.IsSimulated ? "" : " Variables in which peaks and edges lie along an axis do better.";
        yield return $"The integration reached a relative error of only {worst.RelativeError.Show(2)}.{advice}";
    }

    /// <summary>
    /// However many events there are, a narrow peak or a rare tail may hold all that tells parameters apart.
    /// </summary>
    /// <param name="samples">The runs.</param>
    /// <param name="information">On the measured parameters.</param>
    /// <param name="endsToCheck">For each of them, the ends that its information does not explain.</param>
    public static IEnumerable<string> OfFewEvents(
        IReadOnlyList<Sample> samples,
        ParameterMatrix information,
        Func<int, IEnumerable<double[]>> endsToCheck
    )
    {
        if (samples.Count == 0)
            return [];
        var events = samples.Sum(sample => sample.Events);
        if (events < FewEvents)
            return [$"Few events are expected ({events.Show(3)}), {Doubt}"];

        var fourthMoments = Resampled.Add(samples.Select(sample => sample.FourthMoments()));
        bool RestsOnFew(int i) =>
            AreFew(information[i, i]!.Value, fourthMoments[i]) || endsToCheck(i).Any(end => RestsOnFewAt(samples, end));

        var names = Phrases.List(information.Names.Where((_, i) => RestsOnFew(i)));
        return names is null ? [] : [$"Few events carry the information on {names}, {Doubt}"];
    }

    /// <summary>Of measured values that pull the best fit away from the seed.</summary>
    public static IEnumerable<string> OfBestFit(double statisticAtSeed, ConfidenceRegions regions, double threshold)
    {
        if (statisticAtSeed > threshold)
        {
            yield return $"The measured values put the seed {Math.Sqrt(statisticAtSeed).Show(2)} standard deviations "
                + "from the best fit. Intervals lie around the best fit; the runs' events and the Gaussian errors "
                + "are still those of the seed.";
        }

        if (regions.Minima.Exists(minimum => minimum.Value < -NotablyLower * threshold))
            yield return "Other values fit better than the best fit reached from the seed. Try a seed nearer to them.";
    }

    public static IEnumerable<string> OfFlatDirections(IEnumerable<Direction> flat) =>
        flat.Select(direction =>
            $"Flat direction {direction}: to first order the events do not change along it, so Gaussian errors that "
            + "depend on it do not exist. The intervals use the exact statistic."
        );

    public static IEnumerable<string> OfRegions(ConfidenceRegions regions, IReadOnlyList<string> names)
    {
        var home = regions.Home;
        string? NamesWith(Outcome outcome)
        {
            var ending = new List<string>();
            for (var i = 0; i < names.Count; i++)
            {
                var lower = home[ConnectedRegion.LowerEnd(i)];
                var upper = home[ConnectedRegion.UpperEnd(i)];
                if (lower.Outcome == outcome || upper.Outcome == outcome)
                    ending.Add(names[i]);
            }

            return Phrases.List(ending);
        }

        if (NamesWith(Outcome.Unbounded) is { } open)
        {
            yield return $"The region around the seed does not close in {open}: "
                + "the data set no limit on at least one side.";
        }
        if (NamesWith(Outcome.Unfinished) is { } unfinished)
        {
            yield return $"No end was found for {unfinished}: the region is a long thin valley, and the search ran "
                + "out of steps in it. Bounds or a prior would close it.";
        }

        if (NamesWith(Outcome.Blocked) is { } blocked)
        {
            yield return $"The interval of {blocked} stops where the cross section turns negative or undefined, "
                + "before the threshold is reached. That end is approximate.";
        }

        if (home.IsUncertain)
        {
            yield return "The region forks, and there were too many parameters to follow every arm. "
                + "Each end is the furthest found, and the true one may lie beyond.";
        }

        if (regions.HasMoreMirrors)
        {
            yield return $"There are more mirror regions than the {regions.Mirrors.Count} reported. "
                + "Bounds on the parameters would select among them.";
        }
    }

    /// <summary>Warns of parameters whose interval is not what their Gaussian error says.</summary>
    public static IEnumerable<string> OfShape(
        IEnumerable<(Parameter Parameter, double? Error, Interval Interval)> results,
        double threshold
    )
    {
        var departing = results.Where(each => Departs(each.Parameter, each.Error, each.Interval, threshold));
        if (Phrases.List(departing.Select(each => each.Parameter.Name)) is { } names)
            yield return $"The statistic is far from quadratic in {names}: quote the interval, not the Gaussian error.";
    }

    public static bool Departs(Parameter parameter, double? error, Interval interval, double threshold)
    {
        bool DepartsAt(double? end)
        {
            if (end is not { } value || value == parameter.Min || value == parameter.Max)
                return false;
            var ratio = Math.Abs(value - parameter.Seed) / (error * Math.Sqrt(threshold));
            return ratio is < 1 - Departure or > 1 + Departure;
        }

        return DepartsAt(interval.Lower) || DepartsAt(interval.Upper);
    }

    private static bool AreFew(double second, double fourth) => second > 0 && second * second < FewCarrying * fourth;

    private static bool RestsOnFewAt(IReadOnlyList<Sample> samples, double[] point)
    {
        var moments = samples.Select(sample => sample.MomentsOfChange(point)).ToList();
        return AreFew(moments.Sum(each => each.Second), moments.Sum(each => each.Fourth));
    }
}
