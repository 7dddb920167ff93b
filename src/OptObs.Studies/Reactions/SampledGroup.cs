using OptObs.Densities;
using OptObs.Formulas.Algebra;
using OptObs.Integration;
using OptObs.Observed;
using OptObs.Physics.Amplitudes;
using OptObs.Physics.Decays;
using OptObs.Physics.Models;
using OptObs.Physics.Simulation;
using OptObs.Sources;
using OptObs.Studies.Definition;
using OptObs.Studies.Expressions;
using OptObs.Studies.Simulated;
using OptObs.Studies.Sources;

namespace OptObs.Studies.Reactions;

/// <summary>A group of subprocesses in one run, with a sampler that is trained to cover the parameters.</summary>
internal sealed class SampledGroup
{
    /// <summary>The number of particles in a reaction with two bodies and no decay.</summary>
    public const int TwoToTwo = 4;

    /// <summary>Besides those with other propagators, this many hypotheses join the coverage.</summary>
    private const int PlainHypotheses = 2;

    /// <summary>The usual number of points is 390,000, or as many as this many operations allow.</summary>
    private const double UsualWork = 1e10;
    private const int UsualBlocksPerReplica = 12;

    private const double PrecisionBeforePilot = 3e-3;

    /// <summary>No precision is pursued past this many operations.</summary>
    private const double MaxWork = 2e11;

    private SampledGroup(GroupModel model, RunRequest run, GroupSampling sampling)
    {
        Model = model;
        Run = run;
        Sampling = sampling;
    }

    public GroupModel Model { get; }

    public RunRequest Run { get; }

    /// <summary>What it has in common with the same group in the other runs of its family.</summary>
    public GroupSampling Sampling { get; }

    /// <summary>It has the run's own beams, and weighs by the coverage of the whole family.</summary>
    public Sampler Sampler =>
        field ??= Sampling.Sampler with { Beams = Model.Study.BeamsOf(Run.Definition, Model.Source) };

    /// <summary>Null if the amplitudes do not change with the parameters.</summary>
    public Coverage? Coverage => Sampling.Coverage;

    public long RandomSeed => Sampling.RandomSeed;

    public bool VanishesAtSeed => Coverage?.VanishesAtSeed(Run.PlaceInFamily) ?? false;

    public EventEfficiency Efficiency =>
        field ??= new(Model.Source.EfficiencyIn(Run.Definition), Sampler.Selection.Efficiency);

    /// <summary>The names of the true energy and the beam spread, as far as they change with the parameters.</summary>
    public List<string> BeamValues => field ??= Model.Study.VaryingInBeams(Run.Definition);

    /// <summary>Whether the energy varies, and the angle of two bodies at that energy is all phase space.</summary>
    public bool FormFollowsEnergy =>
        BeamValues.Count > 0 && Model.Group.Particles == TwoToTwo && !Sampler.Beams.Radiation.VariesEnergy;

    /// <summary>The form for points that stay where they are.</summary>
    public RateForm Form => FormFollowsEnergy ? Model.FormAtTrueEnergy : Model.Form;

    /// <summary>The density of those points.</summary>
    public SourceDensity Density
    {
        get
        {
            var key = Run.Definition.FormulaKey;
            if (!Model.Densities.ContainsKey(key))
                Model.Densities[key] = Compile(Form, builder => builder.Graph.One);
            return Model.Densities[key];
        }
    }

    /// <summary>About how many operations a block of its points takes.</summary>
    public double CostOfBlock => (Sampler.Cost + (double)Form.Cost * Batch.Size) * PointStream.BatchesInBlock;

    /// <summary>In each replica.</summary>
    public int UsualBlocks
    {
        get
        {
            var alone = (int)Math.Clamp(UsualWork / (CostOfBlock * Replicated.Count), 1, UsualBlocksPerReplica);
            return (int)Math.Ceiling(Run.MorePoints * alone);
        }
    }

    /// <summary>Whether no parameter moves its points or changes its amplitudes.</summary>
    public bool HasFixedShape => Coverage is null && MovingValues.Count == 0;

    /// <summary>The same channels, weighing by the run's amplitudes at the seed.</summary>
    public Sampler SamplerAtSeed => Sampler with { Target = Sampler.TargetOf(Model.Group.Amplitudes, Sampler.Beams) };

