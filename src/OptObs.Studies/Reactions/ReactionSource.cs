using OptObs.Observed;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Models;
using OptObs.Physics.Simulation;
using OptObs.Sources;
using OptObs.Studies.Definition;
using OptObs.Studies.Simulated;
using OptObs.Studies.Sources;

namespace OptObs.Studies.Reactions;

/// <summary>A signal or background that is a reaction: Monte Carlo points, exact in the parameters.</summary>
internal sealed class ReactionSource(SimulatedStudy study, SourceDefinition source) : ISource
{
    private readonly Dictionary<SubprocessGroup, GroupModel> models = [];

    // What was done for the family of the latest run, whose other runs come next.
    private ReactionSimulation? simulation;
    private (IReadOnlyList<RunRequest>? Family, List<CutFlow> Flows) integration = (null, []);

    public IEnumerable<string> UsedNames => [];

    private CompiledReaction Reaction => study.Compiled(source);

    public List<Rate> RatesIn(RunRequest run) =>
        source.Content.Explained<List<Rate>>(() =>
        {
            if (integration.Family != run.Family)
            {
                var samplers = SamplersFor(run.Family[0]);
                integration = (run.Family, ReactionRates.Integrate(study, source, samplers, run.Family));
            }

            return [ReactionRates.Of(study, source, integration.Flows[run.PlaceInFamily], run)];
        });

    public Prediction PredictIn(RunRequest run) => source.Content.Explained(() => Predict(run));

    private static PointSet FixedSet(SampledGroup group, Effort effort, RateForm? form = null)
    {
        var set = group.SetOf(group.StreamFor(effort), form ?? group.Form, group.Density);
        var staysForTraining = effort.Cache is not null && group.MovingValues.Count == 0;
        return staysForTraining ? effort.Cache!.Keeping(set, group.Run.Seed) : set;
    }

    private static Dictionary<string, double> StepsOf(
        SampledGroup group,
        IEnumerable<string> values,
        bool seesObservables
    )
    {
        var steps = new MovingSteps(group, seesObservables);
        return values.ToDictionary(name => name, steps.StepOf);
    }

    private static MovingSource Moving(SampledGroup group, Effort effort)
    {
        var stream = group.StreamFor(effort);
        MovedPoints? PointsAt(Dictionary<string, double> values) => group.PointsAt(stream, values, effort.Cache);
        var sets = new MovedSets(group.Model.Study, group.MovingValues, PointsAt);
        return MovingSource.Of(sets, StepsOf(group, group.MovingValues, seesObservables: true), effort.Cache);
    }

    /// <summary>Trained for the cross sections of all runs of a family, of which this is the first.</summary>
    private List<Sampler> SamplersFor(RunRequest run)
    {
        var randomSeed = run.RandomSeedOf(source, study.Definition);
        var beams = study.BeamsOf(run.Definition, source);
        var states = SampledGroup.StatesOf(study, source, run);
        var selection = EfficiencyRows.AddedTo(study.SelectionOf(columns: null, source.EfficiencyIn(run.Definition)));
        Sampler ForFamily(Sampler sampler, long seed)
        {
            if (!states.IsMixed)
                return sampler;
            var graph = sampler.Group.GraphAt(study.Point, varying: []);
            var mixture = RunMixture.TargetOf(sampler, states.WithAmplitudesIn(graph), graph, symbols: null, seed);
            return sampler with { Target = mixture };
        }

        Sampler Trained(Sampler sampler, long seed) =>
            SamplerTraining.Train(ForFamily(sampler, seed), selectedOnly: false, run.Workers, seed, new(run.Precision));

        var untrained = Reaction
            .OpenGroups(beams)
            .ConvertAll(each => Sampler.Create(each, [study.Point], beams, selection));
        return [.. untrained.Select((sampler, g) => Trained(sampler, randomSeed + g))];
    }

