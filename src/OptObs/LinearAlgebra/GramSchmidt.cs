namespace OptObs.LinearAlgebra;

/// <summary>Shortens long columns to the length of their rank, and keeps all their dot products.</summary>
/// <remarks>
/// This is the R of a QR decomposition, by the modified Gram-Schmidt method with pivoting: the columns of which most is
/// left become the next basis vectors. They are taken a panel at a time, so that each other column is fetched from
/// memory once a panel.
/// </remarks>
internal readonly ref struct GramSchmidt
{
    /// <summary>A column of whose squared length no more than this fraction is left depends on the others.</summary>
    public const double NegligibleSquare = 1e-13 * 1e-13;

    private const int PanelSize = 24;

    // Neighbouring columns tend to be alike, so pivots are sought with a stride. A prime one visits every column.
    private const int PrimeStride = 101;

    // What is noted about so many columns goes on the stack.
    private const int UsualCount = 32;

    [ThreadStatic]
    private static List<double>? componentsOfThread;

    private readonly Span<double> columns;
    private readonly int count;
    private readonly int length;
    private readonly Span<double> originalSquares;

    // For each column, the fraction of its squared length that the basis does not span yet.
    private readonly Span<double> fractionsLeft;

    // The columns that have become basis vectors, and how many of these each column has met.
    private readonly Span<int> basis;
    private readonly Span<int> met;

    // For each basis vector in turn, the component of every column along it.
    private readonly List<double> components;

    private GramSchmidt(Span<double> columns, Span<double> numbers, Span<int> indices, List<double> components)
    {
        this.columns = columns;
        this.components = components;
        count = numbers.Length / 2;
        length = columns.Length / count;
        originalSquares = numbers[..count];
        fractionsLeft = numbers[count..];
        basis = indices[..count];
        met = indices[count..];
    }

    private int Rank => components.Count / count;

    /// <summary>The components of the columns in an orthonormal basis.</summary>
    /// <param name="columns">One after the other. They are overwritten.</param>
    /// <param name="count">How many there are.</param>
    public static double[][] Compress(Span<double> columns, int count)
    {
        if (count == 0)
            return [];
        using var numbers = new Scratch(2 * count, stackalloc double[2 * UsualCount]);
        var indices = count <= UsualCount ? stackalloc int[2 * count] : new int[2 * count];
        var components = componentsOfThread ??= [];
        components.Clear();
        return new GramSchmidt(columns, numbers.Span, indices, components).Decompose();
    }

    private Span<double> Column(int i) => columns.Slice(i * length, length);

    private double[][] Decompose()
    {
        for (var i = 0; i < count; i++)
        {
            originalSquares[i] = Vectors.Dot(Column(i), Column(i));
            fractionsLeft[i] = originalSquares[i] > 0 ? 1 : 0;
            met[i] = 0;
        }

        for (var mostLeft = MostLeft(); mostLeft > 0; mostLeft = MostLeft())
        {
            AddPanel(mostLeft);
            for (var i = 0; i < count; i++)
                ProjectOutBasis(i);
        }

        var shortened = new double[count][];
        for (var i = 0; i < count; i++)
            shortened[i] = ComponentsOf(i);
        return shortened;
    }

    private double MostLeft()
    {
        var most = 0.0;
        foreach (var fraction in fractionsLeft)
            most = Math.Max(most, fraction);
        return most;
    }

    private double[] ComponentsOf(int i)
    {
        var column = new double[Rank];
        for (var b = 0; b < column.Length; b++)
            column[b] = components[b * count + i];
        return column;
    }

    // A pivot need not be the best one: it is enough that it is not much worse, which would cost digits.
    private void AddPanel(double mostLeft)
    {
        var worthTrying = mostLeft / 4;
        var goodEnough = mostLeft / 100;
        var stride = count % PrimeStride == 0 ? 1 : PrimeStride;
        var tried = 0;
        for (var k = 0; k < count && tried < PanelSize; k++)
        {
            var i = k * stride % count;
            if (fractionsLeft[i] < worthTrying)
                continue;
            tried++;
            ProjectOutBasis(i);
            if (fractionsLeft[i] >= goodEnough)
                AddToBasis(i);
        }
    }

    private void AddToBasis(int i)
    {
        var norm = Math.Sqrt(fractionsLeft[i] * originalSquares[i]);
        basis[Rank] = i;
        for (var column = 0; column < count; column++)
            components.Add(column == i ? norm : 0);

        // Nothing is left of the column, so it becomes the basis vector itself. Adding zero turns −0 into 0.
        var factor = 1 / norm;
        foreach (ref var entry in Column(i))
            entry = factor * entry + 0.0;
        fractionsLeft[i] = 0;
    }

    // Takes from a column its parts along the basis vectors that it has not met yet.
    private void ProjectOutBasis(int i)
    {
        if (fractionsLeft[i] == 0)
            return;

        var column = Column(i);
        var rank = Rank;
        for (var b = met[i]; b < rank; b++)
        {
            var vector = Column(basis[b]);
            var component = Vectors.Dot(vector, column);
            components[b * count + i] = component;
            Vectors.AddTo(column, -component, vector);
        }

        met[i] = rank;
        var fraction = Vectors.Dot(column, column) / originalSquares[i];
        fractionsLeft[i] = fraction > NegligibleSquare ? fraction : 0;
    }
}