    /// <summary>
    /// The values whose change moves points: masses on shell, narrow resonances, the selection and the beams.
    /// </summary>
    /// <remarks>
    /// At fixed momenta a narrow resonance changes its weights so violently that sums over them drown in noise.
    /// </remarks>
    public List<string> MovingValues =>
        field ??= [
            .. Model
                .OnShellInputs.Union(Model.Amplitudes.InputsOfMasses(NarrowResonances()))
                .Union(Model.Study.VaryingInSelection)
                .Union(BeamValues),
        ];

    /// <summary>The group in the first run of a family.</summary>
    public static SampledGroup Untrained(GroupModel model, RunRequest run, long randomSeed)
    {
        var study = model.Study;
        var hypotheses = model.Amplitudes.Inputs.Count == 0 ? [] : model.Hypotheses().ToList();
        var withOwnPeaks = WithDistinctPeaks(model.Group, [study.Point, .. hypotheses]);
        var efficiency = model.Source.EfficiencyIn(run.Definition);
        var selection = EfficiencyRows.AddedTo(study.SelectionOf(columns: null, efficiency));
        var sampler = Sampler.Create(model.Group, withOwnPeaks, study.BeamsOf(run.Definition, model.Source), selection);

        var states = StatesOf(study, model.Source, run).WithAmplitudesIn(model.Amplitudes.Graph);
        Coverage? coverage = null;
        if (model.Amplitudes.Inputs.Count > 0)
        {
            model.FindCancelledSlopes(sampler);
            List<ModelPoint> covered = [.. withOwnPeaks.Skip(1).Union(hypotheses.Take(PlainHypotheses))];
            coverage = Coverage.Of(model.Amplitudes, sampler, states, covered, randomSeed);
            sampler = sampler with { Target = coverage.TargetWith(new Dictionary<string, double>()) };
        }
        else if (states.IsMixed)
        {
            sampler = sampler with { Target = MixtureAtSeed(model, sampler, states, randomSeed) };
        }

        return new(model, run, new(sampler, states, coverage, randomSeed));
    }

    /// <summary>Those of a reaction's beams in the family of a run.</summary>
    public static BeamStates StatesOf(SimulatedStudy study, SourceDefinition source, RunRequest run)
    {
        var beams = run.Family.Select(each => study.BeamsOf(each.Definition, source));
        return BeamStates.Of([.. beams.Select(each => (each.Electron, each.Positron))]);
    }

    /// <summary>The same points in another run of the family.</summary>
    public SampledGroup In(RunRequest run) => new(Model, run, Sampling);

    /// <summary>The same channels, for the rates of all runs of the family at the seed.</summary>
    public Sampler SamplerForRates()
    {
        if (!Sampling.States.IsMixed)
            return SamplerAtSeed;
        return Sampler with { Target = MixtureAtSeed(Model, Sampler, Sampling.States, RandomSeed) };
    }

    public SampledGroup Trained()
    {
        // A background that a pilot adapts later is trained only for its cross section.
        double? precision = Coverage is null && Model.IsObservedBackground ? PrecisionBeforePilot : null;
        var trained = SamplerTraining.Train(Sampler, selectedOnly: false, Run.Workers, RandomSeed, new(precision));
        return new(Model, Run, Sampling.With(trained));
    }

    /// <summary>With what training gave the same group at another point of a scan.</summary>
    public SampledGroup TrainedAs(Sampler earlier)
    {
        var own = earlier with { Group = Sampler.Group, Selection = Sampler.Selection, Target = Sampler.Target };
        return new(Model, Run, Sampling.With(own));
    }

    /// <summary>
    /// The stream of points for some effort. Points that fail a cut get no weight, which saves its time.
    /// </summary>
    public PointStream StreamFor(Effort effort)
    {
        var mostBlocks = MaxWork / (CostOfBlock * Replicated.Count);
        var blocks = effort.BlocksPerReplica is { } asked ? (int)Math.Min(asked, mostBlocks) : UsualBlocks;
        var own = Math.Max(1, (int)Math.Ceiling(effort.Share * blocks));
        var selectedOnly = Sampler with { LeastCuts = Sampler.Selection.Cuts.Count };
        return new(selectedOnly, effort.IsPilot ? ~RandomSeed : RandomSeed, own, Efficiency)
        {
            Identity = Run.SharesPoints ? Sampling : null,

            // The errors of runs that share points do not average out, which this makes up for. Networks
            // learn a little better from short sequences.
            HasLongSequences = Run.SharesPoints && !Run.Learns,
        };
    }

