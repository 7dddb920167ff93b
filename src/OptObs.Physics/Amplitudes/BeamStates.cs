using System.Runtime.CompilerServices;
using OptObs.Formulas.Algebra;
using OptObs.LinearAlgebra;
using Degrees = (double Electron, double Positron);

namespace OptObs.Physics.Amplitudes;

/// <summary>The states of the two beams from which the |M|² of several runs follow, however many they are.</summary>
/// <remarks>
/// A beam of polarisation P has the helicity h = ±1 with the probability (1 + h P) / 2. So a run's |M|² is a weighted
/// sum over at most four states. A beam that has the same polarisation in every run is left in that one state.
/// </remarks>
internal sealed class BeamStates
{
    private readonly List<Degrees> runs;
    private readonly List<Degrees> states;

    /// <summary>For each run, the probability of each state.</summary>
    private readonly List<double[]> weights;

    private readonly ConditionalWeakTable<List<Expr>, SquaredAmplitudes> compiled = [];

    private BeamStates(List<Degrees> runs, List<Degrees> states, List<double[]> weights)
    {
        this.runs = runs;
        this.states = states;
        this.weights = weights;
    }

    public int Count => states.Count;

    /// <summary>The polarisations of each run.</summary>
    public IReadOnlyList<Degrees> Runs => runs;

    /// <summary>Whether the runs differ. If not, their polarisations are the only state.</summary>
    public bool IsMixed => runs.Exists(run => run != runs[0]);

    /// <summary>Polarisations that have every helicity that any run has.</summary>
    public Degrees Mean => IsMixed ? (runs.Average(run => run.Electron), runs.Average(run => run.Positron)) : runs[0];

    public static BeamStates Of(List<Degrees> runs)
    {
        var ofElectrons = StatesOf(runs.ConvertAll(run => run.Electron));
        var ofPositrons = StatesOf(runs.ConvertAll(run => run.Positron));
        List<Degrees> states = [.. ofElectrons.SelectMany(first => ofPositrons.Select(second => (first, second)))];

        double WeightOf(Degrees state, Degrees run) =>
            ChanceOf(state.Electron, run.Electron, ofElectrons) * ChanceOf(state.Positron, run.Positron, ofPositrons);
        return new(runs, states, runs.ConvertAll(run => states.Select(state => WeightOf(state, run)).ToArray()));
    }

    /// <summary>Without the states in which no subprocess has an amplitude, such as equal helicities for a Z.</summary>
    public BeamStates WithAmplitudesIn(AmplitudeGraph graph)
    {
        if (!IsMixed)
            return this;
        var bySubprocess = RowsOf(graph.Totals).Chunk(graph.Totals.Count).ToList();
        var kept = Enumerable.Range(0, Count).Where(h => bySubprocess[h].Any(square => !square.IsZero)).ToList();
        if (kept.Count == 0)
            return this;
        return new(
            runs,
            kept.ConvertAll(h => states[h]),
            weights.ConvertAll(all => kept.Select(h => all[h]).ToArray())
        );
    }

    /// <summary>The probability of each state in a run.</summary>
    public double[] WeightsOf(int run) => weights[run];

    /// <summary>One kernel that gives all of some rows for one state after another. The amplitudes serve all.</summary>
    public SquaredAmplitudes Compile(List<Expr> rows, AmplitudeGraph graph) =>
        compiled.GetValue(rows, _ => new(RowsOf(rows), graph));

    /// <summary>Adds a run's numbers to a sum, from as many numbers for one state after another.</summary>
    public void AddInRun(int run, ReadOnlySpan<double> byState, Span<double> sum)
    {
        for (var h = 0; h < Count; h++)
        {
            if (weights[run][h] != 0)
                Vectors.AddTo(sum, weights[run][h], byState.Slice(h * sum.Length, sum.Length));
        }
    }

    /// <summary>A run's numbers, from as many for one state after another.</summary>
    public double[] InRun(int run, double[] byState)
    {
        var sum = new double[byState.Length / Count];
        AddInRun(run, byState, sum);
        return sum;
    }

    private static double[] StatesOf(List<double> polarizations) =>
        polarizations.TrueForAll(each => each == polarizations[0]) ? [polarizations[0]] : [-1, 1];

    private static double ChanceOf(double state, double polarization, double[] statesOfBeam) =>
        statesOfBeam.Length == 1 ? 1 : (1 + state * polarization) / 2;

    /// <summary>Rows for each state in turn. An amplitude's only fixed symbols are the polarisations.</summary>
    private List<Expr> RowsOf(List<Expr> rows)
    {
        var graph = rows[0].Graph;
        var polarized = Graph.Reachable(rows).FindAll(node => node.Has(Role.Fixed));
        var all = new List<Expr>();
        foreach (var (electron, positron) in states)
        {
            var copies = new Dictionary<Expr, Expr>();
            Expr InState(Expr node) => copies.GetValueOrDefault(node, node);
            foreach (var node in polarized)
            {
                copies[node] =
                    node.Op == Op.Symbol
                        ? graph.Constant(node.Index == 0 ? electron : positron)
                        : graph.Make(node.Op, InState(node.Left), InState(node.Right));
            }

            all.AddRange(rows.Select(InState));
        }

        return all;
    }
}
