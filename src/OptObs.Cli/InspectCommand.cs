using System.CommandLine;
using OptObs.Reports;
using OptObs.Studies;

namespace OptObs.Cli;

/// <summary><c>optobs inspect</c>.</summary>
internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        var path = new Argument<string>("FILE") { Description = "LHE, HepMC, CSV, Parquet or an SLHA card; plain or gzip." };
        var crossSection = new Option<string>("--cross-section") { HelpName = "FB", Description = "Scale the weights to this, in fb or as in \"1.2 pb\"." };
        var json = StudyArguments.JsonOption();
        var command = new Command("inspect", "Say what a file holds.\nExample: optobs inspect unweighted_events.lhe.gz") { path, crossSection, json };
        command.SetAction(parsed =>
        {
            var given = parsed.GetValue(crossSection) is { } text ? new Entry("cross_section", text, new("--cross-section")) : null;
            var (events, card) = Inspection.Of(parsed.GetRequiredValue(path), given, terminal.Cancellation);
            var document = events is null ? Document.Of(card!) : Document.Of(events);
            terminal.Output.Write(parsed.GetValue(json) ? document.Json() : document.Text());
            terminal.Warn(document.Warnings);
        });
        return command;
    }
}
