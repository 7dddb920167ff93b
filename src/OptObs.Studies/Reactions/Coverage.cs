using OptObs.Events;
using OptObs.LinearAlgebra;
using OptObs.Physics.Amplitudes;
using OptObs.Physics.Decays;
using OptObs.Physics.Simulation;

namespace OptObs.Studies.Reactions;

/// <summary>
/// What a forecast's points are drawn by: a mixture of |M|² at the seed, a step away, and the hypotheses.
/// </summary>
/// <remarks>
/// So there are points wherever the parameters can put events, also for a signal that vanishes at the seed.
/// Runs that share the points have equal parts in the mixture.
/// </remarks>
internal sealed class Coverage
{
    /// <summary>The part of the points that follows the seed, if that has any rate.</summary>
    private const double SeedShare = 0.5;

    /// <summary>Of each other point's share, this part is spread evenly over its subprocesses, however rare.</summary>
    private const double EvenShare = 0.2;

    private readonly ParametricAmplitudes amplitudes;
    private readonly BeamStates states;
    private readonly List<Component> components = [];
    private double[] ratesAtSeed = [];

    private Coverage(ParametricAmplitudes amplitudes, BeamStates states, Dictionary<string, double> steps)
    {
        this.amplitudes = amplitudes;
        this.states = states;
        Steps = steps;
    }

    /// <summary>For each input, a change that alters the rate by about its own size.</summary>
    public Dictionary<string, double> Steps { get; }

    /// <summary>A row for each subprocess, in one state of the beams after another.</summary>
    private SquaredAmplitudes Squares => amplitudes.SquaresIn(states);

    /// <summary>Finds the mixture from a small sample of an untrained sampler.</summary>
    public static Coverage Of(
        ParametricAmplitudes amplitudes,
        Sampler sampler,
        BeamStates states,
        List<ModelPoint> hypotheses,
        long randomSeed
    )
    {
        var pilot = FlatPilot.Of(sampler, randomSeed);
        var seed = amplitudes.SymbolsAt(amplitudes.Point);
        var meanBeams = sampler.Beams with { Electron = states.Mean.Electron, Positron = states.Mean.Positron };
        var steps = new NaturalSteps(amplitudes, meanBeams, pilot.First);
        var coverage = new Coverage(amplitudes, states, steps.OfInputs());
        List<double[]> others = [.. steps.Stepped(coverage.Steps), .. hypotheses.Select(amplitudes.SymbolsAt)];
        coverage.Mix(seed, others, pilot);
        return coverage;
    }

    /// <summary>Whether it does so in the run at a place of the family.</summary>
    public bool VanishesAtSeed(int run) => states.InRun(run, ratesAtSeed).Sum() == 0;

    /// <summary>The mixture, with some inputs at other values in all of it.</summary>
    public SamplingTarget TargetWith(IReadOnlyDictionary<string, double> inputs)
    {
        double[] Replaced(double[] symbols) =>
            [.. amplitudes.Graph.Varying.Select((name, i) => inputs.GetValueOrDefault(name, symbols[i]))];

        RowWriter WriterOf(Component component) =>
            Squares.WriterFor(states.Mean.Electron, states.Mean.Positron, varying: Replaced(component.Symbols));

        var writers = components.ConvertAll(WriterOf);
        void Mixture(ReadOnlyMemory<FourMomentum> momenta, Span<double> mixture)
        {
            var subprocesses = mixture.Length / Batch.Size;
            using var scratch = new Scratch(states.Count * mixture.Length);
            mixture.Clear();
            for (var c = 0; c < components.Count; c++)
            {
                writers[c](momenta, scratch.Span);
                var weights = components[c].Weights;
                for (var row = 0; row < weights.Length; row++)
                {
                    var subprocess = row % subprocesses;
                    var ofSubprocess = mixture.Slice(subprocess * Batch.Size, Batch.Size);
                    RunMixture.AddSizes(ofSubprocess, weights[row], scratch.Span[(row * Batch.Size)..]);
                }
            }
        }

        return new(Mixture, (long)components.Count * Squares.Cost);
    }

    private static bool IsAlive(double[] rates) => rates.Sum() > 0 && double.IsFinite(rates.Sum());

    /// <summary>What multiplies |M|² of each subprocess, for a point other than the seed to get a share.</summary>
    private static double[] WeightsFor(double share, double[] rates)
    {
        double WeightOf(double rate) =>
            rate > 0 ? share * ((1 - EvenShare) / rates.Sum() + EvenShare / (rates.Length * rate)) : 0;
        return Array.ConvertAll(rates, WeightOf);
    }

    private void Mix(double[] seed, List<double[]> others, FlatPilot pilot)
    {
        double[] RatesAt(double[] symbols) =>
            pilot.RatesOf(Squares.For(states.Mean.Electron, states.Mean.Positron, varying: symbols));

        ratesAtSeed = RatesAt(seed);
        var ofSeed = new Component(seed, new double[Squares.Rows]);
        var ofOthers = others.ConvertAll(symbols => new Component(symbols, new double[Squares.Rows]));
        var ratesOfOthers = others.ConvertAll(RatesAt);
        for (var run = 0; run < states.Runs.Count; run++)
        {
            var atSeed = states.InRun(run, ratesAtSeed);
            if (!VanishesAtSeed(run))
                AddRun(ofSeed, run, Array.ConvertAll(atSeed, _ => SeedShare / atSeed.Sum()));

            var inRun = ratesOfOthers.ConvertAll(rates => states.InRun(run, rates));
            var alive = ofOthers.Zip(inRun).Where(other => IsAlive(other.Second)).ToList();
            foreach (var (component, rates) in alive)
                AddRun(component, run, WeightsFor((1 - SeedShare) / alive.Count, rates));
        }

        components.AddRange(ofOthers.Prepend(ofSeed).Where(each => each.Weights.Any(weight => weight != 0)));
    }

    /// <summary>Adds what a run wants for each subprocess to every state of its beams.</summary>
    private void AddRun(Component component, int run, double[] weights)
    {
        foreach (var (h, chance) in states.WeightsOf(run).Index())
            Vectors.AddTo(component.Weights.AsSpan(h * weights.Length), chance / states.Runs.Count, weights);
    }

    /// <summary>A point of the model, and what multiplies each row of the squares there.</summary>
    private sealed record Component(double[] Symbols, double[] Weights);
}
