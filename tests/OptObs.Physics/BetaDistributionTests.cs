using OptObs.Physics.Lanes;
using OptObs.Physics.Simulation;

namespace OptObs.Tests;

public class BetaDistributionTests
{
    // The corners of what CIRCE1's powers may be, and a machine's.
    [Theory]
    [InlineData(0.37, 8.928)]
    [InlineData(1e-9, 0.1)]
    [InlineData(1e-3, 1e6)]
    [InlineData(1e6, 0.1)]
    [InlineData(1e6, 1e6)]
    public void The_table_with_its_weights_has_unit_area_and_the_right_mean(double alpha, double beta)
    {
        const int Points = 100_000;
        var distribution = new BetaDistribution(alpha, beta);
        double area = 0;
        double meanOfRest = 0;
        double squares = 0;

        for (var k = 0; k < Points; k++)
        {
            var logit = distribution.Table.At<OneReal>((k + 0.5) / Points, out var jacobian);
            var rest = BetaDistribution.RestAt(logit);
            var weight = Math.Exp(distribution.LogDensity(logit, rest).Value) * jacobian.Value;
            area += weight / Points;
            meanOfRest += weight * rest.Value / Points;
            squares += (weight - 1) * (weight - 1) / Points;
        }

        // Evenly spread points are right to about one of them.
        Near(1, area, relative: 0, absolute: 4.0 / Points);
        Near(beta / (alpha + beta), meanOfRest, relative: 0, absolute: 4.0 / Points);
        Assert.InRange(Math.Sqrt(squares), 0, 0.02);
    }
}