    /// <summary>The same group, with about half of its points where the information of some runs lies.</summary>
    public SampledGroup FocusedOn(List<Importance> importances)
    {
        var rows = EfficiencyRows.OwnObservables(Sampler.Selection);
        double[] ImportanceOf(Batch batch) =>
            Resampled.Add(importances.Select(inRun => inRun.On(batch.Observables.AsSpan(0, rows * Batch.Size))));

        var focused = SamplerFocus.Adapt(Sampler, ImportanceOf, Run.Workers, ~RandomSeed);
        return new(Model, Run, Sampling.With(focused));
    }

    /// <summary>The density of points with a form, times the efficiency's part in it and a further factor.</summary>
    public SourceDensity Compile(RateForm form, Func<DensityBuilder, Expr> factor)
    {
        Expr WithEfficiency(DensityBuilder builder) => factor(builder) * Efficiency.Factor(builder, form.Columns);
        return Model.Compile(form, WithEfficiency, Run.Definition.TrueEnergy);
    }

    public Density InRun(SourceDensity density) =>
        density.In(Run.Definition, isNeverNegative: !Efficiency.HasParameter);

    /// <summary>The points of a stream at some moving values; null where the group is closed.</summary>
    public MovedPoints? PointsAt(PointStream stream, Dictionary<string, double> values, BlockCache? cache)
    {
        if (MovedSampler.Of(this, stream.Sampler, values) is not { } moved)
            return null;
        var form = Model.FormAt(moved.Point, [.. Model.Amplitudes.Inputs.Except(MovingValues)]);
        var there = stream.For(TextOf(values.Values)) with { Sampler = moved.Sampler };
        return factor =>
        {
            var set = SetOf(there, form, Compile(form, factor));
            return set with { Points = cache?.HandingOn(set.Points) ?? set.Points };
        };
    }

    /// <summary>The points of a stream, which say their rates by a form.</summary>
    public PointSet SetOf(
        PointStream stream,
        RateForm form,
        SourceDensity density,
        Func<int, double[]>? ofReplica = null
    )
    {
        var columns = new RunColumns(form, Sampling.States, Run.PlaceInFamily, Coverage?.Steps ?? []);
        var set = stream.For(form.GetType()).AsSet(InRun(density), columns, ofReplica);
        return Coverage is null ? set with { Coverage = null } : set;
    }

    /// <summary>Equal for numbers that agree in every digit.</summary>
    public static string TextOf(IEnumerable<double> numbers) =>
        string.Join(' ', numbers.Select(BitConverter.DoubleToInt64Bits));

    private static SamplingTarget MixtureAtSeed(GroupModel model, Sampler sampler, BeamStates states, long randomSeed)
    {
        var amplitudes = model.Amplitudes;
        var atSeed = amplitudes.SymbolsAt(amplitudes.Point);
        return RunMixture.TargetOf(sampler, states, amplitudes.Graph, atSeed, randomSeed);
    }

    /// <summary>
    /// The first of some points, and each later one with a propagator's peak that no earlier one has.
    /// </summary>
    private static List<ModelPoint> WithDistinctPeaks(SubprocessGroup group, List<ModelPoint> points)
    {
        const double SimilarWidths = 2;
        static bool HasSamePeak(Particle particle, ModelPoint first, ModelPoint second)
        {
            var narrower = Math.Min(first.Width(particle), second.Width(particle));
            var wider = Math.Max(first.Width(particle), second.Width(particle));
            return Math.Abs(first.Mass(particle) - second.Mass(particle)) <= narrower
                && wider <= SimilarWidths * narrower;
        }

        var distinct = new List<ModelPoint>();
        foreach (var point in points)
        {
            if (!distinct.Exists(known => group.Resonating.All(particle => HasSamePeak(particle, known, point))))
                distinct.Add(point);
        }

        return distinct;
    }

    private IEnumerable<Particle> NarrowResonances()
    {
        var point = Model.Study.Point;
        var sampled = Sampler.Channels.Resonances.Select(mapping => mapping.MassName).ToHashSet();
        var inFinalState = Model.Group.Exchanged.Where(particle => sampled.Contains(particle.Mass));
        var inBeams = Sampler.Beams.Radiation.LosesEnergy ? Model.Group.Annihilations : [];
        return inFinalState
            .Concat(inBeams)
            .Where(particle => point.Mass(particle) < Sampler.Beams.Energy)
            .Where(particle => point.Width(particle) < CompiledReaction.NarrowWidth * point.Mass(particle));
    }
}
