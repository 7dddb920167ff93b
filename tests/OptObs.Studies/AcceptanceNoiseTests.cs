using OptObs.Parallelism;
using OptObs.Studies.Computations;

namespace OptObs.Tests;

/// <summary>The error of a separation includes that of the acceptance at the hypothesis.</summary>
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
}
