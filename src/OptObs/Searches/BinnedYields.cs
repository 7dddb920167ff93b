using OptObs.Integration;
using OptObs.LinearAlgebra;

namespace OptObs.Searches;

/// <summary>The histograms of a run's sources.</summary>
/// <remarks>
/// A source's bin is n₀ Π (1 + δν ∂n/n₀), with a factor for each nuisance. That is exact for the luminosity, the
/// efficiency and the sizes of backgrounds, and the first order for anything that changes a shape.
/// </remarks>
/// <param name="sources">
/// Each source's histogram at the seed, with its slopes, as the rows of <see cref="Cells"/>.
/// </param>
/// <param name="bins">How many bins there are.</param>
/// <param name="seed">Of the nuisances.</param>
internal sealed class BinnedYields(Resampled<double[][]> sources, int bins, double[] seed) : Yields
{
    public override List<Cells> AtSeed => field ??= At(seed);

    /// <summary>The numbers of the signal, or of the background: a row of rates, and a row for each slope.</summary>
    private int PartLength => (1 + seed.Length) * bins;

    /// <summary>Two counts from each source's total, since here the signal is never taken for a background.</summary>
    public static BinnedYields OfDistinctTotals(IEnumerable<Resampled<double[]>> totals, double[] seed)
    {
        static double[] InOwnBins(double[] rows) =>
            [.. rows.SelectMany((total, row) => row < rows.Length / 2 ? [total, 0] : new[] { 0, total })];

        return new(Resampled.Join([.. totals.Select(each => each.Select(InOwnBins))]), bins: 2, seed);
    }

    public override Yields Counted() => Merged([0..bins]);

    /// <summary>With each range of bins as one.</summary>
    public BinnedYields Merged(List<Range> ranges)
    {
        double[] MergedRows(double[] rows) =>
            [.. rows.Chunk(bins).SelectMany(row => ranges.Select(range => row[range].Sum()))];

        return new(sources.Select(each => Array.ConvertAll(each, MergedRows)), ranges.Count, seed);
    }

    public override List<Cells> At(double[] nuisances) => [CellsOf(sources.Value, nuisances)];

    public override Noise NoiseOf(LikelihoodRatio test, double[] nuisances) =>
        sources.NoiseOf(each => test.Sum(CellsOf(each, seed), CellsOf(each, nuisances)))
        ?? Noise.Independent(double.NaN);

    private Cells CellsOf(double[][] histograms, double[] nuisances)
    {
        double[] shifts = [.. nuisances];
        Vectors.AddTo(shifts, -1, seed);
        var rows = new double[2 * PartLength];
        foreach (var histogram in histograms)
        {
            for (var bin = 0; bin < bins; bin++)
            {
                AddBin(histogram.AsSpan(bin), shifts, rows.AsSpan(bin));
                AddBin(histogram.AsSpan(PartLength + bin), shifts, rows.AsSpan(PartLength + bin));
            }
        }

        return new([.. Enumerable.Repeat(1.0, bins)], rows);
    }

    /// <summary>Adds one bin's rate and slopes, which lie a row's length apart. No factor falls below zero.</summary>
    private void AddBin(ReadOnlySpan<double> atSeed, double[] shifts, Span<double> sums)
    {
        if (atSeed[0] == 0)
            return;
        var rate = atSeed[0];
        for (var j = 0; j < shifts.Length; j++)
            rate *= Math.Max(0, 1 + shifts[j] * atSeed[(1 + j) * bins] / atSeed[0]);
        if (rate == 0)
            return;

        sums[0] += rate;
        for (var j = 0; j < shifts.Length; j++)
        {
            var relativeSlope = atSeed[(1 + j) * bins] / atSeed[0];
            sums[(1 + j) * bins] += rate * relativeSlope / (1 + shifts[j] * relativeSlope);
        }
    }
}
