using OptObs.Densities;
using OptObs.Estimators;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Messages;
using OptObs.Results;
using OptObs.Samples;
using OptObs.Statistics;

namespace OptObs.Studies.Fits;

/// <summary>The parameters of a study, estimated from observed events.</summary>
internal sealed class StudyFit
{
    public required StudyResult Study { get; init; }

    public required IReadOnlyList<string> DataPaths { get; init; }

    public required ObservedEvents Events { get; init; }

    public required LikelihoodFit Fit { get; init; }

    /// <summary>The inverse information at the estimate, over the measured parameters and the nuisances.</summary>
    public required InverseInformation Inverse { get; init; }

    /// <summary>Of the measured parameters, at the estimate.</summary>
    public required OrderedDictionary<string, ParameterError> Errors { get; init; }

    /// <summary>Where the profiled −2 Δln L is at most the threshold.</summary>
    public required OrderedDictionary<string, Interval> Intervals { get; init; }

    public required List<MirrorRegion> Mirrors { get; init; }

    public required List<string> Warnings { get; init; }

    /// <summary>The study's [derived] at the estimate.</summary>
    public OrderedDictionary<string, DerivedQuantity> Derived =>
        field ??= new(Study.Outside.Derived.Select(each => KeyValuePair.Create(each.Key, Derive(each.Value))));

    /// <summary>Reads the events, fits them, and finds the errors.</summary>
    public static StudyFit Of(StudyResult study, IReadOnlyList<string> dataPaths)
    {
        var forecast = study.Forecast;
        var events = ObservedEvents.Read(dataPaths, study);
        var fit = study.Definition.Explained(() => new LikelihoodFit(forecast, events.Blocks));

        List<string> warnings = [.. study.InputWarnings, .. events.Warnings];
        var information = new FitInformation(study, events, fit).OfEachRun(warnings);
        var precision = forecast.Precision with
        {
            Runs = [.. information.Select(run => run.Value)],
            Measurements = [.. study.Measurements.Select(measurement => measurement.InformationAt(fit.Estimate))],
        };

        var names = forecast.Information.Names;
        var inverse = precision.Invert(fit.Estimate.Length);
        var result = new StudyFit
        {
            Study = study,
            DataPaths = dataPaths,
            Events = events,
            Fit = fit,
            Inverse = inverse,
            Errors = precision.Errors(inverse),
            Intervals = Interval.Of(fit.Regions.Home, names),
            Mirrors = fit.Regions.Mirrors.ConvertAll(region => new MirrorRegion(region, names)),
            Warnings = warnings,
        };

        var flat = precision.Invert().FlatDirections().ConvertAll(direction => new Direction(names, direction, null));
        warnings.AddRange(Caveats.OfFlatDirections(flat));
        warnings.AddRange(Caveats.OfRegions(fit.Regions, names));
        warnings.AddRange(result.WarningsOfEstimate());
        warnings.AddRange(result.WarningsOfShape());
        return result;
    }

    /// <summary>How far the Monte Carlo error of the expected events moves an estimate; null without one.</summary>
    /// <remarks>An error in the derivatives ∂_j N of the expected count moves estimate i by Σ I⁻¹_ij ∂_j N.</remarks>
    public double? IntegrationError(int parameter)
    {
        if (!Fit.Rules.Any(rule => rule.IsRandom) || !Inverse.Measures(parameter))
            return null;
        var inverseRow = Inverse.Row(parameter);
        return Noise.OfRuns([.. Study.Forecast.Samples.Select(sample => NoiseAlong(inverseRow, sample))]).Error;
    }

    /// <summary>Each event's optimal observables at the estimate, in the files' order.</summary>
    public IEnumerable<double[]> OptimalObservables() =>
        EventScores.InOrder(Events, Study.Runs, Fit.Estimate, Study.Forecast.Parameters.Count);

    private DerivedQuantity Derive(CoefficientFunctions function) =>
        DerivedQuantity.Of(function, Inverse, Fit.Regions.Home, Fit.Space, confirmation: null);

    /// <summary>The Monte Carlo error of one combination of the derivatives of a run's expected count.</summary>
    private Noise NoiseAlong(double[] combination, Sample sample)
    {
        var gradient = sample.Density.GradientAt(Fit.Estimate);
        void Evaluate(Block block, Span<double> values) =>
            Sample.Along(combination, gradient.On(block), block.Count).CopyTo(values);

        var integrand = new Integrand(Rows: 1, gradient.Cost, Evaluate);
        var workers = Study.Forecast.Workers;
        if (!sample.IsSimulated)
        {
            var integral = sample.Rule.Extend(integrand, landmarks: [], workers);
            return Noise.Independent(sample.Luminosity * integral.Estimates[0].Error);
        }

        double[] CountIn(Block block) => [sample.Luminosity * Vectors.Dot(block.Weights, integrand.On(block))];
        var count = sample.Rule.Sum(sample.Rule.Visit(workers, integrand.Cost, CountIn));
        return count.NoiseOf(sum => sum[0]) ?? Noise.Independent(double.NaN);
    }

    private IEnumerable<string> WarningsOfEstimate()
    {
        if (!Fit.Converged)
            yield return "The fit did not converge. Try a seed nearer to the truth.";
        if (Events.RunOf.Count < Caveats.FewEvents)
        {
            yield return $"Few events were observed ({Events.RunOf.Count}), "
                + "so the Gaussian reading of errors and thresholds is doubtful.";
        }

        bool IsOnBound(Parameter p, int i) => Fit.Estimate[i] == p.Min || Fit.Estimate[i] == p.Max;
        if (Phrases.List(Study.Forecast.Parameters.Where(IsOnBound).Select(p => p.Name)) is { } bounded)
            yield return $"The estimate of {bounded} lies on a bound: quote the interval, not the error.";
        if (Mirrors.Count > 0)
        {
            yield return "Other, separate values fit these events about as well. The estimate is the maximum reached "
                + $"from the seed; another replaces it only if -2 ln L is lower by {LikelihoodFit.Decisive}.";
        }
    }

    /// <summary>Of intervals that are far from what the Gaussian errors suggest.</summary>
    private IEnumerable<string> WarningsOfShape()
    {
        var atEstimate = Study.Forecast.Parameters.Select((p, i) => p with { Seed = Fit.Estimate[i] });
        var results = atEstimate.Select((p, i) => (p, Inverse.Error(i), Intervals[p.Name]));
        return Caveats.OfShape(results, Study.Forecast.Threshold);
    }
}
