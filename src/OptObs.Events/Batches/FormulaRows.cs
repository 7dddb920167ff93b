using OptObs.Events.Lanes;
using OptObs.Events.Selections;
using OptObs.Formulas.Algebra;
using OptObs.Formulas.Syntax;
using static OptObs.Events.Selections.CutValue;
using static OptObs.Events.Selections.Derivation;

namespace OptObs.Events.Batches;

/// <summary>The lists and the visible momentum of many events.</summary>
internal interface IListRows
{
    ObjectRows Visible { get; }

    ListRows MembersOf(int list);
}

/// <summary>The objects of many events, as in a <see cref="Reconstruction"/>, and what formulas make of them.</summary>
/// <param name="beams">The sum of the nominal beams, without charge.</param>
internal sealed class FormulaRows(ObjectRows beams)
{
    private readonly Dictionary<(int Pairs, int Slots, bool IsOneList), PairingStep> pairings = [];

    /// <summary>While this is null, a formula that uses it has no form.</summary>
    public IListRows? Objects { get; set; }

    /// <summary>The <see cref="EventDraws.Seed"/>, if the selection weighs outcomes.</summary>
    public Row? Seed { get; init; }

    /// <summary>The object that a "where" or a resolution is about.</summary>
    public ObjectRows Current { get; set; } = ObjectRows.Absent;

    /// <summary>Whether some formula has no form for rows. All results are then useless.</summary>
    public bool LacksAForm { get; private set; }

    public Row NumberOf(Func<Reconstruction, double> function) => NumberOf(DerivedNumber.FormulaOf(function));

    /// <summary>A slot that is empty also where its object fails a list's "where".</summary>
    public Slot Filtered(Slot slot, ObjectKind kind)
    {
        Current = slot.Member;
        return kind.Where is null ? slot : slot with { IsFilled = slot.IsFilled & NumberOf(kind.Where).IsTrue };
    }

    public ObjectRows ObjectOf(CutValue value)
    {
        var rows = value.Derivation switch
        {
            OfMember(var list, var index) => ListOf(list).Member(index),
            OfStep({ IsName: true } name, _) => ObjectNamed(name.Token.Text),
            OfStep(var step, var operands) => ObjectFrom(step.Token.Text, operands),
            _ => null,
        };
        LacksAForm |= rows is null;
        return rows ?? ObjectRows.Absent;
    }

    public ListRows ListOf(CutValue value)
    {
        var rows = value.Derivation switch
        {
            OfKind(var kind) => Objects?.MembersOf(kind),
            OfStep({ Token.Text: "pair_by_mass" }, var arguments) => Paired(arguments),
            OfStep({ Token.Text: "join" }, var lists) => ListRows.Joined(lists.Select(ListOf)),
            _ => null,
        };
        LacksAForm |= rows is null;
        return rows ?? new([]);
    }

    /// <summary>As <see cref="CutOperators"/> has them.</summary>
    private static Row Operate(Token sign, Row[] operands)
    {
        var a = operands[0];
        var b = operands[^1];
        return sign.Text switch
        {
            "-" when operands.Length == 1 => -a,
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => a / b,
            "^" => Row.Apply(Op.Power, a, b),
            "not" => !a.IsTrue,
            "or" => a.IsTrue | b.IsTrue,
            _ => AllHold(sign.Relations(), operands),
        };
    }

    private static Row AllHold(string[] relations, Row[] operands)
    {
        var comparisons = relations.Select((relation, i) => Compare(operands[i], relation, operands[i + 1]));
        return comparisons.Aggregate((first, second) => first & second);
    }

    private static Row Compare(Row a, string relation, Row b) =>
        relation switch
        {
            "<" => a < b,
            ">" => a > b,
            "<=" => a <= b,
            ">=" => a >= b,
            "==" => Row.Equal(a, b),
            _ => (a - b).IsTrue,
        };

    private ListRows Paired(CutValue[] arguments)
    {
        var first = ListOf(arguments[0]);
        var second = arguments[1] is ObjectList other ? ListOf(other) : first;
        Row[] masses = [.. arguments.Where(argument => argument.IsNumber).Select(NumberOf)];
        var shape = (Pairs: masses.Length, Slots: first.Slots.Length, IsOneList: first == second);
        pairings.TryAdd(shape, new(shape.Pairs, shape.Slots, shape.IsOneList));
        return pairings[shape].Best(first, second, masses);
    }

