using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using OptObs.Estimators;
using OptObs.Events;
using OptObs.Integration;
using OptObs.Parallelism;
using OptObs.Physics.Lanes;
using OptObs.Physics.PhaseSpace;
using OptObs.Physics.Simulation;
using OptObs.Studies.Simulated;

namespace OptObs.Tests;

public class SamplingTests
{
    private const int PilotPoints = 64 * Batch.Size;
    private const string AllRadiation = "[radiation]; initial = true; final = true; beam_spread = 0.002";
    private const string FourFermions = "e- e+ > mu- vm~ u d~";

    private static readonly Workers OneThread = new(1);

    [Fact]
    public void Any_few_nets_of_a_sequence_have_one_point_in_each_stratum_of_every_axis()
    {
        const int Nets = 4;
        var nets = new double[Nets][];
        for (var net = 0; net < Nets; net++)
        {
            nets[net] = new double[Sobol.Axes * ScrambledNets.Points];
            ScrambledNets.Fill(new(seed: 1, stream: 2), Nets + net, nets[net]);
        }

        for (var axis = 0; axis < Sobol.Axes; axis++)
        {
            var numbers = nets.SelectMany(rows => rows.Skip(axis * ScrambledNets.Points).Take(ScrambledNets.Points));
            var strata = numbers.Select(number => (int)(number * Nets * ScrambledNets.Points));
            Assert.Equal(Enumerable.Range(0, Nets * ScrambledNets.Points), strata.Order());
        }
    }

    [Fact]
    public void Correlated_numbers_have_the_density_that_is_stated_for_them()
    {
        const int Points = 20_000;
        var random = new RandomStream(seed: 1, stream: 0);
        var correlations = Correlations.FirstGuess(components: 16, dimensions: 3, random);
        var numbers = new double[3];
        double WeightedProduct(int _)
        {
            random.Fill(numbers);
            correlations.Draw(random.NextDouble(), numbers);
            var density = correlations.DensityIn(Array.ConvertAll(numbers, u => (int)(u * Correlations.Bins)));
            return numbers[0] * numbers[1] * numbers[1] / density;
        }

        var (mean, deviation) = Enumerable.Range(0, Points).Select(WeightedProduct).MeanStandardDeviation();

        Near(1.0 / 6, mean, relative: 0, absolute: 4 * deviation / Math.Sqrt(Points));
    }

    [Theory]
    [InlineData(FourFermions)]
    [InlineData("e+ e- > w+ w-, w+ > mu+ vm, w- > e- ve~")]
    public void Learned_correlations_lower_the_variance_and_keep_the_cross_section(string reaction)
    {
        var toml = Reactions.Toml(reaction, "energy = 250");
        var plain = PilotOf(Trained(toml, new(Precision: 0.1)));

        var correlated = PilotOf(Trained(toml, new(Precision: 0.1, Events: 1_000_000)));

        Assert.True(correlated.Error < 0.7 * plain.Error, $"{correlated} beside {plain}");
        Near(plain.Value, correlated.Value, relative: 0, absolute: 4 * double.Hypot(plain.Error, correlated.Error));
    }

    [Fact]
    public void The_sliver_at_the_edge_of_a_cut_on_a_forward_peak_is_never_lost()
    {
        const int Seeds = 12;
        const string Cuts =
            "[objects]; l = { particles = 'l', where = 'abs(cos_theta) < 0.9' }; [[cuts]]; require = 'count(l) == 2'";
        var toml = Reactions.Toml("e- e- > e- e- / z", more: Cuts);

        var rates = Enumerable.Range(1, Seeds).Select(seed => Reactions.Rate(toml, seed: seed).Selected).ToList();

        var mean = rates.Average(rate => rate.Value);
        Assert.All(rates, rate => Near(mean, rate.Value, relative: 0, absolute: 4 * rate.Error));
    }

    [Fact]
    public void A_selection_too_rare_for_the_pilot_sample_still_gets_a_ceiling()
    {
        // Six points in a million pass, scattered so finely that no map can learn where.
        const string RareCut = "[[cuts]]; name = 'rare'; require = 'abs(sin(1e5 * px(muon[1]))) < 1e-5'";
        var toml = Reactions.Toml("e+ e- > mu+ mu-", more: $"[objects]; muon = {{ particles = ['mu-'] }}; {RareCut}");
        var point = SimulatedStudy.Of(Study.Parse(toml).Definition).Point;
        var flow = new CutFlow([Trained(toml, new(Precision: 1))], cuts: 1, precision: 1, OneThread, seed: 1);
        var crossSection = flow.After(1).Value;

        for (var seed = 1; seed <= 3; seed++)
        {
            var unweighter = Unweighter.Prepare(flow, point, otherPoints: [], crossSection, OneThread, seed);
            Assert.True(unweighter.HighestCeiling > crossSection);
        }
    }

    [Fact]
    public void A_precise_rate_before_cuts_does_not_end_the_search_for_a_selected_point()
    {
        const string RareCut = "[[cuts]]; name = 'rare'; require = 'abs(sin(1e5 * px(muon[1]))) < 2e-5'";
        const double ShareThatPasses = 2e-5 * 2 / Math.PI;
        var toml = Reactions.Toml("e+ e- > mu+ mu-", more: $"[objects]; muon = {{ particles = ['mu-'] }}; {RareCut}");
        var sampler = Trained(toml, new(Precision: 1)) with { LeastCuts = 0 };

        for (var seed = 1; seed <= 3; seed++)
        {
            var efficiency = new CutFlow([sampler], cuts: 1, precision: 0.5, OneThread, seed).Efficiency();
            Near(ShareThatPasses, efficiency.Value, relative: 0, absolute: 4 * efficiency.Error);
        }
    }

