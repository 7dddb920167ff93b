using OptObs.Integration;

namespace OptObs.Statistics;

/// <summary>The statistic around one parameter point, its anchor: exact there, and good nearby.</summary>
/// <param name="Surface">A fast form that an exact evaluation at the anchor has corrected.</param>
/// <param name="Noise">Of the statistic at the anchor.</param>
internal sealed record LocalStatistic(Surface Surface, Noise Noise)
{
    /// <summary>For an anchor at which the statistic does not exist.</summary>
    public static readonly LocalStatistic Missing = new(
        new TotalSurface([], [], double.PositiveInfinity),
        Noise.Independent(double.NaN)
    );

    /// <summary>The Monte Carlo error of the statistic at the anchor.</summary>
    public double Error => Noise.Error;

    /// <summary>The sum of the independent parts of one run.</summary>
    public static LocalStatistic OfParts(List<LocalStatistic> parts) =>
        new(SumOf(parts), Noise.OfParts(parts.ConvertAll(part => part.Noise)));

    public static LocalStatistic OfRuns(List<LocalStatistic> runs) =>
        new(SumOf(runs), Noise.OfRuns(runs.ConvertAll(run => run.Noise)));

    private static TotalSurface SumOf(List<LocalStatistic> terms) => new([.. terms.Select(term => term.Surface)], []);
}
