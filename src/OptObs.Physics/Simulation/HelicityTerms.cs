using OptObs.Events;

namespace OptObs.Physics.Simulation;

/// <summary>Draws batches as a sampler does, and keeps the terms of their |M|² by helicity. For one thread.</summary>
/// <remarks>That saves computing the amplitudes again for the points that become events.</remarks>
internal sealed class HelicityTerms(Sampler original, SquareWithTerms squares)
{
    private readonly double[] rows = new double[(1 + squares.Helicities.Count) * Batch.Size];

    public Sampler Sampler => field ??= original with { Target = squares.Target with { Squares = WriteAndKeep } };

    public List<int[]> Helicities => squares.Helicities;

    /// <summary>Of the last batch: a row for each set of helicities.</summary>
    public ReadOnlySpan<double> Rows => rows.AsSpan(Batch.Size);

    private void WriteAndKeep(ReadOnlyMemory<FourMomentum> momenta, Span<double> totals)
    {
        squares.Target.Squares(momenta, rows);
        rows.AsSpan(0, Batch.Size).CopyTo(totals);
    }
}
