using System.Globalization;
using OptObs.Formulas.Syntax;
using OptObs.Messages;
using OptObs.Physics.Models;
using OptObs.Studies.Files;

namespace OptObs.Studies.Definition;

/// <summary>Changes one named quantity of a study, as --set and a scan do.</summary>
internal static class Settings
{
    private static readonly string[] RunQuantities =
    [
        "energy",
        "luminosity",
        "total_luminosity",
        "efficiency",
        "pol_electron",
        "pol_positron",
    ];

    /// <summary>Reads NAME=VALUE. A value that is no plain number stays text: a formula, or one with a unit.</summary>
    public static Entry Parse(string assignment, Place place)
    {
        var sides = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
        if (sides is not [{ Length: > 0 } name, { Length: > 0 } text])
            throw new InputException("this is not NAME=VALUE", "Write, for example, --set mass=200.", place);
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return new(name, isNumber ? number : text, place);
    }

    /// <summary>Sets what the entry's key names: a parameter's seed, a value, or a quantity of every run.</summary>
    public static StudyDefinition Apply(StudyDefinition study, Entry entry)
    {
        var name = Resolve(study, entry);
        var setting = entry with { Key = name };
        var changed = study with { Overridden = [.. study.Overridden, name], AsWritten = study.AsWritten ?? study };
        if (study.ParameterNames.Contains(name))
            return changed with { Parameters = WithSeed(study.Parameters, setting) };
        if (HasValue(study, name))
            return changed with { Values = WithValue(study.Values, setting) };
        if (RunQuantities.Contains(name))
            return changed with { Runs = WithQuantity(study.Runs, setting) };

        // An input of the process or the model, which the study has so far left at its default.
        return changed with
        {
            Values = [.. study.Values, Entries.NumberOrFormula(setting)],
        };
    }

    /// <summary>The study's own spelling of a name that can be set.</summary>
    public static string Resolve(StudyDefinition study, Entry entry)
    {
        if (study.Parts.Any(part => IsOwnName(part, entry.Key)))
        {
            CheckNotAlsoOfRuns(study, entry);
            return entry.Key;
        }

        if (study.HasSignal && RunQuantities.Contains(entry.Key))
            return entry.Key;

        var name = entry
            .Key.Replace("polarisation", "polarization", StringComparison.Ordinal)
            .Replace("polarization.", "pol_", StringComparison.Ordinal);
        var settable = study.Parts.SelectMany(SettableNames).Distinct().ToList();
        if (settable.Contains(name))
            return name;
        if (settable.Find(candidate => Greek.Spell(candidate) == Greek.Spell(name)) is { } inOtherLetters)
            return inOtherLetters;

        foreach (var channel in study.Channels.Where(channel => channel.HasAmplitudes))
        {
            if (DerivedParameters.RefusalToSet(channel.Simulation!.Model, name, entry.Place) is { } refusal)
                throw refusal;
        }

        throw entry.Fault($"the study has nothing called '{entry.Key}' to set", Spelling.Advice(name, settable));
    }

    /// <summary>
    /// Whether one part of a study, without those that it includes, has something of this exact name.
    /// </summary>
    public static bool CanSet(StudyDefinition part, string name) => SettableNames(part).Contains(name);

    /// <summary>Whether a name is that of a parameter or a value.</summary>
    public static bool IsOwnName(StudyDefinition part, string name) =>
        part.ParameterNames.Contains(name) || HasValue(part, name);

    /// <summary>The inputs of a channel's process and model.</summary>
    public static IEnumerable<string> InputNames(StudyDefinition channel) =>
        channel.HasAmplitudes
            ? channel.ProcessInputNames.Concat(channel.Simulation!.Model.Settable)
            : channel.ProcessInputNames;

    private static bool HasValue(StudyDefinition study, string name) => study.Values.Any(value => value.Key == name);

    private static List<string> SettableNames(StudyDefinition study)
    {
        var names = study.ParameterNames.ToList();
        names.AddRange(study.Values.Select(value => value.Key));
        if (study.HasSignal)
            names.AddRange([.. InputNames(study), .. RunQuantities]);
        return names;
    }

    private static void CheckNotAlsoOfRuns(StudyDefinition study, Entry entry)
    {
        var name = entry.Key;
        var runs = study.Channels.SelectMany(channel => channel.Runs);

        // Where every run's efficiency is a formula, the study's own "efficiency" is taken to be meant.
        var isAmbiguous = name switch
        {
            "energy" or "luminosity" => runs.Any(),
            "efficiency" => runs.Any(run => run.Efficiency.Value is not string),
            _ => false,
        };
        if (isAmbiguous)
        {
            throw entry.Fault(
                $"'{name}' could mean the study's own {name} or that of the runs",
                "Rename the one in the study."
            );
        }
    }

    private static List<ParameterDefinition> WithSeed(IReadOnlyList<ParameterDefinition> parameters, Entry setting)
    {
        var changed = parameters.ToList();
        var index = changed.FindIndex(definition => definition.Parameter.Name == setting.Key);
        var moved = changed[index].Parameter with { Seed = setting.Number() };
        changed[index] = changed[index] with { Parameter = setting.Explained(moved.Check), Place = setting.Place };
        return changed;
    }

    private static List<Entry> WithValue(IReadOnlyList<Entry> values, Entry setting)
    {
        var replacement = Entries.NumberOrFormula(setting);
        return [.. values.Select(value => value.Key == setting.Key ? replacement : value)];
    }

    private static List<RunDefinition> WithQuantity(IReadOnlyList<RunDefinition> runs, Entry setting)
    {
        var totalLuminosity = runs.Sum(run => run.Luminosity);
        return [.. runs.Select(run => WithQuantity(run, setting, totalLuminosity))];
    }

    private static RunDefinition WithQuantity(RunDefinition run, Entry setting, double totalLuminosity)
    {
        switch (setting.Key)
        {
            case "energy":
                return BeamEnergy.Set(run, setting);
            case "luminosity":
                return run with { Luminosity = Units.Luminosity(setting) };
            case "total_luminosity":
                return run with { Luminosity = Units.Luminosity(setting) * run.Luminosity / totalLuminosity };
            case "efficiency":
                return run with { Efficiency = RunReader.Efficiency(setting, default) };
            case "pol_electron":
                return WithPolarization(run, new(RunReader.Degree(setting), run.Polarization.Positron));
            default:
                return WithPolarization(run, new(run.Polarization.Electron, RunReader.Degree(setting)));
        }
    }

    private static RunDefinition WithPolarization(RunDefinition run, Polarization polarization) =>
        run with
        {
            Polarization = polarization,
            NamesPolarization = true,
        };
}
