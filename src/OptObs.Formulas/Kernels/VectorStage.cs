using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using OptObs.Formulas.Algebra;

namespace OptObs.Formulas.Kernels;

/// <summary>Runs the vector instructions of a kernel over strips of points.</summary>
/// <remarks>
/// A register holds one value for each point of a strip, in four SIMD vectors, so an instruction is decoded once for 8,
/// 16 or 32 points. Strips are short so that the thousands of live values of an amplitude stay in the cache.
/// </remarks>
[SkipLocalsInit]
internal static unsafe class VectorStage
{
    /// <summary>The most lanes that the processor runs at full speed.</summary>
    public static readonly int BestLanes = WidestLanes();

    private const int VectorsPerStrip = 4;
    private const int CacheLineBytes = 64;

    [ThreadStatic]
    private static double[]? registerMemory;

    /// <summary>Fills the rows of the outputs that depend on variables.</summary>
    /// <param name="code">What to run.</param>
    /// <param name="lanes">2, 4 or 8.</param>
    /// <param name="slots">The results of the scalar stages.</param>
    /// <param name="variables">A row for each variable.</param>
    /// <param name="count">The number of points, which is the length of each row.</param>
    /// <param name="outputs">A row for each output.</param>
    public static void Run(
        KernelCode code,
        int lanes,
        ReadOnlySpan<double> slots,
        ReadOnlySpan<double> variables,
        int count,
        Span<double> outputs
    )
    {
        // Nothing below checks its bounds.
        ArgumentOutOfRangeException.ThrowIfLessThan(outputs.Length, code.OutputSlots.Length * count);
        ArgumentOutOfRangeException.ThrowIfLessThan(variables.Length, code.Variables * count);

        var stripLength = VectorsPerStrip * lanes;
        fixed (double* memory = MemoryFor(code.Registers * stripLength))
        fixed (double* input = variables)
        fixed (double* output = outputs)
        {
            var registers = AlignedToCacheLine(memory);
            var filled = new Span<double>(registers, code.Registers * stripLength);
            var fixedValues = FixedRegisters.Values;
            for (var k = 0; k < fixedValues.Length; k++)
                filled.Slice(k * stripLength, stripLength).Fill(fixedValues[k]);
            for (var k = 0; k < code.Broadcasts.Length; k++)
                filled.Slice((fixedValues.Length + k) * stripLength, stripLength).Fill(slots[code.Broadcasts[k]]);

            for (var start = 0; start < count; start += stripLength)
            {
                var strip = new Strip(input + start, output + start, count, Math.Min(stripLength, count - start));
                if (lanes == 8)
                    RunStrip<Vector512<double>, Lanes512>(code.VectorStage, registers, in strip);
                else if (lanes == 4)
                    RunStrip<Vector256<double>, Lanes256>(code.VectorStage, registers, in strip);
                else
                    RunStrip<Vector128<double>, Lanes128>(code.VectorStage, registers, in strip);
            }
        }
    }

    private static int WidestLanes()
    {
        if (Avx512F.IsSupported)
            return 8;
        return Vector256.IsHardwareAccelerated ? 4 : 2;
    }

    /// <summary>This thread's memory, with room to align its start.</summary>
    private static double[] MemoryFor(int numbers)
    {
        var length = numbers + CacheLineBytes / sizeof(double);
        if (registerMemory is null || registerMemory.Length < length)
            registerMemory = new double[length];
        return registerMemory;
    }

