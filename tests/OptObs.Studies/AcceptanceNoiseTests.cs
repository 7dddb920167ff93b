using OptObs.Parallelism;

namespace OptObs.Tests;

/// <summary>What the ideal level takes from a simulated acceptance is right within its quoted error.</summary>
public class AcceptanceNoiseTests
{
    // The events go as 1 + c². The cut takes them from |c| < 0.5 to |c| < 0.9, and only their number counts.
    [Theory]
    [InlineData("chi2")]
    [InlineData("likelihood")]
    public void A_moved_cut_gives_the_closed_form_within_the_quoted_error(string statistic)
    {
        const double Luminosity = 10;
        var study = Study.Parse(
            $$"""
            [parameters]
            edge = 0.5
            [signal]
            reaction = 'e+ e- > mu+ mu- / z'
            [[runs]]
            energy = 500
            luminosity = {{Luminosity}}
            [objects]
            minus = { particles = ['mu-'] }
            [[cuts]]
            require = 'abs(cos_theta(minus[1])) < edge'
            [[hypotheses]]
            values = { edge = 0.9 }
            [analysis]
            statistic = '{{statistic}}'
            """
        );
        static double ShareWithin(double edge) => 0.75 * (edge + edge * edge * edge / 3);

        for (var seed = 1; seed <= 3; seed++)
        {
            var result = StudyResult.Of(study, new Workers(1), seed, precision: 0.2, mirrors: false);

            var events = Luminosity * result.Runs[0].Rates[0].Total.Value * ShareWithin(0.5);
            var gain = ShareWithin(0.9) / ShareWithin(0.5) - 1;
            var perEvent = statistic == "chi2" ? gain * gain : 2 * (gain - Math.Log(1 + gain));
            var hypothesis = result.Hypotheses[0];
            Near(Math.Sqrt(events * perEvent), hypothesis.Separation.Value, 0, 4 * hypothesis.SeparationError.Value);
        }
    }

    // The value is from quadrature of the closed form, with the cut's acceptance for a mass step of 1 MeV.
    [Fact]
    public void The_information_on_a_mass_behind_a_cut_has_no_bias_from_its_step()
    {
        const string More = "[model]; name = 'heavy-fermion'; [parameters]; mass = 200; [values]; a = 1; b = 0.3; ";
        const string Cut = "[objects]; m = { particles = ['psi-'] }; [[cuts]]; require = 'pt(m[1]) > 80'";
        const string Runs =
            "energy = 500; luminosity = 1000; polarization = [-0.8, 0.3]; "
            + "[[runs]]; energy = 500; luminosity = 500; polarization = [0.8, -0.3]";
        var study = Study.Parse(Reactions.Toml("e+ e- > psi+ psi-", Runs, More + Cut));

        var forecast = StudyResult.Of(study, new Workers(2), randomSeed: 1, precision: null, mirrors: false).Forecast;

        Near(49.18, forecast.Information[0, 0].Value, 0, 4 * forecast.MonteCarloErrors.Information[0, 0].Value);
    }
}
