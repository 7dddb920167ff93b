using System.Buffers;
using System.Runtime.CompilerServices;
using OptObs.Events.Files;

namespace OptObs.Events.Lhe;

/// <summary>Writes the events of a Les Houches file. For one thread.</summary>
/// <remarks>An event's first line and its beams are mostly those of the one before, so their text is kept.</remarks>
/// <param name="scale">Of every event, in GeV.</param>
/// <param name="alpha">The electromagnetic coupling.</param>
/// <param name="alphaS">The strong one, or −1 if it is not given.</param>
internal sealed class LheEventWriter(double scale, double alpha, double alphaS)
{
    // Upper bounds on the parts of an event's text, with the room that its last number may spoil.
    private const int BytesPerEvent = 300;
    private const int BytesPerParticle = 250;
    private const int BytesPerWeight = 90;

    private readonly KeptText<FirstLine> firstLine = new();
    private readonly KeptText<EventParticle>[] beams = [new(), new()];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(IBufferWriter<byte> output, in Event record)
    {
        var particles = record.Particles.AsSpan();
        var room = BytesPerEvent + BytesPerParticle * particles.Length + BytesPerWeight * record.OtherWeights.Count;
        var text = new EventText(output.GetSpan(room));

        text.Append("<event>\n"u8);
        text.Append(TextOf(new(particles.Length, record.ProcessNumber, record.Weight)));
        for (var line = 0; line < particles.Length; line++)
        {
            ref readonly var particle = ref particles[line];
            if (line < beams.Length)
                text.Append(TextOf(in particle, beams[line]));
            else
                text.Length += WriteUpToHelicity(text.Rest, in particle);
            text.AppendWhole(particle.Helicity);
            text.Append("\n"u8);
        }

        if (record.OtherWeights.Count > 0)
            text.Length += WriteWeights(text.Rest, record.OtherWeights);
        text.Append("</event>\n"u8);
        output.Advance(text.Length);
    }

    private static double InPb(double fb) => fb / Normalisation.FbPerPb;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<byte> TextOf(in EventParticle beam, KeptText<EventParticle> kept)
    {
        if (kept.Length == 0 || !AreSameButForHelicity(in beam, in kept.Subject))
        {
            kept.Subject = beam;
            kept.Length = WriteUpToHelicity(kept.Bytes, in beam);
        }

        return kept.Bytes.AsSpan(0, kept.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreSameButForHelicity(in EventParticle a, in EventParticle b) =>
        (a.Code, a.Status, a.Mother, a.Colour, a.Anticolour) == (b.Code, b.Status, b.Mother, b.Colour, b.Anticolour)
        && (a.Momentum.E, a.Momentum.Z, a.Mass) == (b.Momentum.E, b.Momentum.Z, b.Mass)
        && (a.Momentum.X, a.Momentum.Y) == (b.Momentum.X, b.Momentum.Y);

    /// <returns>The number of bytes.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int WriteUpToHelicity(Span<byte> bytes, in EventParticle particle)
    {
        var (firstMother, lastMother) = MothersOf(particle);
        var text = new EventText(bytes);
        text.AppendWhole(particle.Code);
        text.AppendWhole(particle.Status);
        text.AppendWhole(firstMother);
        text.AppendWhole(lastMother);
        text.AppendWhole(particle.Colour);
        text.AppendWhole(particle.Anticolour);
        text.AppendReal(particle.Momentum.X);
        text.AppendReal(particle.Momentum.Y);
        text.AppendReal(particle.Momentum.Z);
        text.AppendReal(particle.Momentum.E);
        text.AppendReal(particle.Mass);
        text.Append(" 0"u8); // No lifetime.
        return text.Length;
    }

    /// <summary>A beam has no mothers, and a product of the collision has both beams.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int First, int Last) MothersOf(in EventParticle particle)
    {
        if (particle.Status < 0)
            return (0, 0);
        return particle.Mother == 0 ? (1, 2) : (particle.Mother, particle.Mother);
    }

    /// <returns>The number of bytes.</returns>
    private static int WriteWeights(Span<byte> bytes, ReadOnlySpan<double> weights)
    {
        var text = new EventText(bytes);
        text.Append("<rwgt>\n"u8);
        for (var k = 0; k < weights.Length; k++)
        {
            text.Append("<wgt id=\""u8);
            text.AppendDigits(k + 1);
            text.Append("\">"u8);
            text.AppendReal(InPb(weights[k]));
            text.Append(" </wgt>\n"u8);
        }

        text.Append("</rwgt>\n"u8);
        return text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> TextOf(FirstLine line)
    {
        var kept = firstLine.Subject;
        var isSame = (line.Particles, line.Process, line.Weight) == (kept.Particles, kept.Process, kept.Weight);
        if (firstLine.Length == 0 || !isSame)
            Keep(line);
        return firstLine.Bytes.AsSpan(0, firstLine.Length);
    }

    private void Keep(FirstLine line)
    {
        var text = new EventText(firstLine.Bytes);
        text.AppendWhole(line.Particles);
        text.AppendWhole(line.Process);
        text.AppendReal(InPb(line.Weight));
        text.AppendReal(scale);
        text.AppendReal(alpha);
        if (alphaS < 0)
            text.Append(" -1"u8);
        else
            text.AppendReal(alphaS);
        text.Append("\n"u8);
        firstLine.Subject = line;
        firstLine.Length = text.Length;
    }

    /// <summary>What may differ among events in their first line. The weight is in fb.</summary>
    private readonly record struct FirstLine(int Particles, int Process, double Weight);

    /// <summary>The text that was last written for one line of the events.</summary>
    private sealed class KeptText<T>
        where T : struct
    {
        public T Subject;

        public byte[] Bytes { get; } = new byte[BytesPerParticle];

        public int Length { get; set; }
    }
}
