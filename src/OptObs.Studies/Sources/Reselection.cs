using OptObs.Densities;
using OptObs.Formulas.Algebra;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Sources;
using OptObs.Studies.Expressions;
using OptObs.Studies.Simulated;
using Values = System.Collections.Generic.Dictionary<string, double>;

namespace OptObs.Studies.Sources;

/// <summary>Points that are fixed, such as the events of files, with parameters in their objects or cuts.</summary>
/// <remarks>The same points go through the selection at other values, with the same smearing numbers.</remarks>
/// <param name="study">Of the selection.</param>
/// <param name="run">The run.</param>
/// <param name="atSeed">The points that are selected at the seed.</param>
internal sealed class Reselection(SimulatedStudy study, RunRequest run, PointSet atSeed)
{
    /// <summary>About this many selected points suffice to find a step.</summary>
    public const int SelectedInPilot = 4000;

    /// <summary>Whether the points have particles, so that values in [objects] act on them.</summary>
    public required bool HasObjects { get; init; }

    /// <summary>How many coordinates, from the first, the density takes.</summary>
    public required int Columns { get; init; }

    /// <summary>The points that are selected at some values.</summary>
    public required Func<Values, Rule> PointsAt { get; init; }

    /// <summary>Their density, times a factor.</summary>
    public required Func<Func<DensityBuilder, Expr>, Density> DensityWith { get; init; }

    /// <summary>Always the same few points, selected or not.</summary>
    public required Func<Values, List<PilotPoint>> PilotAt { get; init; }

    // This is known only once every source has said which values it measures.
    private List<string> Moving => field ??= HasObjects ? study.VaryingInSelection : study.VaryingInCuts;

    private Values Seed => field ??= study.SeedsOf(Moving);

    private List<PilotPoint> PilotAtSeed => field ??= PilotAt(Seed);

    /// <summary>They are made once, whatever the effort.</summary>
    public SourcePoints Points => new(() => [IdealSet], () => [Observed]);

    private PointSet IdealSet => field ??= Moving.Count == 0 ? atSeed : WithAcceptance();

    private ObservedSource Observed =>
        field ??=
            Moving.Count == 0
                ? new ObservedSource([atSeed])
                : MovingSource.Of(new(study, Moving, MovedTo), Steps(seesObservables: true), cache: null);

    /// <summary>Puts the same further coordinates into all points of a block.</summary>
    private static Block WithColumns(Block block, int position, double[] values)
    {
        var wider = new Block(block.Dimensions + values.Length, block.Count);
        block.Weights.CopyTo(wider.Weights, 0);
        for (var row = 0; row < block.Dimensions; row++)
            block.Row(row).CopyTo(wider.Row(row < position ? row : row + values.Length));
        foreach (var (k, value) in values.Index())
            wider.Row(position + k).Fill(value);
        return wider;
    }

    private MovedPoints MovedTo(Values values)
    {
        var isSeed = values.All(value => value.Value == Seed[value.Key]);
        var points = isSeed ? atSeed.Points : PointsAt(values);
        return factor => atSeed with { Points = points, Density = DensityWith(factor) };
    }

    private Values Steps(bool seesObservables)
    {
        var search = new StepSearch(PilotAtSeed, seesObservables);
        var steps = new Values();
        foreach (var (name, seed) in Seed)
        {
            List<PilotPoint> MovedBy(double step) => PilotAt(new(Seed) { [name] = seed + step });

            var isResolution = seed != 0 && study.IsInResolution(name);
            var longest = isResolution ? StepSearch.MaxShareOfResolution * Math.Abs(seed) : double.PositiveInfinity;
            double GrowthFrom(double step) => Math.Min(search.GrowthTo(MovedBy(step)), longest / step);

            steps[name] = StepSearch.StepOf(name, seed, GrowthFrom);
            if (seesObservables)
                run.Warnings.AddRange(search.WarningsOfEdge(name, MovedBy(steps[name])));
        }

        return steps;
    }

    private PointSet WithAcceptance()
    {
        var points = atSeed.Points;
        var rate = RatesOf(points, run.Seed).Sum();
        var steps = Steps(seesObservables: false);
        var slopes = steps.ToDictionary(step => step.Key, step => SlopesOf(step.Key, step.Value, rate));
        var acceptance = new Acceptance(Seed, slopes, Columns);

        Block BlockAt(int index) =>
            WithColumns(points.GetBlock(index), Columns, acceptance.SlopesIn(index / points.BlocksPerReplica));

        return atSeed with
        {
            Points = new MonteCarloPoints(points.Blocks, points.Points, BlockAt, points.Method),
            Density = DensityWith(acceptance.AroundSeed),
            DensityAt = point => DensityAt(point, acceptance),
        };
    }

    private double[] SlopesOf(string name, double step, double rate) =>
        Acceptance.BestSlopes(length => SlopesOver(length, name, rate), step);

    private double[] SlopesOver(double step, string name, double rate)
    {
        var difference = Difference.Around(PointsAt, Seed, name, step);
        var gains = new double[Replicated.Count];
        foreach (var (moved, sign) in difference.Ends)
            Vectors.AddTo(gains, sign, RatesOf(moved, run.Seed));
        return Acceptance.SlopesOf(gains, difference.Span, rate);
    }

    /// <summary>The density with the exact acceptance at a point; null if that of the seed will do.</summary>
    private ExactDensity? DensityAt(double[] point, Acceptance acceptance)
    {
        if (acceptance.MovedAmong(study.Values.At(point)) is not { } values)
            return null;
        var movedRates = RatesOf(PointsAt(values), point);
        var fixedRates = RatesOf(atSeed.Points, point);
        var factor = acceptance.ExactAt(values, movedRates, fixedRates);
        return factor is null ? null : new(DensityWith(factor), Acceptance.NoiseOfExact(movedRates, fixedRates));
    }

    /// <summary>Each replica's cross section at some parameters.</summary>
    private double[] RatesOf(Rule points, double[] parameters)
    {
        var rates = atSeed.Density.RateAt(parameters);
        var blocks = points.Visit(run.Workers, rates.Cost, block => Vectors.Dot(block.Weights, rates.On(block)));
        return [.. blocks.Chunk(points.BlocksPerReplica).Select(replica => replica.Sum())];
    }
}
