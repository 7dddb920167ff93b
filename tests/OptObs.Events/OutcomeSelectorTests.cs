using OptObs.Events.Batches;
using OptObs.Events.Selections;
using OptObs.Parallelism;
using static OptObs.Tests.Selectors;

namespace OptObs.Tests;

/// <summary>Detectors, tags and their outcomes give over vectors what they give for one event at a time.</summary>
public class OutcomeSelectorTests
{
    /// <summary>More than two full runs of a program, and no multiple of any vector's length.</summary>
    private const int Events = 301;

    /// <summary>Leptons, partons, photons, hadrons, a neutrino, a Higgs boson, and 0 for a place left empty.</summary>
    private static readonly int[] Codes =
    [
        11,
        -11,
        13,
        -13,
        13,
        22,
        22,
        12,
        1,
        -2,
        3,
        4,
        5,
        -5,
        21,
        15,
        211,
        111,
        130,
        25,
        0,
    ];

    private static readonly string[] Detectors = ["ILCgen", "ILCgen", "CLICdet", "IDEA", "CEPC", "MuonCollider", null];

    private readonly RandomStream stream = new(seed: 0, stream: 0);

    [Fact]
    public void Random_selections_have_the_same_chances_over_vectors_and_plainly()
    {
        const int Selections = 105;
        var compared = 0;
        var uncertain = 0;
        for (var seed = 0; seed < Selections; seed++)
        {
            var selection = Exact(RandomSelection(new(seed), Detectors[seed % Detectors.Length]));
            var plain = RandomBatch(selection, seed, particles: 3);
            var quick = RandomBatch(selection, seed, particles: 3);
            if (WholeSelectorFor(selection, quick) is not { } selector)
                continue;

            Select(new PlainSelector(selection, stream), plain, stream);
            Select(selector, quick, stream);

            Assert.Equal(plain.Passed, quick.Passed);
            AssertAgree(plain.Chances, quick.Chances);
            AssertAgree(plain.Weights, quick.Weights);
            compared++;
            uncertain += plain.Weights.Count(weight => weight < 1);
        }

        Assert.InRange(compared, Selections / 2, Selections);
        Assert.InRange(uncertain, Selections * Events / 10, Selections * Events);
    }

    [Theory]
    [InlineData("ILCgen")]
    [InlineData("CLICdet")]
    [InlineData("IDEA")]
    [InlineData("CEPC")]
    [InlineData("MuonCollider")]
    public void Before_a_plain_sum_of_outcomes_a_detector_measures_the_same_over_vectors(string detector)
    {
        const string Objects =
            "leptons = { particles = ['e', 'mu'], resolution = 0.01 }; photons = { particles = ['a'] };"
            + "jets = { algorithm = 'durham', count = 3 }; tagged = { from = 'jets', tag = 'b' }";
        string[] cuts = ["count(jets) > 0", "count(tagged) + count(leptons) > 0", "met > 5"];
        string[] seen = ["energy(visible)", "pz(sum(leptons))", "px(sum(photons))", "energy(tagged[1])", "pt(jets[1])"];
        var selection = DetectorStudies.SelectionOf(detector, Objects, cuts, seen);
        var plain = RandomBatch(selection, seed: detector.Length, particles: 7);
        var quick = RandomBatch(selection, seed: detector.Length, particles: 7);
        var stage = selection.Detection.Detector.StageAt(250);

        Select(new PlainSelector(selection, stream), plain, stream);
        Select(new DetectorSelector(selection, quick.Outgoing, stage, stream), quick, stream);

        Assert.Equal(plain.Passed, quick.Passed);
        AssertAgree(plain.Observables, quick.Observables);
        AssertAgree(plain.Weights, quick.Weights);
        AssertAgree(plain.Chances, quick.Chances);
        Assert.InRange(plain.Weights.Count(weight => weight < 1), Events / 4, Events);
    }

    // The weight of the events in which a condition is observed estimates the chance that it has as a further cut.
    [Theory]
    [InlineData("count(leptons) > 0", "count(tagged) == 1")]
    [InlineData("count(tagged) > 0", "count(loose) == 2")]
    [InlineData("count(jets) > 0", "count(leptons) == 1")]
    [InlineData("count(leptons) < 2", "energy(visible) > 60 and count(leptons) == 0")]
    [InlineData("count(loose) > 0", "charge(loose[1]) > 0")]
    public void Observables_come_from_each_outcome_with_its_chance(string cut, string condition)
    {
        const int Many = 8000;
        const string Objects =
            "leptons = { particles = ['e', 'mu'] }; jets = { algorithm = 'durham', count = 2 };"
            + "tagged = { from = 'jets', tag = { b = 0.5, light = 0.2 } };"
            + "loose = { from = 'jets', tag = { b = 0.8, light = 0.4 }, charge_flip = 0.2 }";
        var observing = DetectorStudies.SelectionOf("ILCgen", Objects, [cut], condition);
        var cutting = Exact(DetectorStudies.SelectionOf("ILCgen", Objects, [cut, condition]));
        Species[][] outgoing =
        [
            [ParticleCodes.Find(13), ParticleCodes.Find(5), ParticleCodes.Find(2)],
        ];
        var quick = BatchOf(observing, outgoing, new int[Many], new(1));
        var plain = BatchOf(cutting, outgoing, new int[Many], new(1));

        Select(WholeSelectorFor(observing, quick), quick, stream);
        Select(new PlainSelector(cutting, stream), plain, stream);

        var differences = quick.Weights.Select((weight, k) => weight * quick.Observables[k] - plain.Chances[3 * k + 2]);
        var error = Math.Sqrt(differences.Sum(difference => difference * difference));
        Assert.InRange(error, 1, Many / 100.0);
        Near(0, differences.Sum(), relative: 0, absolute: 4 * error);
    }

