using OptObs.Densities;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Messages;
using OptObs.Parallelism;
using OptObs.Regions;
using OptObs.Results;
using OptObs.Samples;
using OptObs.Statistics;

namespace OptObs;

/// <summary>How precisely a set of runs can measure the parameters, with the best possible observables.</summary>
/// <remarks>Immutable and thread-safe. Read <see cref="Warnings"/> before quoting a number.</remarks>
public sealed class Forecast
{
    internal const int MaxParameters = 200;

    /// <summary>
    /// An information that explains less than this share of the threshold, at the data's scale, is rounding.
    /// </summary>
    private const double RoundingShare = 1e-18;

    private readonly RegionSearch search;
    private readonly Factor[] ofMeasurements;
    private readonly bool[] isRounding;
    private readonly InverseInformation inverse;
    private readonly List<string> warnings = [];

    private Forecast(
        Constraints constraints,
        int measured,
        IReadOnlyList<Sample> samples,
        Workers workers,
        RegionSearch search,
        Findings findings
    )
    {
        this.search = search;
        var parameters = constraints.Parameters;
        Constraints = constraints;
        ofMeasurements = [.. constraints.Measurements.Select(each => each.InformationAt(constraints.Seed))];
        Parameters = parameters[..measured];
        Samples = samples;
        Workers = workers;
        Threshold = search.SearchSpace.Threshold;
        Regions = findings.Regions;
        SearchSpace = findings.Space;
        isRounding = [.. Enumerable.Range(0, parameters.Length).Select(HasOnlyRounding)];

        Precisions = PrecisionFrom([.. samples.Select(sample => sample.Information)]);
        var names = Precision.Names;
        inverse = Precision.Invert();
        Information = Precision.Information();
        Errors = Precision.Errors(inverse);
        FlatDirections = inverse.FlatDirections().ConvertAll(direction => new Direction(names, direction, null));
        Intervals = Interval.Of(Regions.Home, names);
        Mirrors = Regions.Mirrors.ConvertAll(region => new MirrorRegion(region, names));
    }

    /// <summary>The measured parameters, in order.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The value of the statistic that bounds the intervals.</summary>
    public double Threshold { get; }

    /// <summary>
    /// I_ij = ∫ ∂_i n ∂_j n / n at the seed, summed over runs, and that of any outside measurements. It is statistical
    /// only, without priors.
    /// </summary>
    public ParameterMatrix Information { get; }

    /// <summary>The covariance, with priors and systematics. Null for parameters in a flat direction.</summary>
    public ParameterMatrix Covariance =>
        field ??= new(Names, (i, j) => Correlation[i, j] == 0 ? 0 : inverse.Covariance(i, j));

    /// <summary>The correlation coefficients of <see cref="Covariance"/>.</summary>
    public ParameterMatrix Correlation => field ??= new(Names, inverse.Correlation);

    /// <summary>Each parameter's Gaussian errors.</summary>
    public IReadOnlyDictionary<string, ParameterError> Errors { get; }

    /// <summary>
    /// The projections of the connected region around the seed in which the exact statistic is at most the threshold.
    /// </summary>
    public IReadOnlyDictionary<string, Interval> Intervals { get; }

    /// <summary>
    /// Other regions below the threshold that a search from many starting points found, nearest first.
    /// </summary>
    public IReadOnlyList<MirrorRegion> Mirrors { get; }

    /// <summary>The uncorrelated combinations of the parameters, as unit vectors, best measured first.</summary>
    public IReadOnlyList<Direction> PrincipalAxes =>
        field ??= inverse.PrincipalAxes().ConvertAll(axis => new Direction(Names, axis.Direction, axis.Error));

    /// <summary>The directions along which the events do not change to first order.</summary>
    public IReadOnlyList<Direction> FlatDirections { get; }

    /// <summary>
    /// The largest relative error of the integrals behind the rates and the diagonal of the information.
    /// </summary>
    public double IntegrationError => Samples.Select(sample => sample.RelativeError).DefaultIfEmpty().Max();

    /// <summary>The errors from quasi-Monte Carlo integration, or null if none was needed.</summary>
    public MonteCarloErrors? MonteCarloErrors =>
        Samples.Any(sample => sample.Rule.IsRandom) ? field ??= new(this) : null;

