using System.Numerics;
using System.Runtime.CompilerServices;
using OptObs.Events.Lanes;

namespace OptObs.Physics.Lanes;

/// <summary>As many lanes as the runtime's vectors have on this processor: 2, 4 or 8.</summary>
/// <remarks>
/// Unless it is precompiled, code with these is very slow until it is optimised. So each method that computes with
/// them asks to be inlined, or to be optimised at once.
/// </remarks>
internal readonly struct ManyReals(Vector<double> value) : IReals<ManyReals>
{
    private readonly Vector<double> value = value;

    public static int Count => Vector<double>.Count;

    /// <summary>Over all lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum() => Vector.Sum(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator ManyReals(double number) => new(Vector.Create(number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ManyReals operator +(ManyReals a, ManyReals b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ManyReals operator -(ManyReals a, ManyReals b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ManyReals operator -(ManyReals a) => new(-a.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ManyReals operator *(ManyReals a, ManyReals b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ManyReals operator /(ManyReals a, ManyReals b) => new(a.value / b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ManyReals Min(ManyReals a, ManyReals b) => new(Vector.MinNative(a.value, b.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ManyReals Max(ManyReals a, ManyReals b) => new(Vector.MaxNative(a.value, b.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ManyReals IfLess(ManyReals a, ManyReals b, ManyReals then, ManyReals otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan(a.value, b.value), then.value, otherwise.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ManyReals Sqrt(ManyReals x) => new(Vector.SquareRoot(x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ManyReals Log(ManyReals x) => new(VectorFunctions.Log(x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ManyReals Exp(ManyReals x) => new(VectorFunctions.Exp(x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ManyReals Atan2(ManyReals y, ManyReals x) => new(VectorFunctions.Atan2(y.value, x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SinCos(ManyReals angle, out ManyReals sin, out ManyReals cos)
    {
        VectorFunctions.SinCos(angle.value, out var sines, out var cosines);
        sin = new(sines);
        cos = new(cosines);
    }
}
