using OptObs.Formulas.Errors;
using OptObs.Formulas.Syntax;

namespace OptObs.Events.Selections;

/// <summary>What a part of a condition stands for: a number, an object of the event, or a list of objects.</summary>
internal abstract record CutValue
{
    public bool IsNumber => this is Constant or Number;

    /// <summary>Whether this is an object or a list whose energy comes from that of "missing".</summary>
    public bool HoldsMissing { get; init; }

    /// <summary>Null unless this is an object or a list that a tree has stored.</summary>
    public Attributes? Attributes { get; init; }

    /// <summary>Null for a constant, and for what a table or a tree gives.</summary>
    public Derivation? Derivation { get; init; }

    /// <summary>For a number or an array: its value at the current element.</summary>
    public Func<Reconstruction, double> OfElement =>
        this switch
        {
            NumberArray array => array.Element,
            Constant(var value) => _ => value,
            _ => ((Number)this).In,
        };

    /// <summary>The number in each event. Anything else is refused, in the name of the token that needs it.</summary>
    public Func<Reconstruction, double> AsNumber(Token user) =>
        this switch
        {
            Constant(var value) => _ => value,
            Number(var number) => number,
            NumberArray { Name: var name } => throw new FormulaException(
                $"{name} is an array, and one number is needed",
                $"Take an element, as in {name}[1], or apply count, sum, min, max, any or all.",
                user.Offset
            ),
            _ => throw new FormulaException(
                $"'{user.Text}' gives or takes an object where a number is needed",
                "Take a property, as in pt(leptons[1]) or count(leptons).",
                user.Offset
            ),
        };

    /// <summary>A number that is the same in every event.</summary>
    public sealed record Constant(double Value) : CutValue;

    /// <summary>A number that depends on the event, such as met. A condition is 1 or 0.</summary>
    public sealed record Number(Func<Reconstruction, double> In) : CutValue;

    /// <summary>An array of a tree, or a formula of such arrays.</summary>
    /// <param name="Name">Of its branch, or of the first in the formula.</param>
    /// <param name="Length">In the current entry.</param>
    /// <param name="Element">Its value at <see cref="Reconstruction.Element"/>.</param>
    public sealed record NumberArray(
        string Name,
        Func<Reconstruction, int> Length,
        Func<Reconstruction, double> Element
    ) : CutValue
    {
        /// <summary>Whether it comes from a comparison, so that counting it means those that hold.</summary>
        public bool IsCondition { get; init; }

        /// <summary>The element with an index from 0; NaN if there is none.</summary>
        public double At(double index, Reconstruction found) =>
            index >= 0 && index < Length(found) && double.IsInteger(index)
                ? found.AtElement((int)index, Element)
                : double.NaN;
    }

    /// <summary>One object, such as leptons[1], or a sum of objects.</summary>
    public sealed record OneObject(Func<Reconstruction, Candidate> In) : CutValue;

    /// <summary>A whole list, such as leptons. Whoever gets it must not change it.</summary>
    public sealed record ObjectList(Func<Reconstruction, List<Candidate>> In) : CutValue;
}

/// <summary>How a <see cref="CutValue"/> is made, so that it can be computed for many events at once.</summary>
internal abstract record Derivation
{
    /// <summary>A name, an operator or a call.</summary>
    public sealed record OfStep(Step Step, CutValue[] Operands) : Derivation;

    /// <summary>The <see cref="EventDraws.Seed"/>.</summary>
    public sealed record OfSeed : Derivation;

    /// <summary>Whether the event's outcomes are summed over vectors, where none of them is sampled.</summary>
    public sealed record OfExactSum : Derivation;

    /// <summary>One of the selection's lists.</summary>
    public sealed record OfKind(int Kind) : Derivation;

    /// <summary>The object of a list with an index from 0.</summary>
    public sealed record OfMember(CutValue List, int Index) : Derivation;
}