    private Row NumberOf(CutValue? value)
    {
        if (value is Constant(var constant))
            return constant;
        var row = value?.Derivation switch
        {
            OfStep({ IsName: true } name, _) => NumberNamed(name.Token.Text),
            OfStep(var step, var operands) => NumberFrom(step, operands),
            OfSeed => Seed,
            OfExactSum => 1,
            _ => null,
        };
        LacksAForm |= row is null;
        return row ?? double.NaN;
    }

    private Row? NumberNamed(string name) =>
        name switch
        {
            "s" => beams.Mass * beams.Mass,
            "sqrt_s" => beams.Mass,
            "met" => Objects?.Visible.Pt,
            _ => Current.Property(name),
        };

    private Row? NumberFrom(Step step, CutValue[] operands)
    {
        if (!Array.TrueForAll(operands, operand => operand.IsNumber))
            return NumberOfObjects(step.Token.Text, operands);
        if (step.Token is { Kind: TokenKind.Sign, Text: "and" })
            return NumberOf(operands[0]).IsTrue.And(() => NumberOf(operands[1]).IsTrue);
        var numbers = Array.ConvertAll(operands, NumberOf);
        if (step.Token.Kind == TokenKind.Sign)
            return Operate(step.Token, numbers);
        return Row.Of(CutMathematics.FormulaOf(step, operands), numbers);
    }

    /// <summary>As <see cref="CutFunctions"/> has them.</summary>
    private Row? NumberOfObjects(string function, CutValue[] arguments)
    {
        if (ObjectRows.Relation(function) is { } relation)
            return Between(arguments, relation);
        return (function, arguments) switch
        {
            ("count", [ObjectList list]) => ListOf(list).Count,
            ("count", [OneObject one]) => !ObjectOf(one).IsAbsent,
            (_, [OneObject one]) => ObjectOf(one).Property(function),
            _ => null,
        };
    }

    private Row? Between(CutValue[] arguments, Func<ObjectRows, ObjectRows, Row> relation) =>
        arguments switch
        {
            [OneObject other] => relation(Current, ObjectOf(other)),
            [ObjectList list] => ListOf(list).LeastFrom(Current, relation),
            [OneObject a, OneObject b] => relation(ObjectOf(a), ObjectOf(b)),
            [OneObject one, ObjectList list] => ListOf(list).LeastFrom(ObjectOf(one), relation),
            [ObjectList list, OneObject one] => ListOf(list).LeastFrom(ObjectOf(one), relation),
            [ObjectList a, ObjectList b] => ListOf(a).LeastTo(ListOf(b), relation),
            _ => null,
        };

    private ObjectRows? ObjectNamed(string name) =>
        name switch
        {
            "electron_beam" => BeamAlong(direction: 1),
            "positron_beam" => BeamAlong(direction: -1),
            "visible" when Objects is not null => Objects.Visible with { Charge = double.NaN },
            "missing" when Objects is not null => (beams - Objects.Visible) with { Charge = double.NaN },
            _ => null,
        };

    private ObjectRows BeamAlong(int direction)
    {
        var energy = (beams.E + direction * beams.Z) / 2;
        return new(energy, 0, 0, direction * energy, Charge: -direction);
    }

    /// <summary>As <see cref="CutOperators"/> and <see cref="ObjectFunctions"/> have them.</summary>
    private ObjectRows? ObjectFrom(string operation, CutValue[] operands) =>
        (operation, operands) switch
        {
            ("+", [var a, var b]) => ObjectOf(a) + ObjectOf(b),
            ("-", [var a, var b]) => ObjectOf(a) - ObjectOf(b),
            ("-", [var a]) => ObjectRows.Zero - ObjectOf(a),
            ("*", [OneObject one, var factor]) => NumberOf(factor) * ObjectOf(one),
            ("*", [var factor, var one]) => NumberOf(factor) * ObjectOf(one),
            ("/", [var one, var divisor]) => 1 / NumberOf(divisor) * ObjectOf(one),
            ("sum", [var list]) => ListOf(list).Sum,
            ("recoil", [var one]) => beams - ObjectOf(one),
            ("boost", [var one, var parent]) => ObjectOf(one).BoostedTo(ObjectOf(parent)),
            (_, [var condition, var a, var b]) when Functions.Find(operation) == "if" => ObjectRows.If(
                NumberOf(condition).IsTrue,
                ObjectOf(a),
                ObjectOf(b)
            ),
            _ => null,
        };
}
