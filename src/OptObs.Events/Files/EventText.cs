using System.Runtime.CompilerServices;

namespace OptObs.Events.Files;

/// <summary>Writes the text of an event into bytes that have room for it.</summary>
/// <remarks>It is quickest as a local variable that is not passed on, since it then stays in registers.</remarks>
internal ref struct EventText(Span<byte> bytes)
{
    private readonly Span<byte> bytes = bytes;
    private readonly NumberText numbers = NumberText.Shared;

    public int Length { get; set; }

    /// <summary>The bytes that are still free.</summary>
    public readonly Span<byte> Rest => bytes[Length..];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(scoped ReadOnlySpan<byte> text)
    {
        text.CopyTo(bytes.Slice(Length, text.Length));
        Length += text.Length;
    }

    /// <summary>A space and a whole number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AppendWhole(int number) => Length += 1 + numbers.WriteWhole(AfterSpace(), number);

    /// <summary>A whole number without a space.</summary>
    public void AppendDigits(int number) => Length += numbers.WriteWhole(Rest, number);

    /// <summary>A space and a real number of twelve digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AppendReal(double number) => Length += 1 + numbers.WriteReal(AfterSpace(), number);

    /// <summary>A space and a real number that is read back as the same double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AppendExact(double number) => Length += 1 + numbers.WriteExact(AfterSpace(), number);

    /// <summary>Writes a space, and gives the room for a number after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Span<byte> AfterSpace()
    {
        var field = bytes.Slice(Length, 1 + NumberText.Room);
        field[0] = (byte)' ';
        return field[1..];
    }
}
