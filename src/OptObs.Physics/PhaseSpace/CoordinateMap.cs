using System.Runtime.CompilerServices;
using OptObs.Integration;
using OptObs.Physics.Lanes;

namespace OptObs.Physics.PhaseSpace;

/// <summary>The VEGAS map of a uniform number, with tables that find the bin and the density of a value.</summary>
internal sealed class CoordinateMap
{
    public const int Bins = 32;

    public static readonly CoordinateMap Flat = new(ImportanceMap.Through(new("u", 0, 1), cuts: [], Bins));

    /// <summary>The search for a bin starts from the first that meets one of so many equal cells.</summary>
    private const int Cells = 1024;

    /// <summary>Where a wide bin meets narrow ones, the widths grow by this factor from one to the next.</summary>
    private const double GrowthOfBins = 2.5;

    private const double AlmostOne = 1 - 1e-16;

    private readonly ImportanceMap map;
    private readonly byte[] firstBinOfCell = new byte[Cells];
    private readonly double[] upperEdges = new double[Bins];
    private readonly double[] densities = new double[Bins];

    private CoordinateMap(ImportanceMap map)
    {
        this.map = map;
        var cell = 0;
        for (var bin = 0; bin < Bins; bin++)
        {
            densities[bin] = 1 / map.Jacobian(bin);
            upperEdges[bin] = bin < Bins - 1 ? map.At((bin + 1.0) / Bins).X : double.PositiveInfinity;
            while (cell < Cells && cell < upperEdges[bin] * Cells)
                firstBinOfCell[cell++] = (byte)bin;
        }
    }

    /// <summary>∫ (q − 1)² over its density q: about what a flat map adds to the relative variance.</summary>
    public double Unevenness => densities.Average() - 1;

    /// <summary>The value that a uniform number gives, and the Jacobian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double X, double Jacobian) At(double uniform) => map.At(uniform);

    /// <summary>Replaces the uniform number in each lane by its value, and gives the Jacobians.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Apply<T>(ref T numbers)
        where T : unmanaged, IReals<T>
    {
        T jacobians = default;
        for (var lane = 0; lane < T.Count; lane++)
        {
            ref var number = ref Rows.Lane(in numbers, lane);
            (number, Rows.Lane(in jacobians, lane)) = At(number);
        }

        return jacobians;
    }

    /// <summary>Finds the bins of some values, and multiplies a factor of each by the density there.</summary>
    /// <remarks>Rounding can put a value outside the map. It counts as in the nearest bin, and NaN as in any.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Weigh(ReadOnlySpan<double> values, Span<byte> bins, Span<double> factors)
    {
        bins = bins[..values.Length];
        factors = factors[..values.Length];

        // No table is overrun: the cell is masked, and the last edge is infinite.
        fixed (byte* firstBins = firstBinOfCell)
        fixed (
            double* edges = upperEdges,
                ofBins = densities
        )
        {
            for (var k = 0; k < values.Length; k++)
            {
                var x = double.MinNative(values[k], AlmostOne);
                long bin = firstBins[double.ConvertToIntegerNative<long>(double.MaxNative(x, 0) * Cells) & (Cells - 1)];
                while (edges[bin] < x)
                    bin++;
                bins[k] = (byte)bin;
                factors[k] *= ofBins[bin];
            }
        }
    }

    /// <summary>As <see cref="ImportanceMap.Refined"/>, but with bins whose widths change only step by step.</summary>
    /// <remarks>
    /// Otherwise one wide bin would hold all that a cut rejects, and a sliver of what it selects. Points would miss
    /// that sliver, and no error would show it.
    /// </remarks>
    public CoordinateMap Refined(double[] squares)
    {
        var refined = map.Refined(squares);
        var widths = new List<double>();
        for (var bin = 0; bin < Bins; bin++)
            widths.Add(refined.Jacobian(bin) / Bins);

        // Once from either end.
        for (var pass = 0; pass < 2; pass++)
        {
            SplitSuddenlyWide(widths);
            widths.Reverse();
        }

        return new(WithEqualShares(widths));
    }

    /// <summary>Cuts growing pieces off each stretch that is far wider than the one before it.</summary>
    private static void SplitSuddenlyWide(List<double> widths)
    {
        for (var i = 1; i < widths.Count; i++)
        {
            var piece = GrowthOfBins * widths[i - 1];
            if (piece > 0 && widths[i] > 2 * piece)
            {
                widths[i] -= piece;
                widths.Insert(i, piece);
            }
        }
    }

    /// <summary>The map that gives each of some stretches about the same share of the points.</summary>
    private static ImportanceMap WithEqualShares(List<double> widths)
    {
        var ends = new double[widths.Count + 1];
        for (var i = 0; i < widths.Count; i++)
            ends[i + 1] = ends[i] + widths[i];
        var ofStretches = new ImportanceMap(ends);

        var edges = new double[Bins + 1];
        for (var bin = 1; bin < Bins; bin++)
            edges[bin] = ofStretches.At((double)bin / Bins).X;
        edges[Bins] = 1;
        return new(edges);
    }
}
