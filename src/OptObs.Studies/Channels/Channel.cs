using OptObs.Integration;
using OptObs.Messages;
using OptObs.Observed;
using OptObs.Parallelism;
using OptObs.Studies.Analytic;
using OptObs.Studies.Definition;
using OptObs.Studies.EventFiles;
using OptObs.Studies.FormulaSources;
using OptObs.Studies.Reactions;
using OptObs.Studies.Reweighting;
using OptObs.Studies.Simulated;
using OptObs.Studies.Sources;

namespace OptObs.Studies.Channels;

/// <summary>
/// A signal and its backgrounds, with one selection, in some runs. Channels are independent, and add up.
/// </summary>
/// <remarks>This is the one place that asks which kind each source is.</remarks>
internal sealed class Channel
{
    /// <summary>The relative error of a reaction's cross sections in a forecast, unless another is asked for.</summary>
    private const double UsualPrecision = 3e-3;

    /// <summary>Between the random seeds of one channel and the next, so that their points are independent.</summary>
    private const int SeedStride = 1_000_003;

    private readonly StudyDefinition study;
    private readonly int index;
    private readonly List<ISource> sources;

    private Channel(
        StudyDefinition study,
        int index,
        List<ISource> sources,
        SimulatedStudy? simulated,
        AnalyticModel? formulas
    )
    {
        this.study = study;
        this.index = index;
        this.sources = sources;
        Simulated = simulated;
        Formulas = formulas;
    }

    public StudyDefinition Definition => study;

    /// <summary>The model and the selection; null if there are only formulas and processes.</summary>
    public SimulatedStudy? Simulated { get; }

    /// <summary>The compiled formulas, if there is nothing else.</summary>
    public AnalyticModel? Formulas { get; }

    /// <summary>Those in which the whole density is known, so that it can be binned and drawn.</summary>
    public IReadOnlyList<VariableDefinition> Variables => Formulas?.Variables ?? [];

    public bool NeedsEnergy => Formulas?.UsesEnergy ?? study.Has(SourceKind.Reaction);

    /// <summary>Whether its forecast has Monte Carlo errors.</summary>
    public bool IsRandom => Formulas is not { Observables: null, Variables.Count: <= Rule.MaxCubatureVariables };

    /// <summary>
    /// Whether its parameters are likely the coefficients of an effective theory, whose limits are compared.
    /// </summary>
    public bool HasCoefficients => study.Simulation?.Model.Source is not null || study.Signal.Kind == SourceKind.Events;

    private IEnumerable<string> OwnWarnings => Simulated?.Warnings ?? [.. study.Warnings, .. Formulas!.Warnings];

    /// <param name="study">The channel's definition.</param>
    /// <param name="index">Its position among the study's channels.</param>
    /// <param name="compile">Gives its compiled formulas, and is called only if it has nothing else.</param>
    public static Channel Of(StudyDefinition study, int index, Func<AnalyticModel> compile)
    {
        if (study.Simulation is null)
        {
            var formulas = compile();
            return new(study, index, [new QuadratureSource(study, formulas)], null, formulas);
        }

        var simulated = SimulatedStudy.Of(study);
        ISource SourceOf(SourceDefinition source) =>
            source.Kind switch
            {
                SourceKind.Reaction => new ReactionSource(simulated, source),
                SourceKind.Events when source.ReactionIfAny() is not null => new ReweightedSource(simulated, source),
                SourceKind.Events => new EventFileSource(simulated, source),
                _ => new SampledFormulaSource(simulated, source),
            };

        return new(study, index, [.. study.Sources.Select(SourceOf)], simulated, null);
    }

    /// <summary>Refuses what no forecast can use, whatever its numbers.</summary>
    public static void CheckForForecast(StudyDefinition study)
    {
        if (study.MeasuredNames.Count == 0)
        {
            throw new InputException(
                "the study has no parameters to measure",
                "List them under [parameters]. Without any, 'optobs xsec' gives cross sections, and with backgrounds "
                    + "'optobs run' gives the significance.",
                new(study.File)
            );
        }

        var analysis = study.Analysis;
        if (study.Runs.Count == 0 && (analysis.BestSplit is not null || analysis.TargetErrors.Count > 0))
        {
            throw new InputException(
                "best_split and target_error are about the luminosity of runs, and the study has only measurements",
                "Remove them.",
                new(study.File)
            );
        }

        if (study.Runs.FirstOrDefault(run => double.IsNaN(run.Luminosity)) is { } run)
            throw RunReader.NoLuminosity(run);
    }

