using OptObs.Formulas.Algebra;
using OptObs.Formulas.Errors;

namespace OptObs.Formulas.Syntax;

/// <summary>Builds the expressions of arithmetic, logic and comparisons. A condition is 1 or 0.</summary>
internal static class Operators
{
    public static ComplexExpr Apply(Token sign, ComplexExpr[] operands)
    {
        Expr Real(int index) => RealOperand(operands[index], sign);
        return sign.Text switch
        {
            "-" when operands.Length == 1 => -operands[0],
            "+" => operands[0] + operands[1],
            "-" => operands[0] - operands[1],
            "*" => operands[0] * operands[1],
            "/" => operands[0] / operands[1],
            "^" => operands[0].Pow(operands[1]),
            "not" => IsFalse(Real(0)),
            "and" => IsTrue(Real(0)) * IsTrue(Real(1)),
            "or" => IsTrue(IsTrue(Real(0)) + IsTrue(Real(1))),
            _ => AllHold(sign, operands),
        };
    }

    /// <summary>1 where the value is not zero: |x| > 0.</summary>
    public static Expr IsTrue(Expr value) => value.Apply(Op.Abs).Apply(Op.Positive);

    /// <summary>1 where the value is zero: −|x| ≥ 0.</summary>
    public static Expr IsFalse(Expr value) => (-value.Apply(Op.Abs)).Apply(Op.Step);

    /// <summary>Refuses a complex operand, in the name of the operator or function that needs a real one.</summary>
    public static Expr RealOperand(ComplexExpr operand, Token user)
    {
        if (!operand.Im.IsZero)
        {
            throw new FormulaException(
                $"'{user.Text}' needs a real number and got a complex one",
                "Take re(...) or abs(...) first.",
                user.Offset
            );
        }

        return operand.Re;
    }

    /// <summary>A chain such as a &lt; x &lt; b is the product of its comparisons.</summary>
    private static Expr AllHold(Token sign, ComplexExpr[] operands)
    {
        Expr Real(int index) => RealOperand(operands[index], sign);
        var relations = sign.Relations();
        var product = Compare(Real(0), relations[0], Real(1));
        for (var i = 1; i < relations.Length; i++)
            product *= Compare(Real(i), relations[i], Real(i + 1));
        return product;
    }

    private static Expr Compare(Expr a, string relation, Expr b) =>
        relation switch
        {
            "<" => (b - a).Apply(Op.Positive),
            ">" => (a - b).Apply(Op.Positive),
            "<=" => (b - a).Apply(Op.Step),
            ">=" => (a - b).Apply(Op.Step),
            "==" => IsFalse(a - b),
            _ => IsTrue(a - b),
        };
}