    /// <summary>For all runs of a family, of which this is the first.</summary>
    private ReactionSimulation SimulationFor(RunRequest run)
    {
        var randomSeed = run.RandomSeedOf(source, study.Definition);
        var open = Reaction.OpenGroups(study.BeamsOf(run.Definition, source)).ConvertAll(ModelOf);
        open.ForEach(CheckMassesCanMove);
        run.Warnings.AddRange(open.SelectMany(WindowWarnings).Distinct());
        return new(study, source, [.. open.Select((model, g) => SampledGroup.Untrained(model, run, randomSeed + g))]);
    }

    private Prediction Predict(RunRequest run)
    {
        if (simulation?.Family != run.Family)
            simulation = SimulationFor(run.Family[0]);
        var (groups, rate) = simulation.In(run);
        var open = groups.ConvertAll(group => group.Model);
        var degrees = open.ConvertAll(model => model.Form.Degree);
        var efficiency = groups[0].Efficiency;
        return new([rate], effort => PointsOf(groups, effort))
        {
            MeanEfficiency = efficiency.DependsOnEvent
                ? Prediction.EfficiencyOf(efficiency.Written, rate)
                : efficiency.Uniform(),
            Sampling = FreeSamplingOf(groups),
            Degree = degrees.Contains(null) ? null : degrees.Max(),
            WhyNotAt = ClosedGroupThatOpens(run.Definition),
            IdealWarnings = [.. IdealWarnings(open), .. BeamWarnings(groups)],
        };
    }

    private FreeSampling? FreeSamplingOf(List<SampledGroup> groups)
    {
        if (!groups.TrueForAll(group => group.Model.IsObservedBackground && group.HasFixedShape))
            return null;
        FamilyPoints Focused(List<Importance> importances)
        {
            var focused = groups.ConvertAll(group => group.FocusedOn(importances));
            return run => effort => PointsOf(focused.ConvertAll(group => group.In(run)), effort);
        }

        return new(groups.Min(group => group.UsualBlocks), groups.Sum(group => group.CostOfBlock), Focused);
    }

    private GroupModel ModelOf(SubprocessGroup group)
    {
        if (!models.ContainsKey(group))
            models[group] = new(study, source, group);
        return models[group];
    }

    private void CheckMassesCanMove(GroupModel model)
    {
        bool Varies(Particle particle) => model.Amplitudes.InputsOfMasses([particle]).Count > 0;
        if (model.Group.OnShell.FirstOrDefault(each => Varies(each) && study.Point.Mass(each) == 0) is { } massless)
        {
            throw new InputException(
                $"the mass of {massless} is measured, and is zero at the seed",
                "Give it a seed above zero: a massless particle has other spin states and other divergences."
            );
        }
    }

    private static IEnumerable<string> WindowWarnings(GroupModel model)
    {
        if (model.Group.Shapes.WindowInWidths is double.PositiveInfinity)
            yield break;
        foreach (var particle in model.Group.OffShell.Where(model.Amplitudes.MovesPeakOf))
        {
            yield return $"The mass or width of {(particle.IsAnti ? particle.Anti : particle)} is measured. Its "
                + "off_shell window is a cut around the seed, and can reject what a change moves out of it. "
                + "For the whole line shape, give off_shell = inf.";
        }
    }

    private SourcePoints PointsOf(List<SampledGroup> groups, Effort effort)
    {
        var fixedSets = groups.ToDictionary(group => group, group => new Lazy<PointSet>(() => FixedSet(group, effort)));

        PointSet Ideal(SampledGroup group) => WithMovingAcceptance(group, effort) ?? fixedSets[group].Value;

        ObservedSource Observed(SampledGroup group)
        {
            if (group.MovingValues.Count > 0)
                return Moving(group, effort);
            if (QuarkExchange.IfAny(group) is { } averaged)
                return new QuarkExchange.Source(fixedSets[group].Value, FixedSet(group, effort, averaged));
            return new([fixedSets[group].Value]);
        }

        return new(
            () => source.Content.Explained(() => groups.ConvertAll(Ideal)),
            () => source.Content.Explained(() => groups.ConvertAll(Observed))
        );
    }

