namespace OptObs.LinearAlgebra;

/// <summary>The matrix Plus − Minus: a sum of outer products over events, some of negative weight.</summary>
internal sealed record SignedFactor(Factor Plus, Factor Minus)
{
    /// <summary>The matrix Σ_k weight_k scale_k² u_ik u_jk over points k, from a row u_i for each i.</summary>
    /// <remarks>Without scales, each is 1.</remarks>
    public static SignedFactor FromRows(
        ReadOnlySpan<double> rows,
        double[] weights,
        ReadOnlySpan<double> scales = default
    )
    {
        var plus = PartOfSign(+1, rows, weights, scales);
        if (Array.Exists(weights, weight => weight < 0))
            return new(plus, PartOfSign(-1, rows, weights, scales));

        var zero = new Factor(Array.ConvertAll(plus.Columns, _ => Array.Empty<double>()));
        return new(plus, zero);
    }

    public static SignedFactor Sum(IEnumerable<SignedFactor> parts) => parts.Aggregate(Add);

    /// <summary>The difference, set to zero in any direction where the negative part outweighs the positive.</summary>
    public Factor Root()
    {
        if (Minus.Height == 0)
            return Plus;

        // Along a direction where Minus is λ and Plus is 1 − λ, the difference is 1 − 2λ.
        var rows = GeneralisedEigenvector
            .Solve(Plus, Minus)
            .Where(axis => axis.Eigenvalue < 0.5)
            .Select(axis => Vectors.Scaled(axis.Row, Math.Sqrt(1 - 2 * axis.Eigenvalue)))
            .ToList();
        double[] Column(int i) => [.. rows.Select(row => row[i])];
        return new([.. Enumerable.Range(0, Plus.Columns.Length).Select(Column)]);
    }

    private static SignedFactor Add(SignedFactor a, SignedFactor b)
    {
        var plus = Factor.Add(a.Plus, b.Plus);
        var minus = a.Minus.Height == 0 ? b.Minus : Factor.Add(a.Minus, b.Minus);
        return new(plus, minus);
    }

    // A point counts with √|weight| × scale if its weight has this sign, and else with 0.
    private static Factor PartOfSign(int sign, ReadOnlySpan<double> rows, double[] weights, ReadOnlySpan<double> scales)
    {
        using var factors = new Scratch(weights.Length);
        for (var k = 0; k < weights.Length; k++)
        {
            var scale = scales.IsEmpty ? 1 : scales[k];
            factors.Span[k] = sign * weights[k] > 0 ? Math.Sqrt(sign * weights[k]) * scale : 0;
        }

        return Factor.FromRows(rows, factors.Span);
    }
}
