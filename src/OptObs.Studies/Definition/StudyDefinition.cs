using OptObs.Messages;
using OptObs.Parallelism;
using OptObs.Physics;
using OptObs.Studies.Files;

namespace OptObs.Studies.Definition;

/// <summary>What a study file says, checked but with its formulas still as text.</summary>
/// <remarks>It has a signal, or else it includes other studies as its channels, or has only measurements.</remarks>
internal sealed record StudyDefinition
{
    /// <summary>The random stream that gives each source in each run its own seed.</summary>
    private const int SourceSeedStream = 0;

    private readonly SourceDefinition? signal;

    public required string File { get; init; }

    /// <summary>The text of its file; null if it has none.</summary>
    public string? Text { get; init; }

    public string? Title { get; init; }

    /// <summary>Its name as a channel; null for the top level.</summary>
    public string? Name { get; init; }

    /// <summary>Those that are measured, then those marked as nuisances. Every channel has those of all.</summary>
    public required IReadOnlyList<ParameterDefinition> Parameters { get; init; }

    /// <summary>Numbers and formulas, each under its name as key.</summary>
    public required IReadOnlyList<Entry> Values { get; init; }

    public IReadOnlyList<VariableDefinition> Variables { get; init; } = [];

    /// <summary>Whatever needs one signal is refused for a study that has none of its own.</summary>
    public SourceDefinition Signal
    {
        get => signal ?? throw NoSingleSignal();
        init => signal = value;
    }

    public IReadOnlyList<SourceDefinition> Backgrounds { get; init; } = [];

    /// <summary>With channels, the runs that any of them uses, each once.</summary>
    public required IReadOnlyList<RunDefinition> Runs { get; init; }

    public required IReadOnlyList<HypothesisDefinition> Hypotheses { get; init; }

    public required Systematics Systematics { get; init; }

    public required Analysis Analysis { get; init; }

    public IReadOnlyList<MeasurementDefinition> Measurements { get; init; } = [];

    /// <summary>The formulas of [derived], each under its name as key.</summary>
    public IReadOnlyList<Entry> Derived { get; init; } = [];

    /// <summary>The studies that it includes at any depth, as one list.</summary>
    public IReadOnlyList<StudyDefinition> Included { get; init; } = [];

    /// <summary>The texts of those that have files.</summary>
    public IReadOnlyList<string> IncludedTexts { get; init; } = [];

    /// <summary>The systematics of the levels above a channel, which it shares with other channels.</summary>
    public IReadOnlyList<OwnedSystematics> CommonSystematics { get; init; } = [];

    /// <summary>The relative errors of the systematics of all channels; null in a study without any.</summary>
    public OrderedDictionary<string, double>? NuisancesOfAllChannels { get; init; }

    /// <summary>The parameters and values that its sources need not use, since something else may.</summary>
    public IReadOnlySet<string> SharedNames { get; init; } = new HashSet<string>();

    /// <summary>The model, objects and cuts of a study of reactions or event files; null for any other.</summary>
    public SimulationDefinition? Simulation { get; init; }

    /// <summary>The warnings from reading and changing the study.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The names that were set from outside.</summary>
    public IReadOnlyList<string> Overridden { get; init; } = [];

    /// <summary>The same study before any of them was set; null if none was.</summary>
    public StudyDefinition? AsWritten { get; init; }

    /// <summary>The sources that are reactions, and the reactions that reweight events.</summary>
    public IEnumerable<SourceDefinition> Reactions =>
        Sources.Select(source => source.ReactionIfAny()).OfType<SourceDefinition>();

    /// <summary>Whether its model gives amplitudes, and not only the names of particles.</summary>
    public bool HasAmplitudes => Reactions.Any();

    public bool HasSignal => signal is not null;

    /// <summary>Itself, then the studies that it includes.</summary>
    public IEnumerable<StudyDefinition> Parts => Included.Prepend(this);

    /// <summary>The parts that have a signal. A study with a signal is its own only channel.</summary>
    public List<StudyDefinition> Channels =>
        HasSignal && Included.Count == 0 ? [this] : [.. Parts.Where(part => part.HasSignal)];

    /// <summary>The signal, then the backgrounds; with channels, those of each in turn.</summary>
    public IEnumerable<SourceDefinition> Sources =>
        HasSignal ? Backgrounds.Prepend(Signal) : Channels.SelectMany(channel => channel.Sources);

