using System.Collections.Concurrent;
using OptObs.Formulas;

namespace OptObs.Physics;

/// <summary>A particle or antiparticle, as in UFO. Its mass and width are names of parameters, or null for zero.</summary>
internal sealed class Particle
{
    /// <summary>Makes a particle and, if it has another name, its antiparticle. The spin is 2s + 1, and the colour 1, 3 or 8.</summary>
    public Particle(string name, string antiName, int code, int spin, int colour = 1, double charge = 0, string? mass = null, string? width = null)
    {
        (Name, Code, Spin, Colour, Charge, Mass, Width) = (name, code, spin, colour, charge, mass, width);
        Anti = name == antiName ? this : new(antiName, antiName, -code, spin, colour == 3 ? -3 : colour, -charge, mass, width) { Anti = this };
    }

    public string Name { get; }

    public int Code { get; }

    public int Spin { get; }

    public int Colour { get; }

    public double Charge { get; }

    public string? Mass { get; }

    public string? Width { get; }

    public Particle Anti { get; private init; }

    public bool IsFermion => Spin == 2;

    /// <summary>Neutral, colourless fermions leave no trace in a detector.</summary>
    public bool IsVisible => !IsFermion || Charge != 0 || Colour != 1;

    public override int GetHashCode() => Code;

    public override string ToString() => Name;
}

/// <summary>A Feynman rule as in UFO: outgoing particles, antifermion before fermion, and Lorentz structures with their couplings.</summary>
/// <remarks>Colour passes unchanged from a triplet to the antitriplet.</remarks>
internal sealed record Vertex(Particle[] Legs, params (LorentzStructure Structure, string Coupling)[] Terms);

/// <summary>A model as data: particles, parameters and vertices.</summary>
internal sealed class Model
{
    private readonly Dictionary<long, List<(Vertex Vertex, int Leg)>> byOtherLegs = [];
    private readonly ConcurrentDictionary<string, Formula> parsed = [];

    /// <summary>An input is a number, or null if the user must give it. Derived parameters are formulas, in order. The adjustable ones are only defaults. Any other width is computed.</summary>
    public Model(string name, List<Particle> particles, OrderedDictionary<string, double?> inputs, OrderedDictionary<string, string> derived, List<Vertex> vertices, IReadOnlyList<string> adjustable)
    {
        (Name, Inputs, Derived, Vertices) = (name, inputs, derived, vertices);
        Particles = [.. particles.SelectMany(p => new[] { p, p.Anti }).Distinct()];
        Settable = [.. inputs.Keys.Union(adjustable).Union(Particles.Select(p => p.Width).OfType<string>())];
        Sizes = [.. Particles.SelectMany(p => new[] { p.Mass, p.Width }).OfType<string>()];
        MostLegs = vertices.Select(vertex => vertex.Legs.Length).DefaultIfEmpty().Max();
        foreach (var vertex in vertices)
        {
            foreach (var leg in vertex.Legs.Distinct().Select(particle => Array.IndexOf(vertex.Legs, particle)))
            {
                var key = Key([.. vertex.Legs[..leg], .. vertex.Legs[(leg + 1)..]]);
                byOtherLegs.TryAdd(key, []);
                byOtherLegs[key].Add((vertex, leg));
            }
        }
    }

    public string Name { get; }

    /// <summary>Antiparticles included.</summary>
    public List<Particle> Particles { get; }

    public OrderedDictionary<string, double?> Inputs { get; }

    public OrderedDictionary<string, string> Derived { get; }

    public List<Vertex> Vertices { get; }

    /// <summary>What a user may set: the inputs, the adjustable parameters and the widths.</summary>
    public List<string> Settable { get; }

    /// <summary>The parameters that are masses or widths.</summary>
    public HashSet<string> Sizes { get; }

    public int MostLegs { get; }

    /// <summary>The particles that a name or one of MadGraph's labels stands for, in any letter case.</summary>
    public List<Particle> Named(string name)
    {
        string[] names = name.ToLowerInvariant() switch
        {
            "l+" => ["e+", "mu+"],
            "l-" => ["e-", "mu-"],
            "vl" => ["ve", "vm", "vt"],
            "vl~" => ["ve~", "vm~", "vt~"],
            "j" => ["u", "c", "d", "s", "u~", "c~", "d~", "s~"],
            var single => [single],
        };
        return [.. names.Select(one => Particles.Find(p => p.Name == one)
            ?? throw new InputException($"the model {Name} has no particle '{name}'", Spelling.Advice(name, [.. Particles.Select(p => p.Name), "l+", "l-", "vl", "vl~", "j"])))];
    }

    /// <summary>The vertices that have these legs and one more, and which leg that is.</summary>
    public List<(Vertex Vertex, int Leg)>? Completing(ReadOnlySpan<Particle> legs) => byOtherLegs.GetValueOrDefault(Key(legs));

    /// <summary>A formula of the parameters, parsed once.</summary>
    public Formula Parse(string formula) => parsed.GetOrAdd(formula, text => Formula.Parse(text, name => Inputs.ContainsKey(name) || Derived.ContainsKey(name)));

    // A sum of hashed codes stands for the set, in any order.
    private static long Key(ReadOnlySpan<Particle> legs)
    {
        var key = 0L;
        foreach (var leg in legs)
        {
            var bits = unchecked(leg.Code * -0x61C8864680B583EB);
            bits = unchecked((bits ^ (bits >>> 29)) * -0x40A7B892E31B1A47);
            key = unchecked(key + (bits ^ (bits >>> 32)));
        }

        return key;
    }
}
