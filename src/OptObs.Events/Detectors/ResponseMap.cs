using System.Runtime.CompilerServices;
using OptObs.Events.Lanes;

namespace OptObs.Events.Detectors;

/// <summary>An efficiency or a relative resolution, by angle and energy. It is zero outside its rows.</summary>
/// <param name="Rows">Each begins at the |η| where the one before ends.</param>
/// <param name="Most">What no value exceeds: 1 for an efficiency.</param>
internal sealed record ResponseMap(ResponseRow[] Rows, double Most)
{
    public double LeastEta { get; } = Rows[0].LeastEta;

    public double MostEta { get; } = Rows[^1].MostEta;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Covers(double eta) => eta >= LeastEta && eta < MostEta;

    public double At(in Incidence incidence) => Covers(incidence.Eta) ? Limited(RowAt(incidence.Eta).At(incidence)) : 0;

    public Row Covers(Row eta) => (eta >= LeastEta) & (eta < MostEta);

    /// <summary>For many particles. Every row is tried.</summary>
    public Row At(IncidenceRows incidence)
    {
        var value = Rows[0].At(incidence);
        foreach (var row in Rows.Skip(1))
            value = Row.If(incidence.Eta >= row.LeastEta, row.At(incidence), value);
        return Row.If(Covers(incidence.Eta), Limited(value), 0);
    }

    private Row Limited(Row value) => value.IsCondition ? value : Row.If(value > 0, Row.Min(value, Most), 0);

    /// <summary>A formula has been checked only at some points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Limited(double value) => value > 0 ? double.MinNative(value, Most) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ResponseRow RowAt(double eta)
    {
        var row = 0;
        while (eta >= Rows[row].MostEta)
            row++;
        return Rows[row];
    }
}
