using OptObs.Events;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Physics.Amplitudes;
using OptObs.Physics.Decays;
using OptObs.Physics.Simulation;
using OptObs.Sources;
using OptObs.Studies.Sources;

namespace OptObs.Studies.Reactions;

/// <summary>The ideal level of a group whose selected rate changes with a mass, the selection or the beams.</summary>
/// <remarks>
/// The points keep their directions and their selection at the seed, and give the shape. Their rates are multiplied by
/// the <see cref="Acceptance"/>.
/// </remarks>
/// <param name="group">In its run.</param>
/// <param name="stream">Of its points at the seed.</param>
internal sealed class MovingAcceptance(SampledGroup group, PointStream stream)
{
    private readonly GroupModel model = group.Model;

    private BeamStates States => group.Sampling.States;

    /// <summary>|M|² times the change of phase space, at the directions of the seed, in each state.</summary>
    private SquaredAmplitudes FixedSquares =>
        field ??=
            model.OnShellInputs.Count > 0 || group.FormFollowsEnergy
                ? States.Compile(model.TwoBodySquares, model.Amplitudes.Graph)
                : model.Amplitudes.SquaresIn(States);

    /// <summary>The points of the ideal level, given a step in each value that moves them.</summary>
    public static PointSet SetOf(SampledGroup group, PointStream stream, Dictionary<string, double> steps)
    {
        var seed = group.Model.Study.SeedsOf(steps.Keys);
        var atSeed = MovedSampler.Of(group, stream.Sampler, seed)!;
        var own = stream.For(nameof(MovingAcceptance)) with { Sampler = atSeed.Sampler };
        return new MovingAcceptance(group, own).Build(seed, steps);
    }

    private PointSet Build(Dictionary<string, double> seed, Dictionary<string, double> steps)
    {
        var rate = FixedRates(model.Study.Point, stream.Sampler.Beams).Sum();
        var slopes = steps.ToDictionary(step => step.Key, step => SlopesOf(seed, step.Key, step.Value, rate));
        var acceptance = new Acceptance(seed, slopes, firstColumn: group.Form.Columns + group.Efficiency.Columns);
        var density = group.Compile(group.Form, acceptance.AroundSeed);
        var set = group.SetOf(stream, group.Form, density, acceptance.SlopesIn);
        return set with { DensityAt = point => DensityAt(point, acceptance) };
    }

    private double[] SlopesOf(Dictionary<string, double> seed, string name, double step, double rate)
    {
        // The beams change every weight, so a short step is no noisier, and it follows a steep rate better.
        if (group.BeamValues.Contains(name))
            return SlopesOver(step / MovingSource.Shortening, seed, name, rate);
        return Acceptance.BestSlopes(length => SlopesOver(length, seed, name, rate), step);
    }

    private double[] SlopesOver(double length, Dictionary<string, double> seed, string name, double rate)
    {
        var difference = Difference.Around(values => MovedSampler.Of(group, group.Sampler, values), seed, name, length);
        var gains = new double[Replicated.Count];
        foreach (var (moved, sign) in difference.Ends)
        {
            Vectors.AddTo(gains, sign, MovedRates(moved, moved.Point));
            Vectors.AddTo(gains, -sign, FixedRates(moved.Point, moved.Sampler.Beams));
        }

        // Past a threshold no point is left. Points in place know that only if their form follows the value.
        if (group.BeamValues.Contains(name) && !group.FormFollowsEnergy && difference.Below is null)
            Vectors.AddTo(gains, 1, FixedRates(model.Study.Point, stream.Sampler.Beams));
        return Acceptance.SlopesOf(gains, difference.Span, rate);
    }

    /// <summary>The density with the exact acceptance at a point; null if that of the seed will do.</summary>
    private ExactDensity? DensityAt(double[] point, Acceptance acceptance)
    {
        var all = model.Study.Values.At(point);
        if (acceptance.MovedAmong(all) is not { } values)
            return null;

        var there = model.Study.PointWith(all);
        var fixedRates = FixedRates(there, model.Study.BeamsAt(group.Run.Definition, model.Source, values));
        var moved = MovedSampler.Of(group, group.Sampler, values);
        var movedRates = moved is null ? new double[Replicated.Count] : MovedRates(moved, there);
        if (acceptance.ExactAt(values, movedRates, fixedRates) is not { } factor)
            return null;
        return new(group.InRun(group.Compile(group.Form, factor)), Acceptance.NoiseOfExact(movedRates, fixedRates));
    }

    private double[] MovedRates(MovedSampler moved, ModelPoint point)
    {
        var symbols = model.Amplitudes.SymbolsAt(point);
        var squares = SquaresAt(model.Amplitudes.SquaresIn(States), symbols);
        return RatesOf(moved.Sampler, squares, what: ("moved", SampledGroup.TextOf([.. moved.Values, .. symbols])));
    }

    /// <summary>What the form gives for the points in place.</summary>
    private double[] FixedRates(ModelPoint point, Beams beams)
    {
        var symbols = model.Amplitudes.SymbolsAt(point);
        var squares = SquaresAt(FixedSquares, symbols);
        var what = ("in place", SampledGroup.TextOf([beams.Energy, .. symbols]));
        if (!group.FormFollowsEnergy)
            return RatesOf(stream.Sampler, squares, what);

        var ratio = beams.Energy / stream.Sampler.Beams.Energy;
        double[] AtOtherEnergy(ReadOnlyMemory<FourMomentum> momenta)
        {
            var scaled = momenta.ToArray();
            for (var first = 0; first < scaled.Length; first += model.Group.Particles)
            {
                scaled[first] = ratio * scaled[first];
                scaled[first + 1] = ratio * scaled[first + 1];
            }

            return Vectors.Scaled(squares(scaled), Math.Pow(ratio, MomentumForm.PowerOfEnergy));
        }

        return RatesOf(stream.Sampler, AtOtherEnergy, what);
    }

    private MomentumFunction SquaresAt(SquaredAmplitudes squares, double[] symbols) =>
        squares.For(States.Mean.Electron, States.Mean.Positron, varying: symbols);

    /// <summary>Each replica's sum of the selected weights that a sampler's points have with some amplitudes.</summary>
    /// <remarks>One pass serves all runs of the family, which ask for it with the same <c>what</c>.</remarks>
    private double[] RatesOf(Sampler sampler, MomentumFunction squares, object what)
    {
        var key = (what, stream.RandomSeed, stream.BlocksPerReplica);
        var byState = group.Sampling.KnownRates.GetOrAdd(key, _ => RatesByState(sampler, squares));
        return States.InRun(group.Run.PlaceInFamily, byState);
    }

    /// <summary>Those of all replicas, for one state of the beams after another.</summary>
    private double[] RatesByState(Sampler sampler, MomentumFunction squares)
    {
        var points = stream with { Sampler = sampler };
        double[] OfBatch(Batch batch)
        {
            var all = squares(batch.Momenta);
            double RateOf(double[] inState) => stream.Efficiency.Accepted(batch, batch.Reweighted(_ => inState));
            return [.. all.Chunk(all.Length / States.Count).Select(RateOf)];
        }

        double[] OfBlock(int block) => Resampled.Add(points.BatchesOf(block).Select(OfBatch));
        var blocks = group.Run.Workers.Stream(points.Blocks, PointStream.BatchesInBlock * sampler.Cost, OfBlock);
        var replicas = blocks.Chunk(points.BlocksPerReplica).Select(replica => Resampled.Add(replica)).ToList();
        return [.. Enumerable.Range(0, States.Count).SelectMany(h => replicas.Select(rates => rates[h]))];
    }
}
