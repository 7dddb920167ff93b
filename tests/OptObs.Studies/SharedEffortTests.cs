using OptObs.Parallelism;
using OptObs.Studies.Channels;

namespace OptObs.Tests;

/// <summary>What runs and the points of a scan spare each other must not change a result.</summary>
public class SharedEffortTests
{
    private const string WithBackground = """
        [model]; name = 'heavy-fermion'
        [parameters]; a = 1
        [values]; b = 0; mass = 150; edge = 0.9; k = 1; MZ = 91
        [signal]; reaction = 'e+ e- > psi+ psi-'
        [[backgrounds]]; reaction = 'e+ e- > mu+ mu-'; scale = 'k'
        [[runs]]; energy = 500; luminosity = 100
        [objects]; minus = { particles = ['psi-', 'mu-'] }
        [[cuts]]; require = 'abs(cos_theta(minus[1])) < edge'
        """;

    private static readonly Lazy<StudyResult> AtMiddle = new(() => Computed(Parsed(WithBackground), earlier: null));

    [Theory]
    [InlineData("mass", 160, true)]
    [InlineData("luminosity", 200, true)]
    [InlineData("edge", 0.9000001, false)]
    [InlineData("MZ", 91.0001, false)]
    [InlineData("k", 2, false)]
    [InlineData("energy", 501, false)]
    [InlineData("pol_electron", 0.8, false)]
    public void A_scan_simulates_again_only_the_reactions_that_it_touches(string name, double value, bool isKept)
    {
        var changed = Parsed(WithBackground).With(name, value);

        var inScan = Computed(changed, LearnedRuns.Of(AtMiddle.Value.Runs));

        var alone = Computed(changed, earlier: null);
        var background = inScan.Runs[0].Rates[1];
        Assert.Equal(isKept, ReferenceEquals(AtMiddle.Value.Runs[0].Rates[1], background));
        Assert.Equal(alone.Runs[0].Rates[1].Selected, background.Selected);
        Assert.Equal(alone.Runs[0].Sample.Events, inScan.Runs[0].Sample.Events);
    }

    private static Study Parsed(string text) => Study.Parse(text.Replace("; ", "\n", StringComparison.Ordinal));

    // A coarse precision keeps the points few.
    private static StudyResult Computed(Study study, LearnedRuns earlier) =>
        StudyResult.Of(study, new Workers(1), randomSeed: 1, precision: 0.02, mirrors: false, earlier);
}
