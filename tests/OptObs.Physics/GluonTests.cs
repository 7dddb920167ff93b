using OptObs.Events;
using OptObs.Physics.Amplitudes;
using OptObs.Physics.Colour;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Models;
using OptObs.Physics.Reactions;

namespace OptObs.Tests;

public class GluonTests
{
    private const double AlphaS = 0.118;
    private const double GsSquared = 4 * Math.PI * AlphaS;

    // Of two gluons: their helicities and colours.
    private const int InitialStates = 256;

    private static readonly Model Standard = BuiltInModels.Create("sm");
    private static readonly Model Heft = ColouredModels.WithHiggsToGluons();
    private static readonly Model Gluino = ColouredModels.WithGluino();

    [Fact]
    public void Every_squared_amplitude_is_MadGraphs()
    {
        foreach (var rows in Repository.Reference("madgraph/colour.csv").GroupBy(row => row.Text["reaction"]))
        {
            var model = rows.First().Text["model"] == "heft" ? Heft : Standard;
            var reaction = rows.Key.Replace(" HIG<=1 HIW<=0", "") + (model == Heft ? " HIG<=1" : "");

            ModelAmplitudes.AssertAgree(model, rows.GroupBy(_ => reaction).Single(), 1e-8);
        }
    }

    [Fact]
    public void Cross_sections_are_MadGraphs()
    {
        const string Pairs = "[objects]; j = { particles = ['j'] }; [[cuts]]; require = ";
        var rows = Repository.Reference("madgraph/qcd.csv");
        foreach (var row in rows.Where((_, index) => index is 0 or 2 or 4 or 5 or 7))
        {
            var partons = row.Text["reaction"].Split(' ').Count(word => word is "u" or "u~" or "d" or "d~" or "g");
            var cuts = $"{Pairs}'{ConditionOf(row.Text["cuts"], partons)}'";

            var rate = Reactions.Rate(Reactions.Toml(row.Text["reaction"], Reactions.Run(row), cuts), precision: 0.01);

            Near(row["sigma_fb"], rate.Selected.Value, 0, 4 * double.Hypot(rate.Selected.Error, row["error_fb"]));
        }
    }

    // With every pair above y s, the share of three jets is C_F aS / 2π (2 ln²y + 3 ln y + 5/2 − π²/3) for small y.
    [Fact]
    public void Three_jets_have_their_closed_form_deep_in_the_soft_and_collinear_limits()
    {
        const string Run = "energy = 1000";
        var log = Math.Log(1e-6);
        var share = 4 / 3.0 * AlphaS / Math.Tau * (2 * log * log + 3 * log + 2.5 - Math.PI * Math.PI / 3);
        var cuts = $"[objects]; j = {{ particles = ['j'] }}; [[cuts]]; require = '{ConditionOf("m(j j)>1", 3)}'";

        var two = Reactions.Rate(Reactions.Toml("e+ e- > u u~", Run)).Selected;
        var three = Reactions.Rate(Reactions.Toml("e+ e- > u u~ g", Run, cuts), precision: 0.005).Selected;

        Near(share * two.Value, three.Value, 0, 4 * double.Hypot(three.Error, share * two.Error));
    }

    // A boost changes the gluons' polarisation vectors by gauge terms.
    [Theory]
    [InlineData("sm", "e- e+ > t t~ g g")]
    [InlineData("sm", "e- e+ > u u~ g g g")]
    [InlineData("sm", "e- e+ > u u~ u u~ g")]
    [InlineData("sm", "g g > g g g")]
    [InlineData("heft", "g g > g g h")]
    [InlineData("gluino", "u u~ > go go g")]
    [InlineData("gluino", "u u > ul ul g")]
    [InlineData("gluino", "u g > ul go g")]
    public void Amplitudes_are_gauge_invariant(string name, string reaction)
    {
        var model = Array.Find([Standard, Heft, Gluino], model => model.Name == name);
        var squared = Squared(model, reaction);
        var random = new Random(1);
        for (var trial = 0; trial < 5; trial++)
        {
            var point = ModelAmplitudes.RandomMomenta(model, reaction, random);
            var (x, y, z) = (random.Uniform(-1, 1), random.Uniform(-1, 1), random.Uniform(-1, 1));
            var velocity = new FourMomentum(Math.Sqrt(1 + x * x + y * y + z * z), x, y, z);

            var before = squared(point)[0];
            var after = squared(Array.ConvertAll(point, p => p.BoostedFrom(velocity, 1)))[0];

            Assert.True(before > 0);
            Near(before, after, 1e-9);
        }
    }

