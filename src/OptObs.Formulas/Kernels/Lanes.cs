using System.Runtime.Intrinsics;

namespace OptObs.Formulas.Kernels;

/// <summary>The arithmetic of one SIMD width, so that the vector stage is written once for all of them.</summary>
internal interface ILanes<T>
    where T : unmanaged
{
    /// <summary>a b + c.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>a, or −a if the sign is that of −0.</summary>
    static abstract T WithSign(T a, T sign);

    static abstract T Divide(T a, T b);

    /// <summary>a b, but zero wherever either is zero.</summary>
    static abstract T Gate(T a, T b);

    static abstract T Sqrt(T a);

    static abstract T Abs(T a);
}

/// <summary>Eight numbers at once.</summary>
internal readonly struct Lanes512 : ILanes<Vector512<double>>
{
    public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Vector512.MultiplyAddEstimate(a, b, c);

    public static Vector512<double> WithSign(Vector512<double> a, Vector512<double> sign) => a ^ sign;

    public static Vector512<double> Divide(Vector512<double> a, Vector512<double> b) => a / b;

    public static Vector512<double> Gate(Vector512<double> a, Vector512<double> b) =>
        Vector512.AndNot(a * b, Vector512.IsZero(a) | Vector512.IsZero(b));

    public static Vector512<double> Sqrt(Vector512<double> a) => Vector512.Sqrt(a);

    public static Vector512<double> Abs(Vector512<double> a) => Vector512.Abs(a);
}

/// <summary>Four numbers at once.</summary>
internal readonly struct Lanes256 : ILanes<Vector256<double>>
{
    public static Vector256<double> MultiplyAdd(Vector256<double> a, Vector256<double> b, Vector256<double> c) =>
        Vector256.MultiplyAddEstimate(a, b, c);

    public static Vector256<double> WithSign(Vector256<double> a, Vector256<double> sign) => a ^ sign;

    public static Vector256<double> Divide(Vector256<double> a, Vector256<double> b) => a / b;

    public static Vector256<double> Gate(Vector256<double> a, Vector256<double> b) =>
        Vector256.AndNot(a * b, Vector256.IsZero(a) | Vector256.IsZero(b));

    public static Vector256<double> Sqrt(Vector256<double> a) => Vector256.Sqrt(a);

    public static Vector256<double> Abs(Vector256<double> a) => Vector256.Abs(a);
}

/// <summary>Two numbers at once.</summary>
internal readonly struct Lanes128 : ILanes<Vector128<double>>
{
    public static Vector128<double> MultiplyAdd(Vector128<double> a, Vector128<double> b, Vector128<double> c) =>
        Vector128.MultiplyAddEstimate(a, b, c);

    public static Vector128<double> WithSign(Vector128<double> a, Vector128<double> sign) => a ^ sign;

    public static Vector128<double> Divide(Vector128<double> a, Vector128<double> b) => a / b;

    public static Vector128<double> Gate(Vector128<double> a, Vector128<double> b) =>
        Vector128.AndNot(a * b, Vector128.IsZero(a) | Vector128.IsZero(b));

    public static Vector128<double> Sqrt(Vector128<double> a) => Vector128.Sqrt(a);

    public static Vector128<double> Abs(Vector128<double> a) => Vector128.Abs(a);
}
