using OptObs.DarkMatter.Models;
using OptObs.Events;
using OptObs.Jobs.Dark;
using OptObs.Jobs.Files;
using OptObs.Jobs.GeneratedEvents;
using OptObs.Jobs.Scans;

namespace OptObs.Tests;

/// <summary>A collection stops every thread, so steady work must take little new memory.</summary>
/// <remarks>Only this thread's bytes are counted, which other tests do not change.</remarks>
public class AllocationTests
{
    private const int EventsInBlock = 1024;

    [Theory]
    [InlineData("e.lhe")]
    [InlineData("e.lhe.gz")]
    [InlineData("e.hepmc")]
    [InlineData("e.parquet")]
    public void Keeping_and_encoding_an_event_takes_no_new_memory(string name)
    {
        using var output = OutputFor(name);
        var encoder = output.NewEncoder();
        var block = new EventBlock();
        void Encode(int index)
        {
            Fill(block);
            encoder.Encode(block.Events, eventsBefore: index * EventsInBlock);
        }

        // The first blocks make the buffers, and the runtime may empty its pools at any time.
        var bytes = Enumerable.Range(0, 4).Min(index => BytesTakenBy(() => Encode(index)));

        // The compressors make a few small objects for each block. The smallest object has 24 bytes.
        Assert.InRange(bytes / EventsInBlock, 0, 4);
    }

    [Theory]
    [InlineData("heavy-fermion", "mass=100:245:5", "a=-1:1:10", 62_000)]
    [InlineData("formula", "P=-0.5:0.5:2", "luminosity=10:100:5", 44_000)]
    [InlineData("search", "mass=200:240:2", "luminosity=100:1000:5", 100_000)]
    [InlineData("ilc500", "mass=200:240:2", "a=0.9:1.1:2", 500_000)]
    public void A_point_of_a_scan_takes_little_new_memory(string example, string first, string second, int mostBytes)
    {
        var study = Study.Load(Repository.Example(example));
        var scan = new ForecastScan(study, [first, second], new RunOptions { Threads = 1 });

        Assert.InRange(BytesPerPoint(scan), 0, mostBytes);
    }

    [Fact]
    public void A_point_of_dark_matter_takes_little_new_memory()
    {
        var study = new DarkMatterStudy(SingletDoublet.Sector).Set("sin_mixing=0.01").Set("splitting=10");
        var scan = new DarkMatterScan(study, ["m_dm=300:301:10"], new(Threads: 1));

        Assert.InRange(BytesPerPoint(scan), 0, 130_000);
    }

    [Fact]
    public void Annihilation_to_bosons_off_their_shell_takes_little_new_memory()
    {
        var study = new DarkMatterStudy(DarkModels.InertDoublet()).Set("lamL=0.01");
        var scan = new DarkMatterScan(study, ["mS=72:73:4"], new(Threads: 1));

        Assert.InRange(BytesPerPoint(scan), 0, 100_000);
    }

    // Over the second half of the points, since the first ones compile code.
    private static long BytesPerPoint(Scan scan)
    {
        var half = scan.Count / 2;
        using var rows = scan.Rows().GetEnumerator();
        void ComputeHalf()
        {
            for (var row = 0; row < half; row++)
                Assert.True(rows.MoveNext() && rows.Current.Reason is null);
        }

        ComputeHalf();
        return BytesTakenBy(ComputeHalf) / half;
    }

    private static long BytesTakenBy(Action work)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static EventOutput OutputFor(string name)
    {
        var format = OutputFormat.Of(name);
        if (name.Contains(".lhe", StringComparison.Ordinal))
            return new LheOutput(new(new Nowhere(), format.Gzip), header: [], new(500, 0.007, -1), shard: null);
        return format.OutputOf(new EventSample(1_000_000, new(1, 0.1), ["other"], new("1", "{}")), new Nowhere());
    }

    private static void Fill(EventBlock block)
    {
        block.Clear();
        for (var k = 0; k < EventsInBlock; k++)
        {
            var particles = block.NewParticles(4);
            var weights = block.NewWeights(1);
            particles.AsSpan().Fill(EventParticle.Unconnected(13, 1, new(k, Math.Sqrt(k), 1, -1), mass: 0));
            weights[0] = k;
            block.Events.Add(new(particles, Weight: 1, weights));
        }
    }

    private sealed class Nowhere : IByteSink
    {
        public void Write(ReadOnlySpan<byte> bytes) { }
    }
}
