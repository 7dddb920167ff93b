using OptObs.LinearAlgebra;
using OptObs.Parallelism;

namespace OptObs.Integration;

/// <summary>The integral over one cell during an adaptive cubature, and what halving has done to its error.</summary>
internal sealed class CellIntegral(CubatureCell cell, CellIntegral? parent)
{
    // A halving that leaves this fraction of the error has stalled. Next to x^-a it leaves 2^(a − 1).
    private const double StalledFraction = 0.85;
    private const int MostStalls = 8;

    private readonly int parentRow = parent?.WorstRow ?? 0;
    private readonly int parentStalls = parent?.Stalls ?? 0;
    private readonly double parentError = parent?.Estimates[parent.WorstRow].Error ?? double.PositiveInfinity;

    // For each row, its error along each axis.
    private double[] axisErrors = [];
    private int worstAxis;

    public CubatureCell Cell { get; } = cell;

    /// <summary>One for each row of the integrand.</summary>
    public Estimate[] Estimates { get; private set; } = [];

    /// <summary>The row to whose relative error this cell adds most.</summary>
    public int WorstRow { get; private set; }

    /// <summary>The error of that row in this cell, over the row's size in all cells.</summary>
    public double RelativeError { get; private set; }

    /// <summary>Whether the cell is too narrow to halve.</summary>
    public bool IsFinest { get; private set; }

    /// <summary>Whether halving has failed to lower the error many times, as it does next to a divergence.</summary>
    public bool HasStalled => Stalls >= MostStalls;

    // Rises with each halving that failed to lower the error, and falls twice as fast with each that did.
    private int Stalls =>
        Estimates[parentRow].Error >= StalledFraction * parentError ? parentStalls + 1 : Math.Max(0, parentStalls - 2);

    private double Middle => (Cell.Low[worstAxis] + Cell.High[worstAxis]) / 2;

    /// <summary>Finds the estimates. Returns a failure if one is not finite.</summary>
    public Failure? Integrate(Integrand integrand)
    {
        var dimensions = Cell.Low.Length;
        using var spare = ThreadSpare<SpareBlocks>.Borrow();
        var block = spare.Item.For(dimensions);
        Cell.Fill(block, 0);
        using var scratch = new Scratch(integrand.Rows * block.Count);
        var values = scratch.Span;
        integrand.Evaluate(block, values);

        Estimates = new Estimate[integrand.Rows];
        axisErrors = new double[integrand.Rows * dimensions];
        for (var row = 0; row < integrand.Rows; row++)
        {
            var valuesOfRow = values.Slice(row * block.Count, block.Count);
            Estimates[row] = CubatureCell.Sum(block.Weights, valuesOfRow, AxisErrorsOf(row));
        }

        if (Array.TrueForAll(Estimates, estimate => double.IsFinite(estimate.Size)))
            return null;

        // If every value is finite, their sum has overflowed.
        return Failure.In(block, values) ?? new(FailureKind.Divergent, 0, Cell.Centre);
    }

    /// <summary>Finds the worst row, beside the totals over all cells, and the axis along which to halve.</summary>
    public void CompareWith(Estimate[] totals, IReadOnlyList<Variable> variables)
    {
        RelativeError = 0;
        for (var row = 0; row < totals.Length; row++)
        {
            if (Estimates[row].Error > RelativeError * totals[row].Size)
            {
                WorstRow = row;
                RelativeError = Estimates[row].Error / totals[row].Size;
            }
        }

        var errors = AxisErrorsOf(WorstRow);
        for (var axis = 0; axis < errors.Length; axis++)
        {
            if (errors[axis] > errors[worstAxis])
                worstAxis = axis;
        }

        IsFinest = CubatureCell.IsTooNarrow(Cell.Low[worstAxis], Middle, variables[worstAxis]);
    }

    public CellIntegral[] Halves()
    {
        var (lower, upper) = Cell.Split(worstAxis, Middle);
        return [new(lower, this), new(upper, this)];
    }

    private Span<double> AxisErrorsOf(int row) => axisErrors.AsSpan(row * Cell.Low.Length, Cell.Low.Length);

    /// <summary>Room for the points of one cell, in each number of variables.</summary>
    private sealed class SpareBlocks
    {
        private readonly Block?[] blocks = new Block?[Rule.MaxCubatureVariables + 1];

        public Block For(int dimensions) => blocks[dimensions] ??= new(dimensions, CubatureCell.PointsIn(dimensions));
    }
}