    /// <summary>Everything that could make these numbers misleading, as sentences.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    internal IReadOnlyList<Sample> Samples { get; }

    internal Constraints Constraints { get; }

    /// <summary>Of the measured parameters, then of the nuisances.</summary>
    internal double[] Seed => Constraints.Seed;

    /// <summary>The best fit, around which the intervals lie: the seed, unless measured values pull it away.</summary>
    internal double[] Centre => SearchSpace.Origin;

    internal Resampled<Precision> Precisions { get; }

    internal Precision Precision => Precisions.Value;

    internal ConfidenceRegions Regions { get; }

    internal SearchSpace SearchSpace { get; }

    internal Workers Workers { get; }

    internal Confirmation Confirmation => search.Confirmation;

    private IReadOnlyList<string> Names => Information.Names;

    /// <summary>Each measured parameter's row of the inverse information; null in a flat direction.</summary>
    private double[]?[] InverseRows => field ??= RowsOfInverse();

    private Resampled<InverseInformation> InversesOfAll =>
        field ??= Precisions.Select(precision => precision.Invert(Constraints.Parameters.Length));

    /// <summary>Makes a forecast.</summary>
    /// <param name="parameters">
    /// What is measured, in the order in which the cross sections take it: at most 200.
    /// </param>
    /// <param name="runs">The data.</param>
    /// <param name="options">The statistic and threshold; by default χ² ≤ 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">
    /// An input is out of range, or a cross section is negative, undefined or divergent at the seed.
    /// </exception>
    public static Forecast Compute(
        IReadOnlyList<Parameter> parameters,
        IReadOnlyList<Run> runs,
        ForecastOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(parameters);
        ArgumentNullException.ThrowIfNull(runs);
        options ??= new();
        CheckInputs(parameters, runs, options);
        Parameter[] all = [.. parameters.Select(parameter => parameter.Check())];
        var workers = new Workers(options.Threads, cancellation);

        Sample Integrate(Run run, int index)
        {
            var density = run.CrossSection.Around(all);
            var luminosity = Run.CheckLuminosity(run.Luminosity) * Run.CheckEfficiency(run.Efficiency);
            return IntegratedSample.Of(
                density,
                new(luminosity, all, options.Statistic, workers),
                (options.RandomSeed, index)
            );
        }

        return Of(new(all, []), all.Length, [.. runs.Select(Integrate)], options.Threshold, workers);
    }

    /// <summary>
    /// The exact statistic, χ² by default, with priors included and systematics profiled. Infinite where it does not
    /// exist.
    /// </summary>
    /// <param name="values">A value for each parameter, in order.</param>
    public double StatisticAt(IReadOnlyList<double> values)
    {
        var profiled = Profile(values);
        return Confirmation.WhyNotAt(profiled.Point) is null ? profiled.Value : double.PositiveInfinity;
    }

    /// <summary>
    /// By how many standard deviations a hypothesis differs from the seed: the root of <see cref="StatisticAt"/>.
    /// </summary>
    /// <param name="values">The hypothesis: a value for each parameter, in order.</param>
    public double Separation(IReadOnlyList<double> values) => Math.Sqrt(StatisticAt(values));

    /// <summary>
    /// The optimal observable ∂_i n / n of each parameter, for one event. Zero where no events are expected.
    /// </summary>
    /// <param name="point">The event: a value for each variable, in order.</param>
    /// <param name="run">The run that it belongs to, from 0.</param>
    public IReadOnlyList<double> OptimalObservables(IReadOnlyList<double> point, int run = 0) =>
        Scores(point, run)[..Parameters.Count];

    /// <summary>
    /// The paper's weights w_i = M⁻¹ ∂σ/σ for one event: ∫ w_i ∂_j σ, summed over runs, is δ_ij. Null in a flat
    /// direction.
    /// </summary>
    /// <param name="point">The event: a value for each variable, in order.</param>
    /// <param name="run">The run that it belongs to, from 0.</param>
    public IReadOnlyList<double?> Weights(IReadOnlyList<double> point, int run = 0)
    {
        var scores = Scores(point, run);
        double? WeightFor(double[]? row) => row is null ? null : Samples[run].WeightScale * Vectors.Dot(row, scores);
        return Array.ConvertAll(InverseRows, WeightFor);
    }