    /// <summary>Of all runs, in 1/fb.</summary>
    public double Luminosity => Runs.Sum(run => run.Luminosity);

    /// <summary>The name of each run of each channel, as results give it.</summary>
    public List<string> RunLabels => [.. Channels.SelectMany(channel => channel.Runs.Select(channel.LabelOf))];

    /// <summary>The parameters that are no nuisances.</summary>
    public List<string> MeasuredNames =>
        [.. Parameters.Where(each => !each.IsNuisance).Select(each => each.Parameter.Name)];

    public IEnumerable<string> ParameterNames => Parameters.Select(definition => definition.Parameter.Name);

    /// <summary>The variables of its formulas, or of its process.</summary>
    public IEnumerable<string> VariableNames =>
        Has(SourceKind.Process) ? [HeavyFermionPair.Angle.Name] : Variables.Select(variable => variable.Name);

    /// <summary>The names that its process can take, if it has one.</summary>
    public IEnumerable<string> ProcessInputNames =>
        Has(SourceKind.Process) ? [.. HeavyFermionPair.Needs, .. Electroweak.Defaults.Keys, "sw2"] : [];

    /// <summary>A value for each parameter: the given one, or else its seed.</summary>
    public double[] PointOf(IReadOnlyDictionary<string, double> values) =>
        [.. Parameters.Select(each => values.GetValueOrDefault(each.Parameter.Name, each.Parameter.Seed))];

    /// <summary>Does some work, and gives a fault that has no place that of the signal, or else the file.</summary>
    public T Explained<T>(Func<T> work) => (signal?.Content ?? Entry.Table("the study", new(File))).Explained(work);

    /// <summary>A run's name, after that of the channel if this is one.</summary>
    public string LabelOf(RunDefinition run) => Name is null ? run.Name : $"{Name}: {run.Name}";

    /// <summary>The same study with these included, and with their runs.</summary>
    public StudyDefinition Including(IReadOnlyList<StudyDefinition> parts) =>
        this with
        {
            Included = parts,
            Runs = [.. parts.SelectMany(part => part.Runs).DistinctBy(run => run.Identity)],
        };

    public bool Has(SourceKind kind) => Sources.Any(source => source.Kind == kind);

    /// <summary>For each run, its sources with their random seeds. Shards and whole runs must agree on these.</summary>
    public List<List<(SourceDefinition Source, long Seed)>> Seeded(int randomSeed)
    {
        var seeds = new RandomStream(randomSeed, SourceSeedStream);
        var byRun = new List<List<(SourceDefinition, long)>>();
        foreach (var _ in Runs)
        {
            var seeded = new List<(SourceDefinition, long)>();
            foreach (var source in Sources)
                seeded.Add((source, (long)seeds.NextBits()));
            byRun.Add(seeded);
        }

        return byRun;
    }

    public InputException NoSingleSignal()
    {
        if (Channels is not [var first, ..])
            return new("this needs a signal, and the study has only measurements", "Use 'optobs run'.", new(File));
        var remedy = $"Choose one, as in --channel \"{first.Name}\".";
        return new("this needs one signal, and the study has channels", remedy, new(File));
    }
}

/// <summary>A parameter, with the label and the unit that reports give it.</summary>
internal sealed record ParameterDefinition(Parameter Parameter, string? Label, Place Place)
{
    public string? Unit { get; init; }

    /// <summary>Null if the study does not say.</summary>
    public bool? MarkedAsNuisance { get; init; }

    /// <summary>A nuisance floats like any parameter, but gets no interval and no row in the matrices.</summary>
    public bool IsNuisance => MarkedAsNuisance == true;
}

/// <summary>A variable of phase space. Each end of its range is a number or a formula.</summary>
internal sealed record VariableDefinition(string Name, Entry Min, Entry Max, string? Label)
{
    /// <summary>It is only printed.</summary>
    public string? Unit { get; init; }
}

/// <summary>A point to be told from the seed. Parameters without a value stay at their seeds.</summary>
internal sealed record HypothesisDefinition(string Name, IReadOnlyDictionary<string, double> Values, Place Place);

/// <summary>Relative Gaussian errors, shared by all runs; 0 for none.</summary>
internal sealed record Systematics(double Luminosity, double Polarization, double Efficiency);

/// <summary>The systematics of one level of a study. The owner is its name as a channel; null for the top.</summary>
internal sealed record OwnedSystematics(string? Owner, Systematics Errors);
