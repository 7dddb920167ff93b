using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OptObs.Events.Lanes;

/// <summary>Where a <see cref="RowProgram"/> has a row.</summary>
/// <param name="Numbers">It holds the row.</param>
/// <param name="Start">The place of the first point.</param>
/// <param name="Mask">The bits of a point's index that count: all, or none if one vector stands for all.</param>
internal readonly record struct RowMemory(double[] Numbers, int Start = 0, int Mask = RowProgram.Length - 1)
{
    public ref double this[int point] => ref Numbers[Start + (point & Mask)];

    public Vectors InVectors
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            new(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(Numbers), Start), Mask / Vector<double>.Count);
    }

    /// <summary>The same memory as vectors. The mask keeps every index within the row, so none is checked.</summary>
    public readonly ref struct Vectors
    {
        private readonly ref Vector<double> first;
        private readonly nint mask;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vectors(ref double first, int mask)
        {
            this.first = ref Unsafe.As<double, Vector<double>>(ref first);
            this.mask = mask;
        }

        public ref Vector<double> this[nint index]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => ref Unsafe.Add(ref first, index & mask);
        }
    }
}

/// <summary>Gives a program memory that starts on cache lines, since a vector across two takes twice as long.</summary>
internal sealed class AlignedRows
{
    private const int NumbersOfLine = 8;
    private const int NumbersOfBlock = 16 * RowProgram.Length;

    private double[] block = [];
    private int used;

    public RowMemory NewRow() => Take(RowProgram.Length);

    public RowMemory Constant(double value)
    {
        var memory = Take(NumbersOfLine) with { Mask = 0 };
        memory.Numbers.AsSpan(memory.Start, NumbersOfLine).Fill(value);
        return memory;
    }

    private RowMemory Take(int numbers)
    {
        if (used + numbers > block.Length)
        {
            block = GC.AllocateArray<double>(NumbersOfBlock + NumbersOfLine, pinned: true);
            var address = Marshal.UnsafeAddrOfPinnedArrayElement(block, index: 0) / sizeof(double);
            used = (int)(NumbersOfLine - address % NumbersOfLine);
        }

        used += numbers;
        return new(block, Start: used - numbers);
    }
}
