using OptObs.Formulas.Errors;
using OptObs.Formulas.Syntax;
using static OptObs.Events.Selections.CutValue;

namespace OptObs.Events.Selections;

/// <summary>The functions that give an object or a list. What is made of an absent object is absent.</summary>
internal static class ObjectFunctions
{
    /// <summary>Each function with a call that it takes.</summary>
    private static readonly Dictionary<string, string> Examples = new()
    {
        ["sum"] = "sum(leptons), for a list",
        ["recoil"] = "recoil(muons[1] + muons[2]) or recoil(sum(muons))",
        ["boost"] = "boost(muons[1], muons[1] + muons[2])",
        ["join"] = "join(electrons, muons), for lists",
        ["pair_by_mass"] =
            "pair_by_mass(jets, 80.4, 80.4) or pair_by_mass(minus, plus, 91.2), "
            + $"with one to {MassPairing.MaxPairs} masses",
    };

    public static IEnumerable<string> Names => Examples.Keys;

    /// <summary>A call of one of the <see cref="Names"/>.</summary>
    public static CutValue Call(Token name, CutValue[] arguments) =>
        Find(name, arguments)
        ?? throw new FormulaException(
            $"{name.Text} does not take these arguments",
            $"Write, for example, {Examples[name.Text]}.",
            name.Offset
        );

    /// <summary>if(condition, a, b) for two objects; null for any other arguments.</summary>
    public static OneObject? Choice(Token name, CutValue[] arguments)
    {
        if (arguments is not [var given, OneObject(var ifTrue), OneObject(var ifFalse)])
            return null;
        var condition = given.AsNumber(name);
        return new(found => Selection.IsTrue(condition(found)) ? ifTrue(found) : ifFalse(found));
    }

    private static CutValue? Find(Token name, CutValue[] arguments) =>
        (name.Text, arguments) switch
        {
            ("sum", [ObjectList(var list)]) => new OneObject(found => Sum(list(found))),
            ("recoil", [OneObject(var one)]) => new OneObject(found => new Candidate(found.Beams, 0) - one(found)),
            ("boost", [OneObject(var one), OneObject(var parent)]) => new OneObject(found =>
                Boosted(one(found), parent(found))
            ),
            ("join", _) => Joined(arguments),
            ("pair_by_mass", [ObjectList first, ObjectList second, .. var masses]) => Paired(
                first,
                second,
                masses,
                name
            ),
            ("pair_by_mass", [ObjectList list, .. var masses]) => Paired(list, list, masses, name),
            _ => null,
        };

    private static Candidate Sum(List<Candidate> objects)
    {
        var sum = default(Candidate);
        foreach (var candidate in objects)
            sum += candidate;
        return sum;
    }

    private static Candidate Boosted(Candidate one, Candidate parent)
    {
        var boosted = one with { Momentum = RestFrame.Boost(one.Momentum, parent.Momentum) };
        return boosted.IsAbsent ? Candidate.Absent : boosted;
    }

    private static ObjectList? Joined(CutValue[] arguments)
    {
        var lists = arguments.OfType<ObjectList>().ToArray();
        List<Candidate> AllIn(Reconstruction found) => found.MemoryOf(lists, () => new JoinedList()).Of(lists, found);

        return lists.Length == arguments.Length ? new(AllIn) : null;
    }

    private static ObjectList? Paired(ObjectList first, ObjectList second, CutValue[] givenMasses, Token name)
    {
        if (givenMasses.Length is 0 or > MassPairing.MaxPairs || !Array.TrueForAll(givenMasses, mass => mass.IsNumber))
            return null;
        var masses = Array.ConvertAll(givenMasses, mass => mass.AsNumber(name));
        List<Candidate> BestIn(Reconstruction found)
        {
            var firsts = first.In(found);
            var seconds = ReferenceEquals(first, second) ? firsts : second.In(found);
            Span<double> values = stackalloc double[masses.Length];
            for (var pair = 0; pair < masses.Length; pair++)
                values[pair] = masses[pair](found);
            return found.MemoryOf(masses, () => new MassPairing()).Best(firsts, seconds, values);
        }

        return new(BestIn);
    }
}
