using System.Runtime.CompilerServices;
using OptObs.Events;
using OptObs.Integration;
using OptObs.Parallelism;
using OptObs.Physics.Amplitudes;

namespace OptObs.Physics.Simulation;

/// <summary>Weighted points of one group of subprocesses. The mean of the weights is the cross section in fb.</summary>
/// <param name="Momenta">Of the hard reaction in its own frame, one point after another.</param>
/// <param name="Laboratory">The same in the laboratory, with any radiated photons.</param>
/// <param name="Squares">The rows of the squared amplitudes that the sampler weighs by.</param>
/// <param name="Weights">Of each point, summed over the subprocesses.</param>
/// <param name="Chosen">A subprocess for each point, drawn by its share of the weight.</param>
/// <param name="Passed">How many cuts each point passes as that subprocess.</param>
/// <param name="Cuts">How many there are to pass.</param>
/// <param name="Observables">A row for each observable, filled for the points that pass every cut.</param>
internal sealed record Batch(
    FourMomentum[] Momenta,
    FourMomentum[] Laboratory,
    double[] Squares,
    double[] Weights,
    int[] Chosen,
    int[] Passed,
    int Cuts,
    double[] Observables
) : IDisposable
{
    /// <summary>The points in every batch.</summary>
    public const int Size = ScrambledNets.Points;

    /// <summary>For one point after another, its weight before the cuts and after each.</summary>
    /// <remarks>Null unless the selection weighs outcomes. A selected point's own weight has their chance.</remarks>
    public double[]? WeightsByCuts { get; init; }

    public double WeightBeforeCuts(int point) => WeightsByCuts?[point * (Cuts + 1)] ?? Weights[point];

    /// <summary>Gives a point its weight. The chances that a selection has left there multiply it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Weigh(int point, double weight)
    {
        if (WeightsByCuts is null)
        {
            Weights[point] = weight;
            return;
        }

        Weights[point] = weight == 0 ? 0 : weight * Weights[point];
        foreach (ref var chance in WeightsByCuts.AsSpan(point * (Cuts + 1), Cuts + 1))
            chance = weight == 0 ? 0 : weight * chance;
    }

    /// <summary>Divides a point's weights by the density that it was drawn with.</summary>
    public void Divide(int point, double density)
    {
        // Rounding can put a point on the edge of phase space. It has no weight.
        var isFinite = double.IsFinite(WeightBeforeCuts(point) / density);
        Weights[point] = isFinite ? Weights[point] / density : 0;
        if (WeightsByCuts is null)
            return;
        foreach (ref var weight in WeightsByCuts.AsSpan(point * (Cuts + 1), Cuts + 1))
            weight = isFinite ? weight / density : 0;
    }

    /// <summary>Lets this thread's next batch use its memory. Nothing may read it afterwards.</summary>
    /// <remarks>A batch that is kept needs no disposing.</remarks>
    public void Dispose() => SamplerMemory.OfThread.Recycle(this);

    /// <summary>A row's values at the selected points.</summary>
    public double[] Selected(double[] row) => [.. row.Where((_, k) => IsSelected(k))];

    /// <summary>Whether a point passes every cut and has a weight.</summary>
    public bool IsSelected(int point) => Passed[point] == Cuts && Weights[point] != 0;

    /// <summary>Of rows for each subprocess, the value of the one that was chosen for a point.</summary>
    public double OfChosen(double[] rows, int point) => rows[Chosen[point] * Size + point];

    /// <summary>A point's weight for each unit of |M|² of its subprocess: its share of phase space and flux.</summary>
    public double Measure(int point) => Weights[point] == 0 ? 0 : Weights[point] / OfChosen(Squares, point);

    /// <summary>The hard momenta of some points, one point after another.</summary>
    public FourMomentum[] MomentaOf(List<int> points, int particles)
    {
        var momenta = new FourMomentum[points.Count * particles];
        CopyMomenta(points, particles, momenta);
        return momenta;
    }

    /// <summary>The same in memory from a pool.</summary>
    public MomentaLoan LendMomentaOf(List<int> points, int particles)
    {
        var loan = new MomentaLoan(points.Count * particles);
        CopyMomenta(points, particles, loan.Momenta.Span);
        return loan;
    }

    public double Observable(int index, int point) => Observables[index * Size + point];

    /// <summary>The weights that the points have with other squared amplitudes.</summary>
    public double[] Reweighted(MomentumFunction amplitudes)
    {
        var squares = amplitudes(Momenta);
        var weights = new double[Size];
        for (var k = 0; k < Size; k++)
            weights[k] = Weights[k] == 0 ? 0 : Weights[k] * (OfChosen(squares, k) / OfChosen(Squares, k));
        return weights;
    }

    /// <summary>Refuses a selected point of negative weight.</summary>
    public Batch Positive()
    {
        for (var k = 0; k < Size; k++)
        {
            if (Weights[k] < 0 && Passed[k] == Cuts)
                throw NegativeCrossSection();
        }

        return this;
    }

    public static InputException NegativeCrossSection() =>
        new(
            "the limits on coupling orders leave a cross section that is negative somewhere",
            "Events and forecasts need a positive one: keep the squared terms, or use smaller coefficients."
        );

    /// <summary>One of some rows, drawn by the size of its value at a point.</summary>
    /// <returns>The row, and the sum of the sizes with that row's sign. Only interference is negative.</returns>
    public static (int Row, double Sum) Pick(double[] rows, int first, int count, int point, RandomStream random)
    {
        var sum = 0.0;
        for (var row = first; row < first + count; row++)
            sum += Math.Abs(rows[row * Size + point]);

        var left = count > 1 ? sum * random.NextDouble() : 0;
        var chosen = 0;
        for (; chosen < count - 1; chosen++)
        {
            left -= Math.Abs(rows[(first + chosen) * Size + point]);
            if (!(left > 0))
                break;
        }

        return (chosen, Math.CopySign(sum, rows[(first + chosen) * Size + point]));
    }

    private void CopyMomenta(List<int> points, int particles, Span<FourMomentum> copy)
    {
        for (var k = 0; k < points.Count; k++)
            Momenta.AsSpan(points[k] * particles, particles).CopyTo(copy[(k * particles)..]);
    }
}
