using OptObs.Observed;
using OptObs.Parallelism;
using OptObs.Studies.Definition;

namespace OptObs.Studies.Sources;

/// <summary>Where predictions come from: a formula, a process, a reaction or event files.</summary>
/// <remarks>Which kind a source is gets decided once, in its channel. Nothing later asks.</remarks>
internal interface ISource
{
    /// <summary>
    /// The parameters and values that it has been seen to use, beyond those of the model and the cuts.
    /// </summary>
    IEnumerable<string> UsedNames { get; }

    /// <summary>The cross sections at the seed, of the signal or of each background that it stands for.</summary>
    List<Rate> RatesIn(RunRequest run);

    /// <summary>The same, with all that a forecast needs.</summary>
    Prediction PredictIn(RunRequest run);
}

/// <summary>One run of a study, and how it is to be computed.</summary>
/// <param name="Definition">The run.</param>
/// <param name="Index">Its position in the study.</param>
/// <param name="Parameters">The measured parameters and then the nuisances.</param>
/// <param name="Workers">The threads.</param>
/// <param name="RandomSeed">Of the whole study.</param>
/// <param name="Precision">The relative error to which a reaction's cross sections are integrated.</param>
/// <param name="Warnings">Where warnings go.</param>
internal sealed record RunRequest(
    RunDefinition Definition,
    int Index,
    Parameter[] Parameters,
    Workers Workers,
    int RandomSeed,
    double Precision,
    List<string> Warnings
)
{
    /// <summary>What was learned for this run at a neighbouring point of a scan, if anything.</summary>
    public LearnedObservable? Earlier { get; init; }

    /// <summary>The rates of its sources there.</summary>
    public IReadOnlyList<Rate> EarlierRates { get; init; } = [];

    /// <summary>This run and those whose reactions have the same points, in the study's order.</summary>
    public required IReadOnlyList<RunRequest> Family { get; init; }

    /// <summary>How many times the usual points of a single run its family draws.</summary>
    public required double MorePoints { get; init; }

    /// <summary>Whether observables are to be learned from its points.</summary>
    public required bool Learns { get; init; }

    public int PlaceInFamily => Family.TakeWhile(run => run.Index != Index).Count();

    public bool SharesPoints => Family.Count > 1;

    public double[] Seed => Array.ConvertAll(Parameters, parameter => parameter.Seed);

    /// <summary>The random seed of one source in this run.</summary>
    public long RandomSeedOf(SourceDefinition source, StudyDefinition study) =>
        study.Seeded(RandomSeed)[Index].Find(each => each.Source == source).Seed;
}