    private static double* AlignedToCacheLine(double* address)
    {
        const nuint LowBits = CacheLineBytes - 1;
        return (double*)(((nuint)address + LowBits) & ~LowBits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StripLength<T>()
        where T : unmanaged => VectorsPerStrip * sizeof(T) / sizeof(double);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T* Register<T>(double* registers, int number)
        where T : unmanaged => (T*)(registers + (long)number * StripLength<T>());

    /// <summary>Runs every instruction for one strip.</summary>
    /// <remarks>The four vectors of a strip are written out, because the compiler would not unroll a loop.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RunStrip<T, TLanes>(VectorInstruction[] stage, double* registers, in Strip strip)
        where T : unmanaged
        where TLanes : struct, ILanes<T>
    {
        foreach (ref readonly var instruction in stage.AsSpan())
        {
            if (instruction.Form != VectorForm.MultiplyAdd)
            {
                RunRare<T, TLanes>(in instruction, registers, in strip);
                continue;
            }

            var result = Register<T>(registers, instruction.Target);
            var a = Register<T>(registers, instruction.A);
            var b = Register<T>(registers, instruction.B);
            var c = Register<T>(registers, instruction.C);
            var ofProduct = *Register<T>(registers, instruction.SignOfProduct);
            var ofAddend = *Register<T>(registers, instruction.SignOfAddend);
            result[0] = TLanes.MultiplyAdd(TLanes.WithSign(a[0], ofProduct), b[0], TLanes.WithSign(c[0], ofAddend));
            result[1] = TLanes.MultiplyAdd(TLanes.WithSign(a[1], ofProduct), b[1], TLanes.WithSign(c[1], ofAddend));
            result[2] = TLanes.MultiplyAdd(TLanes.WithSign(a[2], ofProduct), b[2], TLanes.WithSign(c[2], ofAddend));
            result[3] = TLanes.MultiplyAdd(TLanes.WithSign(a[3], ofProduct), b[3], TLanes.WithSign(c[3], ofAddend));
        }
    }

    /// <summary>The rarer instructions, kept out of the main loop so that it stays small.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void RunRare<T, TLanes>(in VectorInstruction instruction, double* registers, in Strip strip)
        where T : unmanaged
        where TLanes : struct, ILanes<T>
    {
        if (instruction.Form == VectorForm.Load)
        {
            var variable = strip.Input + (long)instruction.A * strip.RowLength;
            var register = (double*)Register<T>(registers, instruction.Target);
            Copy<T>(variable, register, strip.Points, paddedTo: StripLength<T>());
        }
        else if (instruction.Form == VectorForm.Store)
        {
            var register = (double*)Register<T>(registers, instruction.A);
            var output = strip.Output + (long)instruction.Target * strip.RowLength;
            Copy<T>(register, output, strip.Points, paddedTo: strip.Points);
        }
        else
        {
            var result = Register<T>(registers, instruction.Target);
            var a = Register<T>(registers, instruction.A);
            var b = Register<T>(registers, instruction.B);
            Apply<T, TLanes>(instruction.Op, result, a, b);
        }
    }

    /// <summary>A short strip is padded with its first point, so that the spare lanes hold ordinary numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy<T>(double* from, double* to, int points, int paddedTo)
        where T : unmanaged
    {
        if (points == StripLength<T>())
        {
            Unsafe.CopyBlockUnaligned(to, from, (uint)(VectorsPerStrip * sizeof(T)));
            return;
        }

        for (var k = 0; k < points; k++)
            to[k] = from[k];
        for (var k = points; k < paddedTo; k++)
            to[k] = from[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Apply<T, TLanes>(Op op, T* result, T* a, T* b)
        where T : unmanaged
        where TLanes : struct, ILanes<T>
    {
        if (op is Op.Exp or Op.Log or Op.Sin or Op.Cos)
        {
            var vectors = StripLength<T>() / Vector<double>.Count;
            Transcendental(op, (Vector<double>*)result, (Vector<double>*)a, vectors);
            return;
        }

        if (op is not (Op.Divide or Op.Gate or Op.Sqrt or Op.Abs))
        {
            for (var point = 0; point < StripLength<T>(); point++)
                ((double*)result)[point] = Arithmetic.Apply(op, ((double*)a)[point], ((double*)b)[point]);
            return;
        }

        for (var k = 0; k < VectorsPerStrip; k++)
        {
            result[k] = op switch
            {
                Op.Divide => TLanes.Divide(a[k], b[k]),
                Op.Gate => TLanes.Gate(a[k], b[k]),
                Op.Sqrt => TLanes.Sqrt(a[k]),
                _ => TLanes.Abs(a[k]),
            };
        }
    }

    /// <summary>Kept apart because it is slow to compile, and most kernels never call it.</summary>
    /// <remarks>
    /// For vectors of a fixed width, the runtime starts with precompiled functions and later replaces them by ones that
    /// round differently. Those of its own width always give the same digits.
    /// </remarks>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Transcendental(Op op, Vector<double>* result, Vector<double>* a, int vectors)
    {
        for (var k = 0; k < vectors; k++)
        {
            result[k] = op switch
            {
                Op.Exp => Vector.Exp(a[k]),
                Op.Log => Vector.Log(a[k]),
                Op.Sin => Vector.Sin(a[k]),
                _ => Vector.Cos(a[k]),
            };
        }
    }

    /// <summary>Where a strip's points start in the first rows, and how many it has: fewer if it is the last.</summary>
    private readonly struct Strip(double* input, double* output, int rowLength, int points)
    {
        public double* Input { get; } = input;

        public double* Output { get; } = output;

        public int RowLength { get; } = rowLength;

        public int Points { get; } = points;
    }
}
