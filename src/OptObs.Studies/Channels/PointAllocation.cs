using OptObs.Observed;
using OptObs.Sources;
using OptObs.Studies.Definition;
using OptObs.Studies.Sources;

namespace OptObs.Studies.Channels;

/// <summary>A run whose observables are to be learned.</summary>
/// <param name="Request">The run.</param>
/// <param name="Predictions">Of its sources.</param>
/// <param name="Learning">As for the forecast itself.</param>
internal sealed record RunToAllocate(RunRequest Request, List<Prediction> Predictions, Learning Learning);

/// <summary>Sends the points of the backgrounds where the observed information needs them.</summary>
/// <remarks>
/// A pilot of one block in each replica shows roughly where the information lies. A background that is noisy there
/// adapts its channels to that. Each then gets points by Neyman's rule, in proportion to √(variance / cost).
/// Runs that share the points each have their say, and a background gets as many as the neediest of them asks for.
/// </remarks>
/// <param name="study">The channel.</param>
/// <param name="runs">Of one family.</param>
internal sealed class PointAllocation(StudyDefinition study, List<RunToAllocate> runs)
{
    /// <summary>With fewer blocks than this in each replica, a pilot costs more than it saves.</summary>
    private const int LeastBlocksForPilot = 4;

    // The variance that the backgrounds may have: this share of what the usual points would give them, and this share
    // of the signal's. So the result is no less precise than with the usual points.
    private const double ShareOfOwnVariance = 0.3;
    private const double ShareOfSignalVariance = 0.05;

    /// <summary>The total rate needs points too: a background gets at least this times its share of it.</summary>
    private const double LeastPerShareOfRate = 0.35;

    /// <summary>Adapting costs about as much as a block, which is too much for a source that needs no more.</summary>
    private const double BlocksWorthFocusing = 2;

    /// <summary>Of the backgrounds that are free to adapt, which are the same in every run.</summary>
    private List<FreeSampling> Samplings =>
        field ??= [.. FreeAmong(runs[0].Predictions).Select(each => each.Sampling!)];

    /// <summary>For each run, its sources as they are to be drawn.</summary>
    /// <param name="blocksPerReplica">How many will be drawn at least; null for the usual number.</param>
    public List<List<Prediction>> For(int? blocksPerReplica)
    {
        var isWorthAPilot = Samplings.Exists(each => (blocksPerReplica ?? each.UsualBlocks) >= LeastBlocksForPilot);
        var piloted = isWorthAPilot ? Pilots() : [];
        if (piloted.Count == 0)
            return runs.ConvertAll(run => run.Predictions);

        // All are judged before any has adapted.
        bool IsNoisy(int background) => piloted.Exists(run => BlocksOf(background, run) > BlocksWorthFocusing);
        var noisy = Enumerable.Range(0, Samplings.Count).Where(IsNoisy).ToList();
        var focused = new FamilyPoints?[Samplings.Count];
        foreach (var background in noisy)
            focused[background] = Focused(background, piloted);

        var shares = Samplings.Select((_, k) => piloted.Max(run => ShareOf(k, run))).ToList();
        return runs.ConvertAll(run => Adapted(run, focused, shares));
    }

    private static List<Prediction> FreeAmong(List<Prediction> sources) =>
        sources.FindAll(source => source.Sampling is not null);

    private static List<ObservedSource> PilotOf(Func<Effort, SourcePoints> points, BlockCache cache) =>
        points(new(BlocksPerReplica: 1, cache) { IsPilot = true }).Observed();

    private static SumNoise NoiseOf(List<ObservedSource> pilot, Importance importance, RunRequest run)
    {
        var sets = pilot.SelectMany(part => part.Around(run.Seed, slopes: false));
        var noises = sets.Select(set => importance.NoiseOf(set, run.Seed, run.Workers));
        return noises.Aggregate(new SumNoise(), (sum, noise) => sum.Plus(noise));
    }

    private static List<Prediction> Adapted(RunToAllocate run, FamilyPoints?[] focused, List<double> shares)
    {
        List<Prediction> adapted = [.. run.Predictions];
        foreach (var (k, source) in FreeAmong(run.Predictions).Index())
        {
            var points = focused[k]?.Invoke(run.Request) ?? source.Points;
            adapted[adapted.IndexOf(source)] = source with
            {
                Points = effort => points(effort with { Share = shares[k] }),
            };
        }

        return adapted;
    }

