using System.Security.Cryptography;
using OptObs.Events;
using OptObs.Events.Lhe;
using OptObs.Jobs.Files;
using OptObs.Jobs.Shards;

namespace OptObs.Jobs.GeneratedEvents;

/// <summary>What each event of a Les Houches file states: its scale in GeV, and two couplings, or −1.</summary>
internal readonly record struct LheCouplings(double Scale, double Alpha, double AlphaS);

/// <summary>A Les Houches file; that of a shard with its mark and its seal.</summary>
/// <param name="text">The file.</param>
/// <param name="header">As <see cref="LheWriter.Header"/> gives it.</param>
/// <param name="couplings">Of every event.</param>
/// <param name="shard">Null for a whole sample.</param>
internal sealed class LheOutput(TextOutput text, byte[] header, LheCouplings couplings, Shard? shard) : EventOutput
{
    private readonly IncrementalHash? hash = shard is null
        ? null
        : IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    // Of what precedes the sealed part.
    private int startLength;

    public override void Begin()
    {
        var mark = shard is null ? [] : EventShards.Mark(shard);
        startLength = LheWriter.Start.Length + mark.Length;
        text.Append([.. LheWriter.Start, .. mark, .. header]);
        hash?.AppendData(header);
    }

    public override BlockEncoder NewEncoder() => new Encoder(text, couplings, hash);

    public override void End()
    {
        var seal = hash is null ? [] : EventShards.Seal(hash);
        text.Append([.. seal, .. LheWriter.Footer]);
        text.End();
    }

    public override void Save(BinaryWriter note)
    {
        text.Save(note);
        note.Write(startLength);
    }

    public override void Restore(BinaryReader note)
    {
        text.Restore(note);
        startLength = note.ReadInt32();
    }

    // The state of an unfinished hash cannot be saved, so it is computed again.
    public override void Continue(ResumableFile file)
    {
        if (hash is not null)
            file.ReadBack(written => text.ReadBack(written, startLength, hash.AppendData));
    }

    public override void Dispose()
    {
        hash?.Dispose();
        base.Dispose();
    }

    private sealed class Encoder(TextOutput text, LheCouplings couplings, IncrementalHash? hash) : BlockEncoder
    {
        private readonly TextBlock block = text.NewBlock();
        private readonly LheEventWriter writer = new(couplings.Scale, couplings.Alpha, couplings.AlphaS);

        public override void Encode(List<Event> events, long eventsBefore)
        {
            block.Clear();
            foreach (var record in events)
                writer.Write(block.Text, record);
            block.Pack();
        }

        public override void Append()
        {
            hash?.AppendData(block.Text.WrittenSpan);
            text.Append(block);
        }
    }
}
