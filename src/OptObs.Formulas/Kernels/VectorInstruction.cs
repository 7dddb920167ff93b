using OptObs.Formulas.Algebra;

namespace OptObs.Formulas.Kernels;

/// <summary>How the vector stage runs an instruction.</summary>
internal enum VectorForm : byte
{
    /// <summary>± A B ± C. With <see cref="FixedRegisters"/>, that is also any sum, product or negation.</summary>
    /// <remarks>
    /// One form serves them all because the processor cannot foresee which of several comes next. A wrong guess costs
    /// more than twice the arithmetic.
    /// </remarks>
    MultiplyAdd,

    /// <summary>From the variable A.</summary>
    Load,

    /// <summary>The register A to the output row Target.</summary>
    Store,

    /// <summary>The instruction's Op, on A and B.</summary>
    Other,
}

/// <summary>The first registers, which hold the same numbers in every kernel.</summary>
internal static class FixedRegisters
{
    public const byte PlusZero = 0;

    /// <summary>Adding it changes no number, not even the sign of a zero.</summary>
    public const byte MinusZero = 1;

    public const byte One = 2;

    public static ReadOnlySpan<double> Values => [0.0, -0.0, 1];
}

/// <summary>One operation on the registers A, B and C, whose result goes to the register Target.</summary>
internal readonly record struct VectorInstruction(VectorForm Form, Op Op, int Target, int A, int B = 0, int C = 0)
{
    /// <summary>The register whose zero has the sign in front of A B.</summary>
    public byte SignOfProduct { get; init; }

    /// <summary>The same for C.</summary>
    public byte SignOfAddend { get; init; }
}
