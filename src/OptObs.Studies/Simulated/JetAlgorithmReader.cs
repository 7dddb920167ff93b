using OptObs.Events.Selections;
using OptObs.Studies.Files;

namespace OptObs.Studies.Simulated;

/// <summary>Reads the jet algorithm of one of the [objects].</summary>
internal static class JetAlgorithmReader
{
    private const int MaxJets = 100;

    /// <summary>The limit of Valencia's β and γ, which keeps E^2β within the range of numbers.</summary>
    private const int MaxExponent = 10;

    private static readonly string[] Settings = ["radius", "count", "y_cut", "beta", "gamma"];

    public static IEnumerable<string> Keys => ["algorithm", .. Settings];

    /// <summary>Null if the object has none.</summary>
    public static Clustering? Read(Section table)
    {
        var algorithm = table["algorithm"]?.Choice(["anti-kt", "durham", "cone", "ee-anti-kt", "valencia"]);
        if (table.FirstOf([.. Settings.Except(SettingsOf(algorithm, table))]) is { } idle)
        {
            throw idle.Fault(
                $"{idle.Key} has no effect here",
                "anti-kt, ee-anti-kt and cone take a radius; durham takes either a count or a y_cut; "
                    + "valencia takes a radius, a count, beta and gamma."
            );
        }

        return algorithm switch
        {
            null => null,
            "durham" => ReadDurham(table),
            "valencia" => ReadValencia(table),
            "ee-anti-kt" => ReadSphericalAntiKt(table),
            "cone" => ReadCone(table),
            _ => ReadAntiKt(table),
        };
    }

    /// <summary>The count of jets that it asks for; null if it is inclusive or has a y_cut.</summary>
    public static int? CountIn(Section table) => table["count"]?.Whole(1, MaxJets);

    private static string[] SettingsOf(string? algorithm, Section table) =>
        algorithm switch
        {
            null => [],
            "durham" when table["count"] is null => ["y_cut"],
            "durham" => ["count"],
            "valencia" => ["radius", "count", "beta", "gamma"],
            _ => ["radius"],
        };

    private static Clustering ReadCone(Section table)
    {
        var radius = ReadRadius(table);
        return (particles, jetOf, into) => Jets.Cone(particles, radius, jetOf, into);
    }

    private static Clustering ReadAntiKt(Section table)
    {
        var radius = ReadRadius(table);
        return (particles, jetOf, into) => Jets.AntiKt(particles, radius, jetOf, into);
    }

    private static Clustering ReadSphericalAntiKt(Section table)
    {
        var radius = RadiusIn(table).Number(r => r is > 0 and <= Math.PI, "Give a positive angle, up to π.");
        return (particles, jetOf, into) => Jets.SphericalAntiKt(particles, radius, jetOf, into);
    }

    private static Clustering ReadDurham(Section table)
    {
        if (CountIn(table) is { } count)
            return (particles, jetOf, into) => Jets.Durham(particles, count, double.PositiveInfinity, jetOf, into);
        var given = table.Required("y_cut", "Add y_cut, or the count of jets.");
        var cut = given.Number(y => y is > 0 and < 1, "Give a number between 0 and 1.");
        return (particles, jetOf, into) => Jets.Durham(particles, 1, cut, jetOf, into);
    }

    private static Clustering ReadValencia(Section table)
    {
        var radius = ReadRadius(table);
        var count = CountIn(table);
        if (table.FirstOf("beta", "gamma") is null)
            return (particles, jetOf, into) => Jets.Valencia(particles, radius, beta: 1, gamma: 1, count, jetOf, into);

        // Given β alone, some would expect γ = β and others γ = 1.
        const string BothOrNeither = "Give both beta and gamma, or neither for 1 and 1.";
        var givenBeta = table.Required("beta", BothOrNeither);
        var givenGamma = table.Required("gamma", BothOrNeither);
        var beta = NumberFrom(-MaxExponent, givenBeta);
        var gamma = NumberFrom(0, givenGamma);
        if (beta < 0 && count is not null)
        {
            throw givenBeta.Fault(
                "with a negative beta, a count would drop the hardest jets",
                "Remove the count, or give a positive beta."
            );
        }

        return (particles, jetOf, into) => Jets.Valencia(particles, radius, beta, gamma, count, jetOf, into);
    }

    private static double NumberFrom(int least, Entry exponent) =>
        exponent.Number(x => x >= least && x <= MaxExponent, $"Give a number from {least} to {MaxExponent}.");

    private static double ReadRadius(Section table) => RadiusIn(table).Number(r => r > 0, "Give a positive radius.");

    private static Entry RadiusIn(Section table) => table.Required("radius", "Add one, as in radius = 0.4.");
}
