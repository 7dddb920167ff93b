using OptObs.LinearAlgebra;

namespace OptObs.Statistics;

/// <summary>The covariance: the inverse of an information matrix, with its flat directions set apart.</summary>
/// <remarks>
/// Each parameter is first scaled by its own error, so nothing here depends on the parameters' units. The singular
/// value decomposition of the information's root then gives V = Σ v vᵀ / s², over the directions that are not flat.
/// </remarks>
internal sealed class InverseInformation
{
    // A flat direction, as a unit vector, involves the parameters in which it has at least this component.
    private const double Involved = 1e-6;

    // A correlation below this is rounding.
    private const double NegligibleCorrelation = 1e-13;

    // A pivot of the elimination is at least this fraction of its vector's largest component.
    private const double LeastPivot = 0.1;

    // The error of each parameter alone, or 1 if it has none. The directions below are in these units.
    private readonly double[] scales;
    private readonly List<MeasuredDirection> measured = [];
    private readonly List<double[]> flat = [];

    /// <summary>Inverts for the first <paramref name="count"/> parameters, with the others floating.</summary>
    public InverseInformation(Factor information, int count, double resolution)
    {
        scales = Array.ConvertAll(information.Columns[..count], ErrorAloneOrOne);
        SortDirections(information.Profiled(count), resolution);
    }

    /// <summary>Whether no flat direction involves the parameter.</summary>
    public bool Measures(int i)
    {
        foreach (var vector in flat)
        {
            if (!(Math.Abs(vector[i]) < Involved))
                return false;
        }

        return true;
    }

    public double? Error(int i) => Measures(i) ? Math.Sqrt(Entry(i, i)) : null;

    /// <summary>The error √(g·V g) of a combination g of the parameters; null if a flat direction changes it.</summary>
    public double? ErrorOf(double[] combination)
    {
        double[] scaled = [.. combination.Zip(scales, (weight, scale) => weight * scale)];
        var least = Involved * Vectors.Norm(scaled);
        if (flat.Exists(vector => Math.Abs(Vectors.Dot(vector, scaled)) >= least))
            return null;
        return Vectors.Norm([.. measured.Select(axis => Vectors.Dot(axis.Vector, scaled) / axis.Singular)]);
    }

    public double? Covariance(int i, int j) => Measures(i) && Measures(j) ? Entry(i, j) : null;

    public double? Correlation(int i, int j)
    {
        if (Covariance(i, j) / (Error(i) * Error(j)) is not { } correlation)
            return null;
        if (i == j)
            return 1;
        return Math.Abs(correlation) < NegligibleCorrelation ? 0 : correlation;
    }

    /// <summary>A row of V, without the flat directions. It has a meaning if the parameter is measured.</summary>
    public double[] Row(int i) => [.. Enumerable.Range(0, scales.Length).Select(j => Entry(i, j))];

    /// <summary>Each has as few parameters as Gaussian elimination leaves it, and a first component of 1.</summary>
    public List<double[]> FlatDirections()
    {
        if (flat.Count == 0)
            return [];

        var basis = flat.ConvertAll(vector => vector.ToArray());
        foreach (var vector in basis)
        {
            var largest = vector.Max(Math.Abs);
            var pivot = Array.FindLastIndex(vector, x => Math.Abs(x) > LeastPivot * largest);
            foreach (var other in basis.Where(other => other != vector))
                Vectors.AddTo(other, -other[pivot] / vector[pivot], vector);
        }

        return [.. basis.Select(AsProportions).OrderBy(direction => Array.IndexOf(direction, 1.0))];
    }

    /// <summary>The axes of the error ellipsoid, as unit vectors with their half-lengths, shortest first.</summary>
    public List<(double[] Direction, double Error)> PrincipalAxes()
    {
        // The axes depend on the units, so the root of the information is decomposed again, in the user's.
        double[] ColumnOfRoot(double scale, int i) => [.. measured.Select(d => d.Singular * d.Vector[i] / scale)];
        double[][] columns = [.. scales.Select(ColumnOfRoot)];
        var vectors = Jacobi.Orthogonalise(columns);

        // What is left of a flat direction is rounding, which may well exceed a true axis of much smaller scale.
        // So the true axes are those whose columns have cancelled least.
        double FractionLeft(int k)
        {
            var withoutCancellation = vectors[k].Select((x, i) => Math.Abs(x) / scales[i]).Sum();
            return Vectors.Norm(columns[k]) / withoutCancellation;
        }

        (double[] Direction, double Error) Axis(int k)
        {
            var signOfLargest = Math.Sign(vectors[k].MaxBy(Math.Abs));
            return (Vectors.Scaled(vectors[k], signOfLargest), 1 / Vectors.Norm(columns[k]));
        }

        var trueAxes = Enumerable.Range(0, columns.Length).OrderByDescending(FractionLeft).Take(measured.Count);
        return [.. trueAxes.Select(Axis).OrderBy(axis => axis.Error)];
    }

    private static double ErrorAloneOrOne(double[] column)
    {
        var norm = Vectors.Norm(column);
        return norm > 0 ? 1 / norm : 1;
    }

    // Into those that are measured and those that are flat.
    private void SortDirections(Factor information, double resolution)
    {
        var columns = new double[scales.Length][];
        for (var i = 0; i < columns.Length; i++)
            columns[i] = Vectors.Scaled(information.Columns[i], scales[i]);

        var vectors = Jacobi.Orthogonalise(columns);
        for (var k = 0; k < columns.Length; k++)
        {
            var singular = Vectors.Norm(columns[k]);
            if (singular > resolution)
                measured.Add(new(singular, vectors[k]));
            else
                flat.Add(vectors[k]);
        }
    }

    // A flat direction in the user's units, with a first component of 1.
    private double[] AsProportions(double[] vector)
    {
        var least = Involved * Vectors.Norm(vector);
        double[] direction = [.. vector.Select((x, i) => Math.Abs(x) < least ? 0 : x * scales[i])];
        return Vectors.Scaled(direction, 1 / direction.First(x => x != 0));
    }

    private double Entry(int i, int j)
    {
        var sum = 0.0;
        foreach (var (singular, vector) in measured)
            sum += vector[i] * vector[j] / (singular * singular);
        return sum * scales[i] * scales[j];
    }

    private readonly record struct MeasuredDirection(double Singular, double[] Vector);
}
