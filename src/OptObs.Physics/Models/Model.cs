using System.Collections.Concurrent;
using OptObs.Formulas;
using OptObs.Formulas.Algebra;
using OptObs.Formulas.Syntax;
using OptObs.Messages;

namespace OptObs.Physics.Models;

/// <summary>A model as data: particles, parameters and vertices.</summary>
internal sealed class Model
{
    // A double survives being written with this many digits.
    private const int AllDigits = 17;

    private readonly IReadOnlyList<string> adjustable;
    private readonly VertexIndex vertexIndex;

    /// <summary>A width that is neither an input nor derived is computed from the particle's decays.</summary>
    /// <param name="name">For messages.</param>
    /// <param name="particles">Antiparticles need not be listed.</param>
    /// <param name="inputs">Each with its default, or with null if the user must give it.</param>
    /// <param name="derived">Each as a formula of the inputs and of the derived parameters before it.</param>
    /// <param name="vertices">The Feynman rules.</param>
    /// <param name="adjustable">The derived parameters whose formulas are only defaults.</param>
    /// <param name="source">For a UFO model.</param>
    public Model(
        string name,
        List<Particle> particles,
        OrderedDictionary<string, double?> inputs,
        OrderedDictionary<string, string> derived,
        List<Vertex> vertices,
        IReadOnlyList<string> adjustable,
        UfoSource? source = null
    )
    {
        Name = name;
        Particles = [.. particles.SelectMany(particle => new[] { particle, particle.Anti }).Distinct()];
        Inputs = inputs;
        Derived = derived;
        Vertices = vertices;
        this.adjustable = adjustable;
        Source = source;

        var masses = Particles.Select(particle => particle.Mass).OfType<string>();
        var widths = Particles.Select(particle => particle.Width).OfType<string>();
        Settable = [.. inputs.Keys.Union(adjustable).Union(widths)];
        MassesAndWidths = [.. masses, .. widths];
        SignedMasses = [.. Particles.Where(each => each.HasSignedMass).Select(each => each.Mass).OfType<string>()];
        MostLegs = vertices.Select(vertex => vertex.Legs.Length).DefaultIfEmpty().Max();
        Orders = LowestPowers(vertices);
        vertexIndex = VertexIndex.Of(vertices);
    }

    public string Name { get; }

    /// <summary>Antiparticles included.</summary>
    public List<Particle> Particles { get; }

    public OrderedDictionary<string, double?> Inputs { get; }

    public OrderedDictionary<string, string> Derived { get; }

    public List<Vertex> Vertices { get; }

    /// <summary>Null for a built-in model.</summary>
    public UfoSource? Source { get; }

    /// <summary>What a user may set: the inputs, the adjustable parameters and the widths.</summary>
    public List<string> Settable { get; }

    /// <summary>The parameters that are masses or widths.</summary>
    public HashSet<string> MassesAndWidths { get; }

    /// <summary>Those of the masses that may be negative.</summary>
    public HashSet<string> SignedMasses { get; }

    /// <summary>Of any vertex.</summary>
    public int MostLegs { get; }

    /// <summary>The coupling orders, each with its lowest power in any term, or zero.</summary>
    public Dictionary<string, int> Orders { get; private init; }

    /// <summary>Texts that differ if a default, a formula or a coupling does.</summary>
    /// <remarks>They leave out the QCD of the built-in models, which stored shards do not have.</remarks>
    public IEnumerable<string> Identity
    {
        get
        {
            var isBuiltIn = Source is null;
            foreach (var (name, value) in Inputs.Where(input => !(isBuiltIn && input.Key == StrongInteraction.Input)))
                yield return $"{name} {value?.Show(AllDigits)}";
            foreach (var formula in Derived.Values)
                yield return formula;
            foreach (var vertex in Vertices.Where(vertex => !(isBuiltIn && vertex.Legs.Any(leg => leg.IsGluon))))
            {
                foreach (var term in vertex.Terms)
                    yield return string.Join(' ', vertex.Legs.AsEnumerable()) + term.Coupling;
            }
        }
    }

    // Shared with the models that are made from this one.
    private ConcurrentDictionary<string, Formula> Parsed { get; init; } = [];

    /// <summary>A number as a formula, to 15 significant digits.</summary>
    public static string AsFormula(double number) => number.Show(AllDigits);

    /// <summary>The particles that a name, a PDG code or one of MadGraph's labels stands for.</summary>
    public List<Particle> ParticlesNamed(string name)
    {
        var names = new ParticleNames(Particles, Source?.Aliases ?? []);
        var found = names.Find(name);
        if (found.Count == 0)
            throw new InputException($"the model {Name} has no particle '{name}'", Spelling.Advice(name, names.Known));
        return found;
    }

    /// <summary>The vertices that have these legs and one more, and which leg that is; null for none.</summary>
    public List<VertexLeg>? VerticesCompleting(ReadOnlySpan<Particle> legs) => vertexIndex.Completing(legs);

    /// <summary>Whether a UFO model declares a parameter real.</summary>
    public bool IsDeclaredReal(string parameter) => Source is not null && Source.Parameters[parameter].IsReal;

