using System.Runtime.CompilerServices;
using OptObs.Events.Lanes;
using OptObs.LinearAlgebra;

namespace OptObs.Events.Detectors;

/// <summary>What the numbers along a <see cref="ResponseRow"/> are.</summary>
internal enum RowAxis
{
    /// <summary>The edges of bins in energy. A bin has its lower edge.</summary>
    Energy,

    /// <summary>The same in pt.</summary>
    Pt,

    /// <summary>Energies with straight lines between. The first value holds below, and the last line goes on.</summary>
    AtEnergy,
}

/// <summary>An efficiency or a resolution in one range of |η|.</summary>
/// <param name="LeastEta">Where the range begins.</param>
/// <param name="MostEta">Where it ends, which may be infinite.</param>
/// <param name="Axis">What the marks are.</param>
/// <param name="Marks">In GeV, rising.</param>
/// <param name="Values">One for each bin, or for each energy.</param>
internal sealed record ResponseRow(
    double LeastEta,
    double MostEta,
    RowAxis Axis,
    double[] Marks,
    ResponseFormula[] Values
)
{
    /// <summary>Zero outside the bins.</summary>
    public double At(in Incidence incidence)
    {
        if (Axis != RowAxis.AtEnergy)
            return FormulaAt(incidence)?.At(incidence) ?? 0;
        var x = incidence.Energy;
        var above = MarksUpTo(x);
        if (above == 0)
            return Values[0].At(incidence);

        var upper = Math.Min(above, Marks.Length - 1);
        var share = (x - Marks[upper - 1]) / (Marks[upper] - Marks[upper - 1]);
        return Interpolation.Between(Values[upper - 1].At(incidence), Values[upper].At(incidence), share);
    }

    /// <summary>For many particles. Every bin is tried.</summary>
    public Row At(IncidenceRows incidence)
    {
        var values = Array.ConvertAll(Values, formula => formula.At(incidence));
        if (Axis == RowAxis.AtEnergy)
            return OnLines(incidence.Energy, values);

        var x = Axis == RowAxis.Pt ? incidence.Pt : incidence.Energy;
        Row value = 0;
        for (var bin = 0; bin < values.Length; bin++)
            value = Row.If(x >= Marks[bin], values[bin], value);
        return double.IsFinite(Marks[^1]) ? Row.If(x >= Marks[^1], 0, value) : value;
    }

    private Row OnLines(Row energy, Row[] values)
    {
        var value = values[0];
        for (var lower = 0; lower < Marks.Length - 1; lower++)
        {
            var slope = (values[lower + 1] - values[lower]) / (Marks[lower + 1] - Marks[lower]);
            value = Row.If(energy >= Marks[lower], values[lower] + slope * (energy - Marks[lower]), value);
        }

        return value;
    }

    /// <summary>That of a bin; null outside the bins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ResponseFormula? FormulaAt(in Incidence incidence)
    {
        var above = MarksUpTo(Axis == RowAxis.Pt ? incidence.Pt : incidence.Energy);
        return above == 0 || above == Marks.Length ? null : Values[above - 1];
    }

    /// <summary>All are compared, since a loop that ends at another place each time is slower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MarksUpTo(double x)
    {
        var count = 0;
        foreach (var mark in Marks)
            count += x >= mark ? 1 : 0;
        return count;
    }
}
