using OptObs.LinearAlgebra;

namespace OptObs.Integration;

/// <summary>The Monte Carlo error of a number, in a form that adds up rightly where runs share their points.</summary>
/// <remarks>
/// A replica that comes out high in one such run mostly does so in the others. So their deviations add replica by
/// replica, before they are squared. Where the runs are independent, that gives the sum in quadrature on average.
/// </remarks>
/// <param name="Own">The part of the error that no other run has.</param>
/// <param name="Deviations">Of each replica. The squares of these and of the own part add up to the variance.</param>
internal sealed record Noise(double Own, double[] Deviations)
{
    public static readonly Noise None = Independent(0);

    public double Error => double.Hypot(Own, Vectors.Norm(Deviations));

    public static Noise Independent(double error) => new(error, []);

    /// <summary>Of the sum of independent parts of one run. Runs that share points must list them alike.</summary>
    public static Noise OfParts(IReadOnlyList<Noise> parts) =>
        new(InQuadrature(parts), [.. parts.SelectMany(part => part.Deviations)]);

    /// <summary>Of a sum over runs, whether they share points or not.</summary>
    public static Noise OfRuns(IReadOnlyList<Noise> runs)
    {
        var deviations = new double[runs.Select(run => run.Deviations.Length).DefaultIfEmpty().Max()];
        foreach (var run in runs)
            Vectors.AddTo(deviations, 1, run.Deviations);
        return new(InQuadrature(runs), deviations);
    }

    /// <summary>Of the number times a factor.</summary>
    public Noise Times(double factor) => new(Math.Abs(factor) * Own, Vectors.Scaled(Deviations, factor));

    private static double InQuadrature(IReadOnlyList<Noise> terms) => Vectors.Norm([.. terms.Select(term => term.Own)]);
}
