using System.CommandLine;
using OptObs.Jobs.Files;
using OptObs.Jobs.Merging;
using OptObs.Reports.Text;

namespace OptObs.Cli;

/// <summary><c>optobs merge</c>.</summary>
internal sealed class MergeCommand(Terminal terminal) : Subcommand(terminal)
{
    private readonly CommonOptions common = new();

    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "Every shard of one command, in any order.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> destination = new("--out")
    {
        HelpName = "FILE|DIR",
        Description = "As for the command without --shard.",
    };

    protected override string Name => "merge";

    protected override string Purpose => "Join shards into the result of the single run.";

    protected override string Example => "optobs merge part1 part2 part3 --out scan.csv";

    protected override Argument Subject => files;

    protected override IEnumerable<Option> Options => [destination, common.Json, common.Threads];

    /// <summary>Merges as if these were the command's files and options.</summary>
    public void Merge(IReadOnlyList<string> paths, string? output, bool json, int? threads)
    {
        var shards = ShardSet.Open(paths);
        OutputFile.CheckNotAmong(output, paths);
        if (shards.First.Shard.HoldsEvents)
            MergeEvents(shards, output, json);
        else
            RunAgain(MergedJobs.Read(shards), output, json, threads);
    }

    protected override void Execute(ParseResult parsed) =>
        Merge(
            parsed.GetRequiredValue(files),
            parsed.GetValue(destination),
            common.WantsJson(parsed),
            parsed.GetValue(common.Threads)
        );

    private void MergeEvents(ShardSet shards, string? output, bool json)
    {
        if (output is null)
            throw new InputException("events are merged into a file", "Add --out FILE.lhe.", new("optobs merge"));

        var merge = new EventMerge(shards, Terminal.Cancellation);
        merge.WriteTo(output);
        Terminal.Warn(merge.Warnings);
        Terminal.Print(json ? merge.Description : $"Wrote {merge.Count} events to {UserText.Printable(output)}\n");
    }

    // The shards' command runs as a whole, and finds the result of each of its jobs ready.
    private void RunAgain(MergedJobs results, string? output, bool json, int? threads)
    {
        var words = results.ReturnToCommand(output);
        if (json)
            words.Add("--json");
        if (threads is not null)
            words.AddRange("--threads", $"{threads}");
        CommandLine.Invoke([.. words], Terminal with { Merged = results });
    }
}
