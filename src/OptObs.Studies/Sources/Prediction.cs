using OptObs.Observed;
using OptObs.Sources;
using OptObs.Studies.Analytic;
using OptObs.Studies.Files;

namespace OptObs.Studies.Sources;

/// <summary>How many points a source is to draw, and where it may keep them.</summary>
/// <param name="BlocksPerReplica">Null for the source's usual number. One with fixed points ignores it.</param>
/// <param name="Cache">Null if the points are read only once.</param>
internal sealed record Effort(int? BlocksPerReplica, BlockCache? Cache)
{
    /// <summary>The part of those blocks that this source is to draw.</summary>
    public double Share { get; init; } = 1;

    /// <summary>Whether the points only steer later ones, and so are to be independent of them.</summary>
    public bool IsPilot { get; init; }
}

/// <summary>The freedom of a background whose points can be drawn anywhere, and in any number.</summary>
/// <param name="UsualBlocks">In each replica.</param>
/// <param name="CostOfBlock">About how many operations one takes.</param>
/// <param name="Focused">Adapts the drawing to where the information of some runs of a family lies.</param>
internal sealed record FreeSampling(int UsualBlocks, double CostOfBlock, Func<List<Importance>, FamilyPoints> Focused);

/// <summary>Gives the points of a source in any run of a family.</summary>
internal delegate Func<Effort, SourcePoints> FamilyPoints(RunRequest run);

/// <summary>The points of a source in one run, for each level. They are made only when they are asked for.</summary>
/// <param name="Ideal">With all of phase space seen.</param>
/// <param name="Observed">With only the study's observables seen.</param>
internal sealed record SourcePoints(Func<List<PointSet>> Ideal, Func<List<ObservedSource>> Observed)
{
    /// <summary>Points that serve both levels as they are.</summary>
    public static SourcePoints Of(Func<PointSet> set) =>
        new(Ideal: () => [set()], Observed: () => [new ObservedSource([set()])]);
}

/// <summary>What a source expects in one run.</summary>
/// <param name="Rates">Its cross sections at the seed.</param>
/// <param name="Points">Its weighted points, each of which can say its rate at any value of the parameters.</param>
internal sealed record Prediction(List<Rate> Rates, Func<Effort, SourcePoints> Points)
{
    public const string EverythingIsSeen =
        "This is the ideal level: every momentum counts as seen, invisible ones too, so each background is told from "
        + "the signal. Add [analysis] observables for what a real measurement reaches.";

    /// <summary>Why its points cannot say their rates at some parameters; null where they can.</summary>
    public Func<double[], string?> WhyNotAt { get; init; } = _ => null;

    /// <summary>What the efficiency keeps of the first rate, on average.</summary>
    public required double MeanEfficiency { get; init; }

    /// <summary>
    /// The source as a function of variables, if it is one and the whole run. Then it needs no random points.
    /// </summary>
    public AnalyticRun? Formulas { get; init; }

    /// <summary>Null unless it is a reaction whose shape no parameter changes.</summary>
    public FreeSampling? Sampling { get; init; }

    /// <summary>The highest power of the couplings in its weights, if they are a polynomial.</summary>
    public int? Degree { get; init; }

    /// <summary>Warnings that matter only if the ideal level is the one that is quoted.</summary>
    public List<string> IdealWarnings { get; init; } = [];

    /// <summary>The mean efficiency from a cut flow, unless it is a plain number.</summary>
    public static double EfficiencyOf(Entry efficiency, Rate rate)
    {
        if (efficiency.Value is double plain)
            return plain;
        var beforeEfficiency = rate.Cuts.Count > 0 ? rate.Cuts[^1].After : rate.Total;
        if (beforeEfficiency is null || beforeEfficiency.Value == 0)
            return 1;
        return rate.Selected.Value / beforeEfficiency.Value;
    }
}
