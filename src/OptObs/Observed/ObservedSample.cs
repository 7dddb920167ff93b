using OptObs.Densities;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Samples;
using OptObs.Statistics;

namespace OptObs.Observed;

/// <summary>A run at the observed level: what the sums of the learned functions over its events measure.</summary>
internal sealed class ObservedSample : Sample
{
    private readonly ResponseCheck check;
    private readonly Block keptPoints;

    /// <summary>The information with the error of the points alone, which more of them would lower.</summary>
    private readonly Resampled<Factor> integrated;

    private ObservedSample(
        LearnedSums sums,
        Resampled<Factor> slopes,
        ObservedDensity density,
        ResponseCheck check,
        SampleSetup setup
    )
        : base(density, sums.FunctionPoints(), setup)
    {
        Sums = sums;
        this.check = check;
        keptPoints = sums.KeptPoints();
        integrated = slopes.Select(factor => factor.Times(setup.Luminosity));
    }

    public LearnedSums Sums { get; }

    public override long Points => Sums.Sets.Sum(set => set.Points);

    public override double Events => Luminosity * Sums.Basis.Rate;

    public override Resampled<Factor> Information => field ??= WithTrainingScatter(integrated);

    public override double RelativeError => RelativeErrorOf(integrated);

    public override Surface Surface => field ??= StatisticOf(Density.Expansion!);

    public override bool IsExact => Setup.Statistic == Statistic.Chi2 && !check.IsNeeded;

    public override Integrand? Terms =>
        Setup.Statistic == Statistic.Chi2 ? ScoreSums.FunctionsOf(Density.Expansion!) : null;

    /// <summary>The samples of all runs, whose Monte Carlo noise is filtered together.</summary>
    public static List<ObservedSample> OfRuns(IReadOnlyList<LearnedSums> runs, IReadOnlyList<SampleSetup> setups)
    {
        var slopes = runs.Zip(setups, (sums, setup) => sums.Slopes.Select(each => each.Times(setup.Luminosity)));
        var filtered = NoiseFilter.OfSlopes([.. slopes]);
        Resampled<Factor> PerLuminosity(int r) => filtered[r].Select(each => each.Times(1 / setups[r].Luminosity));
        return [.. runs.Select((sums, r) => Of(sums, PerLuminosity(r), setups[r]))];
    }

    /// <summary>The means of the sums around a point, per unit of luminosity; null where they do not exist.</summary>
    public Expansion? MeansNear(double[] point) =>
        point.SequenceEqual(Seed) ? Density.Expansion : check.Near([point])[0]?.Means;

    /// <summary>The expected events at a point. The first function is the constant 1/√σ.</summary>
    public double EventsAt(double[] point) =>
        Luminosity * Math.Sqrt(Sums.Basis.Rate) * DensityAt(point).Expansion!.At(point)[0];

    /// <summary>The information if the truth is another point; null if the sums have no covariance there.</summary>
    public Factor? InformationAt(double[] point)
    {
        if (MeansNear(point) is not { } means || Sums.Whitening(point).Value is not { } whiten)
            return null;
        return whiten(new(means.WithDerivativesAt(point)[1..])).Times(Luminosity);
    }

    // The first function is constant.
    public override Resampled<Factor> Counting() =>
        Sums.Slopes.Select(all => new Factor(Array.ConvertAll(all.Columns, column => column[..1])).Times(Luminosity));

    public override double[] FourthMoments() =>
        ScoreSums.FourthMoments(keptPoints, Gradient.On(keptPoints), Luminosity);

    public override Noise[] NoiseAt(IReadOnlyList<double[]> points) =>
        Array.ConvertAll(Near(points), local => local.Noise);

    public override LocalStatistic[] Near(IReadOnlyList<double[]> points)
    {
        var responses = check.Near(points);
        var surfaces = responses.ConvertAll(response => response is null ? null : StatisticOf(response.Means));
        if (Setup.Statistic == Statistic.Likelihood)
            surfaces = SummedOverAllPoints(points, responses, surfaces);

        LocalStatistic LocalAt(double[] point, int i)
        {
            if (surfaces[i] is not { } surface)
                return LocalStatistic.Missing;
            var relative = RelativeNoiseOfSquare(WithTrainingScatter(responses[i]!.Change));
            return new(surface, relative.Times(surface.Value(point)));
        }

        return [.. points.Select(LocalAt)];
    }

    public override Density DensityAt(double[] point) =>
        MeansNear(point) is { } means ? new ObservedDensity(means, Density.Resolution) : Density;

    protected override IEnumerable<Block> PointsForChecks() => [keptPoints];

    private static ObservedSample Of(LearnedSums sums, Resampled<Factor> slopes, SampleSetup setup)
    {
        var all = new List<SetResponse>();
        var uncheckedSources = new List<SourceSums>();
        var uncheckedResponses = new List<SetResponse>();
        foreach (var source in sums.Sources)
        {
            var changing = source.Sets.Where(each => !each.Set.Density.IsConstant);
            var responses = changing.Select(each => SetResponse.Of(each, sums)).ToList();
            all.AddRange(responses);
            if (!source.Source.Moves && responses.TrueForAll(response => response.Estimated is null))
                continue;
            uncheckedSources.Add(source);
            uncheckedResponses.AddRange(responses);
        }

        var fastForm = SumResponse.Of(all, slopes, sums);
        var resolution = sums.Sets.Max(each => each.Set.Density.Resolution);
        var density = new ObservedDensity(fastForm, resolution) { IsNeverNegative = true };
        return new(sums, slopes, density, new(sums, fastForm, slopes, uncheckedSources, uncheckedResponses), setup);
    }

    private static Noise RelativeNoiseOfSquare(Resampled<Factor> change)
    {
        var square = change.Value[0, 0];
        return square > 0 ? change.NoiseOf(column => column[0, 0] / square) ?? Noise.None : Noise.None;
    }

    private Resampled<Factor> WithTrainingScatter(Resampled<Factor> root) =>
        TrainingScatter.AddedTo(root, Sums.Learned.Folds.Length);

    /// <summary>
    /// The functions have the unit matrix as their covariance, so χ² is L times the square of the change.
    /// </summary>
    private Surface StatisticOf(Expansion means)
    {
        if (Setup.Statistic == Statistic.Chi2)
        {
            var matrix = Factor.Diagonal([.. Enumerable.Repeat(Math.Sqrt(Luminosity), means.Terms)]);
            return new ReducedChi2(means, matrix, Seed, Density.Expansion!.At(Seed));
        }

        var pointwise = PointwiseSurface.OnPoints(Density, [keptPoints], Seed, Setup.Pointwise);
        return pointwise.With(new ObservedDensity(means, Density.Resolution));
    }

    private List<Surface?> SummedOverAllPoints(
        IReadOnlyList<double[]> points,
        List<LocalResponse?> responses,
        List<Surface?> fastForms
    )
    {
        var existing = Enumerable.Range(0, points.Count).Where(i => responses[i] is not null).ToList();
        Anchor AnchorAt(int i) =>
            new(points[i], new ObservedDensity(responses[i]!.Means, Density.Resolution), fastForms[i]!);
        var exact = new ExactSum(Rule, Density.RateAt(Seed), Setup.Pointwise, Setup.Workers);
        List<Surface?> corrected = [.. fastForms];
        foreach (var (i, local) in existing.Zip(exact.Near(existing.ConvertAll(AnchorAt))))
            corrected[i] = local.Surface;
        return corrected;
    }
}
