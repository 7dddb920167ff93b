using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OptObs.Events.Files;

/// <summary>Writes a number at the start of some bytes, and says how many of them it takes. Thread-safe.</summary>
/// <remarks>
/// .NET's general formatting would take most of the time of generating events. So a real number is scaled to a whole
/// one of twelve or seventeen digits, and those are looked up three at a time. Bytes after the number may be spoilt.
/// </remarks>
internal sealed class NumberText
{
    /// <summary>No number takes or spoils more bytes.</summary>
    public const int Room = 32;

    public static readonly NumberText Shared = new();

    private const int Decimals = 11;

    /// <summary>From here on, twelve digits round up to thirteen.</summary>
    private const double RoundsToNextPower = 999_999_999_999.5;

    /// <summary>The table of powers of ten runs from minus this to plus this.</summary>
    private const int MaxPower = 40;

    // Numbers between these sizes can be scaled with that table.
    private const double MinScalable = 1e-28;
    private const double MaxScalable = 1e28;

    /// <summary>With so many decimals, every double is read back as itself.</summary>
    private const int ExactDecimals = 16;

    // Between these sizes, the power of ten that scales a number to seventeen digits is itself an exact double.
    private const double MinExactlyScalable = 1e-5;
    private const double MaxExactlyScalable = 1e15;

    // One more than the largest number of three digits, and of six.
    private const uint Thousand = 1000;
    private const uint Million = Thousand * Thousand;

    /// <summary>Whole numbers from this up to 999 have their text in a table: codes, tags and powers of ten.</summary>
    private const int LeastTabled = -99;

    private readonly double[] powersOfTen = AllPowersOfTen();

    // For each group of three digits, the four characters "ddde", and "d.dd".
    private readonly uint[] groups = AllGroups(digits => [digits[0], digits[1], digits[2], (byte)'e']);
    private readonly uint[] firstGroups = AllGroups(digits => [digits[0], (byte)'.', digits[1], digits[2]]);

    private readonly ShortText[] wholeNumbers = AllWholeNumbers();

    private NumberText() { }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int WriteWhole(Span<byte> bytes, int number)
    {
        var place = (uint)(number - LeastTabled);
        if (place >= (uint)wholeNumbers.Length)
            return WriteSlowly(bytes, number);
        var text = wholeNumbers[place];
        MemoryMarshal.Write(bytes, text.Characters);
        return text.Length;
    }

    /// <summary>With twelve digits, as in -1.23456789012e-3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int WriteReal(Span<byte> bytes, double number) =>
        number == 0 ? WriteZero(bytes) : WriteTwelveDigits(bytes, number);

