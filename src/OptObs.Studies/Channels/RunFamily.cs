using OptObs.Studies.Definition;

namespace OptObs.Studies.Channels;

/// <summary>Runs of a channel whose reactions share their points.</summary>
/// <remarks>
/// The spectrum, the radiation, the detector and the cuts are the channel's, and know of a run only its energy. So the
/// runs of a family may differ in polarisation, in luminosity, and in an efficiency that is a plain number.
/// Their Monte Carlo errors add up, where those of independent runs would average out. So with the usual effort a
/// family is only as large, and draws as many more points, as keeps the sum over its runs as precise.
/// </remarks>
/// <param name="Positions">Of its runs in the study, rising.</param>
/// <param name="MorePoints">How many times the usual points of a single run it draws.</param>
internal sealed record RunFamily(List<int> Positions, double MorePoints = 1)
{
    /// <summary>Every run sums over all points of its family, which in a larger one outweighs drawing.</summary>
    private const int MostRunsForSums = 5;

    /// <summary>
    /// A family's points for each independent run that it stands for. Its longer quasi-random sequences make up for
    /// the rest: they about halve the variance of six bodies or with a detector, and do more for fewer bodies.
    /// </summary>
    private const double PointsPerRun = 0.54;

    /// <summary>Whether observables are to be learned from its points.</summary>
    public bool Learns { get; init; }

    /// <summary>Where each run draws until it has a precision that is asked for, all share that can.</summary>
    public static List<RunFamily> ForPrecision(StudyDefinition study) =>
        InOrder(Alike(study).Select(positions => new RunFamily(positions)));

    /// <summary>With the usual effort, for the ideal level or for counting.</summary>
    public static List<RunFamily> ForSums(StudyDefinition study)
    {
        RunFamily FamilyOf(int[] positions)
        {
            // The mean over independent runs is as precise as that over (Σ L)² / Σ L² equal ones.
            var luminosities = Array.ConvertAll(positions, position => study.Runs[position].Luminosity);
            var independentRuns = Math.Pow(luminosities.Sum(), 2) / luminosities.Sum(each => each * each);
            var morePoints = PointsPerRun * independentRuns;
            return new([.. positions], morePoints > 1 ? morePoints : 1);
        }

        return InOrder(Alike(study).SelectMany(positions => positions.Chunk(MostRunsForSums)).Select(FamilyOf));
    }

    /// <summary>With the usual effort, every run that learns observables has points of its own.</summary>
    /// <remarks>The further points that would keep a family as precise cost as much as sharing saves.</remarks>
    public static List<RunFamily> ForLearning(StudyDefinition study) =>
        [.. study.Runs.Select((_, position) => new RunFamily([position]) { Learns = true })];

    /// <summary>The family of the study's last run comes last, since that run's points stay in memory.</summary>
    private static List<RunFamily> InOrder(IEnumerable<RunFamily> families) =>
        [.. families.OrderBy(family => family.Positions[^1])];

    /// <summary>The runs that could share their points. Without a reaction there are none to share.</summary>
    private static IEnumerable<List<int>> Alike(StudyDefinition study)
    {
        var positions = Enumerable.Range(0, study.Runs.Count);
        if (!study.Has(SourceKind.Reaction))
            return positions.Select(position => new List<int> { position });

        // A fully polarised beam can forbid a reaction. At the points of other runs, that rate would be zero and
        // still have a slope in an uncertain polarisation, which is infinite information.
        var isUncertain = new Nuisances(study).Scaling(Nuisances.Electron).Any();
        static bool IsFull(Polarization beams) => Math.Abs(beams.Electron) == 1 || Math.Abs(beams.Positron) == 1;
        Polarization? OwnBeams(RunDefinition run) => isUncertain && IsFull(run.Polarization) ? run.Polarization : null;

        (double?, double?, string, Polarization?) WhatMovesPoints(RunDefinition run) =>
            (run.Energy, run.TrueEnergy?.Listed, run.FormulaKey, OwnBeams(run));
        return positions.GroupBy(position => WhatMovesPoints(study.Runs[position])).Select(alike => alike.ToList());
    }
}