    /// <summary>Refuses a wanted precision where it would change nothing.</summary>
    public static void CheckTakesPrecision(StudyDefinition study)
    {
        if (!study.Has(SourceKind.Reaction))
        {
            throw new InputException(
                "formulas, processes and event files have their own precision",
                "Leave the option out.",
                new("--precision")
            );
        }
    }

    /// <summary>That of its own random numbers, from the study's.</summary>
    public int RandomSeedFrom(int ofStudy) => unchecked(ofStudy + SeedStride * index);

    /// <summary>
    /// Whether its sources or cuts use a parameter or a value. Known once its runs have been computed.
    /// </summary>
    public bool Uses(string name) =>
        Formulas?.UsedNames.Contains(name)
        ?? (Simulated!.Values.IsUsed(name) || sources.Exists(source => source.UsedNames.Contains(name)));

    /// <summary>Reads a shard's share of its event files, if it has any, into the workers' store.</summary>
    /// <remarks>Each file gets the random seed that it has in the whole study.</remarks>
    public void ReadShareOfFiles(Workers workers, int randomSeedOfStudy)
    {
        var request = new ForecastRequest(Parameters: [], workers, randomSeedOfStudy, Precision: null);
        var families = RunFamily.ForPrecision(study).Select(family => RequestsOf(family, request, warnings: []));
        foreach (var run in families.SelectMany(runs => runs).OrderBy(run => run.Index))
        {
            foreach (var source in sources.OfType<IFileSource>())
                source.ReadShare(run);
        }
    }

    /// <summary>The cross sections of each run, under its label.</summary>
    public List<RunRates> Rates(ForecastRequest request, List<string> warnings)
    {
        var ofSources = new List<string>();
        RunRates RatesOf(RunRequest run)
        {
            var labelled = run.Definition with { Name = study.LabelOf(run.Definition) };
            return new(labelled, study.InRun(run, () => sources.SelectMany(source => source.RatesIn(run)).ToList()));
        }

        var rates = ForEachRun(RunFamily.ForPrecision(study), request, ofSources, runs => runs.ConvertAll(RatesOf));
        warnings.AddRange([.. OwnWarnings, .. ofSources]);
        return rates;
    }

    /// <summary>
    /// The expected data of each run. One family's points are folded into sums before the next one's are drawn.
    /// </summary>
    public List<RunResult> Expect(ForecastRequest ofStudy, List<string> warnings)
    {
        var request = study.Has(SourceKind.Reaction) ? ofStudy : ofStudy with { Precision = null };
        var ofSources = new List<string>();
        RunFolding FoldingOf(RunRequest run) =>
            new(study, request, run, study.InRun(run, () => sources.ConvertAll(source => source.PredictIn(run))));
        List<FoldedRun> Fold(List<RunRequest> family) =>
            new FamilyFolding(study, request.Precision, family.ConvertAll(FoldingOf)).Fold();

        var runs = ForEachRun(FamiliesFor(request, countsOnly: false), request, ofSources, Fold);
        Simulated?.CheckUsed(sources.SelectMany(source => source.UsedNames));
        warnings.AddRange(OwnWarnings);
        warnings.AddRange(Formulas is null ? [] : IdleSettings.In(study, Formulas));
        warnings.AddRange(ofSources);
        return study.Analysis.Observables.Count == 0 ? AtIdealLevel(runs, warnings) : AtObservedLevel(runs, warnings);
    }

    /// <summary>
    /// The yields of each run, for the significance alone. A source past its threshold has no events.
    /// </summary>
    public ChannelSearch Search(ForecastRequest request, bool countsOnly, List<string> warnings)
    {
        var ofSources = new List<string>();
        var search = new ChannelSearching(study, sources, Simulated, request.Precision, countsOnly);
        var searched = ForEachRun(FamiliesFor(request, countsOnly), request, ofSources, search.SearchIn);
        var runs = searched.OfType<SearchedRun>().ToList();
        if (search.IsComplete)
            Simulated?.CheckUsed(sources.SelectMany(source => source.UsedNames));
        warnings.AddRange(OwnWarnings);
        warnings.AddRange(Formulas is null ? [] : IdleSettings.In(study, Formulas));
        warnings.AddRange(ofSources);
        return new(study, runs.ConvertAll(run => run.Search))
        {
            Rates = runs.ConvertAll(run => run.Rates),
            IsComplete = search.IsComplete,
        };
    }

