using System.Runtime.CompilerServices;
using OptObs.Physics.Lanes;
using OptObs.Physics.PhaseSpace;

namespace OptObs.Physics.Simulation;

/// <summary>A density of ŝ that is flat in ln ŝ within each of some equal bins, and learns their shares.</summary>
/// <param name="leastS">In GeV².</param>
/// <param name="mostS">In GeV².</param>
/// <param name="shares">Of the points that each bin gets. They add up to 1.</param>
internal sealed class EnergyBins(double leastS, double mostS, double[] shares)
{
    public const int Count = 64;

    // New shares are made of what a round has found, of the old ones, and of equal ones that leave no bin empty.
    private const double PartFound = 0.75;
    private const double PartOld = 0.2;
    private const double PartEqual = 1 - PartFound - PartOld;

    /// <summary>A bin gets at least this much of a neighbour's share, since a round may have missed its edge.</summary>
    private const double PartOfNeighbour = 0.3;

    private readonly double logWidth = Math.Log(mostS / leastS) / Count;

    /// <summary>Of the place along the bins, from 0 to <see cref="Count"/>.</summary>
    private readonly BinnedDensity places = new([.. Enumerable.Range(0, Count + 1)], shares);

    public static double[] EqualShares => [.. Enumerable.Repeat(1.0 / Count, Count)];

    public double LeastS => leastS;

    public double MostS => mostS;

    public double[] Shares => shares;

    public int BinOf(double s) => BinAt(PlaceOf<OneReal>(s).Value);

    /// <summary>The ŝ that a uniform number gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At<T>(T uniform)
        where T : unmanaged, IReals<T> => leastS * T.Exp(places.At(uniform, out _) * logWidth);

    /// <summary>With respect to ŝ, as that of a <see cref="Mapping"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Density<T>(T s)
        where T : unmanaged, IReals<T>
    {
        var place = PlaceOf(s);
        T share = default;
        for (var lane = 0; lane < T.Count; lane++)
            Rows.Lane(in share, lane) = shares[BinAt(Rows.Lane(in place, lane))];
        return share / (logWidth * s);
    }

    /// <summary>The shares that lower the variance, given each bin's sum of squared weights.</summary>
    /// <remarks>That sum is c/p for a share p, and Σ c/p is least for p ∝ √c.</remarks>
    public double[] SharesFor(double[] squares)
    {
        double[] best = [.. squares.Select((sum, bin) => Math.Sqrt(sum * Shares[bin]))];
        double WithNeighbours(int bin)
        {
            var neighbour = Math.Max(best.ElementAtOrDefault(bin - 1), best.ElementAtOrDefault(bin + 1));
            return Math.Max(best[bin], PartOfNeighbour * neighbour);
        }

        double[] found = [.. Enumerable.Range(0, Count).Select(WithNeighbours)];
        var total = found.Sum();
        if (!double.IsNormal(total))
            return Shares;
        return [.. found.Select((size, bin) => PartFound * size / total + PartOld * Shares[bin] + PartEqual / Count)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BinAt(double place) => Math.Clamp((int)place, 0, Count - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T PlaceOf<T>(T s)
        where T : unmanaged, IReals<T> => T.Log(s / leastS) / logWidth;
}
