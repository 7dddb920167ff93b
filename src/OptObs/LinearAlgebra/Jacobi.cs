namespace OptObs.LinearAlgebra;

/// <summary>The one-sided Jacobi singular value decomposition.</summary>
/// <remarks>
/// Unlike the usual bidiagonal method, it keeps small singular values accurate beside ones many orders larger.
/// </remarks>
internal static class Jacobi
{
    // Convergence is quadratic, and takes about ten.
    private const int MostSweeps = 60;
    private const double NegligibleCosine = 1e-15;

    // A column this much shorter than another, in the square, is what rounding has left of zero.
    private const double NegligibleRatio = 1e-200;

    /// <summary>Rotates the columns until they are orthogonal. Their lengths are then the singular values.</summary>
    /// <returns>The rotation: the right singular vector of each column.</returns>
    public static double[][] Orthogonalise(double[][] columns)
    {
        var vectors = new double[columns.Length][];
        for (var i = 0; i < vectors.Length; i++)
            vectors[i] = Vectors.Unit(columns.Length, i);

        var rotated = true;
        for (var sweep = 0; sweep < MostSweeps && rotated; sweep++)
            rotated = RotateEachPair(columns, vectors);
        return vectors;
    }

    // Returns whether any pair needed it.
    private static bool RotateEachPair(double[][] columns, double[][] vectors)
    {
        var rotated = false;
        for (var i = 0; i < columns.Length; i++)
        {
            for (var j = i + 1; j < columns.Length; j++)
            {
                if (TangentToOrthogonalise(columns[i], columns[j]) is not { } tan)
                    continue;
                Rotate(columns[i], columns[j], tan);
                Rotate(vectors[i], vectors[j], tan);
                rotated = true;
            }
        }

        return rotated;
    }

    // The smaller root of tan² + 2 ζ tan − 1 = 0, with ζ = cot 2θ. Null if the two are orthogonal already.
    private static double? TangentToOrthogonalise(double[] x, double[] y)
    {
        var xx = Vectors.Dot(x, x);
        var yy = Vectors.Dot(y, y);
        var xy = Vectors.Dot(x, y);
        var overlaps = Math.Abs(xy) > NegligibleCosine * Math.Sqrt(xx) * Math.Sqrt(yy);
        var oneIsZero = Math.Min(xx, yy) < NegligibleRatio * Math.Max(xx, yy);
        if (!overlaps || oneIsZero)
            return null;

        var zeta = (yy - xx) / (2 * xy);
        return Math.CopySign(1, zeta) / (Math.Abs(zeta) + double.Hypot(1, zeta));
    }

    private static void Rotate(double[] x, double[] y, double tan)
    {
        var cos = 1 / Math.Sqrt(1 + tan * tan);
        var sin = cos * tan;
        for (var k = 0; k < x.Length; k++)
            (x[k], y[k]) = (cos * x[k] - sin * y[k], sin * x[k] + cos * y[k]);
    }
}
