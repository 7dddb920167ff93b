using OptObs.Estimators;
using OptObs.Parallelism;
using OptObs.Searches;
using OptObs.Studies;
using OptObs.Studies.Channels;
using OptObs.Studies.Computations;

namespace OptObs.Jobs.Scans;

/// <summary>The significance at every point of a grid, for a study that has no parameters to measure.</summary>
internal sealed class SearchScan : StudyScan
{
    private readonly List<ScanColumn<StudySearch>> columns = [];
    private readonly bool hasMonteCarloErrors;
    private readonly SharedLearning learning;

    /// <summary>Refuses a fault in the study itself, which would be the same at every point.</summary>
    /// <param name="study">What is searched.</param>
    /// <param name="ranges">The values of --vary.</param>
    /// <param name="options">The random seed and the number of threads.</param>
    /// <param name="cancellation">Stops the work.</param>
    public SearchScan(Study study, IReadOnlyList<string> ranges, RunOptions options, CancellationToken cancellation)
        : base(study, ranges, new Workers(options.Threads, cancellation), options.RandomSeed)
    {
        hasMonteCarloErrors = StudySearch.ChannelsOf(study).Exists(channel => channel.IsRandom);
        learning = new(this, Workers, SearchAt);
        Add("signal_events", search => RunRates.SignalEventsIn(RunsOf(search)));
        Add("background_events", search => RunRates.BackgroundEventsIn(RunsOf(search)));
        foreach (var goal in Goal.All)
            Add(goal.Name, search => goal.Of(search.Result.Significance));
    }

    public override List<string> Columns => field ??= columns.ConvertAll(column => column.Name);

    protected override ScanRow Compute(double[] point) => learning.RowAt(point);

    private static List<RunRates> RunsOf(StudySearch search) => [.. search.Channels.SelectMany(each => each.Rates)];

    private LearnedRow SearchAt(double[] point, Workers workers, LearnedRuns? earlier)
    {
        var search = StudySearch.Of(StudyAt(point), new(workers, RandomSeed, Precision: null) { Earlier = earlier });
        var numbers = columns.Select(column => column.Read(search)).ToArray();
        return new(new(point, numbers, Reason: null, search.Warnings), LearnedRuns.Of(search.Channels));
    }

    private void Add(string name, Func<StudySearch, Measured?> read)
    {
        columns.Add(new(name, search => read(search)?.Value));
        if (hasMonteCarloErrors)
            columns.Add(new($"{name}_error", search => read(search)?.Error));
    }
}
