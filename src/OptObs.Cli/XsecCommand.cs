using System.CommandLine;
using OptObs.Reports;
using OptObs.Studies;

namespace OptObs.Cli;

/// <summary><c>optobs xsec</c>.</summary>
internal static class XsecCommand
{
    public static Command Create(Terminal terminal)
    {
        var arguments = new ReactionArguments();
        var command = arguments.Command(
            "xsec", "Compute cross sections and cut flows, by default to 1e-3.\nExample: optobs xsec \"e+ e- > w+ w- z\" --energy 500 --polarization=-0.8,0.2",
            arguments.Energy, arguments.Polarization, arguments.Precision, arguments.Folder);
        command.SetAction(parsed =>
        {
            var (study, options) = (arguments.Load(parsed), arguments.Options(parsed));
            if (!study.Definition.Has(SourceKind.Reaction) && parsed.GetValue(arguments.Precision) is not null)
                throw new InputException("formulas, processes and event files have their own precision", "Leave the option out.", new("--precision"));
            using var report = arguments.Report(parsed);
            arguments.Present(parsed, Document.Of(new RateResult(study, arguments.RelativeError(parsed, 1e-3), new(options.Threads, terminal.Cancellation), options.RandomSeed)), report, terminal);
        });
        return command;
    }
}
