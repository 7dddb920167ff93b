namespace OptObs.Formulas.Syntax;

/// <summary>One step of a formula in postfix order: a number, a name, or an operation on earlier results.</summary>
/// <param name="Token">The number, name, operator or function.</param>
/// <param name="Operands">How many results it takes; 0 for a number or a name.</param>
/// <param name="HasSquareBrackets">Whether a call is in Mathematica's style, with its order of arguments.</param>
internal sealed record Step(Token Token, int Operands, bool HasSquareBrackets = false)
{
    /// <summary>Whether this is a name that stands alone, and so is no call.</summary>
    public bool IsName => Operands == 0 && Token.Kind == TokenKind.Name;

    /// <summary>Takes this step's operands off the results so far, and gives them in their written order.</summary>
    public T[] PopOperands<T>(Stack<T> results)
    {
        var operands = Operands == 0 ? [] : new T[Operands];
        for (var i = operands.Length - 1; i >= 0; i--)
            operands[i] = results.Pop();
        return operands;
    }
}
