using System.Buffers;
using System.Runtime.CompilerServices;

namespace OptObs.Formulas.Kernels;

/// <summary>Compiled expressions with their fixed values filled in. Immutable, so threads can share one.</summary>
/// <param name="code">The expressions.</param>
/// <param name="carried">Begins with the results of the fixed stage that the later stages read.</param>
/// <param name="lanes">How many numbers a SIMD vector holds.</param>
[SkipLocalsInit]
internal sealed class Kernel(KernelCode code, double[] carried, int lanes)
{
    /// <summary>Up to 8 kB of slots go on the stack; more are borrowed from a pool.</summary>
    private const int MaxSlotsOnStack = 1024;

    public KernelCode Code => code;

    /// <summary>All that it takes from its fixed values. Kernels of one code that agree in these are equal.</summary>
    public ReadOnlySpan<double> Carried => carried.AsSpan(0, code.CarriedSlots);

    /// <summary>The number of operations at each point.</summary>
    public int CostPerPoint => code.VectorStage.Length;

    /// <summary>Evaluates outputs that depend on no variable.</summary>
    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> outputs) =>
        Evaluate(parameters, variables: default, count: 1, outputs);

    /// <summary>Evaluates at <paramref name="count"/> points. Variables and outputs are rows of that length.</summary>
    public void Evaluate(
        ReadOnlySpan<double> parameters,
        ReadOnlySpan<double> variables,
        int count,
        Span<double> outputs
    )
    {
        var slotCount = code.CarriedSlots + code.ParameterStage.Length;
        var borrowed = slotCount > MaxSlotsOnStack ? ArrayPool<double>.Shared.Rent(slotCount) : null;
        Span<double> slots = borrowed is null ? stackalloc double[slotCount] : borrowed;
        Carried.CopyTo(slots);

        ScalarStage.Run(code.ParameterStage, slots, parameters);
        FillScalarOutputs(slots, count, outputs);
        if (code.VectorStage.Length > 0)
            VectorStage.Run(code, lanes, slots, variables, count, outputs);

        if (borrowed is not null)
            ArrayPool<double>.Shared.Return(borrowed);
    }

    /// <summary>An output that depends on no variable has the same value at every point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FillScalarOutputs(ReadOnlySpan<double> slots, int count, Span<double> outputs)
    {
        var outputSlots = code.OutputSlots;
        for (var row = 0; row < outputSlots.Length; row++)
        {
            var slot = outputSlots[row];
            if (slot == KernelCode.NoSlot)
                continue;
            if (count == 1)
                outputs[row] = slots[slot];
            else
                outputs.Slice(row * count, count).Fill(slots[slot]);
        }
    }
}
