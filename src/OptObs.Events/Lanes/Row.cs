using OptObs.Formulas.Algebra;

namespace OptObs.Events.Lanes;

/// <summary>A number for each of many points. Computing with it only notes the steps in a graph.</summary>
/// <remarks>
/// Nothing is reordered, so arithmetic gives the same bits as with plain numbers, also for NaN and infinity. A
/// condition is 1 or 0, and stands in for every branch. What is the same at all points becomes a constant.
/// </remarks>
/// <param name="Graph">Null for a constant.</param>
/// <param name="Node">Its place in the graph.</param>
/// <param name="Constant">Its value if it has no graph, and else NaN.</param>
internal sealed record Row(RowGraph? Graph, int Node, double Constant)
{
    /// <summary>Whether it is known to be 1 or 0 at every point.</summary>
    public bool IsCondition { get; private init; }

    public bool IsNever => Constant == 0;

    public bool IsAlways => Constant == 1;

    /// <summary>Whether it is neither zero nor NaN.</summary>
    public Row IsTrue => IsCondition ? this : Abs(this) > 0;

    public Row IsNaN => !Equal(this, this);

    /// <summary>What it is known not to exceed. So a list of two slots never has a count of 3.</summary>
    private double Most { get; init; } = double.PositiveInfinity;

    private bool IsAlwaysNaN => Graph is null && double.IsNaN(Constant);

    private Row AsCondition => Graph is null ? this : this with { IsCondition = true, Most = 1 };

    public static implicit operator Row(double constant) =>
        new(Graph: null, Node: 0, constant) { IsCondition = constant is 0 or 1, Most = constant };

    public static Row operator +(Row a, Row b) => Apply(Op.Add, a, b) with { Most = a.Most + b.Most };

    public static Row operator -(Row a, Row b) => Apply(Op.Subtract, a, b);

    public static Row operator -(Row a) => Apply(Op.Negate, a, a);

    public static Row operator *(Row a, Row b) => Apply(Op.Multiply, a, b);

    public static Row operator /(Row a, Row b) => Apply(Op.Divide, a, b);

    public static Row operator <(Row a, Row b) => b.Most <= a.Constant ? 0 : Compare(RowForm.Less, a, b);

    public static Row operator >(Row a, Row b) => b < a;

    public static Row operator <=(Row a, Row b) => b.Most < a.Constant ? 0 : Compare(RowForm.AtMost, a, b);

    public static Row operator >=(Row a, Row b) => b <= a;

    public static Row operator &(Row a, Row b)
    {
        if (a.IsNever || b.IsAlways || a == b)
            return a;
        return b.IsNever || a.IsAlways ? b : (a * b).AsCondition;
    }

    public static Row operator |(Row a, Row b) => If(a, 1, b);

    public static Row operator !(Row condition) => (1 - condition).AsCondition;

    public static Row Equal(Row a, Row b) =>
        a.Most < b.Constant || b.Most < a.Constant ? 0 : Compare(RowForm.Equal, a, b);

    public static Row If(Row condition, Row then, Row otherwise)
    {
        if (condition.Graph is null || then == otherwise)
            return condition.IsNever ? otherwise : then;
        if (then.IsAlways && otherwise.IsNever)
            return condition;
        return Apply(new(RowForm.Choice), condition, then, otherwise) with
        {
            IsCondition = then.IsCondition && otherwise.IsCondition,
            Most = Math.Max(then.Most, otherwise.Most),
        };
    }

    public static Row Abs(Row a) => Apply(Op.Abs, a, a);

    public static Row Sqrt(Row a) => Apply(Op.Sqrt, a, a);

    public static Row Log(Row a) => Apply(Op.Log, a, a);

    public static Row Exp(Row a) => Apply(Op.Exp, a, a);

    public static Row Min(Row a, Row b) => Apply(Op.Min, a, b);

    public static Row Max(Row a, Row b) => Apply(Op.Max, a, b);

    /// <summary>Quicker than <see cref="Op.Power"/>, but not exact for whole numbers.</summary>
    public static Row NearPower(Row a, Row b) => b.Constant == 2 ? a * a : Apply(new(RowForm.NearPower), a, b, b);

    /// <summary>For finite arguments.</summary>
    public static Row Atan2(Row y, Row x) => Apply(new(RowForm.Angle), y, x, x);

    /// <summary>A unit Gaussian number from two uniform ones, as a random stream makes it (Box and Muller).</summary>
    public static Row Normal(Row first, Row second)
    {
        var angle = 2 * Math.PI * second;
        return Sqrt(-2 * Log(first)) * Apply(new(RowForm.Cosine), angle, angle, angle);
    }

    /// <summary>An operation with one operand takes it twice.</summary>
    public static Row Apply(Op op, Row a, Row b)
    {
        var keepsNaN = op is Op.Add or Op.Subtract or Op.Multiply or Op.Divide;
        if (keepsNaN && (a.IsAlwaysNaN || b.IsAlwaysNaN))
            return double.NaN;
        var isSquare = op == Op.Power && b is { Graph: null, Constant: 2 };
        return isSquare ? a * a : Apply(new(RowForm.Arithmetic, op), a, b, b);
    }

    /// <summary>A formula, with a row for the index of each of its symbols.</summary>
    public static Row Of(Expr formula, Row[] symbols)
    {
        var rows = new Dictionary<Expr, Row>();
        foreach (var node in Formulas.Algebra.Graph.Reachable([formula]))
        {
            rows[node] = node.Op switch
            {
                Op.Constant => node.Value,
                Op.Symbol => symbols[node.Index],
                _ => Apply(node.Op, rows[node.Left], rows[node.Right]),
            };
        }

        return rows[formula];
    }

    /// <summary>The results of a step that takes one point at a time.</summary>
    public static Row[] Pointwise(IPointwiseStep step, Row[] inputs)
    {
        if (Array.Find(inputs, input => input.Graph is not null)?.Graph is { } graph)
            return graph.Add(step, inputs);
        var results = new double[step.Results];
        step.Apply(Array.ConvertAll(inputs, input => input.Constant), results);
        return Array.ConvertAll(results, result => (Row)result);
    }

    /// <summary>Of two conditions. The second is not even noted if the first never holds.</summary>
    public Row And(Func<Row> second) => IsNever ? this : this & second();

    private static Row Compare(RowForm form, Row a, Row b) =>
        a.IsAlwaysNaN || b.IsAlwaysNaN ? 0 : Apply(new(form), a, b, b).AsCondition;

    private static Row Apply(RowOperation operation, Row a, Row b, Row c)
    {
        var graph = a.Graph ?? b.Graph ?? c.Graph;
        return graph?.Add(operation, a, b, c) ?? operation.Apply(a.Constant, b.Constant, c.Constant);
    }
}
