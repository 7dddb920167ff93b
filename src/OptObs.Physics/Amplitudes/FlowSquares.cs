using OptObs.Events;
using OptObs.Formulas.Algebra;
using OptObs.LinearAlgebra;
using OptObs.Physics.Colour;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Helicity;

namespace OptObs.Physics.Amplitudes;

/// <summary>The colour flows that the events of one subprocess can have, and their weights. Thread-safe.</summary>
/// <remarks>
/// A shower needs definite colour lines, which exist only for infinitely many colours. There the flows do not
/// interfere, and an exchanged octet always carries two lines. A flow's weight is the square of its amplitude in that
/// limit. See F. Maltoni et al., Phys. Rev. D67 (2003) 014026, hep-ph/0209271.
/// </remarks>
internal sealed class FlowSquares(List<ColourFlow> flows, RowWriter? squares)
{
    public List<ColourFlow> Flows => flows;

    /// <summary>For no coloured particle or one pair of triplets, which need no amplitudes; else null.</summary>
    public static FlowSquares? IfPlain(Subprocess subprocess)
    {
        var colours = Array.ConvertAll(subprocess.Externals, leg => leg.Particle.Colour);
        var coloured = colours.Count(colour => colour != ColourStructure.Singlet);
        if (coloured == 0)
            return new([ColourFlow.Empty], squares: null);

        var triplet = Array.IndexOf(colours, ColourStructure.Triplet);
        var antitriplet = Array.IndexOf(colours, ColourStructure.Antitriplet);
        return coloured == 2 && triplet >= 0 ? new([ColourFlow.Line(triplet, antitriplet)], squares: null) : null;
    }

    /// <summary>Compiles one of a graph's subprocesses, for the two beams' polarisations.</summary>
    public static FlowSquares Compile(AmplitudeGraph graph, Subprocess subprocess, double electron, double positron)
    {
        var exact = graph.Amplitudes[subprocess];
        if (FlowsOf(exact) is [var only])
            return new([only], squares: null);

        // Couplings can be tuned so that nothing is left at leading colour.
        var leading = graph.AtLeadingColour(subprocess);
        var amplitudes = leading.Count > 0 ? leading : exact;
        var flows = FlowsOf(amplitudes);
        var rows = flows.ConvertAll(flow => graph.SquareOf(subprocess, InFlow(flow, amplitudes)));
        return new(flows, new SquaredAmplitudes(rows, graph).WriterFor(electron, positron));
    }

    /// <summary>Draws a flow for each of some points, by its weight there.</summary>
    /// <param name="momenta">One point after another.</param>
    /// <param name="uniforms">A random number for each.</param>
    /// <param name="drawn">Receives the flows.</param>
    public void Draw(ReadOnlyMemory<FourMomentum> momenta, ReadOnlySpan<double> uniforms, Span<ColourFlow> drawn)
    {
        var points = uniforms.Length;
        using var scratch = new Scratch(flows.Count * points);
        var rows = scratch.Span;
        squares!(momenta, rows);
        for (var point = 0; point < points; point++)
        {
            // A weight is negative only if limits on the coupling orders drop a squared term.
            var sum = 0.0;
            for (var flow = 0; flow < flows.Count; flow++)
                sum += Math.Abs(rows[flow * points + point]);

            var left = uniforms[point] * sum;
            var chosen = 0;
            for (; chosen < flows.Count - 1; chosen++)
            {
                left -= Math.Abs(rows[chosen * points + point]);
                if (!(left > 0))
                    break;
            }

            drawn[point] = flows[chosen];
        }
    }

    private static List<ColourFlow> FlowsOf(OrderedDictionary<State, ComplexExpr> amplitudes)
    {
        var tensors = amplitudes.Keys.Select(state => state.Colour ?? ColourTensor.One).Distinct();
        return [.. tensors.SelectMany(tensor => tensor.Flows.Keys).Distinct()];
    }

    // What multiplies one flow. All flows of a subprocess have the same number of lines, and so the same norm.
    private static OrderedDictionary<State, ComplexExpr> InFlow(
        ColourFlow flow,
        OrderedDictionary<State, ComplexExpr> amplitudes
    )
    {
        var inFlow = new OrderedDictionary<State, ComplexExpr>();
        foreach (var (state, amplitude) in amplitudes)
        {
            if (!state.Colour!.Flows.TryGetValue(flow, out var factor))
                continue;
            var graph = amplitude.Re.Graph;
            var key = state with { Colour = null };
            inFlow[key] = (inFlow.GetValueOrDefault(key) ?? graph.Zero).PlusProduct(graph.Constant(factor), amplitude);
        }

        return inFlow;
    }
}
