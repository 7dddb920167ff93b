using OptObs.Integration;
using OptObs.Searches;
using OptObs.Studies;
using OptObs.Studies.Definition;
using OptObs.Studies.Results;

namespace OptObs.Jobs.Scans;

/// <summary>Chooses the columns of a scan of forecasts, by what the study asks for.</summary>
internal sealed class ForecastColumns
{
    private readonly List<ScanColumn<StudyResult>> columns = [];
    private readonly StudyDefinition study;
    private readonly bool hasMonteCarloErrors;

    private ForecastColumns(StudyDefinition study, bool hasMonteCarloErrors)
    {
        this.study = study;
        this.hasMonteCarloErrors = hasMonteCarloErrors;
    }

    /// <summary>With <paramref name="hasMonteCarloErrors"/>, each result is followed by its error.</summary>
    public static List<ScanColumn<StudyResult>> Of(StudyDefinition study, bool hasMonteCarloErrors)
    {
        var chosen = new ForecastColumns(study, hasMonteCarloErrors);
        chosen.AddRates();
        foreach (var parameter in study.MeasuredNames)
            chosen.AddPrecision(parameter);
        foreach (var name in study.Parts.SelectMany(part => part.Derived).Select(entry => entry.Key).Distinct())
            chosen.AddDerived(name);
        chosen.AddSeparations();
        chosen.AddNeededLuminosities();
        if (study.Analysis.BestSplit is not null)
            chosen.AddBestSplit();

        // New columns come last, so that the shards of an earlier release still merge.
        if (study.Channels.Exists(SearchResult.HasBackgrounds))
            chosen.AddSignificances();
        return chosen.columns;
    }

    public static string CrossSectionName(StudyDefinition study, int run) =>
        study.RunLabels.Count == 1 ? "cross_section_fb" : $"cross_section_fb_{run + 1}";

    private static double SumOverRuns(StudyResult result, Func<RunResult, double> events) => result.Runs.Sum(events);

    private static double ErrorOfSum(StudyResult result, Func<RunResult, Noise> noise) =>
        Noise.OfRuns([.. result.Runs.Select(noise)]).Error;

    private void AddRates()
    {
        foreach (var r in Enumerable.Range(0, study.RunLabels.Count))
        {
            Add(
                CrossSectionName(study, r),
                result => result.Runs[r].CrossSection,
                result => result.Runs[r].CrossSectionError
            );
        }

        Add(
            "signal_events",
            result => SumOverRuns(result, run => run.SignalEvents),
            result => ErrorOfSum(result, run => run.SignalEventsNoise)
        );
        Add(
            "background_events",
            result => SumOverRuns(result, run => run.BackgroundEvents),
            result => ErrorOfSum(result, run => run.BackgroundEventsNoise)
        );
    }

    private void AddPrecision(string parameter)
    {
        Add(
            $"{parameter}_alone",
            result => result.Forecast.Errors[parameter].Alone,
            result => result.Forecast.MonteCarloErrors!.Errors[parameter].Alone
        );
        Add(
            $"{parameter}_profiled",
            result => result.Forecast.Errors[parameter].Profiled,
            result => result.Forecast.MonteCarloErrors!.Errors[parameter].Profiled
        );
        Add(
            $"{parameter}_lower",
            result => result.Forecast.Intervals[parameter].Lower,
            result => result.Forecast.MonteCarloErrors!.Intervals[parameter].Lower
        );
        Add(
            $"{parameter}_upper",
            result => result.Forecast.Intervals[parameter].Upper,
            result => result.Forecast.MonteCarloErrors!.Intervals[parameter].Upper
        );
    }

    private void AddDerived(string name)
    {
        columns.Add(new($"{name}_value", result => result.Derived[name].Value));
        Add($"{name}_profiled", result => result.Derived[name].Error, result => result.Derived[name].NoiseOfError);
        Add(
            $"{name}_lower",
            result => result.Derived[name].Range.Lower,
            result => result.Derived[name].NoiseOfRange.Lower
        );
        Add(
            $"{name}_upper",
            result => result.Derived[name].Range.Upper,
            result => result.Derived[name].NoiseOfRange.Upper
        );
    }

    private void AddSeparations()
    {
        foreach (var (h, hypothesis) in study.Hypotheses.Index())
        {
            Add(
                $"separation_{hypothesis.Name}",
                result => result.Hypotheses[h].Separation,
                result => result.Hypotheses[h].SeparationError
            );
        }
    }

    private void AddNeededLuminosities()
    {
        foreach (var (parameter, wantedError) in study.Analysis.TargetErrors)
        {
            Target TargetIn(StudyResult result) =>
                MeasurementPlan.TargetFor(parameter, wantedError, result.Forecast, result.Definition.Luminosity);

            Add(
                $"luminosity_needed_{parameter}",
                result => TargetIn(result).Luminosity,
                result => TargetIn(result).LuminosityError
            );
        }
    }

    private void AddBestSplit()
    {
        foreach (var r in Enumerable.Range(0, study.Runs.Count))
        {
            Add(
                $"best_split_{r + 1}",
                result => result.Split!.Value?.Fractions[r],
                result => result.Split!.Error(split => split?.Fractions[r])
            );
        }
    }

    private void AddSignificances()
    {
        foreach (var goal in Goal.All)
        {
            Add(
                goal.Name,
                result => goal.Of(result.Search!.Significance)?.Value,
                result => goal.Of(result.Search!.Significance)?.Error
            );
        }
    }

    private void Add(string name, Func<StudyResult, double?> value, Func<StudyResult, double?> error)
    {
        columns.Add(new(name, value));
        if (hasMonteCarloErrors)
            columns.Add(new($"{name}_error", error));
    }
}
