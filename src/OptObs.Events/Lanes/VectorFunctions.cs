using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Numerics.Vector;
using Reals = System.Numerics.Vector<double>;

namespace OptObs.Events.Lanes;

/// <summary>Elementary functions of every lane, right to a few units in the last place.</summary>
/// <remarks>
/// Each brings its argument near zero, and sums a Taylor series there. The runtime has no arc tangent of vectors, and
/// takes longer to compile its other functions than a small integration runs.
/// </remarks>
internal static class VectorFunctions
{
    private const MethodImplOptions CompiledOnce =
        MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;

    // A double is 2^(exponent − 1023) × (1 + fraction / 2⁵²).
    private const int FractionBits = 52;
    private const long ExponentBias = 1023;

    /// <summary>1.5 × 2⁵². Adding it rounds a number to a whole one, which then stands in the lowest bits.</summary>
    private const double Rounder = 6755399441055744;

    // Each constant in two parts, the first so short that small multiples of it are exact.
    private const double Ln2Head = 0.693147180369123816490;
    private const double Ln2Rest = 1.90821492927058770002e-10;
    private const double HalfPiHead = 1.57079632673412561417;
    private const double HalfPiRest = 6.07710050650619224932e-11;

    /// <summary>Beyond ± this, an exponential counts as infinite or zero.</summary>
    private const double LargestExponent = 708;

    private const double SmallestNormal = 2.2250738585072014e-308;
    private const long BitsOfRootOfHalf = 0x3FE6A09E667F3BCD;

    // tan(π/16), tan(2π/16) and tan(3π/16).
    private const double TanOfOneSixteenth = 0.198912367379658;
    private const double TanOfTwoSixteenths = 0.41421356237309503;
    private const double TanOfThreeSixteenths = 0.6681786379192989;

    /// <summary>1 / (2k + 1).</summary>
    private static ReadOnlySpan<double> OddReciprocals =>
        [1, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19, 1.0 / 21, 1.0 / 23];

    /// <summary>1 / (2k)!.</summary>
    private static ReadOnlySpan<double> EvenFactorials =>
        [1, 1.0 / 2, 1.0 / 24, 1.0 / 720, 1.0 / 40320, 1.0 / 3628800, 1.0 / 479001600, 1.0 / 87178291200];

    /// <summary>1 / (2k + 1)!.</summary>
    private static ReadOnlySpan<double> OddFactorials =>
        [1, 1.0 / 6, 1.0 / 120, 1.0 / 5040, 1.0 / 362880, 1.0 / 39916800, 1.0 / 6227020800, 1.0 / 1307674368000];

    /// <summary>Numbers below 2.2e-308 count as zero.</summary>
    // With x = 2ⁿ m and m within √2 of 1, ln x = n ln 2 + 2 artanh z, for z = (m − 1) / (m + 1).
    [MethodImpl(CompiledOnce)]
    public static Reals Log(Reals x)
    {
        var bits = AsVectorInt64(x);
        var power = (bits - Create(BitsOfRootOfHalf)) >> FractionBits;
        var m = AsVectorDouble(bits - (power << FractionBits));
        var n = AsVectorDouble(AsVectorInt64(Create(Rounder)) + power) - Create(Rounder);
        var z = (m - Reals.One) / (m + Reals.One);
        var logarithm = n * Ln2Head + (n * Ln2Rest + 2 * z * Series(z * z, OddReciprocals));

        logarithm = ConditionalSelect(LessThan(x, Create(double.PositiveInfinity)), logarithm, x);
        logarithm = ConditionalSelect(LessThan(x, Create(SmallestNormal)), Create(double.NegativeInfinity), logarithm);
        return ConditionalSelect(LessThan(x, Reals.Zero), Create(double.NaN), logarithm);
    }

    // With x = n ln 2 + r, exp x = 2ⁿ (cosh r + sinh r).
    [MethodImpl(CompiledOnce)]
    public static Reals Exp(Reals x)
    {
        var rounded = x * (1 / (Ln2Head + Ln2Rest)) + Create(Rounder);
        var n = rounded - Create(Rounder);
        var r = x - n * Ln2Head - n * Ln2Rest;
        var powerOfTwo = AsVectorDouble((AsVectorInt64(rounded) + Create(ExponentBias)) << FractionBits);
        var exponential = powerOfTwo * (Series(r * r, EvenFactorials) + r * Series(r * r, OddFactorials));

        exponential = ConditionalSelect(LessThan(x, Create(-LargestExponent)), Reals.Zero, exponential);
        return ConditionalSelect(LessThan(Create(LargestExponent), x), Create(double.PositiveInfinity), exponential);
    }