    // Averaged over spins and colours, it is 9/2 gs⁴ (3 − tu/s² − su/t² − st/u²).
    [Fact]
    public void Gluon_scattering_has_its_closed_form()
    {
        var p = ModelAmplitudes.RandomMomenta(Standard, "g g > g g", new(2));
        var (s, t, u) = Invariants(p);

        var averaged = 2 * Squared(Standard, "g g > g g")(p)[0];

        Near(4.5 * GsSquared * GsSquared * (3 - t * u / (s * s) - s * u / (t * t) - s * t / (u * u)), averaged, 1e-12);
    }

    // Summed, it is 576 gs⁴ (1 − r) [1/r − 2 + 4 ρ (1 − ρ)], with r = (t − m²)(u − m²) / s² and ρ = m² / (r s).
    [Fact]
    public void Gluino_pairs_have_their_closed_form()
    {
        const double MassSquared = ColouredModels.GluinoMass * ColouredModels.GluinoMass;
        var p = ModelAmplitudes.RandomMomenta(Gluino, "g g > go go", new(3));
        var (s, t, u) = Invariants(p);
        var r = (t - MassSquared) * (u - MassSquared) / (s * s);
        var rho = MassSquared / (r * s);

        var summed = 2 * InitialStates * Squared(Gluino, "g g > go go")(p)[0];

        Near(576 * GsSquared * GsSquared * (1 - r) * (1 / r - 2 + 4 * rho * (1 - rho)), summed, 1e-12);
    }

    // Γ = aS m (1 − m'²/m²)² / 8, for the squark and again for its antiparticle.
    [Fact]
    public void The_gluinos_width_has_its_closed_form_and_says_that_aS_is_fixed()
    {
        var point = ModelAmplitudes.Point(Gluino);
        var ratio = Math.Pow(ColouredModels.SquarkMass / ColouredModels.GluinoMass, 2);

        var width = point.Width(Gluino.ParticlesNamed("go")[0]);

        Near(2 * AlphaS * ColouredModels.GluinoMass * Math.Pow(1 - ratio, 2) / 8, width, 1e-12);
        Warns("fixed at aS = 0.118", point.Warnings);
    }

    // In these reactions a flow's weight goes as one over the invariants of all its neighbouring pairs.
    [Theory]
    [InlineData("g g > g g", 6)]
    [InlineData("g g > g g g", 24)]
    [InlineData("u u~ > g g g", 6)]
    public void Colour_flows_have_the_weights_of_Parke_and_Taylor(string reaction, int count)
    {
        const int Draws = 2000;
        var p = ModelAmplitudes.RandomMomenta(Standard, reaction, new(4));
        var subprocess = WithAllDiagrams(Standard, reaction);
        var flows = FlowSquares.Compile(GraphOf(Standard, subprocess), subprocess, electron: 0, positron: 0);
        double[] evenly = [.. Enumerable.Range(0, Draws).Select(k => (k + 0.5) / Draws)];

        var drawn = new ColourFlow[Draws];
        flows.Draw(evenly.SelectMany(_ => p).ToArray(), evenly, drawn);

        var weights = flows.Flows.ConvertAll(flow =>
        {
            var starts = Enumerable.Range(0, p.Length).Where(i => flow.After(i) >= 0);
            return starts.Aggregate(1.0, (weight, i) => weight / (p[i] + p[flow.After(i)]).MassSquared);
        });
        Assert.Equal(count, flows.Flows.Count);
        foreach (var (flow, weight) in flows.Flows.Zip(weights))
            Near(Draws * weight / weights.Sum(), drawn.Count(flow.Equals), 0, absolute: 1);
    }

    [Theory]
    [InlineData("e- e+ > u u~ d d~", "e- e+ > u u~ d d~ QED=2", true)]
    [InlineData("e- e+ > u u~ g g", "e- e+ > u u~ g g QED=99", false)]
    [InlineData("e- e+ > u d~ s c~", "e- e+ > u d~ s c~ QCD=0", false)]
    [InlineData("e- e+ > z h, z > u u~ d d~", "e- e+ > z h, z > u u~ d d~ QED=1", true)]
    public void Without_a_limit_gluon_exchange_keeps_the_lowest_order(string plain, string limited, bool warns)
    {
        var point = Reactions.Point(limited, seed: 5);

        var byDefault = ModelAmplitudes.Of(Standard, plain).For(0, 0)(point)[0];

        Near(ModelAmplitudes.Of(Standard, limited).For(0, 0)(point)[0], byDefault, 1e-12);
        Assert.Equal(warns, new Reaction(plain, Standard).Warnings.Exists(text => text.Contains("lowest order")));
    }

