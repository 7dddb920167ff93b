using OptObs.Densities;
using OptObs.LinearAlgebra;
using OptObs.Messages;
using OptObs.Reports.Figures;
using OptObs.Reports.Json;
using OptObs.Reports.Text;
using OptObs.Studies;
using OptObs.Studies.Definition;

namespace OptObs.Reports.Explorer;

/// <summary>What the explorer's script knows of a study.</summary>
/// <remarks>
/// The information comes in parts: one for each run of each channel, and one for each measurement. A part has the
/// columns of its information's square root, for the parameters and then the systematics, without their last zeros.
/// </remarks>
internal sealed class ExplorerData(StudyResult result)
{
    /// <summary>The most numbers in all parts. They take about 20 MB.</summary>
    public const int MaxSize = 1_000_000;

    /// <summary>A column below this fraction of the longest for its parameter is rounding, such as sin π.</summary>
    private const double Negligible = 1e-12;

    /// <summary>Of the region of two parameters.</summary>
    public double Threshold => result.Definition.Analysis.ThresholdIn(2);

    /// <summary>How many numbers the parts hold.</summary>
    public long Size => Roots.Sum(root => root.Sum(column => (long)column.Length));

    private Forecast Forecast => result.Forecast;

    /// <summary>The columns of each part: those of the runs, then those of the measurements.</summary>
    private List<double[][]> Roots =>
        field ??= ShortRoots([.. Forecast.Precision.Runs, .. Forecast.Precision.Measurements]);

    /// <summary>The collider's runs, each once however many channels use it.</summary>
    private List<RunDefinition> Runs => field ??= [.. result.Definition.Runs];

    public string Json() => JsonDocumentWriter.ForPage(Describe);

    private static List<double[][]> ShortRoots(List<Factor> parts)
    {
        double[] longest = [.. parts[0].Columns.Select((_, i) => parts.Max(part => Vectors.Norm(part.Columns[i])))];
        double[][] ShortRoot(Factor part)
        {
            var real = part.Without(i => Vectors.Norm(part.Columns[i]) < Negligible * longest[i]);
            var triangle = GramSchmidt.Compress(real.Columns.SelectMany(column => column).ToArray(), longest.Length);
            return Array.ConvertAll(triangle, column => column.AsSpan().TrimEnd(0.0).ToArray());
        }

        return parts.ConvertAll(ShortRoot);
    }

    private void Describe(JsonDocumentWriter json)
    {
        json.Number("resolution", Forecast.Precision.Resolution);
        json.Number("threshold", Threshold);
        json.Objects("parameters", Forecast.Parameters.Index(), each => DescribeParameter(json, each.Item, each.Index));
        json.Objects("systematics", Forecast.Precision.Parameters.Skip(Forecast.Parameters.Count), nuisance =>
        {
            json.Text("name", nuisance.Name);
            json.Number("prior", nuisance.Prior);
        });
        json.Objects("derived", result.Outside.Derived, quantity =>
        {
            json.Text("name", quantity.Key);
            json.List("gradient", GradientOf(quantity.Value), slope => json.Number(null, slope));
        });
        json.Objects("channels", result.Channels, channel => json.Text("name", channel.Definition.Name ?? "signal"));
        json.Objects("measurements", result.Measurements, measurement => json.Text("name", measurement.Name));
        json.Objects("runs", Runs, run =>
        {
            json.Text("name", NameOf(run));
            json.Number("luminosity", run.Luminosity);
        });
        json.Objects("parts", Roots.Index(), each => DescribePart(json, each.Item, each.Index));
    }

    private void DescribeParameter(JsonDocumentWriter json, Parameter parameter, int index)
    {
        var unit = StudyLabels.Unit(result.Definition, parameter.Name);
        json.Text("name", parameter.Name);
        json.Objects("label", StudyLabels.Symbol(result, index).Pieces, piece =>
        {
            json.Text("text", piece.Text);
            json.Text("script", piece.Script.ToString());
        });
        json.Text("shift", ShiftOf(parameter));
        json.Text("unit", unit is null ? null : UnitText.Of(unit));
        json.Number("prior", parameter.Prior);
    }

    /// <summary>What follows the label on an axis, which shows the distance from the centre of the region.</summary>
    private string ShiftOf(Parameter parameter)
    {
        const int Digits = 12;

        // Measured values pull the best fit, which then moves with every choice.
        if (result.Measurements.Any(measurement => !measurement.AgreesWithSeed))
            return " − best fit";
        return parameter.Seed switch
        {
            > 0 => $" − {parameter.Seed.Show(Digits)}",
            < 0 => $" + {(-parameter.Seed).Show(Digits)}",
            _ => "",
        };
    }

    /// <summary>Null where the quantity has none.</summary>
    private double[]? GradientOf(CoefficientFunctions quantity)
    {
        double[] valueAndSlopes = [.. quantity.WithDerivativesAt(Forecast.Centre).Select(column => column[0])];
        return valueAndSlopes.All(double.IsFinite) ? valueAndSlopes[1..] : null;
    }

    /// <summary>Different runs of the same name are told apart by their channels.</summary>
    private string NameOf(RunDefinition run)
    {
        if (Runs.Count(other => other.Name == run.Name) == 1)
            return run.Name;
        var users = result.Runs.Where(each => each.Definition.Identity == run.Identity);
        return $"{Phrases.List(users.Select(each => each.ChannelName!))}: {run.Name}";
    }

    private void DescribePart(JsonDocumentWriter json, double[][] columns, int index)
    {
        json.Number("height", columns.Max(column => column.Length));
        json.List("columns", columns, column => json.Numbers(null, column));
        if (index >= result.Runs.Count)
        {
            json.Number("measurement", index - result.Runs.Count);
            return;
        }

        var run = result.Runs[index];
        json.Number("channel", result.Channels.IndexOf(run.Channel));
        json.Number("run", Runs.FindIndex(each => each.Identity == run.Definition.Identity));
    }
}