    /// <summary>So that it is read back as the same double: with up to seventeen digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int WriteExact(Span<byte> bytes, double number) =>
        number == 0 ? WriteZero(bytes) : WriteSeventeenDigits(bytes, number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteZero(Span<byte> bytes)
    {
        bytes[0] = (byte)'0';
        return 1;
    }

    /// <summary>The minus is always written, and the first digit of a positive number covers it: no branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteSign(Span<byte> bytes, double number)
    {
        bytes[0] = (byte)'-';
        return Convert.ToInt32(number < 0);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int WriteSlowly(Span<byte> bytes, int number)
    {
        number.TryFormat(bytes, out var written, provider: CultureInfo.InvariantCulture);
        return written;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int WriteSlowly(Span<byte> bytes, double number, string format)
    {
        number.TryFormat(bytes, out var written, format, CultureInfo.InvariantCulture);
        return written;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PowerOfTenOrOneLess(double size)
    {
        const int FractionBits = 52;
        const int ExponentBias = 1023;
        var powerOfTwo = (int)(BitConverter.DoubleToInt64Bits(size) >> FractionBits) - ExponentBias;

        // 78913 / 2¹⁸ is log₁₀ 2.
        return (powerOfTwo * 78913) >> 18;
    }

    private static double[] AllPowersOfTen()
    {
        // Parsing gives the nearest double, which Math.Pow does not promise.
        var invariant = CultureInfo.InvariantCulture;
        var powers = new double[2 * MaxPower + 1];
        for (var power = -MaxPower; power <= MaxPower; power++)
            powers[MaxPower + power] = double.Parse("1e" + power.ToString(invariant), invariant);
        return powers;
    }

    private static uint[] AllGroups(Func<byte[], byte[]> charactersOf)
    {
        static byte LastDigit(int number) => (byte)('0' + number % 10);
        var texts = new uint[Thousand];
        for (var n = 0; n < texts.Length; n++)
        {
            byte[] digits = [LastDigit(n / 100), LastDigit(n / 10), LastDigit(n)];
            texts[n] = BitConverter.ToUInt32(charactersOf(digits));
        }

        return texts;
    }

    private static ShortText[] AllWholeNumbers()
    {
        var texts = new ShortText[Thousand - LeastTabled];
        var characters = new byte[sizeof(uint)];
        for (var place = 0; place < texts.Length; place++)
        {
            var length = WriteSlowly(characters, LeastTabled + place);
            texts[place] = new(BitConverter.ToUInt32(characters), length);
        }

        return texts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int WriteTwelveDigits(Span<byte> bytes, double number)
    {
        const int MantissaLength = Decimals + 3;
        var size = Math.Abs(number);
        if (size is not (> MinScalable and < MaxScalable))
            return WriteSlowly(bytes, number, "G12");

        // The power is that of the first digit, after rounding to twelve.
        var power = PowerOfTenOrOneLess(size);
        power += Convert.ToInt32(Scaled(size, power) >= RoundsToNextPower);
        var digits = (ulong)double.ConvertToIntegerNative<long>(Scaled(size, power) + 0.5);
        var (firstSix, lastSix) = Math.DivRem(digits, Million);
        var (first, second) = Math.DivRem((uint)firstSix, Thousand);

        var start = WriteSign(bytes, number);
        var text = bytes.Slice(start, MantissaLength + sizeof(uint));
        MemoryMarshal.Write(text, in firstGroups[first]);
        MemoryMarshal.Write(text[4..], in groups[second]);
        WriteSixDigits(text[7..], (uint)lastSix);
        return start + MantissaLength + WriteWhole(text[MantissaLength..], power);
    }

    /// <summary>Without the zeros at the end of the decimals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int WriteSeventeenDigits(Span<byte> bytes, double number)
    {
        const int MantissaLength = ExactDecimals + 3;
        var size = Math.Abs(number);
        if (size is not (> MinExactlyScalable and < MaxExactlyScalable))
            return WriteSlowly(bytes, number, "R");

        var power = PowerOfTenOrOneLess(size);
        power += Convert.ToInt32(size >= powersOfTen[MaxPower + power + 1]);
        var (firstEleven, lastSix) = Math.DivRem(ExactlyScaled(size, power), Million);
        var (firstFive, middleSix) = Math.DivRem(firstEleven, Million);
        var (firstTwo, nextThree) = Math.DivRem((uint)firstFive, Thousand);

        // The third digit of the first group is covered by the next.
        var start = WriteSign(bytes, number);
        var text = bytes.Slice(start, MantissaLength + sizeof(uint));
        MemoryMarshal.Write(text, in firstGroups[10 * firstTwo]);
        MemoryMarshal.Write(text[3..], in groups[nextThree]);
        WriteSixDigits(text[6..], (uint)middleSix);
        WriteSixDigits(text[12..], (uint)lastSix);

        // One decimal always stays.
        var end = MantissaLength - 1;
        while (end > "d.d".Length && text[end - 1] == '0')
            end--;
        text[end++] = (byte)'e';
        return start + end + WriteWhole(text[end..], power);
    }

    /// <summary>And an "e" after them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteSixDigits(Span<byte> bytes, uint digits)
    {
        var (first, second) = Math.DivRem(digits, Thousand);
        MemoryMarshal.Write(bytes, in groups[first]);
        MemoryMarshal.Write(bytes[3..], in groups[second]);
    }

    /// <summary>size × 10^(11 − power), which has twelve digits before the point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Scaled(double size, int power) => size * powersOfTen[MaxPower + Decimals - power];

    /// <summary>size × 10^(16 − power), rounded to a whole number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong ExactlyScaled(double size, int power)
    {
        // So large a double is a whole number. The fused operation gives exactly what rounding took from it.
        var factor = powersOfTen[MaxPower + ExactDecimals - power];
        var product = size * factor;
        var lost = Math.Round(Math.FusedMultiplyAdd(size, factor, -product));
        return (ulong)(double.ConvertToIntegerNative<long>(product) + double.ConvertToIntegerNative<long>(lost));
    }

    /// <summary>Up to four characters.</summary>
    private readonly record struct ShortText(uint Characters, int Length);
}
