using System.Buffers;
using System.Text;
using OptObs.Events;
using OptObs.Events.Lhe;

namespace OptObs.Tests;

public class LheWriterTests
{
    [Fact]
    public void Numbers_of_any_size_keep_twelve_digits()
    {
        var random = new Random(1);
        double[] edges = [0, 1, 9.9999999999996, 9.999999999994, 1000, 1024, 0.1, 1e-28, 1e28];
        var randomSizes = Enumerable.Range(0, 5000).Select(_ => Math.Pow(10, 70 * random.NextDouble() - 35));

        foreach (var size in edges.Concat(randomSizes))
        {
            var code = random.Next(-9_999_999, 9_999_999);
            var momentum = new FourMomentum(E: 1, X: size, Y: -size, Z: 0);
            var particle = new EventParticle(code, Status: 1, Mother: 0, Colour: 501, Anticolour: 0, momentum, Mass: 0);

            var numbers = NumbersWrittenFor(particle);

            Assert.Equal([code, 1, 1, 2, 501, 0], numbers[..6]);
            Near(size, numbers[6], 5.1e-12);
            Assert.Equal(-numbers[6], numbers[7]);
        }
    }

    [Fact]
    public void An_event_has_the_same_text_whatever_was_written_before_it()
    {
        var random = new Random(2);

        // Each field mostly has its usual value, so that many lines repeat and many differ in a single field.
        int Bit() => random.Next(12) == 0 ? 1 : 0;
        FourMomentum Momentum() => new(E: 125 + Bit(), X: Bit(), Y: Bit(), Z: 125 + Bit());
        EventParticle Particle()
        {
            var code = 11 + Bit();
            var status = Bit() == 0 ? EventParticle.Incoming : EventParticle.Outgoing;
            return new(code, status, Mother: Bit(), Colour: Bit(), Anticolour: Bit(), Momentum(), Mass: Bit());
        }

        var writer = new LheEventWriter(scale: 500, 0.007, -1);

        for (var k = 0; k < 500; k++)
        {
            var particles = Enumerable.Range(0, 3 + Bit()).Select(_ => Particle() with { Helicity = Bit() });
            var record = new Event(particles.ToArray(), Weight: 1 + Bit(), Array.Empty<double>(), 1 + Bit());
            var afterOthers = new ArrayBufferWriter<byte>();
            var alone = new ArrayBufferWriter<byte>();

            writer.Write(afterOthers, record);
            new LheEventWriter(scale: 500, 0.007, -1).Write(alone, record);

            Assert.Equal(alone.WrittenSpan, afterOthers.WrittenSpan);
        }
    }

    /// <summary>The particle's line: its code, status, two mothers and two colours, then px, py and the rest.</summary>
    private static double[] NumbersWrittenFor(EventParticle particle)
    {
        var output = new ArrayBufferWriter<byte>();
        var record = new Event(new[] { particle }, Weight: 1, Array.Empty<double>());
        new LheEventWriter(scale: 500, 0.007, -1).Write(output, record);
        var lines = Encoding.ASCII.GetString(output.WrittenSpan).Split('\n');
        return Reactions.Numbers(lines[2]);
    }
}
