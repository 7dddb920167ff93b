using MathNet.Numerics.Interpolation;

namespace OptObs.DarkMatter.Relic;

/// <summary>The range of x = m/T over which annihilation is followed, and points for a table there.</summary>
internal sealed class TemperatureGrid(double firstX, double mass)
{
    /// <summary>In GeV. Annihilation is followed down to here, if that is between the two values of x below.</summary>
    private const double LastTemperature = 1e-3;

    private const double LeastLastX = 1e4;
    private const double MostLastX = 3e5;

    // The spacing in ln x. The Boltzmann factors of heavier pairs make ⟨σv⟩ change quickly only early on.
    private const double EarlySpacing = 0.14;
    private const double LateSpacing = 0.45;
    private const double LateFromX = 120;

    // What is added to ⟨σv⟩ so that it has a logarithm everywhere: in 1/GeV², and as a fraction of its greatest value.
    private const double AbsoluteFloor = 1e-200;
    private const double RelativeFloor = 1e-30;

    public double FirstX => firstX;

    public double FirstLogX => Math.Log(firstX);

    public double LastLogX { get; } = Math.Log(Math.Clamp(mass / LastTemperature, LeastLastX, MostLastX));

    /// <summary>The points of ln x. The last is the first that reaches <see cref="LastLogX"/>.</summary>
    public double[] Points => field ??= LayOutPoints();

    /// <summary>⟨σv⟩ as a function of ln x, from a spline through its logarithm at the points.</summary>
    public Func<double, double> Interpolate(ThermalAverage average)
    {
        var values = Array.ConvertAll(Points, logX => average.At(Math.Exp(logX)));
        var floor = Math.Max(AbsoluteFloor, RelativeFloor * values.Max());
        var logValues = Array.ConvertAll(values, value => Math.Log(Math.Max(0, value) + floor));
        var spline = CubicSpline.InterpolateNaturalSorted(Points, logValues);
        return logX => Math.Exp(spline.Interpolate(logX));
    }

    private double[] LayOutPoints()
    {
        const int UsualCount = 48;
        var points = new List<double>(UsualCount) { FirstLogX };
        while (points[^1] < LastLogX)
        {
            var isEarly = points[^1] < Math.Log(LateFromX);
            points.Add(points[^1] + (isEarly ? EarlySpacing : LateSpacing));
        }

        return [.. points];
    }
}
