using System.Runtime.CompilerServices;
using OptObs.Events.Lanes;
using OptObs.Formulas.Algebra;

namespace OptObs.Events.Detectors;

/// <summary>A number, or a formula of an <see cref="Incidence"/>, that is quick to evaluate for one particle.</summary>
/// <param name="steps">Each uses the results of earlier ones, and the last is the whole.</param>
internal sealed class ResponseFormula(ResponseFormula.Step[] steps)
{
    /// <summary>The results are kept on the stack.</summary>
    public const int MaxSteps = 500;

    /// <summary>What a formula may use. A symbol's index is its place here.</summary>
    public static readonly string[] Variables = ["eta", "energy", "pt", "phi"];

    public int Steps => steps.Length;

    public bool IsConstant { get; } = steps is [{ Op: Op.Constant }];

    public static ResponseFormula Of(double number) => new([new(Op.Constant, Left: 0, Right: 0, number)]);

    public static ResponseFormula Of(Expr formula)
    {
        var nodes = Graph.Reachable([formula]);
        var places = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        Step StepOf(Expr node) =>
            node.IsLeaf
                ? new(node.Op, node.Index, Right: 0, node.Value)
                : new(node.Op, places[node.Left], places[node.Right]);

        return new([.. nodes.Select(StepOf)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(in Incidence incidence) => IsConstant ? steps[0].Value : Evaluate(incidence);

    /// <summary>For many particles.</summary>
    public Row At(IncidenceRows incidence)
    {
        Row[] variables = [incidence.Eta, incidence.Energy, incidence.Pt, incidence.Phi];
        var results = new List<Row>();
        foreach (var step in steps)
        {
            Row result = step.Op switch
            {
                Op.Constant => step.Value,
                Op.Symbol => variables[step.Left],
                _ => Apply(step.Op, results[step.Left], results[step.Right]),
            };
            results.Add(result);
        }

        return results[^1];
    }

    /// <summary>The usual operations of a card, in forms that run over vectors.</summary>
    private static Row Apply(Op op, Row a, Row b) =>
        op switch
        {
            Op.Power => Row.NearPower(a, b),
            Op.Hypot => Row.Sqrt(a * a + b * b),
            Op.Gate => Row.If(Row.Equal(a, 0) | Row.Equal(b, 0), 0, a * b),
            Op.Step => Row.If(a.IsNaN, a, a >= 0),
            Op.Positive => Row.If(a.IsNaN, a, a > 0),
            _ => Row.Apply(op, a, b),
        };

    private static double Variable(int index, in Incidence incidence) =>
        index switch
        {
            0 => incidence.Eta,
            1 => incidence.Energy,
            2 => incidence.Pt,
            _ => incidence.Phi,
        };

    private double Evaluate(in Incidence incidence)
    {
        Span<double> results = stackalloc double[steps.Length];
        for (var k = 0; k < steps.Length; k++)
        {
            ref readonly var step = ref steps[k];
            results[k] = step.Op switch
            {
                Op.Constant => step.Value,
                Op.Symbol => Variable(step.Left, incidence),
                Op.Add => results[step.Left] + results[step.Right],
                Op.Subtract => results[step.Left] - results[step.Right],
                Op.Multiply => results[step.Left] * results[step.Right],
                _ => Arithmetic.Apply(step.Op, results[step.Left], results[step.Right]),
            };
        }

        return results[^1];
    }

    /// <summary>An operation on two earlier results, a constant, or the variable whose index is on the left.</summary>
    public readonly record struct Step(Op Op, int Left, int Right, double Value = 0);
}
