using OptObs.Formulas.Syntax;

namespace OptObs.Events.Selections;

/// <summary>A number of each event, as a function that still knows its formula.</summary>
internal sealed class DerivedNumber(CutValue value, Func<Reconstruction, double> function)
{
    private CutValue Value => value;

    public static Func<Reconstruction, double> Of(CutValue value, Token user) =>
        new DerivedNumber(value, value.AsNumber(user)).In;

    public static Func<Reconstruction, double> Of(double constant) =>
        new DerivedNumber(new CutValue.Constant(constant), _ => constant).In;

    /// <summary>One that no formula of a study can name.</summary>
    public static Func<Reconstruction, double> Of(Derivation derivation, Func<Reconstruction, double> function) =>
        new DerivedNumber(new CutValue.Number(function) { Derivation = derivation }, function).In;

    /// <summary>Null for a function that was made in another way.</summary>
    public static CutValue? FormulaOf(Func<Reconstruction, double> function) =>
        (function.Target as DerivedNumber)?.Value;

    private double In(Reconstruction found) => function(found);
}
