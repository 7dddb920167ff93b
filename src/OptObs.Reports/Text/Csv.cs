using System.Globalization;
using System.Text;

namespace OptObs.Reports.Text;

/// <summary>
/// Lines of CSV (RFC 4180). Numbers keep all their digits, and one that does not exist is an empty cell.
/// </summary>
internal static class Csv
{
    /// <summary>Each cell is text, a number or null.</summary>
    public static string Line(IEnumerable<object?> cells)
    {
        var line = new StringBuilder();
        foreach (var cell in cells)
            Add(cell, line);
        return End(line);
    }

    /// <summary>Adds a cell to a line, and the comma after it.</summary>
    public static void AddNumber(double? cell, StringBuilder line)
    {
        // Adding zero turns −0 into 0.
        if (cell is { } number && double.IsFinite(number))
            line.Append(CultureInfo.InvariantCulture, $"{number + 0.0:R}");
        line.Append(',');
    }

    public static void AddText(string? cell, StringBuilder line) =>
        line.Append(cell is null ? "" : TextField(cell)).Append(',');

    /// <summary>The text of a line that has all its cells. The builder is left empty, for the next.</summary>
    public static string End(StringBuilder line)
    {
        var withoutLastComma = Math.Max(0, line.Length - 1);
        line.Length = withoutLastComma;
        var text = line.Append('\n').ToString();
        line.Clear();
        return text;
    }

    private static void Add(object? cell, StringBuilder line)
    {
        if (cell is int whole)
            line.Append(CultureInfo.InvariantCulture, $"{whole},");
        else if (cell is double number)
            AddNumber(number, line);
        else
            AddText(cell as string, line);
    }

    private static string TextField(string text)
    {
        var field = UserText.Printable(text);

        // A spreadsheet would run a cell that begins like a formula; a leading apostrophe keeps it text.
        if (field.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
            field = "'" + field;

        var needsQuotes = field.AsSpan().ContainsAny(",;\"");
        return needsQuotes ? '"' + field.Replace("\"", "\"\"", StringComparison.Ordinal) + '"' : field;
    }
}
