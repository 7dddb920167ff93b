using OptObs.Parallelism;

namespace OptObs.Integration;

/// <summary>Adaptive Gauss-Kronrod cubature in up to three variables.</summary>
/// <remarks>The cells with the largest errors are halved until every row of the integrand is accurate.</remarks>
internal sealed class Cubature : Rule
{
    private const int BlockPoints = 1024;
    private const int MostKeptBlocks = 32;

    // Bounds the memory that the cells' estimates take, for an integrand of many rows.
    private const int MostStoredNumbers = 10_000_000;

    // Relative errors: above the first a result is of no use, and above the second it may hide a divergence.
    private const double UselessError = 1e-2;
    private const double SuspiciousError = 1e-4;

    // A round halves the cells whose error is at least this fraction of the largest.
    private const double HalvedFraction = 1.0 / 8;

    // Cells whose error is below this fraction of that of a cell which cannot be halved are not worth halving.
    private const double FutileFraction = 1e-3;

    // The last cell before a pole at 0 is nearer to it than this, and is reported as being at 0.
    private const double NearlyZero = 1e-50;

    // By the number of variables: the relative error aimed at, and how many cells may be added to reach it.
    private static readonly double[] TargetErrors = [0, 1e-9, 1e-7, 1e-6];
    private static readonly int[] MostNewCells = [1, 6000, 8000, 1200];

    // The integrals of a forecast, and mostly those of a whole scan, begin on the same ranges.
    [ThreadStatic]
    private static Cubature? lastCoarsest;

    private readonly IReadOnlyList<Variable> variables;
    private readonly List<CubatureCell> cells;

    // A forecast visits its rule a dozen times, so a small one keeps its points.
    private Block?[]? keptBlocks;

    private Cubature(IReadOnlyList<Variable> variables, List<CubatureCell> cells)
    {
        this.variables = variables;
        this.cells = cells;
    }

    public override int Blocks => (cells.Count + CellsInBlock - 1) / CellsInBlock;

    public override long Points => (long)cells.Count * CellPoints;

    public override int Replicas => 1;

    public override string Method => variables.Count == 0 ? "none" : "adaptive Gauss-Kronrod";

    public override double AcceptedError => variables.Count == 1 ? 1e-6 : 1e-4;

    private int CellPoints => CubatureCell.PointsIn(variables.Count);

    private int CellsInBlock => Math.Max(1, BlockPoints / CellPoints);

    /// <summary>The coarsest rule: a single variable is cut in four, and each of several in two.</summary>
    public static Cubature Coarsest(IReadOnlyList<Variable> variables)
    {
        if (lastCoarsest is null || !lastCoarsest.variables.SequenceEqual(variables))
            lastCoarsest = new([.. variables], FirstCells(variables));
        return lastCoarsest;
    }

    public override Block GetBlock(int index)
    {
        if (Blocks > MostKeptBlocks)
            return MakeBlock(index);
        var kept = keptBlocks ??= new Block?[Blocks];
        return kept[index] ??= MakeBlock(index);
    }

    public override Rule CutAt(IReadOnlyList<Landmark> landmarks) => new Cubature(variables, CellsCutAt(landmarks));

    public override Integral Extend(Integrand integrand, IReadOnlyList<Landmark> landmarks, Workers workers)
    {
        var fresh = CellsCutAt(landmarks).ConvertAll(cell => new CellIntegral(cell, parent: null));
        var mostCells = fresh.Count + NewCellsAllowed(integrand);
        var target = integrand.IsCostly ? AcceptedError / 2 : TargetErrors[variables.Count];
        var parts = new List<CellIntegral>(fresh.Count);
        while (true)
        {
            var failure = IntegrateEach(fresh, integrand, workers);
            parts.AddRange(fresh);
            var totals = Totals(parts, integrand.Rows);
            if (failure is not null || AreWithin(target, totals))
                return new(RuleOf(parts), totals, failure);

            foreach (var part in parts)
                part.CompareWith(totals, variables);
            var worst = parts.MaxBy(part => part.RelativeError)!;
            var chosen = WorthHalving(parts, worst, target, mostCells);
            if (chosen.Count == 0)
                return new(RuleOf(parts), totals, Diagnose(worst, totals));

            parts.RemoveAll(chosen.ToHashSet().Contains);
            fresh = [.. chosen.SelectMany(part => part.Halves())];
        }
    }

    private static List<CubatureCell> FirstCells(IReadOnlyList<Variable> variables)
    {
        var whole = new CubatureCell(new double[variables.Count], new double[variables.Count]);
        for (var axis = 0; axis < variables.Count; axis++)
        {
            whole.Low[axis] = variables[axis].Min;
            whole.High[axis] = variables[axis].Max;
        }

        List<double> fractions = variables.Count == 1 ? [0.25, 0.5, 0.75] : [0.5];
        List<CubatureCell> cells = [whole];
        for (var axis = 0; axis < variables.Count; axis++)
            cells = CutAlong(axis, fractions.ConvertAll(variables[axis].At), cells, variables);
        return cells;
    }

