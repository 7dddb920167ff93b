using System.Runtime.CompilerServices;
using OptObs.Events;
using OptObs.LinearAlgebra;
using OptObs.Physics.Amplitudes;

namespace OptObs.Physics.Simulation;

/// <summary>What the points of runs with different polarisations are drawn by: Σ |M|² / σ over the runs.</summary>
/// <remarks>
/// So every run has an equal part in the sampler, however small its cross section σ. A batch's squares are the mixture
/// for each subprocess, and then those of each of the <see cref="BeamStates"/>, from which every run's own follow.
/// </remarks>
internal static class RunMixture
{
    /// <param name="sampler">Of the group.</param>
    /// <param name="states">Of the runs' beams.</param>
    /// <param name="graph">Of the group's amplitudes.</param>
    /// <param name="symbols">The values of that graph's symbols, if it has any.</param>
    /// <param name="randomSeed">Of the pilot that finds each σ.</param>
    public static SamplingTarget TargetOf(
        Sampler sampler,
        BeamStates states,
        AmplitudeGraph graph,
        double[]? symbols,
        long randomSeed
    )
    {
        var amplitudes = states.Compile(graph.Totals, graph);
        var (electron, positron) = states.Mean;
        var rates = FlatPilot.Of(sampler, randomSeed).RatesOf(amplitudes.For(electron, positron, varying: symbols));
        var weights = WeightsOf(states, rates);
        var write = amplitudes.WriterFor(electron, positron, varying: symbols);
        void Mixture(ReadOnlyMemory<FourMomentum> momenta, Span<double> rows)
        {
            var length = rows.Length / (1 + states.Count);
            write(momenta, rows[length..]);
            rows[..length].Clear();
            for (var h = 0; h < states.Count; h++)
                AddSizes(rows[..length], weights[h], rows.Slice((1 + h) * length, length));
        }

        return new(Mixture, amplitudes.Cost) { States = states };
    }

    /// <summary>The same channels, weighing by the amplitudes of one of the runs.</summary>
    public static Sampler InRun(Sampler sampler, int run)
    {
        if (sampler.Target.States is not { } states)
            return sampler;
        var (electron, positron) = states.Runs[run];
        var beams = sampler.Beams with { Electron = electron, Positron = positron };
        return sampler with { Beams = beams, Target = Sampler.TargetOf(sampler.Group.Amplitudes, beams) };
    }

    /// <summary>The rows of the subprocesses in a batch, for one state after another.</summary>
    public static ReadOnlySpan<double> SquaresByState(Batch batch, BeamStates states) =>
        batch.Squares.AsSpan(batch.Squares.Length / (1 + states.Count));

    /// <summary>Writes the factor that turns each point's weights into those of one run.</summary>
    /// <remarks>Where no selection tells the subprocesses apart, their sum spares the noise of choosing one.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteFactors(Batch batch, BeamStates states, int run, Span<double> factors)
    {
        var byState = SquaresByState(batch, states);
        using var scratch = new Scratch(byState.Length / states.Count);
        var squares = scratch.Span;
        squares.Clear();
        states.AddInRun(run, byState, squares);

        var usesSum = batch is { Cuts: 0, WeightsByCuts: null };
        var subprocesses = usesSum ? squares.Length / Batch.Size : 1;
        for (var k = 0; k < Batch.Size; k++)
        {
            var first = usesSum ? 0 : batch.Chosen[k];
            var own = 0.0;
            var mixture = 0.0;
            for (var subprocess = first; subprocess < first + subprocesses; subprocess++)
            {
                own += squares[subprocess * Batch.Size + k];
                mixture += batch.Squares[subprocess * Batch.Size + k];
            }

            factors[k] = mixture > 0 && double.IsFinite(mixture) ? own / mixture : 0;
        }
    }

    /// <summary>Adds a factor times the size of each square. Only interference is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddSizes(Span<double> mixture, double factor, ReadOnlySpan<double> squares)
    {
        for (var i = 0; i < mixture.Length; i++)
            mixture[i] += factor * Math.Abs(squares[i]);
    }

    /// <summary>Of each state. A run whose rate the pilot has missed counts as the largest.</summary>
    private static double[] WeightsOf(BeamStates states, double[] ratesByState)
    {
        double[] rates = [.. states.Runs.Select((_, run) => states.InRun(run, ratesByState).Sum())];
        var largest = rates.Max();
        var weights = new double[states.Count];
        foreach (var (run, rate) in rates.Index())
        {
            var ratio = largest / rate;
            Vectors.AddTo(weights, double.IsFinite(ratio) ? ratio : 1, states.WeightsOf(run));
        }

        return weights;
    }
}