    [Fact]
    public void An_efficiency_that_is_no_probability_is_refused_over_vectors_too()
    {
        const string Objects = "muons = { particles = ['mu'], efficiency = 'energy / 50' }";
        var selection = DetectorStudies.SelectionOf(null, Objects, ["count(muons) == 1"]);
        var batch = BatchOf(
            selection,
            [
                [ParticleCodes.Find(13)],
            ],
            new int[Events],
            new(1)
        );

        var refusal = Assert.Throws<InputException>(() => Select(WholeSelectorFor(selection, batch), batch, stream));

        Assert.Contains("efficiency is 1.", refusal.Message);
    }

    [Fact]
    public void A_usual_selection_with_tags_runs_wholly_over_vectors_and_allocates_nothing()
    {
        const string Objects =
            "muons = { particles = ['mu'] }; jets = { algorithm = 'durham', count = 2 };"
            + "bjets = { from = 'jets', tag = 'b' }; h = 'pair_by_mass(bjets, 125)'";
        string[] cuts = ["count(muons) == 2", "count(h) == 2", "met < 20"];
        var selection = DetectorStudies.SelectionOf("ILCgen", Objects, cuts, "mass(sum(h))");
        int[] codes = [13, -13, 5, -5, 22, 22];
        var batch = BatchOf(selection, [Array.ConvertAll(codes, ParticleCodes.Find)], new int[Events], new(1));
        var selector = new DetectionSelectors(selection, stream);

        Assert.Equal(0, AllocatedBy(selector, batch, stream));
        Assert.IsType<OutcomeSelector>(selector.Chosen);
    }

    /// <summary>The plain sum then samples no outcome, as that over vectors never does.</summary>
    private static Selection Exact(Selection selection) =>
        selection with
        {
            Detection = selection.Detection with { NeedsExactSum = true },
        };

    private static EventBatch RandomBatch(Selection selection, int seed, int particles)
    {
        const int Subprocesses = 3;
        var random = new Random(seed);
        static Species Of(int code) => code == 0 ? Species.None : ParticleCodes.Find(code);
        Species[] RandomSpecies() => [.. random.GetItems(Codes, particles).Select(Of)];

        Species[][] outgoing = [.. Enumerable.Range(0, Subprocesses).Select(_ => RandomSpecies())];
        int[] chosen = [.. Enumerable.Range(0, Events).Select(_ => random.Next(Subprocesses))];
        return BatchOf(selection, outgoing, chosen, random);
    }

    private static Selection RandomSelection(Random random, string detector)
    {
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        string Where() => Any("", "", ", where = 'pt > 10'", ", where = 'charge > 0'", ", where = 'energy > met'");
        string Resolution() => Any("", ", resolution = 0.1", ", resolution = '2 / sqrt(energy + 9)'");
        string Chance() => Any("", ", efficiency = 0.7", ", efficiency = 'pt / (pt + 9)'", ", charge_flip = 0.1");
        string Tag() =>
            Any(
                "{ b = 0.7, c = 0.2, light = 0.05 }",
                "{ c = 0.6, b = 'energy / (energy + 20)', g = 0.3 }",
                "{ tau = 1, s = 0.5 }",
                detector is null ? "{ b = 0.9 }" : Any("'b'", "'c'", "'tau'")
            );
        string List() => Any("leptons", "jets", "tagged", "tagged", "other", "other");
        string Cut() =>
            Any(
                $"count({List()}) {Any("== 1", "== 0", "> 0", "< 2", "!= 2")}",
                $"count({List()}) + count({List()}) {Any(">= 1", "== 2")} or met > 30",
                $"not (energy({List()}[1]) < 25)",
                $"pz(sum({List()})) + px(missing) > -20",
                $"charge(sum({List()})) >= 0",
                $"delta_r({List()}, {List()}) > 1.5"
            );

        var particles = Any("'e', 'mu'", "'mu-', 'e+'", "'a', 'e', 'pi+'", "'ve', 'b', 'mu'");
        var jets = Any(
            "'durham', count = 2",
            "'anti-kt', radius = 1",
            "'cone', radius = 1, particles = ['mu', 'a', 'b']"
        );
        var other = Any(
            $"from = 'jets', tag = {Tag()}",
            "from = 'leptons'",
            "formula = 'join(leptons, tagged)'",
            "formula = 'pair_by_mass(jets, 40)'"
        );
        string[] objects =
        [
            $"leptons = {{ particles = [{particles}]{Resolution()}{Where()}{Chance()} }}",
            $"jets = {{ algorithm = {jets}{Resolution()}{Any("", ", where = 'abs(eta) < 2'")} }}",
            $"tagged = {{ from = 'jets', tag = {Tag()}{Where()}{Any("", Chance())} }}",
            $"other = {{ {other}{Where()}{Chance()} }}",
            "both = { formula = 'jets[1] + leptons[1]', efficiency = 0.5 }",
        ];
        string[] cuts = [Cut(), Any(Cut(), Cut(), "count(both) == 0")];
        return DetectorStudies.SelectionOf(detector, string.Join(";", objects), [.. cuts.Distinct()]);
    }

    private OutcomeSelector WholeSelectorFor(Selection selection, in EventBatch batch) =>
        OutcomeSelector.For(selection, batch.Outgoing, selection.Detection.Detector?.StageAt(250), stream);
}
