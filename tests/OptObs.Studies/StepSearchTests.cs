using OptObs.Studies.Sources;

namespace OptObs.Tests;

public class StepSearchTests
{
    [Fact]
    public void The_step_does_not_depend_on_how_the_points_are_drawn()
    {
        const int Points = 4000;
        const double Shift = 0.04;

        // Both stand for a flat density from 0 to 1. The second has x = u², and weights that make up for it.
        double GrowthWith(double power)
        {
            var uniforms = Enumerable.Range(0, Points).Select(k => (k + 0.5) / Points).ToList();
            List<PilotPoint> At(double shift) =>
                uniforms.ConvertAll(u => new PilotPoint(Math.Pow(u, power - 1), [Math.Pow(u, power) + shift]));
            return new StepSearch(At(0), seesObservables: true).GrowthTo(At(Shift));
        }

        Near(GrowthWith(power: 1), GrowthWith(power: 2), relative: 2 / (Shift * Points));
    }
}