    public bool IsWidth(string parameter) =>
        Source is null
            ? Particles.Exists(particle => particle.Width == parameter)
            : Source.Parameters.GetValueOrDefault(parameter)?.Block == "DECAY";

    /// <summary>Whether some formula has a parameter in it.</summary>
    public bool Uses(string parameter)
    {
        var couplings = Vertices.SelectMany(vertex => vertex.Terms).Select(term => term.Coupling);
        var names = Derived.Values.Concat(couplings).SelectMany(formula => Parse(formula).Names);
        return names.Any(name => name.Text == parameter);
    }

    /// <summary>A formula of the parameters, parsed once.</summary>
    public Formula Parse(string formula) =>
        Parsed.GetOrAdd(formula, (text, model) => Formula.Parse(text, model.IsParameter), this);

    /// <summary>A copy with other vertices or another source. It keeps the coupling orders.</summary>
    public Model With(List<Vertex>? vertices = null, UfoSource? source = null) =>
        new(Name, Particles, Inputs, Derived, vertices ?? Vertices, adjustable, source ?? Source)
        {
            Orders = Orders,
            Parsed = Parsed,
        };

    /// <summary>A built-in model in which some widths are no inputs, and so are computed.</summary>
    public Model WithComputed(IEnumerable<string> widths)
    {
        var inputs = new OrderedDictionary<string, double?>(Inputs.ExceptBy(widths, input => input.Key));
        return new(Name, Particles, inputs, Derived, Vertices, adjustable) { Orders = Orders };
    }

    /// <summary>With other particles, and constants for their masses in GeV. It keeps the coupling orders.</summary>
    public Model WithParticles(
        List<Particle> particles,
        List<Vertex> vertices,
        Dictionary<string, double> masses,
        UfoSource? source
    )
    {
        var derived = new OrderedDictionary<string, string>(Derived);
        source = source is null ? null : source with { Parameters = new(source.Parameters) };
        foreach (var (name, mass) in masses)
        {
            derived.Add(name, AsFormula(mass));
            source?.Parameters.Add(name, new(Block: null, Index: null, IsReal: true, Place: default));
        }

        return new(Name, particles, Inputs, derived, vertices, adjustable, source) { Orders = Orders, Parsed = Parsed };
    }

    /// <summary>With other defaults: numbers, or formulas of other inputs that a user may still replace.</summary>
    public Model WithDefaults(
        IReadOnlyDictionary<string, double> numbers,
        Dictionary<string, string> formulas,
        UfoSource source
    )
    {
        var inputs = new OrderedDictionary<string, double?>(Inputs);
        foreach (var (name, value) in numbers)
            inputs[name] = value;

        // A width that is to be computed stops being an input. Other formulas still see its default.
        var derived = new OrderedDictionary<string, string>(formulas);
        foreach (var width in source.Automatic.Where(inputs.ContainsKey))
            derived.Add(width, AsFormula(inputs[width]!.Value));
        List<string> formerInputs = [.. derived.Keys];
        foreach (var name in formerInputs)
            inputs.Remove(name);

        foreach (var (name, formula) in Derived.Where(entry => !inputs.ContainsKey(entry.Key)))
            derived.Add(name, formula);
        return new(Name, Particles, inputs, derived, Vertices, [.. adjustable, .. formerInputs], source)
        {
            Orders = Orders,
            Parsed = Parsed,
        };
    }

    /// <summary>Without the terms whose couplings vanish for all values of the inputs that are not fixed.</summary>
    /// <param name="fixedValue">Gives the value of an input, or null if it may vary.</param>
    /// <param name="isInput">Says which of the settable parameters are inputs.</param>
    /// <param name="beyondRealDomain">See <see cref="ModelFormulas.BeyondRealDomain"/>.</param>
    public Model Pruned(
        Func<string, double?> fixedValue,
        Func<string, bool> isInput,
        IEnumerable<string>? beyondRealDomain = null
    )
    {
        var graph = new Graph();
        Expr ValueOf(string name, int index) =>
            fixedValue(name) is { } value ? graph.Constant(value) : graph.Symbol(name, Role.Fixed, index);

        var inputs = Settable.Where(isInput).Select((name, index) => (name, ValueOf(name, index)));
        var formulas = new ModelFormulas(this, graph, inputs, beyondRealDomain);
        var kept = new List<Vertex>();
        foreach (var vertex in Vertices)
        {
            var terms = Array.FindAll(vertex.Terms, term => !formulas.Coupling(term.Coupling).IsZero);
            if (terms.Length > 0)
                kept.Add(vertex with { Terms = terms });
        }

        return With(kept);
    }

    private bool IsParameter(string name) => Inputs.ContainsKey(name) || Derived.ContainsKey(name);

    private static Dictionary<string, int> LowestPowers(List<Vertex> vertices)
    {
        var lowest = new Dictionary<string, int> { ["QED"] = 0, ["QCD"] = 0 };
        var ofTerms = vertices.SelectMany(vertex => vertex.Terms).Select(term => term.Orders).Distinct();
        foreach (var (order, power) in ofTerms.SelectMany(orders => orders ?? []))
            lowest[order] = Math.Min(power, lowest.GetValueOrDefault(order));
        return lowest;
    }
}
