using MathNet.Numerics.Statistics;
using OptObs.Estimators;
using OptObs.Paper.Inputs;
using OptObs.Parallelism;
using OptObs.Studies.Computations;

namespace OptObs.Tests;

public class CrossSectionTests
{
    // The cuts of MadGraph's cut flows, each with the column of the fraction that remains after it.
    private static readonly (string Column, string Condition)[] CutFlow =
    [
        ("f_pt", "pt(leptons[2]) > 10"),
        ("f_eta", "max(abs(eta(leptons[1])), abs(eta(leptons[2]))) < 2.4"),
        ("f_dr", "delta_r(leptons[1], leptons[2]) >= 0.2"),
        ("f_met30", "met < 30"),
        ("f_met20", "met < 20"),
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Training_on_the_few_points_behind_a_tight_cut_does_not_spoil_the_integration(int seed)
    {
        const double Precision = 0.04;
        var study = PaperStudies.Load("dilepton-bp4").WithoutBackgrounds();

        var tight = RateResult.Of(study.With("met_cut", 4.0), Precision, new(2), seed);
        var loose = RateResult.Of(study.With("met_cut", 5.5), Precision, new(2), seed);

        Assert.Empty(tight.Warnings);
        Assert.Empty(loose.Warnings);

        // Near zero, the missing momentum is spread evenly over its plane, so the rate grows as the square of the cut.
        var ratio = loose.Runs[0].Rates[0].Selected.Value / tight.Runs[0].Rates[0].Selected.Value;
        Near(Math.Pow(5.5 / 4, 2), ratio, 3 * Precision * Math.Sqrt(2));
    }

    [Theory]
    [InlineData("cross_sections_two_body.csv", 1e-3, 0)]
    [InlineData("cross_sections.csv", 4e-3, 0.005)]
    public void Cross_sections_and_asymmetries_match_MadGraphs(string file, double precision, double allowance)
    {
        foreach (var row in Repository.Reference("madgraph/" + file))
        {
            var sections = Reactions.Model(row) + Objects(row) + MadGraphsCut(row) + Cut("cos_theta(x[1]) > 0");

            var rate = Reactions.Rate(Reactions.Toml(row.Text["reaction"], Reactions.Run(row), sections), precision);

            var forward = rate.Selected;
            var all = rate.Cuts.Count == 1 ? rate.Total : rate.Cuts[0].After;
            Near(row["sigma_fb"], all.Value, allowance, FourSigma(all.Error, row["error_fb"]));
            if (row.Text["afb"] != "")
            {
                var asymmetry = 2 * forward.Value / all.Value - 1;
                Near(row["afb"], asymmetry, allowance, FourSigma(2 * forward.Error / all.Value, row["afb_error"]));
            }
        }
    }

    // The values are from 2e7 points of the factorised |M|² of massless fermions, with γ and Z, integrated without
    // OptObs. MadEvent's 98.1 ± 0.4 and 128.3 ± 0.5 are too low.
    [Theory]
    [InlineData("[0, 0]", 99.519, 0.020)]
    [InlineData("[-0.8, 0.2]", 129.645, 0.026)]
    public void Muon_pairs_with_a_photon_have_the_cross_section_of_their_closed_form(
        string polarization,
        double expected,
        double error
    )
    {
        const string Central = "where = 'pt > 10 and abs(eta) < 2.4'";
        var objects = $"[objects]; l = {{ particles = ['mu'], {Central} }}; g = {{ particles = ['a'], {Central} }}";
        var isolation = Cut("delta_r(l[1], l[2]) > 0.2 and delta_r(g[1], l[1]) > 0.4 and delta_r(g[1], l[2]) > 0.4");
        var run = $"energy = 500; polarization = {polarization}";

        var found = Reactions.Rate(Reactions.Toml("e- e+ > mu- mu+ a", run, objects + isolation), 1e-3).Selected;

        Near(expected, found.Value, relative: 0, FourSigma(found.Error, error));
    }

    [Fact]
    public void Cut_flows_of_decay_chains_match_MadGraphs()
    {
        const double Allowance = 0.005;
        var cuts = string.Concat(CutFlow.Select(cut => Cut(cut.Condition)));
        foreach (var row in Repository.Reference("madgraph/cut_flows.csv"))
        {
            var sections = Reactions.Model(row) + ";[objects]; leptons = { particles = ['e', 'mu'] }" + cuts;

            var rate = Reactions.Rate(Reactions.Toml(row.Text["reaction"], Reactions.Run(row), sections), 1e-2);

            var total = rate.Total.Value;
            Near(row["sigma_br_fb"], total, Allowance, FourSigma(rate.Total.Error, row["sigma_br_error"]));
            foreach (var (expected, actual) in CutFlow.Zip(rate.Cuts))
            {
                var tolerance = FourSigma(actual.After.Error / total, row[expected.Column + "_error"]);
                Near(row[expected.Column], actual.After.Value / total, Allowance, tolerance);
            }
        }
    }

    [Fact]
    public void The_reaction_gives_the_closed_forms_cross_section()
    {
        var toml = Reactions.Toml(
            "e+ e- > psi+ psi-",
            "energy = 500; polarization = [-0.8, 0.2]",
            "[model]; name = 'heavy-fermion'; [values]; mass = 150; a = 1; b = 1"
        );

        var total = Reactions.Rate(toml, precision: 1e-4).Total;

        Near(237.245053, total.Value, relative: 0, absolute: 4 * total.Error);
        Assert.InRange(total.Error / total.Value, 1e-6, 1e-4);
    }

    [Theory]
    [InlineData("z > mu+ mu-", 1)]
    [InlineData("z > l+ l-", 4)]
    [InlineData("z > e+ e-, z > mu+ mu-", 2)]
    public void Labels_and_identical_chains_count_each_final_state_once(string decays, int ways)
    {
        // Γ(Z → l l) = G_F mZ³ (1 + (1 − 4 sw²)²) / (24 √2 π), over the width that the propagator has.
        const double Precision = 2e-3;
        const double SinSquared = 0.222246485785778;
        var couplings = 1 + Math.Pow(1 - 4 * SinSquared, 2);
        var leptonicWidth = 1.16639e-5 * Math.Pow(91.188, 3) * couplings / (24 * Math.Sqrt(2) * Math.PI);
        var branching = leptonicWidth / 2.441404;

        var pair = Reactions.Rate(Reactions.Toml("e+ e- > z z"), Precision).Total;
        var decayed = Reactions.Rate(Reactions.Toml($"e+ e- > z z, {decays}"), Precision).Total;

        Near(ways * branching * branching * pair.Value, decayed.Value, FourSigma(Precision, Precision));
    }

    [Fact]
    public void Over_a_hundred_seeds_the_quoted_error_matches_the_spread()
    {
        const int Seeds = 100;
        var study = Study.Parse(Reactions.Toml("e+ e- > ve ve~ h"));
        Measured Total(int seed) => RateResult.Of(study, 1e-2, default, seed).Runs[0].Rates[0].Total;

        var totals = new Workers(2).Map(Seeds, int.MaxValue, Total);

        // A standard deviation from n values has the relative error 1 / √(2n).
        var spread = totals.Select(total => total.Value).StandardDeviation();
        var quoted = Math.Sqrt(totals.Average(total => total.Error * total.Error));
        Near(1, spread / quoted, 4 / Math.Sqrt(2 * Seeds));
    }

    private static double FourSigma(double ourError, double theirError) => 4 * double.Hypot(ourError, theirError);

    private static string Cut(string condition) => $";[[cuts]]; require = '{condition}'";

    private static string[] ProductsOf(Repository.Row row) => row.Text["reaction"].Split(" > ")[1].Split(' ');

    // The leptons and photons in MadGraph's acceptance, and x, the particle whose direction gives the asymmetry.
    private static string Objects(Repository.Row row)
    {
        var products = ProductsOf(row);
        var negative = Array.Find(products, name => name.EndsWith('-') || name == "t~") ?? products[0];
        var acceptance = row.Text["cuts"].Contains("pT") ? "pt > 10 and abs(eta) < 2.4" : "abs(eta) < 2.4";
        return $";[objects]; l = {{ particles = 'l', where = '{acceptance}' }}"
            + $"; a = {{ particles = 'a', where = '{acceptance}' }}"
            + $"; x = {{ particles = '{negative}' }}";
    }

    // All leptons and photons must be in the acceptance, and apart from each other.
    private static string MadGraphsCut(Repository.Row row)
    {
        var cuts = row.Text["cuts"];
        if (cuts == "none")
            return "";

        var leptons = ProductsOf(row).Count(name => name is "e-" or "e+" or "mu-" or "mu+");
        var photons = ProductsOf(row).Count(name => name == "a");
        var condition = $"count(l) == {leptons} and count(a) == {photons}";
        if (cuts.Contains("dR(l l)"))
            condition += " and delta_r(l, l) > 0.2";
        if (cuts.Contains("dR(a l)"))
            condition += " and delta_r(a, l) > 0.4";
        return Cut(condition);
    }
}
