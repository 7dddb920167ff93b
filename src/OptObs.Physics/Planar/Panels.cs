using MathNet.Numerics.Integration;
using OptObs.Formulas.Kernels;
using OptObs.LinearAlgebra;

namespace OptObs.Physics.Planar;

/// <summary>A Gauss-Legendre rule on [−1, 1].</summary>
internal readonly record struct GaussRule(double[] Nodes, double[] Weights);

/// <summary>The points of an integral over a mass, in GeV, and their weights.</summary>
internal readonly record struct MassGrid(List<double> Nodes, List<double> Weights)
{
    public void Clear()
    {
        Nodes.Clear();
        Weights.Clear();
    }
}

/// <summary>Gauss-Legendre points for an integral over a mass, in panels that keep away from every pole.</summary>
/// <remarks>
/// A Gauss rule converges fast if the nearest singularity is about as far away as the panel is long. So panels shrink
/// geometrically toward a pole, down to a part of its width, and grow again behind it.
/// </remarks>
internal static class Panels
{
    public const int MostPoints = 48;

    private const int PointsInPanel = 5;

    // A grid has room for so many points before it must grow.
    private const int UsualPoints = 6 * PointsInPanel;

    // A panel's greatest length: in units of the distance to a pole ahead, to one behind, and of the pole's width.
    private const double TowardPole = 0.75;
    private const double BehindPole = 3;
    private const double OnPole = 0.6;

    // As a fraction of the range. It lets the panels pass a pole without a width.
    private const double ShortestPanel = 1e-11;

    // A rest of less than this fraction of a panel is joined to it.
    private const double Sliver = 0.1;

    private static readonly Lazy<GaussRule>[] Rules =
    [
        .. Enumerable.Range(0, MostPoints + 1).Select(order => new Lazy<GaussRule>(() => MakeRule(order))),
    ];

    public static GaussRule Gauss(int order) => Rules[order].Value;

    /// <summary>The points for an integral over a mass.</summary>
    /// <param name="from">A threshold, where the integrand may go as a square root.</param>
    /// <param name="to">The upper end.</param>
    /// <param name="closes">Whether the integrand may go as a square root at the upper end too.</param>
    /// <param name="poles">Where it is singular.</param>
    /// <param name="longest">The greatest length of a panel that begins so far above the threshold.</param>
    public static MassGrid Over(double from, double to, bool closes, List<Pole> poles, Func<double, double> longest)
    {
        var grid = new MassGrid(new(UsualPoints), new(UsualPoints));
        var range = new MassRange(from, to - from, closes);
        var start = 0.0;
        while (start < range.Length)
            start = AddNextPanel(grid, range, start, poles, longest(start));
        return grid;
    }

    /// <summary>The same in place of a grid's points, with a square root at each end and one greatest length.</summary>
    public static void Refill(MassGrid grid, double from, double to, List<Pole> poles, double longest)
    {
        grid.Clear();
        var range = new MassRange(from, to - from, Closes: true);
        var start = 0.0;
        while (start < range.Length)
            start = AddNextPanel(grid, range, start, poles, longest);
    }

    /// <summary>Writes the integral of a <see cref="PlanarAmplitude"/>'s kernel over the cosine.</summary>
    /// <param name="kernel">A function of the mass and the cosine.</param>
    /// <param name="masses">In GeV.</param>
    /// <param name="orders">The number of cosines for each mass.</param>
    /// <param name="integrals">Takes one for each mass.</param>
    /// <param name="parameters">Those of the kernel, if it has any.</param>
    public static void OverAngle(
        Kernel kernel,
        List<double> masses,
        List<int> orders,
        Span<double> integrals,
        ReadOnlySpan<double> parameters = default
    )
    {
        var count = 0;
        foreach (var order in orders)
            count += order;

        using var scratch = new Scratch(3 * count);
        var variables = scratch.Span[..(2 * count)];
        var massRow = variables[..count];
        var cosineRow = variables[count..];
        var values = scratch.Span[(2 * count)..];

        var first = 0;
        for (var k = 0; k < orders.Count; k++)
        {
            massRow.Slice(first, orders[k]).Fill(masses[k]);
            Gauss(orders[k]).Nodes.CopyTo(cosineRow[first..]);
            first += orders[k];
        }

        kernel.Evaluate(parameters, variables, count, values);

        first = 0;
        for (var k = 0; k < orders.Count; k++)
        {
            integrals[k] = Vectors.Dot(Gauss(orders[k]).Weights, values[first..]);
            first += orders[k];
        }
    }

    // Returns where it ends, as a distance above the threshold.
    private static double AddNextPanel(MassGrid grid, MassRange range, double start, List<Pole> poles, double longest)
    {
        var length = longest;
        foreach (var pole in poles)
            length = Math.Min(length, LongestNear(pole, ahead: pole.Mass - range.Threshold - start));

        var end = start + Math.Max(length, ShortestPanel * range.Length);
        if (end + Sliver * length > range.Length)
            end = range.Length;
        range.AddPanel(grid, start, end);
        return end;
    }

    private static GaussRule MakeRule(int order)
    {
        var rule = new GaussLegendreRule(-1, 1, order);
        return new(rule.Abscissas, rule.Weights);
    }

    private static double LongestNear(Pole pole, double ahead)
    {
        var byDistance = ahead > 0 ? TowardPole * ahead : BehindPole * -ahead;
        return Math.Max(byDistance, OnPole * pole.Width);
    }

    /// <summary>
    /// A range with the substitution that removes its square roots: m = threshold + length sin²u if it closes, and
    /// m = threshold + length u² if not.
    /// </summary>
    private readonly record struct MassRange(double Threshold, double Length, bool Closes)
    {
        /// <summary>The panel's ends are distances above the threshold.</summary>
        public void AddPanel(MassGrid grid, double start, double end)
        {
            var rule = Gauss(PointsInPanel);
            var low = Substituted(start);
            var high = Substituted(end);
            for (var k = 0; k < PointsInPanel; k++)
            {
                var u = (low + high + (high - low) * rule.Nodes[k]) / 2;
                var (root, slope) = Closes ? Math.SinCos(u) : (u, 1);
                grid.Nodes.Add(Threshold + Length * root * root);
                grid.Weights.Add(rule.Weights[k] * (high - low) * Length * root * slope);
            }
        }

        private double Substituted(double aboveThreshold)
        {
            var fraction = aboveThreshold / Length;
            return Closes ? Math.Asin(Math.Sqrt(Math.Min(1, fraction))) : Math.Sqrt(fraction);
        }
    }
}