    [Theory]
    [InlineData("e+ e- > mu+ mu-", "")]
    [InlineData("e+ e- > mu+ mu-", "spectrum = 'CLIC380'")]
    [InlineData("a a > w+ w-", "spectrum = 'ILC500'; photons = { q2_max = 100, angles = true }")]
    [InlineData("a e+ > ve~ w+", "photons = { q2_max = 100, angles = true }")]
    public void Vectors_give_the_radiation_of_the_plain_version(string reaction, string beams)
    {
        var sampler = Trained(Reactions.Toml(reaction, more: $"{AllRadiation}; {beams}"), new(0.1));

        var plain = Radiated<OneReal>(sampler);
        var inVectors = Radiated<ManyReals>(sampler);

        Assert.Contains(plain.Laboratory[(sampler.LaboratorySize - 1)..], p => p.E > 0);
        foreach (var (expected, actual) in plain.Collisions.Zip(inVectors.Collisions))
            Near(expected.Weight, actual.Weight, 1e-6);
        foreach (var (expected, actual) in plain.Laboratory.Zip(inVectors.Laboratory))
            Near(0, (expected - actual).Size, relative: 0, absolute: 1e-6);
    }

    [Fact]
    public void Batches_that_are_disposed_of_take_no_new_memory_and_stay_the_same()
    {
        const int Batches = 50;
        var sampler = Trained(Reactions.Toml(FourFermions, more: AllRadiation), new(Precision: 0.1));
        var kept = sampler.Draw(seed: 1, SamplerStream.Integration, Batches);
        sampler.Draw(seed: 1, SamplerStream.Integration, index: 0).Dispose();

        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var index = 0; index < Batches; index++)
            sampler.Draw(seed: 1, SamplerStream.Integration, index).Dispose();
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        // Less than one batch in all: the runtime may empty its pool of scratch memory in between.
        Assert.True(allocated < Batch.Size * sampler.LaboratorySize * 4 * sizeof(double), $"{allocated} bytes");
        var again = sampler.Draw(seed: 1, SamplerStream.Integration, Batches);
        Assert.Equal(kept.Weights, again.Weights);
        Assert.Equal(kept.Laboratory, again.Laboratory);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_spread_on_a_far_narrower_pole_gives_the_closed_form_with_weights_of_one_size(bool radiates)
    {
        const double Mass = 125;
        const double Width = 2e-6;
        const double Spread = Mass * 1e-3 / 1.4142135623730951;
        string Toml(string more) =>
            Reactions.Toml("mu- mu+ > vt vt~", "energy = 125", $"[values]; MZ = 125; WZ = 2e-6; {more}");

        var radiation = $"[radiation]; beam_spread = 1e-3; initial = {(radiates ? "true" : "false")}";
        var pilot = PilotOf(Trained(Toml(radiation), new(Precision: 0.01)));

        // The peak's area πΓσ₀/2, times the Gaussian's height. Soft photons leave N (2√2 Δ/M)^(2β) Γ(1 + β) of that,
        // with N = exp[2β (3/4 − γ_E)] / Γ(1 + 2β). Hard ones change it by 2e-4.
        var onPeak = Reactions.Rate(Toml("")).Total.Value;
        var beta = radiates ? StructureFunction.BetaOf(Mass, mass: 0.1056583755) : 0;
        var norm = Math.Exp(2 * beta * (0.75 - Constants.EulerMascheroni)) / SpecialFunctions.Gamma(1 + 2 * beta);
        var kept = norm * Math.Pow(2 * Math.Sqrt(2) * Spread / Mass, 2 * beta) * SpecialFunctions.Gamma(1 + beta);
        var expected = kept * onPeak * Math.PI * Width / 2 / (Math.Sqrt(2 * Math.PI) * Spread);
        Near(expected, pilot.Value, relative: 0, absolute: 4 * pilot.Error);
        Assert.InRange(pilot.Error / pilot.Value * Math.Sqrt(PilotPoints), 0, 1.5);
    }

    private static Sampler Trained(string toml, SamplerUse use)
    {
        var study = SimulatedStudy.Of(Study.Parse(toml).Definition);
        var signal = study.Definition.Signal;
        var beams = study.BeamsOf(study.Definition.Runs[0], signal);
        return study.Compiled(signal).Samplers(beams, study.Selection, selectedOnly: true, OneThread, seed: 1, use)[0];
    }

    /// <summary>The cross section from independent points.</summary>
    private static Measured PilotOf(Sampler sampler)
    {
        var batches = sampler.Draw(PilotPoints / Batch.Size, OneThread, seed: 1, SamplerStream.Pilot, batch => batch);
        var (mean, deviation) = batches.SelectMany(batch => batch.Weights).MeanStandardDeviation();
        return new(mean, deviation / Math.Sqrt(PilotPoints));
    }

    private static (Collision[] Collisions, FourMomentum[] Laboratory) Radiated<T>(Sampler sampler)
        where T : unmanaged, IReals<T>
    {
        var random = new RandomStream(seed: 1, stream: 0);
        var streams = new PointStreams();
        var uniforms = new double[sampler.Radiator.UniformRows * Batch.Size];
        var collisions = new Collision[Batch.Size];
        random.Fill(uniforms);
        sampler.Radiator.Collide<T>(uniforms, collisions);

        var hard = new FourMomentum[Batch.Size * sampler.Group.Particles];
        var laboratory = new FourMomentum[Batch.Size * sampler.LaboratorySize];
        sampler.WriteBeams(collisions, hard);
        sampler.Channels.Generate(random, hard);
        sampler.Radiator.Laboratory.Write<T>(collisions, new int[Batch.Size], hard, laboratory, streams);
        return (collisions, laboratory);
    }
}
