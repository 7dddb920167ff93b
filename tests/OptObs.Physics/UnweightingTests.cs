using OptObs.Parallelism;
using OptObs.Physics.Simulation;
using OptObs.Studies.Simulated;

namespace OptObs.Tests;

public class UnweightingTests
{
    private const string FourJets =
        "[objects]; jets = { algorithm = 'durham', y_cut = 0.01, particles = ['j'] }; "
        + "[[cuts]]; require = 'count(jets) == 4'";

    [Theory]
    [InlineData("e- e+ > u u~ g g", FourJets)]
    [InlineData("e- e+ > mu- vm~ u d~", "")]
    public void Colour_flows_helicities_and_further_weights_take_no_new_memory(string reaction, string cuts)
    {
        var generator = GeneratorOf(Reactions.Toml(reaction, more: cuts));
        var workspace = generator.NewWorkspace(withHelicities: true, withDetected: false);
        long BytesForBlock(int block)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            generator.Draw(block, generator.BlockSize, workspace);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first blocks make the buffers, and the runtime may empty its pools at any time.
        var bytes = Enumerable.Range(0, 4).Min(BytesForBlock);

        // Only the block's two random streams.
        Assert.InRange(bytes, 0, 200);
    }

    [Fact]
    public void Squares_by_helicity_that_come_with_a_batch_are_those_computed_by_themselves()
    {
        var toml = Reactions.Toml(
            "e- e+ > mu- mu+ b b~",
            "energy = 500; polarization = [-0.8, 0.3]",
            "[values]; MB = 0"
        );
        var study = SimulatedStudy.Of(Study.Parse(toml).Definition);
        var group = study.Compiled(study.Definition.Signal).Groups[0];
        var beams = study.BeamsOf(study.Definition.Runs[0], study.Definition.Signal);
        var states = new GroupStates(group, beams);
        var momenta = Reactions.Point("e- e+ > mu- mu+ u u~", seed: 1);
        var alone = new double[states.HelicitiesOf(0).Helicities.Count];
        var withTotal = new double[1 + alone.Length];

        states.HelicitiesOf(0).Evaluate([.. momenta, new(1, 0, 0, 0.5)], alone);
        states.WithTerms!.Target.Squares(momenta, withTotal);

        Assert.Equal(states.HelicitiesOf(0).Helicities, states.WithTerms.Helicities);
        Near(group.Amplitudes.For(-0.8, 0.3)(momenta)[0], withTotal[0], 1e-12);
        foreach (var (expected, actual) in alone.Zip(withTotal.Skip(1)))
            Near(expected, actual, 1e-12);
    }

    private static EventGenerator GeneratorOf(string toml)
    {
        var study = SimulatedStudy.Of(Study.Parse(toml).Definition);
        var signal = study.Definition.Signal;
        var beams = study.BeamsOf(study.Definition.Runs[0], signal);
        var otherPoint = study.PointWith(new Dictionary<string, double> { ["aEWM1"] = 130 });
        var use = new SamplerUse(Precision: 0.1, Events: 100);
        return new(study.Compiled(signal), beams, study.Selection, [otherPoint], use, new Workers(1), seed: 1);
    }
}