    /// <summary>
    /// The factor by which every run's luminosity must grow for a parameter's profiled error to reach a target.
    /// </summary>
    /// <param name="parameter">The parameter's name.</param>
    /// <param name="targetError">The wanted error, positive.</param>
    /// <returns>Null if a flat direction or a systematic keeps the error above the target.</returns>
    public double? LuminosityFactor(string parameter, double targetError)
    {
        if (!(targetError > 0))
        {
            throw new InputException(
                $"the target error of {parameter} is {targetError.Show()}",
                "Give a positive number."
            );
        }
        return Precision.ScaleFor(ParameterMatrix.IndexOf(Precision.Names, parameter), targetError);
    }

    /// <summary>
    /// Searches and confirms the regions of the first <paramref name="measured"/> parameters; the others are nuisances.
    /// </summary>
    internal static Forecast Of(
        Constraints constraints,
        int measured,
        IReadOnlyList<Sample> samples,
        double threshold,
        Workers workers,
        bool mirrors = true
    )
    {
        var search = new RegionSearch(samples, constraints, measured, threshold, workers);
        var ofSearch = new List<string>();
        var (regions, space) = search.Regions(mirrors, ofSearch);
        search.Confirmation.OfRegions(regions, space, ofSearch);
        var forecast = new Forecast(constraints, measured, samples, workers, search, new(regions, space));
        forecast.CollectWarnings(ofSearch);
        return forecast;
    }

    /// <summary>The value, error and range of a function of all parameters and nuisances.</summary>
    internal DerivedQuantity Derive(CoefficientFunctions function)
    {
        var isRandom = Samples.Any(sample => sample.Rule.IsRandom);
        var quantity = DerivedQuantity.Of(
            function,
            InversesOfAll.Value,
            Regions.Home,
            SearchSpace,
            isRandom ? Confirmation : null
        );
        var noise = InversesOfAll.Error(ofAll => DerivedQuantity.ErrorOf(function, Centre, ofAll));
        return quantity with { NoiseOfError = noise };
    }

    internal ProfiledPoint Profile(IReadOnlyList<double> values) =>
        search.Profile(Checked(values, Parameters.Count, "parameter"));

    /// <summary>Each parameter's interval with the other measured ones held at their seeds.</summary>
    internal List<Interval> IntervalsAlone(List<string> warningsOfEnds)
    {
        if (Parameters.Count == 1)
            return [.. Intervals.Values];
        var ends = search.EndsAlone(SearchSpace, warningsOfEnds);
        double? ValueOf(int end) => ends[end].IsOpen ? null : ends[end].Point[end / 2];
        return
        [
            .. Parameters.Select(
                (_, i) => new Interval(ValueOf(ConnectedRegion.LowerEnd(i)), ValueOf(ConnectedRegion.UpperEnd(i)))
            ),
        ];
    }

    /// <summary>
    /// The precision that another information of each run would give, with the same priors and systematics.
    /// </summary>
    /// <remarks>A level that sees more than this one may have information where this one has only rounding.</remarks>
    internal Resampled<Precision> PrecisionFrom(IReadOnlyList<Resampled<Factor>> runs, bool dropsRounding = true)
    {
        var resolution = Samples.Select(sample => sample.Density.Resolution).Append(Density.FinestResolution).Max();
        var dropsAny = dropsRounding && isRounding.Contains(true);
        Factor WithoutRounding(Factor run) => dropsAny ? run.Without(i => isRounding[i]) : run;
        Precision Of(Factor[] all) =>
            new(Array.ConvertAll(all, WithoutRounding), Constraints.Parameters, Parameters.Count, resolution)
            {
                Measurements = Array.ConvertAll(ofMeasurements, WithoutRounding),
            };
        return Resampled.Join(runs).Select(Of);
    }

    internal string? NegativeAt(double[] point) => search.NegativeAt(point);

    private static void CheckInputs(
        IReadOnlyList<Parameter> parameters,
        IReadOnlyList<Run> runs,
        ForecastOptions options
    )
    {
        var areDistinct = parameters.DistinctBy(parameter => parameter.Name).Count() == parameters.Count;
        if (parameters.Count is 0 or > MaxParameters || !areDistinct)
        {
            throw new InputException(
                "the parameters are missing, repeated or too many",
                $"Give 1 to {MaxParameters}, each with its own name."
            );
        }

        if (runs.Count == 0)
            throw new InputException("there is no run", "Give at least one.");
        if (!(options.Threshold > 0 && double.IsFinite(options.Threshold)))
            throw new InputException($"the threshold is {options.Threshold.Show()}", "Give a positive number.");
    }

