using MathNet.Numerics.Statistics;
using OptObs.Estimators;
using OptObs.Parallelism;
using OptObs.Studies.Channels;
using OptObs.Studies.Computations;

namespace OptObs.Tests;

/// <summary>Runs that share points each get what they would get alone, and their sums have honest errors.</summary>
public class SharedRunsTests
{
    // Any precision this coarse is reached with the fewest points.
    private const double Coarse = 0.2;

    private const string HeavyPair = """
        [model]; name = 'heavy-fermion'
        [signal]; reaction = 'e+ e- > psi+ psi-'
        [objects]; minus = { particles = ['psi-', 'mu-', 'd', 'u'], resolution = 0.2 }
        [[cuts]]; require = 'pt(minus[1]) > 100'
        """;

    private const string Couplings = "[parameters]; a = 1; b = 0.5; [values]; mass = 150";

    private static readonly string[] UnlikeRuns =
    [
        "[[runs]]; energy = 500; luminosity = 100; polarization = [-0.8, 0.3]",
        "[[runs]]; energy = 500; luminosity = 30; polarization = [1, -0.5]; efficiency = 0.4",
    ];

    [Theory]
    [InlineData("collider = 'ILC250'", "0 1 2 3")]
    [InlineData("energy = 250|energy = 500|energy = 250; efficiency = 0.5", "1|0 2")]
    [InlineData("energy = 250|energy = 250; efficiency = 'mu / 2'", "0|1")]
    public void Runs_share_points_if_nothing_but_weights_tells_them_apart(string runs, string expected)
    {
        var listed = string.Concat(runs.Split('|').Select(run => $"[[runs]]; luminosity = 1; {run}; "));
        var text = runs.StartsWith("collider", StringComparison.Ordinal) ? $"{runs}; " : listed;
        var study = Parsed($"{text}[parameters]; mu = 1; [signal]; reaction = 'e+ e- > mu+ mu-'; scale = 'mu'");

        var families = RunFamily.ForSums(study.Definition);

        Assert.Equal(expected, string.Join('|', families.Select(family => string.Join(' ', family.Positions))));
    }

    [Theory]
    [InlineData(Couplings)]
    [InlineData($"{Couplings}; [systematics]; polarization = 0.01", "[0.9, -0.5]")]
    [InlineData($"{Couplings}; [[backgrounds]]; reaction = 'e+ e- > j j'")]
    [InlineData("[parameters]; mass = 150; [values]; a = 1; b = 0.5")]
    [InlineData("[parameters]; MZ = 91; [values]; a = 1; b = 0.5; mass = 150")]
    [InlineData("[parameters]; mass = 150; [values]; a = 1; b = 0.5; [analysis]; observables = ['eta(minus[1])']")]
    public void Each_run_has_the_rates_and_the_information_that_it_has_alone(string physics, string beams = "[1, -0.5]")
    {
        var second = $"[[runs]]; energy = 500; luminosity = 30; polarization = {beams}; efficiency = 0.4";
        var together = Forecast($"{physics}; {HeavyPair}; {UnlikeRuns[0]}; {second}");

        // The second is the one whose polarisation and efficiency the common points do not have.
        var shared = together.Runs[1];
        var alone = Forecast($"{physics}; {HeavyPair}; {second}").Runs[0];
        foreach (var (expected, found) in alone.Rates.Zip(shared.Rates))
            AssertAgree(expected.Selected, found.Selected);
        Near(alone.Sample.Events, shared.Sample.Events, 0.03);
        AssertAgree(InformationOf(alone), InformationOf(shared));
        Assert.InRange(InformationOf(shared).Error, 0, 3 * InformationOf(alone).Error);
    }

    [Fact]
    public void A_run_that_switches_off_the_t_channel_is_served_as_well_as_the_others()
    {
        const string Reaction = "[signal]; reaction = 'e+ e- > w+ w-'";
        const string Left = "[[runs]]; energy = 1000; polarization = [-1, 0]";
        const string Right = "[[runs]]; energy = 1000; polarization = [1, 0]";

        var together = Rates($"{Reaction}; {Left}; {Right}").Runs.ConvertAll(run => run.Rates[0].Selected);

        Assert.InRange(together[1].Value / together[0].Value, 1e-4, 1e-2);
        Assert.All(together, rate => Assert.InRange(rate.Error / rate.Value, 0, 1e-3));
        AssertAgree(Rates($"{Reaction}; {Left}").Runs[0].Rates[0].Selected, together[0]);
        AssertAgree(Rates($"{Reaction}; {Right}").Runs[0].Rates[0].Selected, together[1]);
    }

    [Theory]
    [InlineData(Couplings)]
    [InlineData($"{Couplings}; [systematics]; polarization = 0.01")]
    public void A_run_in_which_the_reaction_is_forbidden_has_no_events(string physics)
    {
        const string Forbidden = "[[runs]]; energy = 500; luminosity = 100; polarization = [1, 1]";

        var result = Forecast($"{physics}; {HeavyPair}; {Forbidden}; {UnlikeRuns[0]}");

        Assert.Equal(0, result.Runs[0].SignalEvents);
        Assert.Equal(0, InformationOf(result.Runs[0]).Value);
        Near(result.Runs[1].SignalEvents, result.Runs[1].Sample.Events, 0.03);
    }

