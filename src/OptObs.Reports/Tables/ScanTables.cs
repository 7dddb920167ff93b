using System.Text;
using OptObs.Jobs.Scans;
using OptObs.Messages;
using OptObs.Reports.Text;
using OptObs.Searches;

namespace OptObs.Reports.Tables;

/// <summary>A scan as CSV, and its summary.</summary>
internal static class ScanTables
{
    /// <summary>The header, then one line for each row as it comes.</summary>
    public static IEnumerable<string> CsvLines(Scan scan, IEnumerable<ScanRow> rows)
    {
        yield return Csv.Line(Header(scan));
        var line = new StringBuilder();
        foreach (var row in rows)
        {
            AddCells(row, line);
            yield return Csv.End(line);
        }
    }

    /// <summary>The names of the varied quantities, the results, the reason and the warnings, made distinct.</summary>
    public static List<string> Header(Scan scan)
    {
        string[] names = [.. scan.Axes.Select(axis => axis.Written), .. scan.Columns, "reason", "warnings"];
        var header = new List<string>();
        foreach (var name in names)
            header.Add(header.Contains(name) ? $"{name}_{header.Count + 1}" : name);
        return header;
    }

    public static string Answer(StudyScan scan, IReadOnlyList<ScanRow> rows)
    {
        if (scan is SearchScan)
        {
            return HighestPointFor(Goal.Exclusion, scan, rows) is { } peak
                ? $"Of {rows.Count} points, the exclusion is strongest at {peak.Where}, with {peak.Result.Text}σ."
                : $"None of the {rows.Count} points has a significance.";
        }

        var name = scan.Study.Definition.MeasuredNames[0];
        if (BestPointFor(name, scan, rows) is not { } best)
            return $"None of the {rows.Count} points gives {name} a closed interval.";
        return $"Of {rows.Count} points, {name} is measured best at {best.Where}, to ± {best.Result.Text}.";
    }

    public static Table BestPoints(StudyScan scan, IReadOnlyList<ScanRow> rows)
    {
        if (scan is SearchScan)
            return HighestPoints(scan, rows);
        Cell[] Row(string name) =>
            BestPointFor(name, scan, rows) is { } best ? [name, best.Result, best.Where] : [name, Cell.None, ""];

        return new(
            "best-points",
            "The best point for each parameter",
            ["parameter", "half-width of the interval", "at"],
            [.. scan.Study.Definition.MeasuredNames.Select(Row)],
            "Every point is in scan.csv."
        );
    }

    private static Table HighestPoints(Scan scan, IReadOnlyList<ScanRow> rows)
    {
        Cell[] Row(Goal goal) =>
            HighestPointFor(goal, scan, rows) is { } best
                ? [goal.Name, best.Result, best.Where]
                : [goal.Name, Cell.None, ""];

        return new(
            "best-points",
            "The highest significances",
            ["", "significance [σ]", "at"],
            [.. Goal.All.Select(Row)],
            "Every point is in scan.csv."
        );
    }

    /// <summary>The point with the highest significance; null if none has one.</summary>
    private static BestPoint? HighestPointFor(Goal goal, Scan scan, IReadOnlyList<ScanRow> rows)
    {
        const int Digits = 4;
        var value = scan.Columns.IndexOf(goal.Name);
        var error = scan.Columns.IndexOf($"{goal.Name}_error");
        if (rows.Where(row => row.Results[value] is not null).MaxBy(row => row.Results[value]) is not { } best)
            return null;
        var noise = error < 0 ? null : best.Results[error];
        return new(Where(best, scan), Rounding.Estimate(best.Results[value], noise, Digits));
    }

    private static string Where(ScanRow row, Scan scan) =>
        Numbers.Show(scan.Axes.Select(axis => axis.Written), row.Point);

    private static void AddCells(ScanRow row, StringBuilder line)
    {
        foreach (var value in row.Point)
            Csv.AddNumber(value, line);
        foreach (var result in row.Results)
            Csv.AddNumber(result, line);
        Csv.AddText(row.Reason, line);
        Csv.AddText(string.Join(' ', row.Warnings), line);
    }

    /// <summary>The point with the narrowest interval; null if none is closed.</summary>
    private static BestPoint? BestPointFor(string parameter, Scan scan, IReadOnlyList<ScanRow> rows)
    {
        var lower = scan.Columns.IndexOf($"{parameter}_lower");
        var upper = scan.Columns.IndexOf($"{parameter}_upper");
        double? HalfWidth(ScanRow row) => (row.Results[upper] - row.Results[lower]) / 2;

        var closed = rows.Where(row => HalfWidth(row) is not null);
        if (closed.MinBy(HalfWidth) is not { } best)
            return null;
        return new(Where(best, scan), Rounding.Error(HalfWidth(best)));
    }

    private sealed record BestPoint(string Where, Cell Result);
}
