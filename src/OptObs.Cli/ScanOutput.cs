using System.CommandLine;
using OptObs.Reports;
using OptObs.Studies;

namespace OptObs.Cli;

/// <summary>The options that make a scan, and where its rows go.</summary>
internal sealed class ScanOutput
{
    public Option<string[]> Vary { get; } = new("--vary")
    {
        HelpName = "NAME=FROM:TO:COUNT",
        AllowMultipleArgumentsPerToken = true,
        Description = "What to vary: any name that --set takes. Add :log for equal ratios, or list values as NAME=1,2,5. Several make a grid.",
    };

    public Option<string> Out { get; } = new("--out") { HelpName = "FILE.csv|DIR", Description = "Write the CSV to this file; or, for a name without an ending, a report with figures and scan.csv to that folder." };

    public void Write(ParseResult parsed, StudyArguments arguments, Scan scan, Func<IReadOnlyList<ScanRow>, Document> describe, Terminal terminal, params string[] inputs)
    {
        var path = parsed.GetValue(Out);
        using var report = path is not null && !File.Exists(path) && (Directory.Exists(path) || !Path.HasExtension(path)) ? new ReportFolder(path) : null;
        using var file = report is null ? arguments.Output(parsed, path, inputs) : null;
        using var progress = new ProgressBar(terminal);

        // CSV alone is written as it comes; JSON and figures need every row at once.
        var kept = report is not null || arguments.Json(parsed) ? scan.Rows(progress).ToList() : null;
        var lines = ScanTables.Lines(scan, kept ?? scan.Rows(progress));
        (file ?? report?.Add("scan.csv"))?.Write(lines);
        file?.Commit();
        foreach (var chunk in path is null && kept is null ? lines.Chunk(100) : [])
        {
            progress.Clear();
            terminal.Output.Write(string.Concat(chunk));
        }

        progress.Clear();
        if (kept is null)
            terminal.Warn(scan.Warnings);
        else
            arguments.Present(parsed, describe(kept), report, terminal);
        if (file is not null)
            terminal.Say($"Wrote {scan.Count} rows to {path}");
    }
}