    private List<RunResult> AtIdealLevel(List<FoldedRun> runs, List<string> warnings)
    {
        if (Simulated is not null && study.Backgrounds.Count > 0)
            warnings.Add(Prediction.EverythingIsSeen);
        warnings.AddRange(runs.SelectMany(run => run.Predictions).SelectMany(prediction => prediction.IdealWarnings));
        return runs.ConvertAll(run => new RunResult(this, run, run.Ideal!));
    }

    private List<RunResult> AtObservedLevel(List<FoldedRun> runs, List<string> warnings)
    {
        var samples = ObservedSample.OfRuns(runs.ConvertAll(run => run.Sums!), runs.ConvertAll(run => run.Setup));
        if (study.Analysis.Statistic == Statistic.Likelihood)
        {
            warnings.Add(
                "At the observed level the likelihood rests on the learned ratio of densities, and so is approximate "
                    + "away from the seed. The chi2 statistic needs no such trust."
            );
        }

        bool IsLost(int i) =>
            samples.TrueForAll(sample => sample.Information.Value[i, i] == 0)
            && runs.Exists(run => run.Ideal?.Information.Value[i, i] > 0 || run.Sums!.Slopes.Value[i, i] > 0);

        if (Phrases.List(study.ParameterNames.Where((_, i) => IsLost(i))) is { } lost)
        {
            warnings.Add(
                $"The observables show no dependence on {lost} beyond three Monte Carlo errors, so the observed "
                    + "information is zero. Other observables or more simulated events could find one."
            );
        }

        return [.. runs.Zip(samples, (run, sample) => new RunResult(this, run, sample))];
    }

    private List<RunFamily> FamiliesFor(ForecastRequest request, bool countsOnly)
    {
        var learns = study.Analysis.Observables.Count > 0 && !countsOnly;
        if (request.Precision is not null)
            return RunFamily.ForPrecision(study).ConvertAll(family => family with { Learns = learns });
        return learns ? RunFamily.ForLearning(study) : RunFamily.ForSums(study);
    }

    /// <summary>Works on one family of runs after another, and gives each run's result in the study's order.</summary>
    private List<T> ForEachRun<T>(
        List<RunFamily> families,
        ForecastRequest request,
        List<string> warnings,
        Func<List<RunRequest>, List<T>> work
    )
    {
        var results = new T[study.Runs.Count];
        foreach (var family in families)
        {
            foreach (var (position, result) in family.Positions.Zip(work(RequestsOf(family, request, warnings))))
                results[position] = result;
        }

        return [.. results];
    }

    private List<RunRequest> RequestsOf(RunFamily family, ForecastRequest request, List<string> warnings)
    {
        var precision = request.Precision ?? UsualPrecision;
        var randomSeed = RandomSeedFrom(request.RandomSeed);
        var runs = new List<RunRequest>();
        RunRequest RequestOf(int r) =>
            new(study.Runs[r], r, request.Parameters, request.Workers, randomSeed, precision, warnings)
            {
                Family = runs,
                MorePoints = family.MorePoints,
                Learns = family.Learns,
                Earlier = request.Earlier?.For(study.LabelOf(study.Runs[r])),
                EarlierRates = request.Earlier?.Rates ?? [],
            };

        runs.AddRange(family.Positions.Select(RequestOf));
        return runs;
    }
}

/// <summary>How a study's channels are to be computed.</summary>
/// <param name="Parameters">The measured parameters and then the nuisances.</param>
/// <param name="Workers">The threads.</param>
/// <param name="RandomSeed">Of all random numbers.</param>
/// <param name="Precision">
/// The relative Monte Carlo error that reactions are to reach; null for the usual effort.
/// </param>
/// <param name="Learned">For each run, the observables that were learned earlier; null to learn them afresh.</param>
internal sealed record ForecastRequest(
    Parameter[] Parameters,
    Workers Workers,
    int RandomSeed,
    double? Precision,
    IReadOnlyList<LearnedObservable>? Learned = null
)
{
    /// <summary>What was learned at a neighbouring point of a scan, if anything.</summary>
    public LearnedRuns? Earlier { get; init; }
}
