using OptObs.Events.Selections;
using OptObs.Formulas.Syntax;
using OptObs.Physics.Models;
using OptObs.Studies.Definition;
using OptObs.Studies.Files;
using Values = System.Collections.Generic.IReadOnlyDictionary<string, double>;

namespace OptObs.Studies.Simulated;

/// <summary>Compiles [objects], [[cuts]] and the observables.</summary>
internal sealed class SelectionReader
{
    private static readonly string[] KeysOfParticles = ["particles", "resolution", .. JetAlgorithmReader.Keys];

    private readonly SimulationDefinition simulation;
    private readonly Columns? columns;
    private readonly List<Entry> objects;
    private readonly List<string> singleObjects = [];
    private readonly List<string> objectsWithMissing = [];
    private readonly Dictionary<string, Attributes> attributesOfLists = [];
    private readonly HashSet<string> namesOfEnergy = [];
    private readonly List<string> warnings = [];

    private SelectionReader(SimulationDefinition simulation, Columns? columns)
    {
        this.simulation = simulation;
        this.columns = columns;
        objects = columns is null
            ? simulation.Objects
            : StoredObjectReader.UsableIn(columns.Branches, simulation.Objects);
    }

    private bool IsSeed { get; init; } = true;

    /// <summary>
    /// The selection for particles or, if there are <paramref name="columns"/>, for the rows of a table.
    /// </summary>
    /// <param name="simulation">The objects and cuts.</param>
    /// <param name="observables">What is seen of a selected event.</param>
    /// <param name="inConditions">The study's values, as the objects and cuts have them.</param>
    /// <param name="inObservables">The study's values, as the observables have them.</param>
    /// <param name="columns">Those of a table, which has no objects, or of a tree.</param>
    /// <param name="efficiency">If it is a formula.</param>
    /// <param name="varying">The names that change with the parameters.</param>
    public static Selection Read(
        SimulationDefinition simulation,
        IReadOnlyList<Entry> observables,
        Values inConditions,
        Values inObservables,
        Columns? columns,
        EfficiencyFormula? efficiency,
        IEnumerable<string> varying
    )
    {
        var isSeed = varying.All(name => inConditions.GetValueOrDefault(name) == inObservables.GetValueOrDefault(name));
        var reader = new SelectionReader(simulation, columns) { IsSeed = isSeed };
        var objects = reader.ReadObjects(inConditions);
        var cuts = simulation.Cuts.ConvertAll(cut => reader.OfEvent(cut.Condition, inConditions));
        var seen = observables.Select(observable => reader.OfEvent(observable, inObservables)).ToList();
        var plotted = simulation.Observables.OnlyPlotted(observables);
        List<Entry> ofSelected = [.. observables, .. plotted];
        if (efficiency is not null)
            ofSelected.Add(efficiency.Written);
        var detection = reader.DetectionOf(objects, ofSelected, varying);
        return new([.. objects], cuts, seen)
        {
            Detection = detection,
            Warnings = reader.warnings,
            OnlyPlotted = plotted.ConvertAll(observable => reader.ForHistogram(observable, inObservables)),
            Efficiency = efficiency is null ? null : reader.Split(efficiency, inObservables),
            NamesOfEnergy = reader.namesOfEnergy,
        };
    }

