using System.Xml.Linq;
using OptObs.Events;
using OptObs.Physics.Amplitudes;
using OptObs.Physics.Colour;
using OptObs.Physics.Simulation;

namespace OptObs.Tests;

/// <summary>The colour lines that events carry, against the Les Houches accord (hep-ph/0109068).</summary>
public sealed class ColourFlowTests : IDisposable
{
    private const int Gluon = 21;
    private const string FourJets =
        "[objects]; jets = { algorithm = 'durham', y_cut = 0.01, particles = ['j'] }; "
        + "[[cuts]]; require = 'count(jets) == 4'";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Four_partons_have_closed_lines_and_the_shares_of_leading_colour()
    {
        const string Card = "''generate e- e+ > u u~ g g; add process e- e+ > u u~ d d~''";

        var events = Generate(Reactions.Toml(Card, more: FourJets), 1500);

        events.ForEach(AssertAccord);

        // A gluon between two quark lines exchanges their colours.
        var ofQuarks = events.FindAll(lines => lines[4].Code != Gluon);
        Assert.NotEmpty(ofQuarks);
        Assert.All(ofQuarks, lines => Assert.Equal(lines[2].Colour, lines[5].Anticolour));

        var chances = events.Except(ofQuarks).Select(ChanceOfOwnFlow(Reactions.Toml("e- e+ > u u~ g g"))).ToList();
        var expected = chances.Sum(chance => Math.Max(chance, 1 - chance));
        var variance = chances.Sum(chance => chance * (1 - chance));
        Near(expected, chances.Count(chance => chance > 0.5), 0, 4 * Math.Sqrt(variance));
    }

    [Fact]
    public void Resonances_carry_the_lines_that_leave_their_products()
    {
        const string Hard = "[objects]; g = { particles = ['g'] }; [[cuts]]; require = 'energy(g[1]) > 10'";
        const string Both = $"{Hard}; [[cuts]]; require = 'energy(g[2]) > 10'";

        var events = Generate(Reactions.Toml("e+ e- > t t~ g, t > b w+ g, t~ > b~ w-", more: Both), 200);

        events.ForEach(AssertAccord);
    }

    [Fact]
    public void A_decaying_octet_has_two_lines_in_every_flow()
    {
        var model = ColouredModels.WithGluino();
        var point = ModelAmplitudes.Point(model);
        var subprocess = ModelAmplitudes.SubprocessOf(model, "e- e+ > u u~ go go, go > u ul~");
        var widths = new Widths(InTChannel: false, OnShellChains: true, point.Width);
        var graph = AmplitudeGraph.Build([subprocess], point, widths, beamsAlongZ: true, varying: []);
        var recorder = new EventRecorder(point, new(null, point));
        var momenta = new FourMomentum[subprocess.Externals.Length];

        var flows = FlowSquares.Compile(graph, subprocess, electron: 0, positron: 0).Flows;

        Assert.Equal(2, flows.Count);
        foreach (var flow in flows)
            AssertAccord(recorder.Record(subprocess, new(momenta, momenta.Length), flow).Lines.ToArray());
    }

    private static void AssertAccord(EventParticle[] lines)
    {
        foreach (var line in lines)
        {
            var flavour = Math.Abs(line.Code) % 1_000_000;
            var isQuark = flavour <= 6;
            Assert.Equal(flavour == Gluon || (isQuark && line.Code > 0), line.Colour > 0);
            Assert.Equal(flavour == Gluon || (isQuark && line.Code < 0), line.Anticolour > 0);
            Assert.True(line.Colour != line.Anticolour || line.Colour == 0);
        }

        var final = lines.Where(line => line.Status == EventParticle.Outgoing && line.Colour > 0).ToList();
        Assert.Equal(final.Count, final.DistinctBy(line => line.Colour).Count());

        // At every vertex, the lines that come in go out. The first two lines are the beams, which have none.
        foreach (var products in lines.Skip(2).GroupBy(line => line.Mother <= 2 ? 1 : line.Mother))
        {
            var mother = lines[products.Key - 1];
            var colours = products.Select(line => line.Colour).Append(mother.Anticolour);
            var anticolours = products.Select(line => line.Anticolour).Append(mother.Colour);
            Assert.Equal(colours.Where(tag => tag > 0).Order(), anticolours.Where(tag => tag > 0).Order());
        }
    }

    // For events of u ū g g: the share of the flow that each has.
    private static Func<EventParticle[], double> ChanceOfOwnFlow(string study)
    {
        const int Draws = 200;
        const int Quark = 2;
        var (subprocesses, point) = Reactions.Signal(study);
        var widths = new Widths(InTChannel: false, OnShellChains: true, point.Width);
        var graph = AmplitudeGraph.Build(subprocesses, point, widths, beamsAlongZ: true, varying: []);
        var flows = FlowSquares.Compile(graph, subprocesses[0], electron: 0, positron: 0);
        double[] evenly = [.. Enumerable.Range(0, Draws).Select(k => (k + 0.5) / Draws)];
        return lines =>
        {
            var neighbour = Array.FindIndex(lines, line => line.Anticolour == lines[Quark].Colour);
            var drawn = new ColourFlow[Draws];
            flows.Draw(evenly.SelectMany(_ => lines.Select(line => line.Momentum)).ToArray(), evenly, drawn);
            return drawn.Average(flow => flow.After(Quark) == neighbour ? 1.0 : 0);
        };
    }

    private List<EventParticle[]> Generate(string study, int count)
    {
        var path = sandbox.Write("s.toml", study);
        string[] options = ["--events", $"{count}", "--precision", "0.05", "--out", sandbox["e.lhe"]];
        Sandbox.Optobs(["generate", path, .. options]).Succeeded();

        var events = XDocument.Load(sandbox["e.lhe"]).Descendants("event");
        var rows = events.Select(text => text.Value.Trim().Split('\n').Select(Reactions.Numbers).ToArray()).ToList();
        Assert.All(rows, ofEvent => Assert.Equal(0.118, ofEvent[0][^1]));
        return rows.ConvertAll(ofEvent => Array.ConvertAll(ofEvent[1..], ParticleOf));
    }

    private static EventParticle ParticleOf(double[] n) =>
        new((int)n[0], (int)n[1], (int)n[2], (int)n[4], (int)n[5], new(n[9], n[6], n[7], n[8]), n[10]);
}