    [Theory]
    [InlineData("e+ e- > j j", 4)]
    [InlineData("e+ e- > w+ w-, w- > j j", 2)]
    [InlineData("e+ e- > j j j", 4)]
    [InlineData("e+ e- > j j j j", 14)]
    [InlineData("e+ e- > j j j j QCD=0", 12)]
    public void Jets_include_gluons_where_they_have_diagrams(string reaction, int subprocesses) =>
        Assert.Equal(subprocesses, new Reaction(reaction, Standard).Subprocesses.Count);

    [Theory]
    [InlineData("e+ e- > t t~ g g", "pt(j[1]) > 10", "can be")]
    [InlineData("e+ e- > t t~ g g", "pt(j[2]) > 10", "g and g can be collinear")]
    [InlineData("e+ e- > u u~ g", "delta_r(j[1], j[2]) > 0.4 and pt(j[3]) > 10", "can be collinear")]
    [InlineData("e+ e- > t t~ u u~", "angle(j[1], j[2]) > 1", "u and u~ can be soft together")]
    [InlineData("e+ e- > t t~, t > b w+ g", "count(j) == 1", "g can be soft")]
    public void Cuts_that_leave_a_divergence_are_refused(string reaction, string cut, string cause)
    {
        var more = $"[objects]; j = {{ particles = ['j'] }}; [[cuts]]; require = '{cut}'";

        var refusal = Assert.Throws<InputException>(() => Reactions.Rate(Reactions.Toml(reaction, more: more)));

        Assert.Contains(cause, refusal.Message);
    }

    // σ ∝ aS, so N events measure it to 1/√N.
    [Fact]
    public void A_forecast_measures_the_strong_coupling_from_the_rate()
    {
        const string Jets = "[objects]; jets = { algorithm = 'durham', y_cut = 0.01 }";
        const string More = $"[parameters]; aS = 0.118; {Jets}; [[cuts]]; require = 'count(jets) == 3'";
        var study = Reactions.Toml("e+ e- > j j j", "energy = 250; luminosity = 1", More);

        var result = Study.Parse(study).Run();

        var events = Reactions.Rate(study, precision: 0.005).Selected.Value;
        Near(events / (AlphaS * AlphaS), result.Forecast.Information["aS", "aS"], 4 * double.Hypot(0.005, 0.003));
        Warns("fixed at aS = 0.118", result.Warnings);
    }

    // Every cut holds for each parton, and for each pair of them.
    private static string ConditionOf(string cuts, int partons)
    {
        var all = Enumerable.Range(1, partons);
        var pairs = all.SelectMany(i => all.Where(k => k > i).Select(k => (One: $"j[{i}]", Other: $"j[{k}]")));
        IEnumerable<string> Conditions(string cut) =>
            cut.Split('>') switch
            {
                ["m(j j)", var least] => pairs.Select(pair => $"mass({pair.One} + {pair.Other}) > {least}"),
                ["dR(j j)", var least] => pairs.Select(pair => $"delta_r({pair.One}, {pair.Other}) > {least}"),
                var ofPt => [$"pt(j[{partons}]) > {ofPt[1]}"],
            };

        return string.Join(" and ", cuts.Split("; ").SelectMany(Conditions));
    }

    private static (double S, double T, double U) Invariants(FourMomentum[] p) =>
        ((p[0] + p[1]).MassSquared, (p[0] - p[2]).MassSquared, (p[0] - p[3]).MassSquared);

    private static Subprocess WithAllDiagrams(Model model, string reaction)
    {
        var plain = ModelAmplitudes.SubprocessOf(model, reaction);
        return new(model, plain.Incoming, plain.Outgoing, new(model, excluded: [], given: []));
    }

    // Widths would break gauge invariance.
    private static AmplitudeGraph GraphOf(Model model, Subprocess subprocess)
    {
        var widths = new Widths(InTChannel: false, OnShellChains: false, _ => 0);
        return AmplitudeGraph.Build([subprocess], ModelAmplitudes.Point(model), widths, beamsAlongZ: false, []);
    }

    private static MomentumFunction Squared(Model model, string reaction) =>
        new SquaredAmplitudes(GraphOf(model, WithAllDiagrams(model, reaction))).For(0, 0);
}