    /// <summary>Whether a condition is a formula of a table's columns.</summary>
    public static bool AppliesTo(Columns columns, SimulationDefinition simulation, Entry condition, Values values)
    {
        try
        {
            var reader = new SelectionReader(simulation, columns);
            reader.ReadObjects(values);
            reader.OfEvent(condition, values);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Null for a table, and for a study with neither a detector nor chances.</summary>
    /// <param name="kinds">Its lists.</param>
    /// <param name="ofSelected">The formulas that are computed for a selected event.</param>
    /// <param name="varying">The names that change with the parameters.</param>
    private Detection? DetectionOf(List<ObjectKind> kinds, List<Entry> ofSelected, IEnumerable<string> varying)
    {
        var detector = simulation.Detector;
        if (columns is not null || (detector is null && kinds.TrueForAll(kind => kind.Chances is null)))
            return null;
        warnings.AddRange(DetectorChecks.WarningsOf(kinds, simulation));
        if (detector?.Stages.Count > 1)
            namesOfEnergy.Add($"the stage of {detector.Name}");

        var observed = ListsUsedBy(ofSelected.ConvertAll(WrittenOut)).FindAll(list => kinds[list].Chances is not null);
        var chances = objects.SelectMany(ChanceReader.ChancesOf).ToList();
        return new(detector)
        {
            ObservedLists = [.. observed],
            ObservesRareOutcomes = observed.Exists(list => kinds[list].Chances!.SeesFlavour),
            NeedsExactSum = varying.Any(name => chances.Exists(chance => StudyValues.IsMentioned(name, chance))),
        };
    }

    /// <summary>The places of the lists that some formulas use, also by way of other lists.</summary>
    private List<int> ListsUsedBy(List<Entry> formulas)
    {
        var used = new List<int>();
        for (var list = objects.Count - 1; list >= 0; list--)
        {
            if (!formulas.Exists(formula => StudyValues.IsMentioned(objects[list].Key, formula)))
                continue;
            used.Insert(0, list);
            formulas.AddRange(ChanceReader.FormulasOf(objects[list]));
        }

        return used;
    }

    private ObjectChances? ReadChances(Section table, int position, Values values, int[]? codes = null)
    {
        var reader = new ChanceReader(
            simulation.Detector,
            entry => OfObject(entry, position, values),
            IsSeed,
            warnings
        );
        return reader.Read(table, codes);
    }

    private List<ObjectKind> ReadObjects(Values values) =>
        [.. objects.Select((entry, position) => ReadObject(entry, position, values))];

    private ObjectKind ReadObject(Entry entry, int position, Values values)
    {
        var table = entry.Section([
            .. KeysOfParticles,
            "where",
            "formula",
            "from",
            StoredObjectReader.Key,
            .. ChanceReader.Keys,
        ]);
        if (columns?.Branches is { } branches)
            return ReadStoredObject(entry, table, new(branches), position, values);
        StoredObjectReader.CheckHasOtherOrigin(entry.Key, table);
        if (table.FirstOf("formula", "from") is { } origin)
            return ReadDerivedObject(entry.Key, table, origin, position, values);
        var cluster = JetAlgorithmReader.Read(table);
        var resolution = table["resolution"] is { } given ? ReadResolution(given, position, values) : null;
        var takesAllHadrons = cluster is not null && table["particles"] is null;
        var codes = takesAllHadrons ? null : ReadCodes(table);
        var where = table["where"] is { } condition ? OfObject(condition, position, values) : null;
        var chances = ReadChances(table, position, values, cluster is null ? codes : null);
        var mostJets = JetAlgorithmReader.CountIn(table) ?? int.MaxValue;
        return new(codes, cluster, resolution, where) { Chances = chances, MostJets = mostJets };
    }

    /// <summary>One of a tree. Its tag is that which was stored, and nothing is simulated.</summary>
    private ObjectKind ReadStoredObject(
        Entry entry,
        Section table,
        StoredObjectReader stored,
        int position,
        Values values
    )
    {
        var formula = StoredFormula(entry, table, stored, position, values);
        NoteProperties(entry.Key, formula);
        stored.WarnOfUnused(entry.Key, table);

        var where = table["where"] is { } condition ? OfObject(condition, position, values) : null;
        var tag = new StoredTagReader(simulation.Detector, stored.Warn).Read(table, formula);
        var both = tag is null || where is null ? tag ?? where : found => tag(found) * where(found);
        return new(Codes: null, Cluster: null, Resolution: null, both) { Formula = formula };
    }

    private CutValue StoredFormula(Entry entry, Section table, StoredObjectReader stored, int position, Values values)
    {
        if (table[StoredObjectReader.Key] is { } given)
            return stored.FromBranches(given, FormulaOf(position, values, ofCandidate: false));
        if (table.FirstOf("formula", "from") is { } origin)
            return DerivedFormula(entry.Key, table, origin, position, values);
        var cluster = JetAlgorithmReader.Read(table);
        var takesAllHadrons = cluster is not null && table["particles"] is null;
        return stored.FromParticles(entry, cluster, takesAllHadrons ? null : ReadCodes(table));
    }

    private ObjectKind ReadDerivedObject(string name, Section table, Entry origin, int position, Values values)
    {
        var formula = DerivedFormula(name, table, origin, position, values);
        NoteProperties(name, formula);
        var where = table["where"] is { } condition ? OfObject(condition, position, values) : null;
        var chances = ReadChances(table, position, values);
        return new(Codes: null, Cluster: null, Resolution: null, where) { Formula = formula, Chances = chances };
    }

    /// <summary>Of one that is made of the objects above. Its origin is a formula, or the name after "from".</summary>
    private CutValue DerivedFormula(string name, Section table, Entry origin, int position, Values values)
    {
        var isFormula = origin.Key == "formula";
        if (isFormula && table["from"] is { } second)
            throw second.Fault("from has no effect beside a formula", "Keep one of them.");
        if (table.FirstOf(KeysOfParticles) is { } idle)
        {
            throw idle.Fault(
                $"{idle.Key} has no effect beside {(isFormula ? "a formula" : "from")}",
                $"Give it to the lists that {name} is made of."
            );
        }

        if (simulation.Observables.Formulas.Find(named => named.Key == name) is { } namesake)
            throw namesake.Fault($"'{name}' is also an object, on line {table.Place.Line}", "Rename one of them.");

        var compiler = FormulaOf(position, values, ofCandidate: false);
        var given = origin with { Key = name };
        var formula = isFormula
            ? given.Explained(() => compiler.CompileObject(given.Text()))
            : StoredListNamed(origin, position) ?? compiler.ObjectNamed(NameOfObjectAbove(origin, position));
        if (formula is CutValue.OneObject && table["tag"] is { } tag)
            throw tag.Fault($"{name} is one object, and a tag needs a list", "Give the tag to a list of jets.");
        return formula;
    }

    /// <summary>What later formulas must know of an object.</summary>
    private void NoteProperties(string name, CutValue formula)
    {
        if (formula is CutValue.OneObject)
            singleObjects.Add(name);
        if (formula.HoldsMissing)
            objectsWithMissing.Add(name);
        if (formula.Attributes is { } attributes)
            attributesOfLists[name] = attributes;
    }

    /// <summary>A list that the file has, unless an object above has taken its name.</summary>
    private CutValue.ObjectList? StoredListNamed(Entry from, int position)
    {
        var name = from.Text().Trim();
        var isTaken = objects[..position].Exists(entry => entry.Key == name);
        return isTaken ? null : from.Explained(() => columns?.Branches?.Find(name)) as CutValue.ObjectList;
    }

    private string NameOfObjectAbove(Entry from, int position)
    {
        var name = from.Text().Trim();
        var above = objects[..position].ConvertAll(entry => entry.Key);
        if (above.Contains(name))
            return name;

        var cause = $"from names '{name}', which is no object above {objects[position].Key}";
        if (objects.Skip(position + 1).Any(entry => entry.Key == name))
            throw from.Fault(cause, $"Move {name} up.");
        if (Spelling.Nearest(name, above) is { } nearest)
            throw from.Fault(cause, $"Did you mean '{nearest}'?");
        throw from.Fault(cause, "Give the name of one list. For anything else, write formula in place of from.");
    }

    private Func<Reconstruction, double> ReadResolution(Entry entry, int position, Values values)
    {
        if (entry.Value is string)
            return OfObject(entry, position, values);
        var fraction = entry.Number(
            x => x is >= 0 and <= 1,
            "Give a fraction of the momentum from 0 to 1, or a formula."
        );
        return DerivedNumber.Of(fraction);
    }

    private int[] ReadCodes(Section table)
    {
        var list = table.Required("particles", "Add a list, as in particles = [\"e\", \"mu\"], or a jet algorithm.");
        return [.. list.Items().SelectMany(CodesOf)];
    }

    /// <summary>A number is one PDG code. A name without a sign or ~ means the particle and its antiparticle.</summary>
    private IEnumerable<int> CodesOf(Entry entry)
    {
        if (entry.Value is double || int.TryParse(entry.Text(), out _))
            return [entry.Whole(-int.MaxValue, int.MaxValue)];
        var name = entry.Text().Trim().ToLowerInvariant();
        var model = TauMesons.AddedFor(name, simulation.Model);
        var isCharged = name == "l" || model.Particles.Exists(particle => particle.Name == name + "-");
        var particles = entry.Explained(() => model.ParticlesNamed(isCharged ? name + "-" : name));
        var meansOneSign = name.EndsWith('+') || name.EndsWith('-') || name.EndsWith('~');
        var antiparticles = meansOneSign ? [] : particles.ConvertAll(particle => particle.Anti);
        return particles.Concat(antiparticles).Select(particle => particle.Code);
    }

    /// <summary>A formula of one object, which may use the lists above its own.</summary>
    private Func<Reconstruction, double> OfObject(Entry formula, int position, Values values) =>
        Compile(formula, position, values, ofCandidate: true);

    private Func<Reconstruction, double> OfEvent(Entry formula, Values values) =>
        Compile(WrittenOut(formula), objects.Count, values, ofCandidate: false);

    private SplitFormula Split(EfficiencyFormula efficiency, Values values)
    {
        var formula = WrittenOut(efficiency.Written);
        var compiler = FormulaOf(objects.Count, values, ofCandidate: false);
        return formula.Explained(() => compiler.Split(formula.Text(), efficiency.Varying));
    }

    private Entry WrittenOut(Entry formula)
    {
        bool IsColumn(string name) => columns?.IndexOf(name) >= 0;
        return simulation.Observables.WrittenOut(formula, IsColumn);
    }

    /// <summary>A table that lacks the columns for it is left out of that histogram, whose caption says so.</summary>
    private Func<Reconstruction, double> ForHistogram(Entry formula, Values values)
    {
        var isKnown = columns is null || AppliesTo(columns, simulation, formula, values);
        return isKnown ? OfEvent(formula, values) : _ => double.NaN;
    }

    private Func<Reconstruction, double> Compile(Entry formula, int lists, Values values, bool ofCandidate) =>
        formula.Explained(() => FormulaOf(lists, values, ofCandidate).Compile(formula.Text()));

    /// <summary>The compiler for a formula that may use so many of the objects, from the first.</summary>
    private CutFormula FormulaOf(int lists, Values values, bool ofCandidate)
    {
        var names = objects[..lists].ConvertAll(entry => entry.Key);
        return new(names, values, ofCandidate, columns)
        {
            SingleObjects = singleObjects,
            ObjectsWithMissing = objectsWithMissing,
            CandidateHoldsMissing = ofCandidate && objectsWithMissing.Contains(objects[lists].Key),
            NamesOfEnergy = namesOfEnergy,
            AttributesOfLists = attributesOfLists,
            AttributesOfCandidate = ofCandidate ? attributesOfLists.GetValueOrDefault(objects[lists].Key) : null,
        };
    }
}

/// <summary>An efficiency as it is written, and the names that change with the parameters.</summary>
internal sealed record EfficiencyFormula(Entry Written, List<string> Varying);
