using OptObs.DarkMatter;
using OptObs.DarkMatter.Particles;
using OptObs.DarkMatter.Relic;

namespace OptObs.Tests;

/// <summary>Annihilation to a W or Z off its shell. Masses are in GeV.</summary>
public class OffShellTests
{
    private static readonly DarkSector Doublet = DarkModels.InertDoublet();

    [Fact]
    public void The_inert_doublet_below_the_W_has_the_abundances_of_micromegas()
    {
        var light = Repository.Reference("darkmatter/inert_doublet.csv").FindAll(row => row["m_h0"] < 100);

        Assert.NotEmpty(light);
        Assert.All(light, row =>
        {
            var point = At(row["m_h0"], row["m_a0"], row["lambda_l"]);

            Near(row["omega_h2"], point.Relic.TwoBody.Omega, 0.02);
            Near(row["omega_h2_offshell"], point.Relic.Omega, 0.06);
            Near(row["sigma_si_proton_cm2"], point.Scattering.Proton, 1e-3);
            Near(1, point.Shares.Sum(share => share.Share), 1e-12);
        });
    }

    [Fact]
    public void The_abundance_falls_steadily_through_the_threshold_and_joins_that_of_two_bodies()
    {
        double[] masses = [68, 72, 76, 79, 80, 81, 85];
        var abundances = Array.ConvertAll(masses, mass => At(mass, mass + 300, coupling: 0).Relic.Omega);
        var above = At(105, 405, coupling: 0).Relic;
        var farAbove = At(150, 450, coupling: 0).Relic;

        Assert.Equal(abundances.OrderDescending(), abundances);
        Near(above.TwoBody.Omega, above.Omega, 0.03);
        Assert.Same(farAbove, farAbove.TwoBody);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(150)]
    [InlineData(172)]
    [InlineData(190)]
    public void The_points_of_two_line_shapes_agree_with_a_plain_sum(double energy)
    {
        const int Steps = 1000;
        var w = new LineShape(80.4, 2.1);
        var z = new LineShape(91.2, 2.5);
        double PhaseSpace(double first, double second) => Math.Sqrt(Math.Max(0, 1 - (first + second) / energy));
        static double Density(LineShape shape, double q) =>
            2
            * Math.Pow(q, 3)
            * shape.Width
            / (Math.PI * shape.Mass)
            / (Math.Pow(q * q - shape.Mass * shape.Mass, 2) + Math.Pow(shape.Mass * shape.Width, 2));

        var step = energy / Steps;
        var masses = Enumerable.Range(0, Steps).Select(k => (k + 0.5) * step).ToList();
        var ofZ = masses.ConvertAll(q => Density(z, q) * step);
        var plain = masses.Sum(q => Density(w, q) * step * masses.Zip(ofZ, (r, rho) => rho * PhaseSpace(q, r)).Sum());

        List<MassPair> pairs = [];
        LineShape.WritePairs(w, z, energy, OffShellChannel.FineDensity, pairs);

        Near(plain, pairs.Sum(pair => pair.Weight * PhaseSpace(pair.First, pair.Second)), 0.01);
    }

    private static DarkMatterPoint At(double mass, double partners, double coupling) =>
        DarkModels.At(Doublet, ("mS", mass), ("mA", partners), ("mC", partners), ("lamL", coupling));
}
