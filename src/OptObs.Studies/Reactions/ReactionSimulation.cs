using OptObs.Physics.Simulation;
using OptObs.Studies.Definition;
using OptObs.Studies.Expressions;
using OptObs.Studies.Simulated;
using OptObs.Studies.Sources;

namespace OptObs.Studies.Reactions;

/// <summary>Trains a reaction's samplers and integrates its rates, once for all runs of a family.</summary>
/// <remarks>
/// All points of a scan have the same random numbers. So a reaction that the scanned values do not touch takes over the
/// samplers and the rates of an earlier point, which are what it would have found itself.
/// </remarks>
/// <param name="study">Of the reaction.</param>
/// <param name="source">The reaction.</param>
/// <param name="untrained">Its groups in the first run.</param>
internal sealed class ReactionSimulation(SimulatedStudy study, SourceDefinition source, List<SampledGroup> untrained)
{
    public IReadOnlyList<RunRequest> Family { get; } = untrained[0].Run.Family;

    /// <summary>Of each run; none if the amplitudes change with the parameters.</summary>
    private List<ReactionFingerprint> Fingerprints => field ??= FindFingerprints();

    /// <summary>Those of the runs' rates that are known from an earlier point of a scan.</summary>
    private List<Rate> Earlier => field ??= [.. Fingerprints.Select(EarlierRateWith).OfType<Rate>()];

    private bool IsKnown => Earlier.Count == Family.Count;

    private List<SampledGroup> Trained =>
        field ??= IsKnown
            ? [.. untrained.Zip(Earlier[0].Simulation!.Samplers, (group, sampler) => group.TrainedAs(sampler))]
            : untrained.ConvertAll(group => group.Trained());

    /// <summary>By the index of each run that has a rate at the seed.</summary>
    private Dictionary<int, CutFlow> Flows => field ??= Integrated();

    /// <summary>The trained groups and the rate, in one run of the family.</summary>
    public (List<SampledGroup> Groups, Rate Rate) In(RunRequest run)
    {
        var groups = Trained.ConvertAll(group => group.In(run));
        if (IsKnown)
        {
            var earlier = Earlier[run.PlaceInFamily];
            run.Warnings.AddRange(earlier.Simulation!.Warnings);
            return (groups, earlier);
        }

        groups.ForEach(CheckRateIsPositive);
        var warnings = new List<string>();
        var rate = VanishesIn(run)
            ? ReactionRates.Vanishing(study, source)
            : ReactionRates.Of(study, source, Flows[run.Index], run with { Warnings = warnings });
        run.Warnings.AddRange(warnings);
        if (Fingerprints.Count == 0)
            return (groups, rate);
        var samplers = Trained.ConvertAll(group => group.Sampler);
        return (groups, rate with { Simulation = new(Fingerprints[run.PlaceInFamily], samplers, warnings) });
    }

    private static Batch FirstBatchOf(SampledGroup group) =>
        group.SamplerAtSeed.Draw(group.RandomSeed, SamplerStream.Pilot, index: 0);

    /// <summary>An interference term alone can be negative, which a first batch of points shows.</summary>
    private static void CheckRateIsPositive(SampledGroup group) => FirstBatchOf(group).Positive();

    private List<ReactionFingerprint> FindFingerprints()
    {
        if (untrained.Exists(group => group.Coverage is not null))
            return [];
        return [.. Family.Select(run => study.Definition.InRun(run, () => FingerprintIn(run)))];
    }

    private Rate? EarlierRateWith(ReactionFingerprint fingerprint) =>
        Family[0].EarlierRates.FirstOrDefault(rate => rate.Simulation?.Fingerprint.Matches(fingerprint) == true);

    private bool VanishesIn(RunRequest run) => untrained.TrueForAll(group => group.In(run).VanishesAtSeed);

    private Dictionary<int, CutFlow> Integrated()
    {
        var runs = Family.Where(run => !VanishesIn(run)).ToList();
        var samplers = Trained.ConvertAll(group => group.SamplerForRates());
        var flows = ReactionRates.Integrate(study, source, samplers, runs, isForecast: true);
        return runs.Zip(flows).ToDictionary(each => each.First.Index, each => each.Second);
    }

    /// <summary>
    /// Masses, widths and couplings show in the amplitudes of any point. A cut may change so few points that a batch
    /// has none of them, so the values of the selection are listed themselves.
    /// </summary>
    private ReactionFingerprint FingerprintIn(RunRequest run)
    {
        var beams = study.BeamsOf(run.Definition, source);
        var scale = SourceScale.AtSeed(source, study.Definition, run.Definition);
        List<double> numbers = [beams.Energy, beams.Electron, beams.Positron, beams.Radiation.Alpha];
        numbers.AddRange([scale, run.Precision, .. study.ValuesBesideModel]);
        numbers.AddRange(Family.Select(each => (double)each.Index));
        foreach (var group in untrained)
        {
            using var batch = FirstBatchOf(group.In(run));
            numbers.AddRange([.. batch.Squares, .. batch.Weights, .. batch.Passed]);
            numbers.AddRange(batch.Observables.Chunk(Batch.Size).SelectMany(batch.Selected));
        }

        var efficiency = source.EfficiencyIn(run.Definition).Value;
        return new(run.RandomSeedOf(source, study.Definition), efficiency, [.. numbers]);
    }
}
