using System.Runtime.CompilerServices;
using MathNet.Numerics;
using OptObs.Physics.Lanes;

namespace OptObs.Physics.Simulation;

/// <summary>The density w^(α−1) (1 − w)^(β−1) / B(α, β), as one of the logit t = ln[w / (1 − w)].</summary>
/// <remarks>In t it is w^α (1 − w)^β / B(α, β), which is smooth and has one peak for all α and β.</remarks>
internal sealed class BetaDistribution(double alpha, double beta)
{
    /// <summary>The table ends where the density has fallen by this power of e.</summary>
    private const double DepthOfTable = 36;

    /// <summary>A bin's width over that of the peak or, in the tails, over its distance from the peak.</summary>
    private const double RelativeWidthOfBin = 0.02;

    private readonly double logOfArea = SpecialFunctions.BetaLn(alpha, beta);

    /// <summary>Close to the density of t, and quick to draw from. A weight must make up for the difference.</summary>
    public BinnedDensity Table => field ??= Tabulate();

    /// <summary>1 − w.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T RestAt<T>(T logit)
        where T : unmanaged, IReals<T> => 1 / (1 + T.Exp(logit));

    /// <summary>The logarithm of the density of t. Its second argument is 1 − w.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T LogDensity<T>(T logit, T rest)
        where T : unmanaged, IReals<T> => alpha * logit + (alpha + beta) * T.Log(rest) - logOfArea;

    private double LogDensity(double logit) => LogDensity<OneReal>(logit, RestAt<OneReal>(logit)).Value;

    private BinnedDensity Tabulate()
    {
        var peak = Math.Log(alpha / beta);
        double[] edges = [.. EdgesBeside(peak, side: -1).Reverse(), peak, .. EdgesBeside(peak, side: 1)];
        var sizes = new double[edges.Length - 1];
        for (var bin = 0; bin < sizes.Length; bin++)
        {
            var middle = (edges[bin] + edges[bin + 1]) / 2;
            sizes[bin] = Math.Exp(LogDensity(middle)) * (edges[bin + 1] - edges[bin]);
        }

        return new(edges, sizes);
    }

    /// <summary>From the peak outwards.</summary>
    private IEnumerable<double> EdgesBeside(double peak, int side)
    {
        var widthOfPeak = Math.Min(1, Math.Sqrt(1 / alpha + 1 / beta));
        var lowest = LogDensity(peak) - DepthOfTable;
        var edge = peak;
        for (var bins = 1; LogDensity(edge) > lowest; bins++)
        {
            edge = peak + side * widthOfPeak * Math.Sinh(bins * RelativeWidthOfBin);
            yield return edge;
        }
    }
}