    /// <summary>xʸ for a finite y. It loses a digit for each factor of ten in y ln x.</summary>
    [MethodImpl(CompiledOnce)]
    public static Reals Power(Reals x, Reals y)
    {
        var size = Exp(y * Log(Abs(x)));
        var isWhole = Vector.Equals(Floor(y), y);
        var isEven = Vector.Equals(Floor(y * 0.5), y * 0.5);
        var ofNegative = ConditionalSelect(isWhole, ConditionalSelect(isEven, size, -size), Create(double.NaN));
        var power = ConditionalSelect(LessThan(x, Reals.Zero), ofNegative, size);
        return ConditionalSelect(Vector.Equals(y, Reals.Zero), Reals.One, power);
    }

    /// <summary>For finite arguments.</summary>
    // The point is mirrored into the first octant, and turned back by the nearest multiple of π/8.
    [MethodImpl(CompiledOnce)]
    public static Reals Atan2(Reals y, Reals x)
    {
        var isSteep = LessThan(Abs(x), Abs(y));
        var small = ConditionalSelect(isSteep, Abs(x), Abs(y));
        var large = ConditionalSelect(isSteep, Abs(y), Abs(x)) + Create(SmallestNormal);

        var isPastFirst = LessThan(large * TanOfOneSixteenth, small);
        var isPastSecond = LessThan(large * TanOfThreeSixteenths, small);
        var turn = ConditionalSelect(isPastFirst, Create(Math.PI / 8), Reals.Zero);
        turn = ConditionalSelect(isPastSecond, Create(Math.PI / 4), turn);
        var tangent = ConditionalSelect(isPastFirst, Create(TanOfTwoSixteenths), Reals.Zero);
        tangent = ConditionalSelect(isPastSecond, Reals.One, tangent);

        var z = (small - tangent * large) / (large + tangent * small);
        var angle = turn + z * Series(-z * z, OddReciprocals);
        angle = ConditionalSelect(isSteep, Create(Math.PI / 2) - angle, angle);
        angle = ConditionalSelect(LessThan(x, Reals.Zero), Create(Math.PI) - angle, angle);
        return ConditionalSelect(LessThan(y, Reals.Zero), -angle, angle);
    }

    // With angle = n π/2 + r, each quarter turn takes (cos, sin) to (−sin, cos).
    [MethodImpl(CompiledOnce)]
    public static void SinCos(Reals angle, out Reals sin, out Reals cos)
    {
        var rounded = angle * (2 / Math.PI) + Create(Rounder);
        var n = rounded - Create(Rounder);
        var r = angle - n * HalfPiHead - n * HalfPiRest;
        var sinOfRest = r * Series(-r * r, OddFactorials);
        var cosOfRest = SquareRoot(Reals.One - sinOfRest * sinOfRest);

        var quarters = AsVectorInt64(rounded);
        var isEven = Vector.Equals(quarters & Create(1L), Vector<long>.Zero);
        var isFirstHalf = Vector.Equals(quarters & Create(2L), Vector<long>.Zero);
        var sign = ConditionalSelect(isFirstHalf, Reals.One, Create(-1.0));
        sin = sign * ConditionalSelect(isEven, sinOfRest, cosOfRest);
        cos = sign * ConditionalSelect(isEven, cosOfRest, -sinOfRest);
    }

    /// <summary>Σ c_k x^k, for an even number of terms. Even and odd powers are summed side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Reals Series(Reals x, ReadOnlySpan<double> coefficients)
    {
        var square = x * x;
        var even = Create(coefficients[^2]);
        var odd = Create(coefficients[^1]);
        for (var k = coefficients.Length - 4; k >= 0; k -= 2)
        {
            even = MultiplyAddEstimate(even, square, Create(coefficients[k]));
            odd = MultiplyAddEstimate(odd, square, Create(coefficients[k + 1]));
        }

        return MultiplyAddEstimate(odd, x, even);
    }
}
