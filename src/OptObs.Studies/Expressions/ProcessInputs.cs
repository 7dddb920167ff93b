using OptObs.Formulas.Algebra;
using OptObs.Formulas.Kernels;
using OptObs.Messages;
using OptObs.Physics;
using OptObs.Studies.Definition;
using OptObs.Studies.Files;

namespace OptObs.Studies.Expressions;

/// <summary>Joins a study's names to the built-in process, and checks their values in each run.</summary>
internal sealed class ProcessInputs
{
    private readonly Entry process;

    /// <summary>The inputs that the study gives, and sw2, which may follow from the others.</summary>
    private readonly OrderedDictionary<string, Expr> given = [];

    private readonly KernelCode valuesOfGiven;

    /// <summary>The names of those. A fault in one that has a default is reported first, as others follow.</summary>
    private readonly string[] inOrderOfChecks;

    public ProcessInputs(Entry process, Scope scope)
    {
        this.process = process;
        CrossSection = BuildCrossSection(scope);
        CheckAreConstant();
        valuesOfGiven = new([.. given.Values]);
        inOrderOfChecks = [.. Electroweak.Defaults.Keys.Where(given.ContainsKey).Union(given.Keys)];
    }

    /// <summary>dσ / d cos θ, in fb.</summary>
    public Expr CrossSection { get; }

    /// <summary>The value of every input at the seed, defaults included.</summary>
    public OrderedDictionary<string, double> Values(double[] inputs, double[] seed)
    {
        var values = ValuesOfGiven(inputs, seed);
        var all = new OrderedDictionary<string, double>(Electroweak.Defaults);
        foreach (var (name, value) in given.Keys.Zip(values))
            all[name] = value;
        return all;
    }

    /// <summary>Refuses an input that is out of range, and a mass that the run cannot produce.</summary>
    public void Check(StudyDefinition study, RunDefinition run, double[] inputs, double[] seed)
    {
        var values = ValuesOfGiven(inputs, seed);
        foreach (var name in inOrderOfChecks)
        {
            var value = values[given.IndexOf(name)];
            var requirement = RequirementOn(name, value);
            if (!requirement.IsMet || !double.IsFinite(value))
            {
                var remedy = $"It must be {requirement.Wording}.";
                throw new InputException($"{name} is {value.Show()}", remedy, PlaceOf(name, study));
            }
        }

        var mass = values[given.IndexOf("mass")];
        if (run.Energy is { } energy && 2 * mass >= energy)
        {
            throw new InputException(
                $"a pair of mass {mass.Show()} GeV is at or past the threshold of '{run.Name}', "
                    + $"whose energy is {energy.Show()} GeV",
                $"Lower the mass below {(energy / 2).Show()} GeV, or raise the energy above {(2 * mass).Show()} GeV.",
                PlaceOf("mass", study)
            );
        }
    }

    private static Requirement RequirementOn(string name, double value) =>
        name switch
        {
            "a" or "b" => new(IsMet: true, "a finite number"),
            "mass" or "WZ" => new(value >= 0, "zero or more, in GeV"),
            "sw2" => new(value is > 0 and < 1, "between 0 and 1; unless it is given, it follows from aEWM1, Gf and MZ"),
            _ => new(value > 0, "positive"),
        };

    private double[] ValuesOfGiven(double[] inputs, double[] seed)
    {
        var values = new double[given.Count];
        using var bound = valuesOfGiven.Lend(inputs);
        bound.Kernel.Evaluate(seed, values);
        return values;
    }

    private Expr BuildCrossSection(Scope scope)
    {
        var electroweak = new Electroweak(scope.Graph, name => TakeOptional(name, scope));
        var a = TakeRequired("a", scope);
        var b = TakeRequired("b", scope);
        var mass = TakeRequired("mass", scope);
        var s = scope.Energy.Squared();
        var cosTheta = scope.Find(HeavyFermionPair.Angle.Name)!.Re;
        var crossSection = HeavyFermionPair.CrossSection(a, b, mass, electroweak, s, scope.Polarization, cosTheta);
        given["sw2"] = electroweak.SinSquared;
        return crossSection;
    }

    /// <summary>The study's formula for an input, which is then among the given ones; null if it has none.</summary>
    private Expr? TakeOptional(string name, Scope scope)
    {
        if (scope.Find(name) is not { } value)
            return null;
        given[name] = Scope.Real(value, process with { Key = name });
        return given[name];
    }

    private Expr TakeRequired(string name, Scope scope)
    {
        if (TakeOptional(name, scope) is { } value)
            return value;
        throw process.Fault(
            $"the process needs '{name}'",
            $"Put each of {string.Join(", ", HeavyFermionPair.Needs)} under [parameters] or [values]."
        );
    }

    private void CheckAreConstant()
    {
        if (given.Keys.FirstOrDefault(name => given[name].Has(Role.Variable)) is { } varying)
        {
            throw process.Fault(
                $"{varying} depends on {HeavyFermionPair.Angle.Name}",
                "The process needs constants; write a formula instead."
            );
        }
    }

    /// <summary>Where the study gives an input; for a default, where it names the process.</summary>
    private Place PlaceOf(string name, StudyDefinition study)
    {
        var asValue = study.Values.FirstOrDefault(value => value.Key == name);
        var asParameter = study.Parameters.FirstOrDefault(each => each.Parameter.Name == name);
        return asValue?.Place ?? asParameter?.Place ?? process.Place;
    }

    private readonly record struct Requirement(bool IsMet, string Wording);
}
