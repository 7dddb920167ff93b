using OptObs.Events.Batches;
using OptObs.Events.Selections;
using OptObs.Parallelism;
using static OptObs.Tests.Selectors;

namespace OptObs.Tests;

/// <summary>Selection over vectors of events gives what it gives for one event at a time.</summary>
public class SelectorTests
{
    /// <summary>More than two full runs of a program, and no multiple of any vector's length.</summary>
    private const int Events = 301;

    private const int Particles = 7;

    private static readonly int[] Codes = [11, -11, 13, -13, 13, -13, 22, 22, 12, 1, -2, 4, 5, -5, 21, 211, 111, 130];

    [Fact]
    public void Random_selections_agree_over_vectors_and_plainly()
    {
        var selected = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var selection = new RandomSelection(new(seed)).Next();

            selected += Compare(selection, seed);
        }

        Assert.InRange(selected, 4 * Events, 36 * Events);
    }

    [Fact]
    public void Every_function_of_objects_has_a_form_for_vectors()
    {
        var properties = CutFunctions.Properties.Keys;
        var relations = CutFunctions.Names.Except(properties).Except(["count"]);
        string[] observables =
        [
            .. properties.Select(name => $"{name}(all[1] + all[3])"),
            .. relations.Select(name => $"{name}(all[2], all[1] + all[3])"),
            "count(join(all, all))",
            "energy(sum(pair_by_mass(all, 20, 30)))",
            "pz(sum(pair_by_mass(all, join(all, all), met)))",
            "px(if(met > 50, boost(all[1], sum(all)), recoil(all[2])))",
        ];
        var selection = DetectorStudies.SelectionOf(
            null,
            "all = { particles = ['e', 'mu', 'a', 'b'] }",
            [],
            observables
        );

        Compare(selection, seed: 1);

        Assert.Equal(["boost", "join", "pair_by_mass", "recoil", "sum"], ObjectFunctions.Names.Order());
    }

    [Fact]
    public void Objects_of_equal_pt_keep_the_order_of_the_reaction()
    {
        var selection = DetectorStudies.SelectionOf(null, "muons = { particles = ['mu'] }", [], "charge(muons[1])");
        var random = new RandomStream(seed: 0, stream: 0);
        var batch = RandomBatch(selection, seed: 1);
        var neutrinos = Enumerable.Repeat(ParticleCodes.Find(12), Particles - 2);
        Array.Fill(batch.Outgoing, [ParticleCodes.Find(-13), ParticleCodes.Find(13), .. neutrinos]);
        for (var first = 0; first < batch.Momenta.Length; first += Particles)
        {
            batch.Momenta[first] = new(50, first, 30, 5);
            batch.Momenta[first + 1] = new(50, -first, -30, -5);
        }

        Select(ISelector.For(selection, random), batch, random);

        Assert.All(batch.Observables, charge => Assert.Equal(1, charge));
    }

    [Theory]
    [InlineData(null, "durham', count = 2")]
    [InlineData(null, "cone', radius = 0.7")]
    [InlineData("ILCgen", "anti-kt', radius = 0.7")]
    [InlineData("ILCgen", "valencia', radius = 1, count = 2")]
    public void Selecting_a_batch_again_allocates_nothing(string detector, string algorithm)
    {
        var objects =
            $"muons = {{ particles = ['mu'], resolution = 0.1 }}; jets = {{ algorithm = '{algorithm} }};"
            + "pair = 'pair_by_mass(join(muons, jets), 91)'";
        var selection = DetectorStudies.SelectionOf(detector, objects, ["delta_r(pair, jets) > 0.4"], "met");
        var random = new RandomStream(seed: 0, stream: 0);
        var batch = RandomBatch(selection, seed: 1);

        Assert.Equal(0, AllocatedBy(ISelector.For(selection, random), batch, random));
        Assert.Equal(0, AllocatedBy(new PlainSelector(selection, random), batch, random));
    }

    /// <summary>Gives how many events pass.</summary>
    private static int Compare(Selection selection, int seed)
    {
        var random = new RandomStream(seed: 0, stream: 0);
        var selector = ISelector.For(selection, random);
        var plain = RandomBatch(selection, seed);
        var quick = RandomBatch(selection, seed);

        Select(new PlainSelector(selection, random), plain, random);
        Select(selector, quick, random);

        Assert.IsType<RowSelector>(selector);
        Assert.Equal(plain.Passed, quick.Passed);
        AssertAgree(plain.Observables, quick.Observables);
        return plain.Passed.Count(passed => passed == selection.Cuts.Count);
    }

    private static EventBatch RandomBatch(Selection selection, int seed)
    {
        const int Subprocesses = 12;
        var random = new Random(seed);
        Species[] RandomSpecies() => [.. random.GetItems(Codes, Particles).Select(ParticleCodes.Find)];

        // The first events are of one subprocess, so that lists grow later.
        Species[][] outgoing = [.. Enumerable.Range(0, Subprocesses).Select(_ => RandomSpecies())];
        int[] chosen = [.. Enumerable.Range(0, Events).Select(k => k < Events / 2 ? 0 : random.Next(Subprocesses))];
        return BatchOf(selection, outgoing, chosen, random);
    }

    /// <summary>Writes objects, cuts and observables at random.</summary>
    private sealed class RandomSelection(Random random)
    {
        /// <summary>For a particle along a beam or against its own recoil, rounding would choose π or −π.</summary>
        private const string InNoPlane = "leptons[1] + jets[1], visible + jets[1]";

        private static readonly string[] Properties =
        [
            "pt",
            "eta",
            "phi",
            "cos_theta",
            "energy",
            "momentum",
            "mass_squared",
            "pz",
            "charge",
        ];

        private readonly List<string> lists = [];
        private readonly List<string> singles = ["missing", "visible", "electron_beam"];

        public Selection Next()
        {
            string[] objects =
            [
                NewList("leptons", Any("particles = ['e', 'mu']", "particles = ['mu-', 'e+', 'a']") + Resolution()),
                NewSingle("both", "recoil(sum(leptons)) - missing / 2"),
                NewList(
                    "jets",
                    Any("algorithm = 'durham', count = 3", "algorithm = 'cone', radius = 1") + Resolution()
                ),
                NewList("some", Any("from = 'jets'", "formula = 'join(leptons, jets, leptons)'")),
                NewSingle("one", Object(depth: 2)),
            ];
            string[] cuts = [$"{Condition()} or {Condition()}", $"not ({Condition()} and {Condition()})"];
            var observables = Enumerable.Range(0, 8).Select(_ => Number(depth: 2)).Distinct();
            return DetectorStudies.SelectionOf(null, string.Join(";", objects), cuts, [.. observables]);
        }

        private string Any(params string[] choices) => choices[random.Next(choices.Length)];

        private string Resolution() => Any("", ", resolution = 0.1", ", resolution = '0.3 / sqrt(energy + 9)'");

        private string NewList(string name, string keys)
        {
            var apart = lists.Count == 0 ? "met < 90" : $"delta_r({Any([.. lists])}) > 0.8";
            var where = Any("", "pt > 10 and abs(eta) < 2.4", "charge != 0 or energy > 20", apart);
            lists.Add(name);
            return where == "" ? $"{name} = {{ {keys} }}" : $"{name} = {{ {keys}, where = '{where}' }}";
        }

        private string NewSingle(string name, string formula)
        {
            singles.Add(name);
            return $"{name} = '{formula}'";
        }

        private string List() => Any([.. lists]);

        private string Member() => $"{List()}[{random.Next(1, 4)}]";

        private string Object(int depth) =>
            random.Next(depth == 0 ? 3 : 8) switch
            {
                0 or 1 => Member(),
                2 => Any([.. singles]),
                3 => $"({Object(depth - 1)} + {Object(depth - 1)})",
                4 => $"({Any("-", "0.7 * ", "met * ")}{Object(depth - 1)})",
                5 => $"boost({Member()}, recoil({Member()}))",
                6 => $"if({Condition()}, {Object(depth - 1)}, {Member()})",
                _ => $"sum({List()})",
            };

        private string Number(int depth) =>
            random.Next(depth == 0 ? 6 : 9) switch
            {
                0 or 1 => $"{Any(Properties)}({Object(depth)})",
                2 => $"count({Any(List(), Member())})",
                3 => $"{Any("delta_r", "delta_phi", "delta_eta")}({Any(List(), Member())}, {Any(List(), Member())})",
                4 => $"{Any("helicity_cos", "helicity_phi", "signed_delta_phi")}({InNoPlane})",
                5 => Any("met", "sqrt_s", "s"),
                6 => $"({Number(depth - 1)} {Any("+", "-", "*")} {Number(depth - 1)})",
                7 => $"{Any("abs", "tanh", "atan")}({Number(depth - 1)})^{Any("2", "3")}",
                _ => $"{Any("min", "max", "hypot")}({Number(depth - 1)}, {Number(depth - 1)})",
            };

        private string Condition() =>
            Any(
                $"{Number(depth: 0)} {Any("<", ">", "<=", ">=")} 1.3",
                $"count({List()}) {Any("==", "!=", ">=", "<=")} {random.Next(3)}",
                $"5 < pt({Member()}) <= 40"
            );
    }
}
