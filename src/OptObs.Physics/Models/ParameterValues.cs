using System.Numerics;
using OptObs.Formulas.Algebra;
using OptObs.Messages;

namespace OptObs.Physics.Models;

/// <summary>A number for every parameter of a model, except for the widths that must be computed from decays.</summary>
internal class ParameterValues : ISpectrum
{
    // An imaginary part below this fraction of the real part is rounding.
    private const double ImaginaryTolerance = 1e-9;

    /// <summary><paramref name="placeOf"/> says where a parameter was given, for messages.</summary>
    public ParameterValues(Model model, IReadOnlyDictionary<string, double> given, Func<string, Place> placeOf)
    {
        Model = model;
        Values = new(model.Inputs.Count + model.Derived.Count);
        Inputs = new(model.Inputs.Count);
        ReadInputs(given, placeOf);
        InputValues = [.. Inputs.Values];
        Derive(given, placeOf);
        Shape = string.Concat(model.Settable.Select(ShapeOf)) + string.Join(' ', BeyondRealDomain);
        ModelWarnings = model.Source is { } source ? [.. source.Warnings, .. TieWarnings(source, given)] : [];
    }

    public Model Model { get; }

    /// <summary>Inputs, given widths and derived parameters.</summary>
    public OrderedDictionary<string, double> Values { get; }

    /// <summary>The values that are not derived.</summary>
    public OrderedDictionary<string, double> Inputs { get; }

    /// <summary>The numbers of <see cref="Inputs"/>, in their order.</summary>
    public double[] InputValues { get; }

    /// <summary>Points with the same inputs, and the same zeros among them, share a shape and compiled code.</summary>
    public string Shape { get; }

    /// <summary>The derived parameters without whose values a point is refused.</summary>
    /// <remarks>A UFO model has complex parameters, and some that no reaction needs may have no value.</remarks>
    public IEnumerable<string> Required => Model.Derived.Keys.Where(IsRequired);

    /// <summary>The derived parameters in which a function such as sqrt or asin turns a real number complex.</summary>
    private HashSet<string> BeyondRealDomain { get; set; } = [];

    /// <summary>About a UFO model's cards, and the inputs that move with those that are given.</summary>
    protected List<string> ModelWarnings { get; }

    /// <summary>The parameters that are declared real and came out complex.</summary>
    protected List<string> Imaginary { get; } = [];

    /// <summary>
    /// The model in a graph. Its inputs are numbers, except where <paramref name="symbol"/> gives an expression.
    /// </summary>
    public ModelFormulas Formulas(Graph graph, Func<string, Expr?>? symbol = null)
    {
        var inputs = Inputs.Select(input => (input.Key, symbol?.Invoke(input.Key) ?? graph.Constant(input.Value)));
        return new(Model, graph, inputs, BeyondRealDomain);
    }

    /// <summary>The model without the terms whose couplings vanish for all values of the free inputs.</summary>
    public Model Pruned(Func<string, bool> isFree) =>
        Model.Pruned(name => isFree(name) ? null : Inputs[name], Inputs.ContainsKey, BeyondRealDomain);

    public double Mass(Particle particle) => particle.Mass is null ? 0 : particle.PhysicalMass(Values[particle.Mass]);

    public double GivenWidth(Particle particle) =>
        particle.Width is null ? 0 : Values.GetValueOrDefault(particle.Width);

    /// <summary>Whether a particle has a width that neither the model nor the user gives.</summary>
    public bool HasComputedWidth(Particle particle) =>
        particle.Width is not null && !Values.ContainsKey(particle.Width);

    /// <summary>Whether the value that its formula gives can stand for a derived parameter.</summary>
    public bool IsPhysical(string derived, Complex value)
    {
        var isReal = value.Imaginary == 0 || Model.IsDeclaredReal(derived);
        if (!isReal || !double.IsFinite(value.Real))
            return false;
        if (!Model.MassesAndWidths.Contains(derived))
            return true;

        // A UFO model may put a mixing sign into a mass.
        var isWronglyNegative = value.Real < 0 && Model.Source is null && !Model.SignedMasses.Contains(derived);
        return !isWronglyNegative && !HasImaginaryPart(value);
    }

