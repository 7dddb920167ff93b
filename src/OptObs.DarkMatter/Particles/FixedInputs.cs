using OptObs.Formulas.Algebra;
using OptObs.Physics.Decays;
using OptObs.Physics.Models;

namespace OptObs.DarkMatter.Particles;

/// <summary>A model's inputs as the fixed values of code that serves all points of one shape.</summary>
internal static class FixedInputs
{
    /// <summary>The model in a graph, with further parameters of its own. Inputs that are zero drop out.</summary>
    /// <remarks>Its symbols stand for the <see cref="ParameterValues.InputValues"/> of a point.</remarks>
    public static ModelFormulas Formulas(ModelPoint point, Graph graph, IEnumerable<(string, Expr)> further)
    {
        List<(string, Expr)> inputs = [.. further];
        foreach (var (index, (name, value)) in point.Inputs.Index())
            inputs.Add((name, value == 0 ? graph.Zero : graph.Symbol(name, Role.Fixed, index)));
        return new(point.Model, graph, inputs, point.Formulas(new Graph()).BeyondRealDomain);
    }
}
