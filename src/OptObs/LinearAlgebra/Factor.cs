namespace OptObs.LinearAlgebra;

/// <summary>A symmetric matrix RᵀR, held as its square root R: entry (i, j) is column i dot column j.</summary>
/// <remarks>
/// Information and the paper's M are summed in this form. It keeps twice the digits of the matrix itself, which is what
/// tells a flat direction from a poorly measured one, and its height is the rank, however many terms there are.
/// </remarks>
internal sealed class Factor(double[][] columns)
{
    /// <summary>The columns of R.</summary>
    public double[][] Columns { get; } = columns;

    public int Height => Columns.Length == 0 ? 0 : Columns[0].Length;

    public double this[int i, int j] => Vectors.Dot(Columns[i], Columns[j]);

    /// <summary>The matrix Σ_k scale_k² u_ik u_jk over points k, from a row of values u_i for each i.</summary>
    public static Factor FromRows(ReadOnlySpan<double> rows, ReadOnlySpan<double> scales)
    {
        var points = scales.Length;
        var count = rows.Length / points;
        using var columns = new Scratch(count * points);
        for (var i = 0; i < count; i++)
        {
            var column = columns.Span.Slice(i * points, points);
            var row = rows.Slice(i * points, points);
            for (var k = 0; k < points; k++)
                column[k] = scales[k] * row[k];
        }

        return new(GramSchmidt.Compress(columns.Span, count));
    }

    /// <summary>The diagonal matrix of the squares of these numbers.</summary>
    public static Factor Diagonal(IReadOnlyList<double> roots)
    {
        var columns = new double[roots.Count][];
        for (var i = 0; i < columns.Length; i++)
            columns[i] = Vectors.Unit(roots.Count, i, roots[i]);
        return new(columns);
    }

    /// <summary>The sum of the matrices.</summary>
    public static Factor Sum(IEnumerable<Factor> factors) => factors.Aggregate(Add);

    /// <summary>The sum of two matrices.</summary>
    public static Factor Add(Factor a, Factor b)
    {
        var count = Math.Min(a.Columns.Length, b.Columns.Length);
        var height = a.Height + b.Height;
        using var stacked = new Scratch(count * height);
        for (var i = 0; i < count; i++)
        {
            a.Columns[i].CopyTo(stacked.Span[(i * height)..]);
            b.Columns[i].CopyTo(stacked.Span[(i * height + a.Height)..]);
        }

        return new(GramSchmidt.Compress(stacked.Span, count));
    }

    /// <summary>New columns, with one root on top of the other. They are a root of the sum of the matrices.</summary>
    public static double[][] Stacked(Factor top, Factor bottom) =>
        [.. top.Columns.Zip(bottom.Columns, (upper, lower) => (double[])[.. upper, .. lower])];

    /// <summary>The matrix times a number.</summary>
    public Factor Times(double scale)
    {
        var scaled = new double[Columns.Length][];
        for (var i = 0; i < scaled.Length; i++)
            scaled[i] = Vectors.Scaled(Columns[i], Math.Sqrt(scale));
        return new(scaled);
    }

    /// <summary>The matrix with some rows and columns set to zero.</summary>
    public Factor Without(Func<int, bool> drop) =>
        new([.. Columns.Select((column, i) => drop(i) ? new double[Height] : column)]);

    /// <summary>The quadratic form v·RᵀR v.</summary>
    public double QuadraticForm(ReadOnlySpan<double> vector)
    {
        var image = Image(vector);
        return Vectors.Dot(image, image);
    }

    /// <summary>R v: the columns mixed in the proportions of a vector.</summary>
    public double[] Image(ReadOnlySpan<double> vector)
    {
        var image = new double[Height];
        for (var i = 0; i < vector.Length; i++)
            Vectors.AddTo(image, vector[i], Columns[i]);
        return image;
    }

    /// <summary>The Schur complement: the matrix of the first few parameters when the others float.</summary>
    public Factor Profiled(int kept)
    {
        var rest = Array.ConvertAll(Columns, column => column.ToArray());
        for (var j = rest.Length - 1; j >= kept; j--)
        {
            var floating = rest[j];
            var square = Vectors.Dot(floating, floating);
            var isIndependent = square > GramSchmidt.NegligibleSquare * this[j, j];
            if (!isIndependent)
                continue;
            for (var i = 0; i < j; i++)
                Vectors.AddTo(rest[i], -Vectors.Dot(rest[i], floating) / square, floating);
        }

        return new(kept == rest.Length ? rest : rest[..kept]);
    }
}
