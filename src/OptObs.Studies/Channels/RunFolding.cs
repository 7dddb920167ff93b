using OptObs.Messages;
using OptObs.Observed;
using OptObs.Parallelism;
using OptObs.Samples;
using OptObs.Sources;
using OptObs.Studies.Definition;
using OptObs.Studies.Sources;

namespace OptObs.Studies.Channels;

/// <summary>One run of a channel as sums.</summary>
/// <param name="Definition">The run.</param>
/// <param name="Predictions">Of its sources.</param>
/// <param name="Setup">Its luminosity, parameters and statistic.</param>
/// <param name="Ideal">Null only beside an observed level, if the information of single points is infinite.</param>
/// <param name="Sums">Of the learned observables, if the study has observables.</param>
internal sealed record FoldedRun(
    RunDefinition Definition,
    List<Prediction> Predictions,
    SampleSetup Setup,
    Sample? Ideal,
    LearnedSums? Sums
)
{
    /// <summary>
    /// For each set of points of the ideal level, or each source of the observed one, the position of the prediction
    /// that it is part of. A reaction has a part for each group of subprocesses.
    /// </summary>
    public List<int> SourceOfPart { get; init; } = [];
}

/// <summary>Streams the points of a run's sources through the sums of each level.</summary>
internal sealed class RunFolding(
    StudyDefinition study,
    ForecastRequest request,
    RunRequest run,
    List<Prediction> predictions
)
{
    /// <summary>The error is itself uncertain, so this many times the points that it calls for are drawn.</summary>
    private const double Margin = 1.3;
    private const double MaxGrowth = 64;

    /// <summary>
    /// The events of files are fixed, so past this many blocks more points of reactions are of no use.
    /// </summary>
    private const int MaxBlocksBesideFiles = 64;

    /// <summary>
    /// How many parameters of a density without terms are probed, and at how many standard deviations.
    /// </summary>
    private const int MaxProbed = 4;
    private const double ProbedSigmas = 3;

    /// <summary>How many points the latest attempt at a precision had.</summary>
    private long pointsBefore;

    public RunRequest Request => run;

    /// <summary>About its latest sums.</summary>
    public List<string> Warnings { get; } = [];

    public SampleSetup Setup =>
        field ??= new(run.Definition.Luminosity, run.Parameters, study.Analysis.Statistic, run.Workers)
        {
            WeightScale = run.Definition.Luminosity * predictions[0].MeanEfficiency,
            WhyNotAt = point => predictions.Select(each => each.WhyNotAt(point)).FirstOrDefault(why => why is not null),
        };

    private List<double[]> Hypotheses
    {
        get
        {
            var nuisances = Setup.Seed[study.Parameters.Count..];
            double[] PointOf(HypothesisDefinition hypothesis) => [.. study.PointOf(hypothesis.Values), .. nuisances];
            return [.. study.Hypotheses.Select(PointOf)];
        }
    }

    /// <summary>The blocks in each replica that make an error smaller by a factor.</summary>
    public static int MoreBlocks(int blocks, double factor)
    {
        var growth = Math.Min(MaxGrowth, Margin * factor * factor);
        return (int)Math.Min(int.MaxValue, Math.Ceiling(blocks * growth));
    }

    /// <summary>With backgrounds, it also learns to tell the signal from them.</summary>
    public static Learning LearningOf(
        StudyDefinition study,
        RunRequest run,
        List<double[]> hypotheses,
        List<double[]> probes
    )
    {
        var randomSeed = (long)new RandomStream(run.RandomSeed, -1 - run.Index).NextBits();
        var search = new SearchGoal(run.Definition.Luminosity, run.Parameters[study.MeasuredNames.Count..]);
        return new(run.Seed, study.Parameters.Count, hypotheses, probes, run.Workers, randomSeed)
        {
            Search = study.Backgrounds.Count > 0 ? search : null,
            Earlier = run.Earlier,
        };
    }

    public RunToAllocate ToAllocate() => new(run, predictions, LearningOf(study, run, Hypotheses, []));

    /// <summary>The relative error of some sums; null if it is small enough, or if more points are of no use.</summary>
    public double? ErrorToLower(FoldedRun folded, double precision, int blocksPerReplica)
    {
        var sample = folded.Sums is null ? folded.Ideal! : ObservedSample.OfRuns([folded.Sums], [Setup])[0];
        if (sample.RelativeError <= precision)
            return null;
        var hasFixedPoints =
            predictions.Exists(each => each.Rates[0].Files is not null) && blocksPerReplica > MaxBlocksBesideFiles;
        if (sample.Points <= pointsBefore || hasFixedPoints)
        {
            Warnings.Add(
                $"The information of '{run.Definition.Name}' has a relative error of {sample.RelativeError.Show(2)} "
                    + $"after {sample.Points} points, short of the precision asked for."
            );
            return null;
        }

        pointsBefore = sample.Points;
        return sample.RelativeError;
    }

    /// <summary>Those of each source.</summary>
    public List<List<PointSet>> IdealSets(Effort effort) =>
        IdealSets(predictions.ConvertAll(each => each.Points(effort)));

    /// <param name="sets">Of each source.</param>
    /// <param name="shared">The sums of those that were folded with other runs.</param>
    public FoldedRun AtIdealLevel(List<List<PointSet>> sets, SharedSums shared) =>
        new(run.Definition, predictions, Setup, IdealLevel(sets, Setup, shared), Sums: null)
        {
            SourceOfPart = SourceOfEach(sets),
        };

    /// <param name="allocated">Its sources, as they are to be drawn.</param>
    /// <param name="effort">For each of them.</param>
    public FoldedRun AtObservedLevel(List<Prediction> allocated, Effort effort)
    {
        var points = allocated.ConvertAll(source => source.Points(effort));
        var ideal = IdealBesideObserved(points);
        var observed = points.ConvertAll(each => each.Observed());
        var sums = ObservedLevel([.. observed.SelectMany(parts => parts)], ideal);
        return new(run.Definition, predictions, Setup, ideal, sums) { SourceOfPart = SourceOfEach(observed) };
    }

    private static List<int> SourceOfEach<T>(List<List<T>> bySource) =>
        [.. bySource.SelectMany((parts, source) => Enumerable.Repeat(source, parts.Count))];

    /// <summary>Those of each source. A quadrature needs none.</summary>
    private List<List<PointSet>> IdealSets(List<SourcePoints> points) =>
        predictions is [{ Formulas: not null }] ? [] : points.ConvertAll(each => each.Ideal());

    /// <summary>A quadrature always has the study's own setup, since its rule is adapted to the statistic.</summary>
    private Sample IdealLevel(List<List<PointSet>> sets, SampleSetup forPoints, SharedSums? shared = null) =>
        predictions is [{ Formulas: { } formulas }]
            ? formulas.SampleFor(Setup, run.RandomSeed, run.Index)
            : SimulatedSample.Of([.. sets.SelectMany(parts => parts)], forPoints, shared);

    private Sample? IdealBesideObserved(List<SourcePoints> points)
    {
        try
        {
            // Only its information is needed, and for the likelihood nothing else is prepared.
            return IdealLevel(IdealSets(points), Setup with { Statistic = Statistic.Likelihood });
        }
        catch (InputException refusal) when (predictions[0].Formulas is null)
        {
            Warnings.Add($"There is no ideal level, at which every momentum and source is known: {refusal.Cause}.");
            return null;
        }
    }

    private LearnedSums ObservedLevel(List<ObservedSource> sources, Sample? ideal)
    {
        if (request.Learned?[run.Index] is { } learned)
            return LearnedSums.Of(sources, learned, Setup.Seed, run.Workers);

        var sets = sources.SelectMany(source => source.AtSeed);
        var lacksTerms = sets.Any(set => set.Density is { IsConstant: false, Expansion: null });
        var probes = lacksTerms && ideal is not null ? Probes(ideal) : [];

        var learning = LearningOf(study, run, Hypotheses, [.. probes]);
        var sums = learning.SumsOf(sources);
        if (learning.StepsStayedTooLong)
        {
            Warnings.Add(
                "The observables resolve a mass more finely than any step that was tried, so its Gaussian error is "
                    + "unreliable, and may have no lower bound. Give the objects a resolution."
            );
        }

        return sums;
    }

    /// <summary>Points where the intervals will lie, for a density that has no terms to learn.</summary>
    private IEnumerable<double[]> Probes(Sample ideal)
    {
        var probed = Enumerable.Range(0, Math.Min(study.Parameters.Count, MaxProbed));
        foreach (var i in probed.Where(i => ideal.Information.Value[i, i] > 0))
        {
            var step = ProbedSigmas / Math.Sqrt(ideal.Information.Value[i, i]);
            foreach (var shift in new[] { -step, step })
            {
                double[] point = [.. Setup.Seed];
                point[i] = Math.Clamp(point[i] + shift, run.Parameters[i].Min, run.Parameters[i].Max);
                yield return point;
            }
        }
    }
}
