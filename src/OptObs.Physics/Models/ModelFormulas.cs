using OptObs.Formulas;

namespace OptObs.Physics;

/// <summary>A model's parameters and couplings as expressions of its inputs, each of which is a number or a symbol. Not thread-safe.</summary>
internal sealed class ModelFormulas
{
    private readonly Model model;
    private readonly Dictionary<string, ComplexExpr> parameters = [];
    private readonly Dictionary<string, ComplexExpr> couplings = [];

    /// <summary>An input replaces a derived parameter of its name.</summary>
    public ModelFormulas(Model model, Graph graph, IEnumerable<(string Name, Expr Value)> inputs)
    {
        (this.model, Graph) = (model, graph);
        foreach (var (name, value) in inputs)
            parameters[name] = value;
        foreach (var (name, formula) in model.Derived)
        {
            if (!parameters.ContainsKey(name))
                parameters[name] = Build(formula);
        }
    }

    public Graph Graph { get; }

    public ComplexExpr this[string parameter] => parameters[parameter];

    public Expr Mass(Particle particle) => particle.Mass is null ? Graph.Zero : parameters[particle.Mass].Re;

    public ComplexExpr Coupling(string formula) => couplings.TryGetValue(formula, out var known) ? known : couplings[formula] = Build(formula) with { IsComplex = true };

    private ComplexExpr Build(string formula) => model.Parse(formula).Build(Graph, name => parameters.GetValueOrDefault(name.Text), parameters.Keys);
}
