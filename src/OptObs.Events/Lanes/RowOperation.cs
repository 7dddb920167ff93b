using OptObs.Formulas.Algebra;

namespace OptObs.Events.Lanes;

/// <summary>What is done to up to three numbers a, b and c. A comparison gives 1 or 0, and fails with NaN.</summary>
internal enum RowForm
{
    Constant,
    Input,

    /// <summary>An <see cref="Op"/> of formulas.</summary>
    Arithmetic,
    Less,
    AtMost,
    Equal,

    /// <summary>b if a is 1, and c if it is 0.</summary>
    Choice,

    /// <summary>The angle of the finite point (b, a). It has the sign of a, also where that is zero.</summary>
    Angle,

    /// <summary>Of an angle of at most a few turns.</summary>
    Cosine,

    /// <summary>aᵇ, as exp(b ln a).</summary>
    NearPower,

    /// <summary>An <see cref="IPointwiseStep"/>, whose results are then inputs.</summary>
    Pointwise,
}

/// <summary>One operation of a <see cref="RowProgram"/>. Only arithmetic has an <see cref="Op"/>.</summary>
internal readonly record struct RowOperation(RowForm Form, Op Op = Op.Constant)
{
    /// <summary>About how many sums of rows take as long.</summary>
    public int Cost =>
        (Form, Op) switch
        {
            (RowForm.Less or RowForm.AtMost or RowForm.Equal or RowForm.Choice, _) => 1,
            (_, Op.Add or Op.Subtract or Op.Multiply or Op.Min or Op.Max or Op.Negate or Op.Abs) => 1,
            (_, Op.Divide or Op.Sqrt) => 2,
            (RowForm.Angle or RowForm.Cosine, _) or (_, Op.Log or Op.Exp) => 10,
            (RowForm.NearPower, _) => 20,
            _ => 60,
        };

    /// <summary>What it means for plain numbers.</summary>
    public double Apply(double a, double b, double c) =>
        Form switch
        {
            RowForm.Less => a < b ? 1 : 0,
            RowForm.AtMost => a <= b ? 1 : 0,
            RowForm.Equal => a == b ? 1 : 0,
            RowForm.Choice => a != 0 ? b : c,
            RowForm.Angle => Math.Atan2(a, b),
            RowForm.Cosine => Math.Cos(a),
            RowForm.NearPower => Math.Pow(a, b),
            _ => Arithmetic.Apply(Op, a, b),
        };
}