    /// <summary>The ideal level's points if their acceptance moves with the parameters; else null.</summary>
    private PointSet? WithMovingAcceptance(SampledGroup group, Effort effort)
    {
        var model = group.Model;
        CheckHasIdealLevel(model);
        var selects = study.Simulation.Cuts.Count > 0 || group.Efficiency.DependsOnEvent;
        List<string> moving = selects ? [.. model.OnShellInputs.Union(study.VaryingInSelection)] : [];
        if (selects || !group.FormFollowsEnergy)
            moving.AddRange(group.BeamValues);
        if (moving.Count == 0)
            return null;
        var steps = StepsOf(group, moving, seesObservables: false);
        var set = MovingAcceptance.SetOf(group, group.StreamFor(effort), steps);
        return set with { Points = effort.Cache?.HandingOn(set.Points) ?? set.Points };
    }

    /// <summary>Refuses a mass on shell about which true momenta hold infinite information.</summary>
    private void CheckHasIdealLevel(GroupModel model)
    {
        if (model.MovedParticle is not { } moved)
            return;
        if (model.Group.Particles > SampledGroup.TwoToTwo)
        {
            throw new InputException(
                $"the mass of {moved} is measured, and the momenta of any one event fix it exactly",
                "Add [analysis] observables, with a resolution for the objects that they are made of."
            );
        }

        // The rate rises as √x at an energy x above the threshold, so the information holds ∫ dx / x^(3/2).
        if (study.Simulation.VariesEnergy || study.PhotonBeamsOf(source) is not null)
        {
            throw new InputException(
                $"the mass of {moved} is measured, "
                    + "and the true energies of the collisions at its threshold fix it exactly",
                "Add [analysis] observables, such as an angle. The result then also shows what the rate alone gives."
            );
        }
    }

    /// <summary>
    /// Subprocesses that the seed does not allow have no points, so no rate can be given where they open.
    /// </summary>
    private Func<double[], string?> ClosedGroupThatOpens(RunDefinition run)
    {
        var energy = study.BeamsOf(run, source).HighestEnergy;
        var closed = Reaction.Groups.FindAll(group => !group.IsOpen(study.Point, energy));
        return point =>
        {
            try
            {
                if (closed.Count == 0)
                    return null;
                var values = study.Values.At(point);
                var highest = study.BeamsAt(run, source, values).HighestEnergy;
                var opened = closed.Find(group => group.IsOpen(study.PointWith(values), highest));
                return opened is null ? null : $"{opened.First} is possible there, and not at the seed";
            }
            catch (InputException)
            {
                return null;
            }
        };
    }

    private IEnumerable<string> IdealWarnings(List<GroupModel> open)
    {
        var hasInvisibles = open.Exists(model => model.Group.Subprocesses.Exists(HasInvisibles));
        if (hasInvisibles || study.Simulation.HasRadiation)
            yield return Prediction.EverythingIsSeen;
        if (open.Select(model => model.MovedParticle).FirstOrDefault(particle => particle is not null) is { } moved)
        {
            yield return $"The mass of {moved} is measured from the rate and the angle alone. "
                + "Add [analysis] observables for what the measured momenta tell.";
        }
    }

    private static IEnumerable<string> BeamWarnings(List<SampledGroup> groups)
    {
        if (groups.Exists(group => group.BeamValues.Count > 0 && !group.FormFollowsEnergy))
        {
            yield return "At the ideal level, the beams' energy and spread change only the rate of a reaction with "
                + "radiation, a spectrum, a spread or more than two bodies. "
                + "Add [analysis] observables for what they do to shapes.";
        }
    }

    private static bool HasInvisibles(Subprocess subprocess) =>
        subprocess.Externals.Any(leg => !leg.Particle.IsVisible);
}
