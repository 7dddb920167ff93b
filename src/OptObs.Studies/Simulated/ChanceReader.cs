using OptObs.Events.Detectors;
using OptObs.Events.Selections;
using OptObs.Messages;
using OptObs.Studies.Files;

namespace OptObs.Studies.Simulated;

/// <summary>Reads the efficiency, the tag and the charge flips of one of the [objects].</summary>
/// <param name="detector">The study's, if it has one.</param>
/// <param name="compile">Makes a formula of the object.</param>
/// <param name="isSeed">Away from the seed a chance may leave [0, 1], so that a slope at 1 is right.</param>
/// <param name="warnings">Gets those about the detector's tags.</param>
internal sealed class ChanceReader(
    Detector? detector,
    Func<Entry, Func<Reconstruction, double>> compile,
    bool isSeed,
    List<string> warnings
)
{
    public static readonly string[] Keys = ["efficiency", "tag", "working_point", "charge_flip"];

    private const string Example = "tag = { c = 0.7, b = 0.1, light = 0.01 }";

    private static readonly string[] UsualPoints = ["loose", "medium", "tight"];

    /// <summary>The flavours, in the order in which they win a tie for a table's purpose.</summary>
    private static readonly Flavour[] Purposes = [.. Enum.GetValues<Flavour>().OrderDescending()];

    /// <summary>The entries of an object, with the rates of a tag in place of their table.</summary>
    public static IEnumerable<Entry> FormulasOf(Entry table) =>
        table.Children().Values.SelectMany(entry => entry.IsTable ? [.. entry.Children().Values] : new[] { entry });

    /// <summary>Those of them that are probabilities.</summary>
    public static IEnumerable<Entry> ChancesOf(Entry table)
    {
        bool IsChance(Entry entry) => entry.Key.ToLowerInvariant() is "efficiency" or "charge_flip";
        var entries = table.Children().Values;
        return entries.Where(IsChance).Concat(entries.Where(entry => entry.IsTable).SelectMany(FormulasOf));
    }

    /// <summary>Null if the object has none of the <see cref="Keys"/>.</summary>
    /// <param name="table">Of the object.</param>
    /// <param name="codes">Those of its particles, if it is a plain list of them.</param>
    public ObjectChances? Read(Section table, int[]? codes)
    {
        if (table.FirstOf(Keys) is null)
            return null;
        if (table["working_point"] is { } idle && table["tag"] is not { IsTable: false })
        {
            throw idle.Fault(
                "working_point has no effect without a detector's tag",
                "Add tag = \"b\", or remove this."
            );
        }

        var efficiency = table["efficiency"] is { } kept ? ReadChance(kept) : null;
        var flip = table["charge_flip"] is { } flipped ? ReadChance(flipped) : null;
        Tagger? tagger = table["tag"] switch
        {
            null => null,
            { IsTable: true } rates => ReadRates(rates),
            var name => ReadNamedTag(name, table["working_point"]),
        };
        var hasOneSign = codes?.Any(code => !codes.Contains(-code)) == true;
        var asksForCharge = table["where"] is { } where && StudyValues.IsMentioned("charge", where);
        return new(efficiency, tagger, flip) { SelectsByCharge = flip is not null && (hasOneSign || asksForCharge) };
    }

    private Chance ReadChance(Entry entry)
    {
        InputException Fault(double chance, Candidate one) =>
            entry.Fault(
                $"{entry.Key} is {chance.Show()} for an object of {one.Momentum.E.Show(3)} GeV",
                "It must lie between 0 and 1 for every object that passes the list's where."
            );

        if (entry.Value is string)
            return new(compile(entry), isSeed, Fault);
        var number = entry.Number(x => x is >= 0 and <= 1, "Give a probability from 0 to 1, or a formula.");
        return new(DerivedNumber.Of(number), isSeed, Fault);
    }

    private Tagger.OfRates ReadRates(Entry entry)
    {
        var table = entry.Section(WorkingPoint.Keys);
        if (table.FirstOf(WorkingPoint.Keys) is null)
            throw entry.Fault("the tag has no rates", $"Write, for example, {Example}.");
        var own = Purposes.Where(flavour => flavour != Flavour.None && table[WorkingPoint.KeyOf(flavour)] is not null);
        return new([.. own.Select(flavour => (flavour, ReadChance(table[WorkingPoint.KeyOf(flavour)]!)))]);
    }

    private Tagger.OfDetector ReadNamedTag(Entry entry, Entry? workingPoint)
    {
        if (entry.Value is not string)
            throw entry.Fault("tag must be a name or a table", $"Write tag = \"b\", or {Example}.");
        var name = entry.Choice(["b", "c", "tau", "ta"]) is "ta" ? "tau" : entry.Text().Trim().ToLowerInvariant();
        if (detector is null)
        {
            throw entry.Fault(
                $"tag = \"{name}\" needs a detector",
                $"Add detector = \"ILCgen\" at the top of the study. Or give the rates, as in {Example}."
            );
        }

        var tag = detector.Tags.FirstOrDefault(each => each.Name == name)
            ?? throw entry.Fault($"{detector.Name} has no {name} tag", $"Give the rates, as in {Example}.");
        if (tag.Warning is not null)
            warnings.Add(tag.Warning);
        var point = workingPoint is null ? tag.Usual : Chosen(tag, workingPoint);
        return new(point, tag.Wanted);
    }

    /// <summary>A study can change to a detector that has only one working point.</summary>
    private WorkingPoint Chosen(FlavourTag tag, Entry workingPoint)
    {
        List<string> names = [.. tag.Points.Select(point => point.Name)];
        var name = workingPoint.Choice(names.Count == 1 ? [.. names.Union(UsualPoints)] : names);
        if (names.Contains(name))
            return tag.Points[names.IndexOf(name)];
        warnings.Add($"The {tag.Name} tag of {detector!.Name} has only one working point, which stands for '{name}'.");
        return tag.Usual;
    }
}
