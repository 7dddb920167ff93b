using OptObs.Densities;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Statistics;

namespace OptObs.Samples;

/// <summary>A run whose density is a function of its variables, on an integration rule that adapts to it.</summary>
internal sealed class IntegratedSample : Sample
{
    /// <summary>With more terms than this, the rule for them stops at the error that needs no warning.</summary>
    private const int ManyTerms = 100;

    private Resampled<Factor>? information;
    private Surface? surface;

    private IntegratedSample(Density density, SampleSetup setup, Integral ofGradient, Integral? ofTerms)
        : base(density, (ofTerms ?? ofGradient).Rule, setup)
    {
        Events = setup.Luminosity * ofGradient.Estimates[0].Value;
        Terms = ofTerms is null ? null : ScoreSums.FunctionsOf(density.Expansion!);

        // Single terms scatter more than any combination of them that is asked for, so only a quadrature's count.
        var errorOfTerms = Rule.IsRandom ? 0 : ofTerms?.RelativeError ?? 0;
        RelativeError = Math.Max(ofGradient.RelativeError, errorOfTerms);
    }

    public override double Events { get; }

    public override double RelativeError { get; }

    public override Integrand? Terms { get; }

    public override Resampled<Factor> Information =>
        information ?? LazyInitializer.EnsureInitialized(ref information, FoldInformation);

    public override Surface Surface => surface ?? LazyInitializer.EnsureInitialized(ref surface, BuildSurface);

    /// <summary>Integrates a run, and refuses a density that is negative, undefined or divergent at the seed.</summary>
    public static IntegratedSample Of(Density density, SampleSetup setup, (int Seed, int Stream) random)
    {
        var integrand = WithSquares(density.GradientAt(setup.Seed));
        var integral = Rule.Adapt(density.Variables, density.Landmarks(setup.Seed), integrand, setup.Workers, random);
        SeedCheck.Apply(density, integral, setup);
        return new(density, setup, integral, IntegrateTerms(density, integral.Rule, setup));
    }

    /// <summary>The statistic at other parameter points, on the rule refined for peaks that have moved.</summary>
    public Integral StatisticAt(IReadOnlyList<double[]> points, Rule rule)
    {
        var pointwise = Surface as PointwiseSurface ?? Pointwise(rule);
        return rule.Extend(pointwise.At(points), [.. points.SelectMany(Density.Landmarks).Distinct()], Setup.Workers);
    }

    public PointwiseSurface Pointwise(Rule rule) =>
        PointwiseSurface.OnRule(Density, rule, Seed, Setup.Pointwise, Setup.Workers);

    public override Noise[] NoiseAt(IReadOnlyList<double[]> points)
    {
        if (!Rule.IsRandom)
            return [.. points.Select(_ => Noise.None)];
        return Array.ConvertAll(StatisticAt(points, Rule).Estimates, estimate => Noise.Independent(estimate.Error));
    }

    public override Resampled<Factor> Counting() => Binned(axis: 0, bins: 1);

    /// <summary>The root of the information from equal bins of one variable, with its Monte Carlo noise.</summary>
    public Resampled<Factor> Binned(int axis, int bins)
    {
        var histogram = Histogram.Of(Rule, Density.Variables, Gradient, axis, bins, Setup.Workers);
        return histogram.Select(sums => ScoreSums.OfBins(sums, bins, Luminosity));
    }

    public override double[] FourthMoments()
    {
        double[] OfBlock(Block block)
        {
            using var rows = Gradient.Lend(block);
            return ScoreSums.FourthMoments(block, rows.Span, Luminosity);
        }

        return Resampled.Add(Rule.Visit(Setup.Workers, Gradient.Cost, OfBlock));
    }

    /// <summary>Null if χ² has no reduced form. Single terms can diverge where their sum does not.</summary>
    private static Integral? IntegrateTerms(Density density, Rule rule, SampleSetup setup)
    {
        if (setup.Statistic != Statistic.Chi2 || density.Expansion is not { Terms: > 0 } expansion)
            return null;
        var functions = ScoreSums.RateAnd(density, setup.Seed, ScoreSums.FunctionsOf(expansion));
        var squares = WithSquares(functions) with { IsCostly = expansion.Terms > ManyTerms };
        var integral = rule.Extend(squares, [], setup.Workers);
        var isSound = integral.Failure is null && SeedCheck.StaysInSupport(integral.Rule, functions, setup.Workers);
        return isSound ? integral : null;
    }

    private Resampled<Factor> FoldInformation() =>
        Resampled.Sum(Fold(Gradient).Chunk(Rule.BlocksPerReplica).Select(SignedFactor.Sum));

    private Surface BuildSurface()
    {
        if (Terms is null)
            return Pointwise(Rule);
        var matrix = SignedFactor.Sum(Fold(RateAnd(Terms))).Root();
        return new ReducedChi2(Density.Expansion!, matrix, Seed);
    }

    private IEnumerable<SignedFactor> Fold(Integrand integrand)
    {
        SignedFactor OfBlock(Block block)
        {
            using var rows = integrand.Lend(block);
            return ScoreSums.Products(block, rows.Span, Luminosity);
        }

        return Rule.Visit(Setup.Workers, integrand.Cost + ScoreSums.CostOfRow * integrand.Rows, OfBlock);
    }
}
