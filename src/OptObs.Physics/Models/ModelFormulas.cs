using System.Numerics;
using OptObs.Formulas;
using OptObs.Formulas.Algebra;
using OptObs.Formulas.Errors;
using OptObs.Formulas.Syntax;

namespace OptObs.Physics.Models;

/// <summary>
/// A model's parameters and couplings as expressions of its inputs, each of which is a number or a symbol.
/// Not thread-safe.
/// </summary>
internal sealed class ModelFormulas
{
    // A model's own functions are expanded in place. These limits stop one that calls itself.
    private const int MaxCalls = 1_000_000;
    private const int MaxDepth = 20;

    private readonly Model model;
    private readonly Dictionary<string, ComplexExpr> parameters;
    private readonly Dictionary<string, ComplexExpr> asWritten;
    private readonly Dictionary<string, ComplexExpr> couplings = [];
    private readonly Dictionary<string, InputException> faults = [];
    private int calls;

    // The parameter whose formula is being built; null for a coupling.
    private string? beingDerived;

    /// <param name="model">The model.</param>
    /// <param name="graph">Where the expressions go.</param>
    /// <param name="inputs">An input replaces a derived parameter of its name.</param>
    /// <param name="beyondRealDomain">As found with numbers for all inputs. Symbols cannot show it.</param>
    public ModelFormulas(
        Model model,
        Graph graph,
        IEnumerable<(string Name, Expr Value)> inputs,
        IEnumerable<string>? beyondRealDomain = null
    )
    {
        this.model = model;
        parameters = new(model.Inputs.Count + model.Derived.Count);
        asWritten = new(model.Derived.Count);
        Graph = graph;
        BeyondRealDomain = [.. beyondRealDomain ?? []];
        foreach (var (name, value) in inputs)
            parameters[name] = value;
        foreach (var (name, formula) in model.Derived)
        {
            if (parameters.ContainsKey(name))
                continue;
            try
            {
                beingDerived = name;
                Derive(name, formula);
            }
            catch (InputException fault) when (model.Source is { Couplings: null })
            {
                faults[name] = fault;
            }
        }

        beingDerived = null;
    }

    public Graph Graph { get; }

    /// <summary>The derived parameters in which a function such as sqrt or asin turns a real number complex.</summary>
    public HashSet<string> BeyondRealDomain { get; }

    /// <summary>The derived parameters whose formulas cannot be read. The fault is raised where one is used.</summary>
    public IEnumerable<string> Unreadable => faults.Keys;

    public ComplexExpr this[string parameter] => Parameter(parameter) ?? throw new KeyNotFoundException(parameter);

    /// <summary>In a new graph, with a symbol for each input.</summary>
    public static ModelFormulas OfSymbols(Model model)
    {
        var graph = new Graph();
        return new(model, graph, model.Inputs.Keys.Select((input, i) => (input, graph.Symbol(input, Role.Fixed, i))));
    }

    /// <summary>A derived parameter, with the imaginary part that it loses if it is declared real.</summary>
    public ComplexExpr AsWritten(string derived) => asWritten[derived];

    /// <summary>The value of <see cref="AsWritten"/>, where all inputs are numbers.</summary>
    public Complex NumberAsWritten(string derived) => new(asWritten[derived].Re.Value, asWritten[derived].Im.Value);

    /// <summary>The physical mass, in GeV.</summary>
    public Expr Mass(Particle particle) =>
        particle.HasSignedMass ? SignedMass(particle).Apply(Op.Abs) : SignedMass(particle);

    /// <summary>The mass in the Lagrangian, as in a fermion's spinors and the numerator of its propagator.</summary>
    public Expr SignedMass(Particle particle) => particle.Mass is null ? Graph.Zero : parameters[particle.Mass].Re;

    public ComplexExpr Coupling(string formula)
    {
        if (!couplings.TryGetValue(formula, out var coupling))
        {
            coupling = Build(formula) with { IsComplex = true };
            couplings[formula] = coupling;
        }

        return coupling;
    }

    /// <summary>Whether a function is built in, or the model gives its formula.</summary>
    public bool HasFunction(string name) =>
        Functions.IsKnown(name) || model.Source?.Functions.ContainsKey(name) == true;

    /// <summary>A formula of the parameters and of further values.</summary>
    /// <param name="formula">Such as a form factor.</param>
    /// <param name="further">Those values, by name.</param>
    /// <param name="call">Further functions, by name and arguments; null for one that it does not know.</param>
    public ComplexExpr Evaluate(
        Formula formula,
        Dictionary<string, ComplexExpr> further,
        Func<string, ComplexExpr[], ComplexExpr?> call
    )
    {
        ComplexExpr? Find(Token name) => further.GetValueOrDefault(name.Text) ?? Parameter(name.Text);
        ComplexExpr? Apply(string name, ComplexExpr[] values) =>
            call(name, values) ?? Call(name, values, within: null) ?? CallOfCmath(name, values);

        return formula.Build(Graph, Find, parameters.Keys, Apply);
    }

    private ComplexExpr? Parameter(string name) =>
        faults.TryGetValue(name, out var fault) ? throw fault : parameters.GetValueOrDefault(name);

    private void Derive(string name, string formula)
    {
        var place = model.Source?.Parameters[name].Place ?? default;
        var value = FormulaFaults.At(place, () => Build(formula));
        asWritten[name] = value;

        // As in MadGraph, a parameter that is declared real keeps only its real part.
        parameters[name] = model.IsDeclaredReal(name) ? value.Re : value;
    }

    // In the body of a function, its arguments hide the parameters of the same names.
    private ComplexExpr Build(string formula, Invocation? within = null)
    {
        ComplexExpr? Find(string name) => within?.Arguments.GetValueOrDefault(name) ?? Parameter(name);

        var parsed = model.Parse(formula);
        return parsed.Build(
            Graph,
            name => Find(name.Text),
            parameters.Keys,
            (name, values) => Call(name, values, within) ?? CallOfCmath(name, values)
        );
    }

    // Null where the built-in function gives what Python's cmath does.
    private ComplexExpr? CallOfCmath(string name, ComplexExpr[] values)
    {
        if (model.Source is null || values is not [{ IsComplex: false } real] || RealDomain.Of(name) is not { } domain)
            return null;
        var isKnownBeyond = beingDerived is not null && BeyondRealDomain.Contains(beingDerived);
        if (!isKnownBeyond && !domain.Excludes(real.Re))
            return null;

        if (beingDerived is not null)
            BeyondRealDomain.Add(beingDerived);
        return domain.Function(real with { IsComplex = true });
    }

    // Null if the model has no function of this name for so many arguments.
    private ComplexExpr? Call(string name, ComplexExpr[] values, Invocation? within)
    {
        var function = model.Source?.Functions.GetValueOrDefault(name);
        if (function is null || function.Arguments.Count != values.Length)
            return null;

        // As in sqrt(z) = cmath.sqrt(z).
        if (name == within?.Function && Functions.Find(name) is not null)
            return null;

        calls++;
        var depth = within?.Depth ?? 0;
        if (depth == MaxDepth || calls > MaxCalls)
        {
            throw new FormulaException(
                $"the function {name} calls itself, or functions are called more than {MaxCalls} times",
                "Write its formula out."
            );
        }

        var arguments = new Dictionary<string, ComplexExpr>();
        for (var i = 0; i < values.Length; i++)
            arguments.TryAdd(function.Arguments[i], values[i]);
        return Build(function.Body, new(name, arguments, depth + 1));
    }

    private sealed record Invocation(string Function, Dictionary<string, ComplexExpr> Arguments, int Depth);
}