    /// <summary>Of the runs whose pilot shows any information.</summary>
    private List<Piloted> Pilots()
    {
        var piloted = new List<Piloted>();
        foreach (var (run, cache) in runs.Zip(BlockCache.ForRuns(runs.Count)))
        {
            if (study.InRun(run.Request, () => PilotIn(run, cache)) is { } pilot)
                piloted.Add(pilot);
            cache.Release();
        }

        return piloted;
    }

    private Piloted? PilotIn(RunToAllocate run, BlockCache cache)
    {
        var pilots = run.Predictions.ConvertAll(source => PilotOf(source.Points, cache));
        if (run.Learning.ImportanceIn([.. pilots.SelectMany(parts => parts)]) is not { } importance)
            return null;

        var noises = pilots.ConvertAll(pilot => NoiseOf(pilot, importance, run.Request));
        var ofFree = noises.Where((_, s) => run.Predictions[s].Sampling is not null).ToList();
        var ofOthers = noises.Where((_, s) => run.Predictions[s].Sampling is null);
        var mostBlocks = Samplings.Max(sampling => sampling.UsualBlocks);
        var allowed =
            ShareOfOwnVariance * ofFree.Zip(Samplings, (noise, sampling) => noise.Variance / sampling.UsualBlocks).Sum()
            + ShareOfSignalVariance * ofOthers.Sum(noise => noise.Variance / mostBlocks);
        return allowed > 0 && double.IsFinite(allowed) ? new(run, importance, ofFree, allowed) : null;
    }

    /// <summary>
    /// The blocks b that give Σ variance / b = allowed for the least Σ cost b. Nor may one unseen point exceed that.
    /// </summary>
    private double BlocksOf(int background, Piloted run)
    {
        var noise = run.Noises[background];
        var sumOfRoots = run.Noises.Zip(Samplings, (each, its) => Math.Sqrt(each.Variance * its.CostOfBlock)).Sum();
        var byNeyman = Math.Sqrt(noise.Variance / Samplings[background].CostOfBlock) * sumOfRoots / run.Allowed;
        return Math.Max(byNeyman, noise.Unseen / Math.Sqrt(run.Allowed));
    }

    /// <summary>
    /// A background's points with adapted channels, if a second pilot shows that they are better. The runs then have
    /// the noise of that pilot.
    /// </summary>
    private FamilyPoints? Focused(int background, List<Piloted> piloted)
    {
        var points = Samplings[background].Focused(piloted.ConvertAll(run => run.Importance));
        SumNoise NoiseIn(Piloted run, BlockCache cache)
        {
            var request = run.Run.Request;
            return study.InRun(request, () => NoiseOf(PilotOf(points(request), cache), run.Importance, request));
        }

        var noises = piloted.Zip(BlockCache.ForRuns(piloted.Count), NoiseIn).ToList();
        var gains = piloted.Zip(noises, (run, noise) =>
            (run.Noises[background].Variance - noise.Variance) / run.Allowed
        );
        if (!(gains.Sum() > 0))
            return null;
        foreach (var (run, noise) in piloted.Zip(noises))
            run.Noises[background] = noise;
        return points;
    }

    /// <summary>The part of a background's usual points that a run needs.</summary>
    private double ShareOf(int background, Piloted run)
    {
        static double RateOf(Prediction prediction) => prediction.Rates.Sum(rate => Math.Abs(rate.Selected.Value));
        var sources = run.Run.Predictions;
        var shareOfRate = RateOf(FreeAmong(sources)[background]) / sources.Sum(RateOf);
        var forInformation = BlocksOf(background, run) / Samplings[background].UsualBlocks;
        return Math.Min(1, Math.Max(forInformation, LeastPerShareOfRate * shareOfRate));
    }

    /// <summary>What a pilot has shown of a run.</summary>
    /// <param name="Run">The run.</param>
    /// <param name="Importance">Where its information lies.</param>
    /// <param name="Noises">What one block in each replica of each free background would give the information.</param>
    /// <param name="Allowed">The variance that they may have together.</param>
    private sealed record Piloted(RunToAllocate Run, Importance Importance, List<SumNoise> Noises, double Allowed);
}