    // The cuts are in rising order. Each splits the cells that it passes through.
    private static List<CubatureCell> CutAlong(
        int axis,
        List<double> cuts,
        List<CubatureCell> cells,
        IReadOnlyList<Variable> variables
    )
    {
        var mostParts = cells.Count + 8 * MostNewCells[variables.Count];
        var parts = new List<CubatureCell>();
        foreach (var cell in cells)
        {
            var rest = cell;
            foreach (var cut in cuts)
            {
                if (!rest.CanSplit(axis, cut, variables[axis]))
                    continue;
                var (lower, upper) = rest.Split(axis, cut);
                parts.Add(lower);
                rest = upper;
            }

            parts.Add(rest);
            if (parts.Count > mostParts)
            {
                throw new InputException(
                    "the cross section has too many narrow features or bins to integrate",
                    "Narrow the ranges, or use fewer variables or bins."
                );
            }
        }

        return parts;
    }

    private static Estimate[] Totals(List<CellIntegral> parts, int rows)
    {
        var totals = new Estimate[rows];
        foreach (var part in parts)
        {
            for (var row = 0; row < rows; row++)
            {
                var sum = totals[row];
                var term = part.Estimates[row];
                totals[row] = new(sum.Value + term.Value, sum.Error + term.Error, sum.Size + term.Size);
            }
        }

        return totals;
    }

    private static bool AreWithin(double target, Estimate[] totals)
    {
        foreach (var total in totals)
        {
            if (!(total.RelativeError <= target))
                return false;
        }

        return true;
    }

    // The cells to halve next, worst first. None if that would no longer help.
    private static List<CellIntegral> WorthHalving(
        List<CellIntegral> parts,
        CellIntegral worst,
        double target,
        int mostCells
    )
    {
        var room = mostCells - parts.Count;
        if (room <= 0 || (worst.IsFinest && worst.HasStalled))
            return [];

        var divisible = parts.FindAll(part => !part.IsFinest);
        var largest = divisible.Count == 0 ? 0 : divisible.Max(part => part.RelativeError);
        if (largest < Math.Max(FutileFraction * worst.RelativeError, target / parts.Count))
            return [];

        var large = divisible.Where(part => part.RelativeError >= HalvedFraction * largest);
        return [.. large.OrderByDescending(part => part.RelativeError).Take(room)];
    }

    // Why the target was missed; null if the result will do all the same.
    // Halving a cell next to an integrable pole lowers its error; next to a divergence it does not.
    private static Failure? Diagnose(CellIntegral worst, Estimate[] totals)
    {
        var error = totals[worst.WorstRow].RelativeError;
        bool[] signsOfDivergence = [worst.IsFinest, worst.HasStalled, error > SuspiciousError];
        if (signsOfDivergence.Count(isSeen => isSeen) >= 2)
        {
            var pole = Array.ConvertAll(worst.Cell.Centre, x => Math.Abs(x) < NearlyZero ? 0 : x);
            return new(FailureKind.Divergent, worst.WorstRow, pole);
        }

        return error > UselessError ? new(FailureKind.Unresolved, worst.WorstRow, worst.Cell.Centre) : null;
    }

    private Block MakeBlock(int index)
    {
        var first = index * CellsInBlock;
        var count = Math.Min(CellsInBlock, cells.Count - first);
        var block = new Block(variables.Count, count * CellPoints);
        for (var i = 0; i < count; i++)
            cells[first + i].Fill(block, i * CellPoints);
        return block;
    }

    private int NewCellsAllowed(Integrand integrand)
    {
        // For each row: a value, an error, a size, and an error along each axis.
        var numbersPerCell = integrand.Rows * (3 + variables.Count);
        return Math.Min(MostNewCells[variables.Count], MostStoredNumbers / numbersPerCell);
    }

    // Returns the first failure, if there is any.
    private Failure? IntegrateEach(List<CellIntegral> parts, Integrand integrand, Workers workers)
    {
        var costPerCell = CellPoints * (integrand.Cost + 4 * integrand.Rows);
        var failures = workers.Map(parts.Count, costPerCell, i => parts[i].Integrate(integrand));
        return Array.Find(failures, failure => failure is not null);
    }

    private Cubature RuleOf(List<CellIntegral> parts) =>
        parts.Count == cells.Count ? this : new(variables, parts.ConvertAll(part => part.Cell));

    private List<CubatureCell> CellsCutAt(IReadOnlyList<Landmark> landmarks)
    {
        if (landmarks.Count == 0)
            return cells;

        var parts = cells;
        for (var axis = 0; axis < variables.Count; axis++)
            parts = CutAlong(axis, Landmark.Cuts(landmarks, axis, variables[axis]), parts, variables);
        return parts;
    }
}