    private static bool HasImaginaryPart(Complex value) =>
        Math.Abs(value.Imaginary) > ImaginaryTolerance * Math.Abs(value.Real);

    private IEnumerable<string> TieWarnings(UfoSource source, IReadOnlyDictionary<string, double> given)
    {
        bool IsSet(string input) => given.ContainsKey(input) || source.Chosen.Contains(input);

        var moved = source.Ties.Where(tie => IsSet(tie.Value.Leader) && !Inputs.ContainsKey(tie.Key));
        foreach (var followers in moved.GroupBy(tie => tie.Value.Leader))
        {
            var equations = Phrases.List(followers.Select(tie => $"{tie.Key} = {tie.Value.Formula}"));
            yield return $"Changing {followers.Key} also changes {equations}: as in MadGraph, the restriction "
                + $"'{source.Restriction}' ties inputs of the same size. Give a tied input its own value to free it.";
        }
    }

    private bool IsAutomatic(string name) => Model.Source?.Automatic.Contains(name) == true;

    private bool IsRequired(string derived)
    {
        if (Inputs.ContainsKey(derived) || IsAutomatic(derived))
            return false;
        return Model.Source is null || Model.MassesAndWidths.Contains(derived);
    }

    private void ReadInputs(IReadOnlyDictionary<string, double> given, Func<string, Place> placeOf)
    {
        foreach (var name in Model.Settable)
        {
            if (given.TryGetValue(name, out var value))
            {
                if (value < 0 && Model.MassesAndWidths.Contains(name) && !Model.SignedMasses.Contains(name))
                    throw NegativeSize(name, value, placeOf(name));
            }
            else if (Model.Inputs.TryGetValue(name, out var byDefault))
            {
                value = byDefault ?? throw Missing(name, placeOf(name));
            }
            else
            {
                continue;
            }

            Inputs[name] = value;
            Values[name] = value;
        }
    }

    private void Derive(IReadOnlyDictionary<string, double> given, Func<string, Place> placeOf)
    {
        var formulas = Formulas(new Graph());
        BeyondRealDomain = formulas.BeyondRealDomain;
        foreach (var (name, formula) in Model.Derived)
        {
            if (Inputs.ContainsKey(name))
                continue;
            var value = formulas.NumberAsWritten(name);
            if (Model.IsDeclaredReal(name) && HasImaginaryPart(value))
                Imaginary.Add(name);
            if (IsAutomatic(name))
                continue;

            if (IsPhysical(name, value))
                Values[name] = value.Real;
            else if (IsRequired(name))
                throw Unphysical(name, formula, given.Keys, placeOf);
        }
    }

    private char ShapeOf(string name)
    {
        if (!Inputs.TryGetValue(name, out var value))
            return '-';
        return value == 0 ? '0' : 'x';
    }

    private InputException Missing(string name, Place place)
    {
        var withoutDefault = Model.Inputs.Where(input => input.Value is null).Select(input => input.Key);
        return new(
            $"the model {Model.Name} needs '{name}'",
            $"Give {Phrases.List(withoutDefault)} under [values] or with --set.",
            place
        );
    }

    private static InputException NegativeSize(string name, double value, Place place) =>
        new($"{name} is {value.Show()}", "A mass or width must be zero or more, in GeV.", place);

    private static InputException Unphysical(
        string name,
        string formula,
        IEnumerable<string> given,
        Func<string, Place> placeOf
    )
    {
        var suspect = given.FirstOrDefault(input => formula.Contains(input, StringComparison.Ordinal)) ?? name;
        return new($"{name} = {formula} has no physical value", "Check the parameters in it.", placeOf(suspect));
    }
}
