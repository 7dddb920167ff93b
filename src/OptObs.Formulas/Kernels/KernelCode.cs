using System.Buffers;
using OptObs.Formulas.Algebra;

namespace OptObs.Formulas.Kernels;

/// <summary>Expressions compiled to three stages, so that an operation runs only when its inputs change.</summary>
/// <remarks>
/// The fixed stage runs once a forecast, the parameter stage once a call, and the vector stage over strips of points.
/// Emitting no IL keeps start-up short, and the cost of an operation the same in a formula of any length.
/// </remarks>
internal sealed class KernelCode
{
    /// <summary>Stands for the scalar slot of what depends on a variable, and so has none.</summary>
    public const int NoSlot = -1;

    private readonly double[] constants;
    private readonly Instruction[] fixedStage;

    public KernelCode(IReadOnlyList<Expr> outputs)
    {
        var nodes = Graph.Reachable(outputs);

        var scalar = ScalarCompiler.AssignSlots(nodes, outputs);
        constants = scalar.Constants();
        fixedStage = scalar.FixedStage();
        ParameterStage = scalar.ParameterStage();
        CarriedSlots = scalar.CarriedSlots;
        OutputSlots = [.. outputs.Select(scalar.SlotOf)];

        var vector = VectorCompiler.Compile(nodes, outputs);
        VectorStage = [.. vector.Code];
        Broadcasts = [.. vector.Scalars.Select(scalar.SlotOf)];
        Registers = vector.Registers;
        Variables = vector.Variables;
    }

    public Instruction[] ParameterStage { get; }

    public VectorInstruction[] VectorStage { get; }

    /// <summary>The scalar slots that the first registers hold.</summary>
    public int[] Broadcasts { get; }

    /// <summary>The scalar slot of each output, or <see cref="NoSlot"/>.</summary>
    public int[] OutputSlots { get; }

    /// <summary>How many leading slots carry fixed results into a call.</summary>
    public int CarriedSlots { get; }

    /// <summary>How many registers the vector stage needs.</summary>
    public int Registers { get; }

    /// <summary>How many rows of variables the vector stage needs.</summary>
    public int Variables { get; }

    /// <summary>Runs the fixed stage.</summary>
    /// <param name="fixedValues">The values of the fixed symbols, by their index.</param>
    /// <param name="lanes">2, 4 or 8; by default the best for this processor.</param>
    public Kernel Bind(ReadOnlySpan<double> fixedValues, int? lanes = null)
    {
        var slots = RunFixedStage(fixedValues);
        var carried = slots[..CarriedSlots];
        ArrayPool<double>.Shared.Return(slots);
        return new(this, carried, lanes ?? Kernels.VectorStage.BestLanes);
    }

    /// <summary>The same for a kernel that is needed only for a moment.</summary>
    public KernelLoan Lend(scoped ReadOnlySpan<double> fixedValues)
    {
        var slots = RunFixedStage(fixedValues);
        return new(new(this, slots, Kernels.VectorStage.BestLanes), slots);
    }

    private double[] RunFixedStage(ReadOnlySpan<double> fixedValues)
    {
        var slots = ArrayPool<double>.Shared.Rent(constants.Length);
        constants.CopyTo(slots, 0);
        ScalarStage.Run(fixedStage, slots, fixedValues);
        return slots;
    }
}
