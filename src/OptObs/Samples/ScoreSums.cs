using OptObs.Densities;
using OptObs.Integration;
using OptObs.LinearAlgebra;

namespace OptObs.Samples;

/// <summary>One block's part of the sums over ratios u_i / n. Rows are the density n and then the u_i.</summary>
/// <remarks>With the derivatives of n as the u_i, the ratios are the optimal observables, or scores.</remarks>
internal static class ScoreSums
{
    /// <summary>About how many operations it takes to fold one row at one point into a matrix.</summary>
    public const long CostOfRow = 100;

    /// <summary>The density at a point, then some further rows.</summary>
    public static Integrand RateAnd(Density density, double[] p, Integrand further)
    {
        void Evaluate(Block block, Span<double> rows)
        {
            density.Rate(block, p, rows[..block.Count]);
            further.Evaluate(block, rows[block.Count..]);
        }

        return new(1 + further.Rows, density.Cost + further.Cost, Evaluate);
    }

    /// <summary>The functions f_i of an expansion.</summary>
    public static Integrand FunctionsOf(Expansion expansion) =>
        new(expansion.Terms, 4 * expansion.Terms, expansion.Functions);

    /// <summary>L Σ w u_i u_j / n: the information, or the paper's matrix M.</summary>
    public static SignedFactor Products(Block block, ReadOnlySpan<double> rows, double luminosity)
    {
        using var scales = new Scratch(block.Count);
        for (var k = 0; k < block.Count; k++)
            scales.Span[k] = rows[k] > Sample.Empty ? Math.Sqrt(luminosity) / Math.Sqrt(rows[k]) : 0;
        return SignedFactor.FromRows(rows[block.Count..], block.Weights, scales.Span);
    }

    /// <summary>L Σ w n (u_i / n)⁴.</summary>
    public static double[] FourthMoments(Block block, ReadOnlySpan<double> rows, double luminosity)
    {
        var sums = new double[rows.Length / block.Count - 1];
        for (var i = 0; i < sums.Length; i++)
        {
            for (var k = 0; k < block.Count; k++)
            {
                var score = rows[k] > Sample.Empty ? rows[(i + 1) * block.Count + k] / rows[k] : 0;
                sums[i] += luminosity * block.Weights[k] * rows[k] * score * score * score * score;
            }
        }

        return sums;
    }

    /// <summary>The root of Σ ∂_i N ∂_j N / N over bins, from the integral of each row in each bin.</summary>
    public static Factor OfBins(double[] sums, int bins, double luminosity)
    {
        double Scaled(double change, int bin) =>
            sums[bin] > Sample.Empty ? change * Math.Sqrt(luminosity) / Math.Sqrt(sums[bin]) : 0;

        return new([.. sums.Chunk(bins).Skip(1).Select(changes => changes.Select(Scaled).ToArray())]);
    }
}
