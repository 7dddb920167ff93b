using OptObs.Events;
using OptObs.Parallelism;
using OptObs.Physics.Amplitudes;
using OptObs.Physics.PhaseSpace;
using OptObs.Physics.Simulation;
using OptObs.Studies.Definition;
using OptObs.Studies.Reactions;

namespace OptObs.Studies.Reweighting;

/// <summary>The compiled amplitudes of one group of subprocesses, with the beams of a run. Thread-safe.</summary>
/// <param name="Model">How the group depends on the parameters.</param>
/// <param name="AtSeed">A row of |M|² for each subprocess.</param>
/// <param name="Write">Fills the columns of the model's form.</param>
internal sealed record GroupInRun(GroupModel Model, MomentumFunction AtSeed, ColumnWriter Write)
{
    /// <summary>In GeV. A group that a run cannot reach is probed this far above its threshold.</summary>
    private const double AboveThreshold = 100;

    public static GroupInRun Of(GroupModel model, RunDefinition run)
    {
        var threshold = model.Group.Threshold(model.Group.Point);
        var energy = run.Energy > threshold ? run.Energy.Value : threshold + AboveThreshold;
        var (electron, positron) = run.Polarization;
        var beams = new Beams(energy, electron, positron, new Radiation());

        // What is rounding must not depend on the files, of which a shard sees only some.
        var pilot = Pilot(model.Group, energy);
        model.FindCancelledSlopes(pilot);
        var steps = new NaturalSteps(model.Amplitudes, beams, pilot).OfInputs();
        var write = model.Form.WriterFor(BeamStates.Of([(electron, positron)]), steps);
        return new(model, model.Group.Amplitudes.For(electron, positron), write);
    }

    /// <summary>A batch is always full, so fewer events are repeated.</summary>
    public Batch BatchOf(List<MatchedEvent> events)
    {
        var particles = Model.Group.Particles;
        var momenta = new FourMomentum[Batch.Size * particles];
        var chosen = new int[Batch.Size];
        for (var k = 0; k < Batch.Size; k++)
        {
            var matched = events[k % events.Count];
            matched.Momenta.CopyTo(momenta, k * particles);
            chosen[k] = matched.Made.InStudy!.Value.Row;
        }

        return BatchOf(momenta, AtSeed(momenta), chosen);
    }

    /// <summary>Points of equal weight that no selection has seen, in the form that a sampler gives.</summary>
    private static Batch BatchOf(FourMomentum[] momenta, double[] squares, int[] chosen)
    {
        double[] weights = [.. Enumerable.Repeat(1.0, Batch.Size)];
        return new(momenta, momenta, squares, weights, chosen, Passed: new int[Batch.Size], Cuts: 0, Observables: []);
    }

    private static Batch Pilot(SubprocessGroup group, double energy)
    {
        var channels = Multichannel.Covering(group.Subprocesses, [group.Point], group.Shapes, Mapping.UsualMargin);
        var random = new RandomStream(seed: 0, stream: 0);
        var momenta = new FourMomentum[Batch.Size * group.Particles];
        for (var k = 0; k < Batch.Size; k++)
        {
            var point = momenta.AsSpan(k * group.Particles, group.Particles);
            point[0] = group.Beam(0, energy);
            point[1] = group.Beam(1, energy);
            channels.Generate(random, point);
        }

        return BatchOf(momenta, squares: [], chosen: new int[Batch.Size]);
    }
}