    [Fact]
    public void A_run_without_events_to_learn_from_is_refused_by_name()
    {
        const string Forbidden = "[[runs]]; energy = 500; luminosity = 100; polarization = [1, 1]";
        const string Muons = "[[backgrounds]]; reaction = 'e+ e- > mu+ mu-'";
        const string Observed = "[analysis]; observables = ['eta(minus[1])']";

        var refusal = Assert.Throws<InputException>(() =>
            Forecast($"{Couplings}; {HeavyPair}; {Muons}; {Forbidden}; {UnlikeRuns[0]}; {Observed}")
        );

        Assert.StartsWith("in 'run 1', the selected events have a total", refusal.Cause, StringComparison.Ordinal);
    }

    // The runs are so alike that errors added in quadrature would be too small by a factor of √6 = 2.4.
    [Fact]
    public void Over_many_seeds_the_errors_of_sums_over_runs_match_their_spread()
    {
        const int Seeds = 16;
        const int Runs = 6;
        var runs = Enumerable
            .Range(0, Runs)
            .Select(run => $"[[runs]]; energy = 500; luminosity = 1; polarization = [-{run}e-1, 0]");
        const string Others = "[[backgrounds]]; reaction = 'e+ e- > mu+ mu-'; [[hypotheses]]; values = { a = 2 }";
        var text = $"[parameters]; a = 1; [values]; b = 0.5; mass = 150; {HeavyPair}; {Others}; ";
        var study = Parsed(text + string.Join("; ", runs));
        Measured[] SumsWith(int seed)
        {
            var result = StudyResult.Of(study, new Workers(1), seed, Coarse, mirrors: false);
            var errors = result.Forecast.MonteCarloErrors;
            var rates = RateResult.Of(study, Coarse, new Workers(1), seed);
            return
            [
                new(result.Forecast.Information[0, 0].Value, errors.Information[0, 0].Value),
                new(result.Forecast.Intervals["a"].Upper.Value, errors.Intervals["a"].Upper.Value),
                new(result.Hypotheses[0].Separation.Value, result.Hypotheses[0].SeparationError.Value),
                result.Search.Counting.Discovery,
                RunRates.SignalEventsIn(rates.Runs),
                rates.Significance.Discovery,
            ];
        }

        var bySeed = Enumerable.Range(1, Seeds).Select(SumsWith).ToList();

        // A standard deviation from n values has the relative error 1 / √(2n).
        for (var sum = 0; sum < bySeed[0].Length; sum++)
        {
            var spread = bySeed.Select(sums => sums[sum].Value).StandardDeviation();
            var quoted = bySeed.Select(sums => sums[sum].Error).RootMeanSquare();
            Near(1, spread / quoted, 4 / Math.Sqrt(2 * Seeds));
        }
    }

    [Fact]
    public void The_number_of_threads_changes_no_digit()
    {
        var study = Parsed($"{Couplings}; {HeavyPair}; {string.Join("; ", UnlikeRuns)}");
        double?[] NumbersWith(int threads)
        {
            var result = StudyResult.Of(study, new Workers(threads), randomSeed: 1, precision: 2e-3, mirrors: false);
            return [result.Runs[1].SignalEvents, result.Forecast.MonteCarloErrors.Intervals["b"].Upper];
        }

        Assert.Equal(NumbersWith(threads: 1), NumbersWith(threads: 3));
    }

    [Fact]
    public void A_refusal_names_the_run_that_is_at_fault()
    {
        const string Scaled = "[signal]; reaction = 'e+ e- > mu+ mu-'; scale = 'mu (0.9 - pol_electron)'";

        var refusal = Assert.Throws<InputException>(() =>
            Forecast($"[parameters]; mu = 1; {Scaled}; {string.Join("; ", UnlikeRuns)}")
        );

        Assert.StartsWith("in 'run 2', the scale", refusal.Cause, StringComparison.Ordinal);
    }

    private static Study Parsed(string text) => Study.Parse(text.Replace("; ", "\n", StringComparison.Ordinal));

    private static StudyResult Forecast(string text) =>
        StudyResult.Of(Parsed(text), new Workers(1), randomSeed: 1, Coarse, mirrors: false);

    private static RateResult Rates(string text) => RateResult.Of(Parsed(text), Coarse, new Workers(1), randomSeed: 1);

    private static Measured InformationOf(RunResult run) =>
        new(run.Sample.Information.Value[0, 0], run.Sample.Information.Error(factor => factor[0, 0]).Value);

    private static void AssertAgree(Measured expected, Measured found) =>
        Near(expected.Value, found.Value, 0, 4 * double.Hypot(expected.Error, found.Error));
}
