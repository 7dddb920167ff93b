using OptObs.Formulas.Algebra;
using OptObs.Physics.Amplitudes;
using OptObs.Physics.Decays;
using OptObs.Physics.Models;
using OptObs.Physics.Simulation;
using OptObs.Studies.Expressions;

namespace OptObs.Studies.Reactions;

/// <summary>The amplitudes of a group of subprocesses, with the inputs that the parameters change as symbols.</summary>
/// <remarks>
/// All that follows works with these inputs of the model, never with the study's parameters. So the same points are
/// drawn however the user parametrises the physics. Computed widths that follow the inputs are symbols too.
/// A branching fraction that is given counts as an input.
/// </remarks>
internal sealed class ParametricAmplitudes
{
    private ParametricAmplitudes(
        SubprocessGroup group,
        ModelPoint point,
        AmplitudeGraph graph,
        Dictionary<string, ComputedWidth> widths
    )
    {
        Group = group;
        Point = point;
        Graph = graph;
        Widths = widths;
        var ofWidths = widths.Values.SelectMany(width => width.Function.Inputs);
        var inGraph = SymbolsIn(graph.Totals.Concat(group.OnShell.Select(graph.Model.Mass)));
        Inputs =
        [
            .. inGraph.Union(ofWidths).Where(name => point.Inputs.ContainsKey(name) || point.Given.ContainsKey(name)),
        ];
    }

    public SubprocessGroup Group { get; }

    /// <summary>Where the symbols are centred, and all other inputs lie.</summary>
    public ModelPoint Point { get; }

    public AmplitudeGraph Graph { get; }

    /// <summary>The computed widths among the symbols, by name.</summary>
    public Dictionary<string, ComputedWidth> Widths { get; }

    /// <summary>The varying inputs that really enter.</summary>
    public List<string> Inputs { get; }

    /// <summary>|M|² of each subprocess, for any values of the symbols.</summary>
    public SquaredAmplitudes Squares => field ??= new(Graph.Totals, Graph);

    public static ParametricAmplitudes Of(
        SubprocessGroup group,
        ModelPoint point,
        List<string> inputs,
        bool withPolarizations = false
    )
    {
        var widths = new Dictionary<string, ComputedWidth>();
        foreach (var particle in inputs.Count == 0 ? [] : group.WithComputedWidths)
        {
            var function = VaryingWidth.Of(point, particle, inputs);
            if (function.Inputs.Count > 0)
                widths.TryAdd(particle.Width!, new(at => at.Width(particle), function));
        }

        foreach (var decay in inputs.Count == 0 ? [] : group.FixedDecays.Distinct())
        {
            var function = decay.Varying(point, inputs);
            if (function.Inputs.Count > 0)
                widths.Add(decay.WidthName, new(decay.WidthAt, function));
        }

        var polarizations = withPolarizations ? AmplitudeGraph.PolarizationNames : [];
        return new(group, point, group.GraphAt(point, [.. inputs, .. widths.Keys, .. polarizations]), widths);
    }

    /// <summary>The <see cref="Squares"/> in one state of the beams after another.</summary>
    public SquaredAmplitudes SquaresIn(BeamStates states) =>
        states.IsMixed ? states.Compile(Graph.Totals, Graph) : Squares;

    /// <summary>The varying inputs on which the masses of some particles depend.</summary>
    public List<string> InputsOfMasses(IEnumerable<Particle> particles) =>
        [.. SymbolsIn(particles.Select(Graph.Model.Mass))];

    /// <summary>Whether the mass or the width of an unstable particle varies.</summary>
    public bool MovesPeakOf(Particle particle)
    {
        var isComputed = Point.HasComputedWidth(particle);
        var widthVaries = isComputed
            ? Widths.ContainsKey(particle.Width!)
            : Graph.Model[particle.Width!].Re.Has(Role.Parameter);
        return widthVaries || InputsOfMasses([particle]).Count > 0;
    }

    /// <summary>The value of each symbol at a point of the model. The polarisations are centred on zero.</summary>
    public double[] SymbolsAt(ModelPoint point)
    {
        double ValueOf(string name) =>
            Widths.TryGetValue(name, out var width)
                ? width.At(point)
                : point.Inputs.GetValueOrDefault(name, point.Given.GetValueOrDefault(name));

        return [.. Graph.Varying.Select(ValueOf)];
    }

    /// <summary>The same from the values of the varying inputs, which is quicker.</summary>
    public double[] SymbolsFor(Dictionary<string, double> inputs)
    {
        double ValueOf(string name) =>
            Widths.GetValueOrDefault(name)?.Function is { } width
                ? width.At([.. width.Inputs.Select(input => inputs[input])])
                : inputs.GetValueOrDefault(name);

        return [.. Graph.Varying.Select(ValueOf)];
    }

    /// <summary>An expression of the amplitudes' graph as a formula of the study's parameters.</summary>
    public Func<Expr, Expr> Translation(DensityBuilder builder)
    {
        var widths = Widths.ToDictionary(
            each => each.Key,
            each => builder.Widths.Add(each.Value.Function, builder.FormulaOf)
        );
        var (electron, positron) = builder.Polarization;
        Expr Translated(Expr symbol)
        {
            if (symbol.Has(Role.Variable))
                return builder.Coordinate(symbol.Index);

            // The only fixed symbols of an amplitude are the polarisations of the electron and the positron.
            if (symbol.Has(Role.Fixed))
                return symbol.Index == 0 ? electron : positron;
            if (AmplitudeGraph.PolarizationNames.Contains(symbol.Name))
                return symbol.Name == AmplitudeGraph.PolarizationNames[0] ? electron : positron;
            return widths.GetValueOrDefault(symbol.Name) ?? builder.FormulaOf(symbol.Name);
        }

        return expression => builder.Graph.Substitute(expression, Translated);
    }

    private static IEnumerable<string> SymbolsIn(IEnumerable<Expr> expressions)
    {
        var nodes = Formulas.Algebra.Graph.Reachable(expressions);
        var symbols = nodes.Where(node => node is { Op: Op.Symbol, Roles: Role.Parameter });
        return symbols.OrderBy(symbol => symbol.Index).Select(symbol => symbol.Name);
    }
}

/// <summary>A total or partial width: at any point of the model, and as a function of the varying inputs.</summary>
internal sealed record ComputedWidth(Func<ModelPoint, double> At, IVaryingWidth Function);
