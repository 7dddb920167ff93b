using OptObs.LinearAlgebra;

namespace OptObs.Integration;

/// <summary>Several functions of phase space that are integrated together.</summary>
/// <param name="Rows">How many functions.</param>
/// <param name="Cost">About how many operations one point takes.</param>
/// <param name="Evaluate">Writes one row for each function. Must be thread-safe, and not keep the block.</param>
internal sealed record Integrand(int Rows, long Cost, Action<Block, Span<double>> Evaluate)
{
    /// <summary>Whether cubature may stop short of its usual target, at an error that needs no warning.</summary>
    public bool IsCostly { get; init; }

    /// <summary>The rows on a block, in a new array.</summary>
    public double[] On(Block block)
    {
        var values = GC.AllocateUninitializedArray<double>(Rows * block.Count);
        Evaluate(block, values);
        return values;
    }

    /// <summary>The same in memory from a pool.</summary>
    public Scratch Lend(Block block)
    {
        var values = new Scratch(Rows * block.Count);
        Evaluate(block, values.Span);
        return values;
    }
}
