using System.CommandLine;
using OptObs.Reports;
using OptObs.Studies;

namespace OptObs.Cli;

/// <summary>The argument and options of every command that takes a study.</summary>
internal class StudyArguments(string name = "STUDY", string description = "The study file. 'optobs new' writes one.", bool isOptional = false)
{
    private const int MaxThreads = 1024;

    private readonly Argument<string> path = new(name) { Description = description, Arity = isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne };
    private readonly Option<bool> json = JsonOption();
    private readonly Option<int?> threads = new("--threads") { HelpName = "N", Description = "The most threads to use; all cores by default. Results do not depend on it." };
    private readonly Option<int?> randomSeed = new("--random-seed") { HelpName = "N", Description = "The seed of any random numbers; 1 by default." };

    public ModelOptions Model { get; } = new();

    public Option<string[]> Settings { get; } = new("--set")
    {
        HelpName = "NAME=VALUE",
        Description = "Change a parameter's seed or a value; or, in every run, energy, luminosity, efficiency, pol_electron or pol_positron; or total_luminosity. May be repeated.",
    };

    /// <summary>--out, for a command that writes a report.</summary>
    public Option<string> Folder { get; } = new("--out") { HelpName = "DIR", Description = "Also write report.html, result.json, figures (SVG, PDF, PNG, CSV) and LaTeX tables to this folder." };

    public static Option<bool> JsonOption() => new("--json") { Description = "Print JSON with every digit, instead of tables." };

    /// <summary>False for a command that uses no random numbers, and so takes no seed.</summary>
    public bool IsRandom { get; init; } = true;

    public ReportFolder? Report(ParseResult parsed) => parsed.GetValue(Folder) is { } folder ? new(folder) : null;

    public Command Command(string verb, string help, params Option[] own)
    {
        var command = new Command(verb, help) { path };
        foreach (var option in (Option[])[.. own, Model.Model, .. Model.Cards, Settings, json, .. IsRandom ? [randomSeed] : (Option[])[], threads])
            command.Add(option);
        return command;
    }

    /// <summary>Null if an optional study is left out.</summary>
    public string? Path(ParseResult parsed) => parsed.GetValue(path);

    public Study Load(ParseResult parsed) => (parsed.GetValue(Settings) ?? []).Aggregate(Open(parsed, parsed.GetRequiredValue(path)), (study, assignment) => study.Set(assignment));

    /// <summary>Opens an output file, unless it is the study or another input.</summary>
    public OutputFile? Output(ParseResult parsed, string? file, params string[] inputs)
    {
        static string Real(string link) => File.ResolveLinkTarget(link, returnFinalTarget: true)?.FullName ?? System.IO.Path.GetFullPath(link);
        if (File.Exists(file) && inputs.Append(Path(parsed)).Any(input => File.Exists(input) && Real(input) == Real(file)))
            throw new InputException("this is an input of the command, and would be overwritten", "Give another name.", new(file));
        return file is null ? null : new(file);
    }

    /// <summary>Writes the report if one is wanted, then prints the result and its warnings.</summary>
    public void Present(ParseResult parsed, Document document, ReportFolder? report, Terminal terminal)
    {
        var aboutFigures = report?.Write(document, new(Options(parsed).Threads, terminal.Cancellation));
        terminal.Output.Write(Json(parsed) ? document.Json() : document.Text());
        terminal.Warn([.. document.Warnings, .. aboutFigures ?? []]);
        if (report is not null)
            terminal.Say($"Wrote {report.Page}");
    }

    public bool Json(ParseResult parsed) => parsed.GetValue(json);

    public RunOptions Options(ParseResult parsed) => new()
    {
        RandomSeed = parsed.GetValue(randomSeed) ?? 1,
        Threads = parsed.GetValue(threads) is { } count ? new Entry("the number of threads", (double)count, new("--threads")).Whole(1, MaxThreads) : Environment.ProcessorCount,
    };

    protected virtual Study Open(ParseResult parsed, string argument) => Study.Load(argument, Model.Entries(parsed));
}