    internal static double[] Checked(IReadOnlyList<double> values, int count, string kind)
    {
        ArgumentNullException.ThrowIfNull(values);
        if (values.Count == count && values.All(double.IsFinite))
            return [.. values];
        throw new InputException(
            $"the point is [{string.Join(", ", values.Select(value => value.Show()))}]",
            $"Give one finite number for each {kind}: {count} in all."
        );
    }

    /// <summary>
    /// A derivative such as sin(π) is no information: the exact statistic shows that it explains nothing.
    /// </summary>
    private bool HasOnlyRounding(int i)
    {
        var ofRuns = Samples.Select(sample => sample.Information.Value);
        var information = ofRuns.Concat(ofMeasurements).Sum(part => part[i, i]);
        var explained = information * Math.Pow(search.SearchSpace.Scales[i], 2);
        return explained < RoundingShare * Threshold && search.SearchSpace.IsLimited(i);
    }

    private void CollectWarnings(List<string> ofSearch)
    {
        var names = Names;
        warnings.AddRange(Caveats.OfIntegration(Samples));
        warnings.AddRange(Caveats.OfFewEvents(Samples, Information, EndsBeyondInformation));
        warnings.AddRange(Caveats.OfFlatDirections(FlatDirections));
        warnings.AddRange(ofSearch.Distinct());
        warnings.AddRange(Caveats.OfRegions(Regions, names));
        if (!Centre.SequenceEqual(Seed))
            warnings.AddRange(Caveats.OfBestFit(SearchSpace.Surface.Value(Seed), Regions, Threshold));
        var results = Parameters.Select((p, i) => (Centred(i), Errors[p.Name].Profiled, Intervals[p.Name]));
        warnings.AddRange(Caveats.OfShape(results, Threshold));

        bool IsUnphysical(RegionEnd end) => end.Outcome == Outcome.Found && NegativeAt(end.Point) is not null;
        if (Phrases.List(names.Where((_, i) => EndsOf(i).Any(IsUnphysical))) is { } unphysical)
        {
            warnings.Add(
                $"The interval of {unphysical} reaches values at which the cross section is negative somewhere. "
                    + "Bounds would keep it physical."
            );
        }
    }

    private Parameter Centred(int i) =>
        Centre[i] == Parameters[i].Seed ? Parameters[i] : Parameters[i] with { Seed = Centre[i] };

    private RegionEnd[] EndsOf(int parameter) =>
        [Regions.Home[ConnectedRegion.LowerEnd(parameter)], Regions.Home[ConnectedRegion.UpperEnd(parameter)]];

    /// <summary>
    /// The ends of a parameter that has no Gaussian error, or one that its interval does not bear out.
    /// </summary>
    private IEnumerable<double[]> EndsBeyondInformation(int i)
    {
        var name = Parameters[i].Name;
        var error = Errors[name].Profiled;
        var isExplained = error is not null && !Caveats.Departs(Centred(i), error, Intervals[name], Threshold);
        return isExplained ? [] : EndsOf(i).Where(end => end.IsFinite).Select(end => end.Point);
    }

    private double[]?[] RowsOfInverse()
    {
        var ofAll = Precision.Invert(Constraints.Parameters.Length);
        return [.. Parameters.Select((_, i) => ofAll.Measures(i) ? ofAll.Row(i) : null)];
    }

    private double[] Scores(IReadOnlyList<double> point, int run)
    {
        var sample = Samples[run];
        if (sample.IsSimulated)
        {
            throw new InputException(
                "this forecast rests on simulated points or learned observables, "
                    + "and has no variables in which to give an event",
                "Use a formula or a process, without [analysis] observables."
            );
        }

        var gradient = sample.Gradient.On(Block.Of(Checked(point, sample.Density.Variables.Count, "variable")));
        return Vectors.Scaled(gradient[1..], gradient[0] > Sample.Empty ? 1 / gradient[0] : 0);
    }

    private sealed record Findings(ConfidenceRegions Regions, SearchSpace Space);
}
