using System.Net;
using System.Text;
using OptObs.Estimators;
using OptObs.Events;
using OptObs.Events.Files;
using OptObs.Events.Formats;
using OptObs.Events.Lhe;
using OptObs.Jobs.Files;
using OptObs.Jobs.GeneratedEvents;
using OptObs.Jobs.Shards;
using OptObs.Messages;

namespace OptObs.Jobs.Merging;

/// <summary>Joins shards of generated events into the file that the single run would have written.</summary>
/// <remarks>
/// Les Houches text is copied as it is. For another format, a first pass checks and counts the events, and a second
/// reads them and writes them anew.
/// </remarks>
internal sealed class EventMerge(ShardSet shards, CancellationToken cancellation)
{
    // For shards whose header gives none.
    private const int UsualBlockSize = 1024;
    private const double FemtobarnsPerPicobarn = 1000;

    /// <summary>Cross sections that differ by a smaller fraction differ only by rounding.</summary>
    private const double Rounding = 1e-6;

    // That of the first shard, which stands for all.
    private string header = "";

    public List<string> Warnings { get; } = [];

    /// <summary>How many events were written.</summary>
    public long Count { get; private set; }

    /// <summary>The JSON document of <c>optobs generate</c>, once the events are written.</summary>
    public string Description => WebUtility.HtmlDecode(header.Split("<optobs>\n")[1].Split("</optobs>")[0]);

    // In the blocks of the single run, a compressed file has the same bytes too.
    private int BlockSize
    {
        get
        {
            var stated = header.Split("<blocksize>")[^1].Split('<')[0];
            return int.TryParse(stated, out var size) && size > 0 ? size : UsualBlockSize;
        }
    }

    /// <summary>Writes the file, in the format that its name asks for.</summary>
    public void WriteTo(string path)
    {
        var format = OutputFormat.Of(path);
        using var file = new OutputFile(path);
        if (format.Format == FileFormat.Lhe)
            CopyText(new TextOutput(file, format.Gzip));
        else
            Convert(format, file);
        file.Commit();
    }

    private static Event CurrentEvent(EventReader reader, EventBlock block)
    {
        var particles = block.NewParticles(reader.Particles.Length);
        for (var k = 0; k < particles.Count; k++)
            particles[k] = AsInRecord(reader.Particles[k]);
        var otherWeights = block.NewWeights(reader.WeightNames.Count);
        for (var k = 0; k < otherWeights.Count; k++)
            otherWeights[k] = FemtobarnsPerPicobarn * reader.Value(k);
        return new(particles, FemtobarnsPerPicobarn * reader.Weight, otherWeights);
    }

    // The beams' products have the first beam as their mother in a file, and none in the record.
    private static EventParticle AsInRecord(EventParticle particle) =>
        particle.Mother == 1 ? particle with { Mother = 0 } : particle;

    // A weight is declared as <weight id="..."># NAME, and its name ends with the line or the element.
    private static string HypothesisName(string declaration)
    {
        var content = declaration.Split("\"># ", 2)[^1];
        return WebUtility.HtmlDecode(content.Split('\n', '<')[0]);
    }

    private void Convert(OutputFormat format, OutputFile file)
    {
        CopyText(output: null);
        var provenance = new Provenance(shards.First.Shard.Version, Description);
        var hypotheses = header.Split("<weight id=").Skip(1).Select(HypothesisName).ToList();
        using var output = format.OutputOf(
            new EventSample(Count, CrossSectionIn(header), hypotheses, provenance),
            file
        );
        var encoder = output.NewEncoder();
        var written = 0L;
        output.Begin();
        foreach (var events in shards.Files.SelectMany(BlocksIn))
        {
            cancellation.ThrowIfCancellationRequested();
            encoder.Encode(events, written);
            encoder.Append();
            written += events.Count;
        }

        output.End();
    }

    // Each block lasts until the next is read.
    private IEnumerable<List<Event>> BlocksIn(ShardFile file)
    {
        var size = BlockSize;
        var block = new EventBlock();
        using var reader = EventFile.Open(file.Path);
        while (reader.Read())
        {
            block.Events.Add(CurrentEvent(reader, block));
            if (block.Events.Count < size)
                continue;
            yield return block.Events;
            block.Clear();
        }

        if (block.Events.Count > 0)
            yield return block.Events;
    }

    // Without an output, the shards are only checked and their events counted.
    private void CopyText(TextOutput? output)
    {
        var block = output?.NewBlock() ?? new TextBlock(gzip: false);
        foreach (var file in shards.Files)
        {
            using var reader = new EventShardReader(file);
            var itsHeader = reader.ReadHeader();
            if (file.Shard.Index == 1)
            {
                header = itsHeader;
                output?.Append(Encoding.UTF8.GetBytes(header));
            }

            // The header can be trusted only once the seal after the events has been checked.
            CopyEvents(reader, block, output);
            WarnOfOtherIntegration(file, itsHeader);
        }

        output?.Append(LheWriter.Footer);
        output?.End();
    }

    private void WarnOfOtherIntegration(ShardFile file, string itsHeader)
    {
        const int Digits = 7;
        var first = CrossSectionIn(header).Value;
        var own = CrossSectionIn(itsHeader).Value;
        if (Warnings.Count > 0 || Math.Abs(own - first) <= Rounding * first)
            return;
        Warnings.Add(
            $"Shard {file.Shard.Index} has a cross section of {own.Show(Digits)} fb, and the first has "
                + $"{first.Show(Digits)} fb, so another build or kind of processor made it. The events' weights "
                + "differ likewise, and the file is not that of a single run. Make all shards with one executable."
        );
    }

    private void CopyEvents(EventShardReader reader, TextBlock block, TextOutput? output)
    {
        var size = BlockSize;
        while (reader.CopyEvents(block.Text, size) is > 0 and var events)
        {
            cancellation.ThrowIfCancellationRequested();
            Count += events;
            block.Pack();
            output?.Append(block);
            block.Clear();
        }
    }

    // The cross section and its error, in pb, are in <xsecinfo>, or for one process begin the second line of <init>.
    private Measured CrossSectionIn(string itsHeader)
    {
        var init = itsHeader.Split("<init>\n")[1];
        var line = init.Split('\n')[1];
        if (init.Split("totxsec=") is [_, var attributes] && attributes.Split('"') is [_, var total, _, var spread, ..])
            line = $"{total} {spread}";
        var words = new Words(Encoding.UTF8.GetBytes(line));
        if (!words.TryReadNumber(out var value) || !words.TryReadNumber(out var error))
            throw ShardFaults.NotAShard(new(shards.First.Path));
        return new Measured(FemtobarnsPerPicobarn * value, FemtobarnsPerPicobarn * error);
    }
}
