using OptObs.Events;
using OptObs.Formulas.Algebra;
using OptObs.Formulas.Kernels;
using OptObs.LinearAlgebra;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Helicity;
using OptObs.Physics.Models;

namespace OptObs.Physics.Amplitudes;

/// <summary>|M|² of one subprocess for each set of its external helicities, up to a common factor.</summary>
/// <remarks>
/// A point is the momenta of the external particles, and then the four-velocity of the observer whose helicities are
/// meant. Immutable and thread-safe.
/// </remarks>
internal sealed class HelicitySquares(Kernel kernel, List<int[]> helicities)
{
    private const int Beams = 2;
    private const int SignOfPz = 4;

    /// <summary>For each row: the helicity of the beam along +z, of the other, and of each final particle.</summary>
    public List<int[]> Helicities => helicities;

    /// <summary>How many four-vectors make a point.</summary>
    public int PointSize => helicities[0].Length + 1;

    /// <summary>Compiles one of a graph's subprocesses, for the two beams' polarisations.</summary>
    public static HelicitySquares Compile(AmplitudeGraph graph, Subprocess subprocess, double electron, double positron)
    {
        var (rows, helicities) = RowsOf(graph, subprocess, electron, positron);
        return new(new KernelCode(rows).Bind([electron, positron]), helicities);
    }

    /// <summary>Whether the amplitudes' spin states have definite helicities, as massless fermions' do.</summary>
    /// <remarks>The rows then need no observer, and are the terms of the whole |M|².</remarks>
    public static bool AreTermsOfTotal(AmplitudeGraph graph, Subprocess subprocess) =>
        BasesOf(graph, subprocess).TrueForAll(basis => basis.Coefficients is null);

    /// <summary>The expression of each row, and its helicities.</summary>
    public static (List<Expr> Rows, List<int[]> Helicities) RowsOf(
        AmplitudeGraph graph,
        Subprocess subprocess,
        double electron,
        double positron
    )
    {
        var bases = BasesOf(graph, subprocess);
        var amplitudes = graph.Amplitudes[subprocess];
        foreach (var (external, basis) in bases.Index())
        {
            if (basis.Coefficients is { } coefficients)
                amplitudes = InOtherBasis(amplitudes, external, coefficients);
        }

        List<Expr> rows = [];
        List<int[]> ofRows = [];
        foreach (var sameSpins in amplitudes.GroupBy(amplitude => amplitude.Key.Spins))
        {
            int[] ofRow = [.. bases.Select((basis, i) => basis.Helicities[State.SpinOf(sameSpins.Key, i)])];
            if (BeamKind.ForwardOf(subprocess.Incoming) == 1)
                ofRow.AsSpan(0, Beams).Reverse();

            // A beam of polarisation P has the helicity h = ±1 with the probability (1 + h P) / 2.
            var ofBeams = graph.Graph.Constant((1 + ofRow[0] * electron) * (1 + ofRow[1] * positron));
            if (ofBeams.IsZero)
                continue;
            rows.Add(SpinSum.Of(graph.Graph, subprocess, new(sameSpins), _ => ofBeams));
            ofRows.Add(ofRow);
        }

        return (rows, ofRows);
    }

    /// <summary>Fills a row for each set of helicities, with a value for each of the points.</summary>
    public void Evaluate(ReadOnlySpan<FourMomentum> points, Span<double> rows)
    {
        using var variables = new Scratch(AmplitudeGraph.VariablesPerParticle * points.Length);
        AmplitudeGraph.WriteVariables(points, PointSize, variables.Span);
        kernel.Evaluate(parameters: [], variables.Span, points.Length / PointSize, rows);
    }

    private static List<HelicityBasis> BasesOf(AmplitudeGraph graph, Subprocess subprocess)
    {
        Expr[] FourVector(int place) => [.. Enumerable.Range(0, 4).Select(mu => graph.Variable(place, mu))];

        var observer = FourVector(graph.Particles);
        List<HelicityBasis> bases = [HelicityBasis.OfMasslessFermion, HelicityBasis.OfMasslessFermion];
        for (var external = Beams; external < graph.Particles; external++)
        {
            var particle = subprocess.Externals[external].Particle;
            var side = graph.Variable(external, SignOfPz);
            bases.Add(HelicityBasis.Of(particle, graph.Model.Mass(particle), FourVector(external), side, observer));
        }

        return bases;
    }

    // An amplitude is linear in each wavefunction: A(λ) = Σ c(λ, s) A(s), over one particle's spin states s.
    private static OrderedDictionary<State, ComplexExpr> InOtherBasis(
        OrderedDictionary<State, ComplexExpr> amplitudes,
        int external,
        ComplexExpr[][] coefficients
    )
    {
        var turned = new OrderedDictionary<State, ComplexExpr>();
        foreach (var (state, amplitude) in amplitudes)
        {
            var spin = State.SpinOf(state.Spins, external);
            foreach (var (newSpin, ofState) in coefficients.Index())
            {
                var newState = state.WithSpin(external, newSpin);
                var sum = turned.GetValueOrDefault(newState) ?? amplitude.Re.Graph.Zero;
                turned[newState] = sum.PlusProduct(ofState[spin], amplitude);
            }
        }

        return turned;
    }
}
