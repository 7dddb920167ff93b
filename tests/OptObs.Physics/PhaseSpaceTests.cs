using OptObs.Events;
using OptObs.Parallelism;
using OptObs.Physics.Lanes;
using OptObs.Physics.PhaseSpace;

namespace OptObs.Tests;

public class PhaseSpaceTests
{
    /// <summary>No multiple of any vector's width, so that some lanes are spare.</summary>
    private const int Points = 27;

    private static readonly int[] AllPoints = [.. Enumerable.Range(0, Points)];

    public static TheoryData<string> Kinds =>
        [
            "e- e+ > mu- mu+",
            "e- e+ > ve ve~ h",
            "e+ e- > e- ve~ mu+ vm",
            "e+ e- > u u~ g",
            "e+ e- > w+ w- z, w+ > mu+ vm, z > b b~",
        ];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_channel_finds_for_a_point_the_density_that_it_drew_it_with(string reaction)
    {
        foreach (var (seed, tree) in TreesOf(reaction).Index())
        {
            var channel = WithRandomMaps([tree]);

            var (momenta, drawnDensities) = Draw<ManyReals>(channel, seed);

            foreach (var (drawn, found) in drawnDensities.Zip(DensitiesOf<ManyReals>(channel, momenta)))
                Near(drawn, found, 1e-6);
            Assert.All(momenta.Chunk(channel.Particles), AssertConserved);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Vectors_give_the_momenta_and_densities_of_the_plain_version(string reaction)
    {
        var mixture = WithRandomMaps(TreesOf(reaction));

        var (plain, _) = Draw<OneReal>(mixture, seed: 1);
        var (inVectors, _) = Draw<ManyReals>(mixture, seed: 1);

        foreach (var (expected, actual) in plain.Zip(inVectors))
            Near(0, (expected - actual).Size, relative: 0, absolute: 1e-7);
        var ofPlain = DensitiesOf<OneReal>(mixture, plain);
        foreach (var (expected, actual) in ofPlain.Zip(DensitiesOf<ManyReals>(mixture, plain)))
            Near(expected, actual, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void What_flat_maps_make_needless_does_not_change_the_density(string reaction)
    {
        var mapped = WithRandomMaps(TreesOf(reaction));
        var mixture = mapped.With([.. mapped.Maps.Select((map, c) => c % 5 == 0 ? map : CoordinateMap.Flat)]);
        var (momenta, _) = Draw<ManyReals>(mixture, seed: 1);
        var density = MixtureDensity<ManyReals>.OfThread;

        density.Evaluate(mixture, mixture.Plan, momenta, AllPoints);
        var fromWhatIsNeeded = density.Densities[..Points].ToArray();
        density.Evaluate(mixture, DensityPlan.ForAdaptingMaps(mixture), momenta, AllPoints);

        Assert.Contains(false, mixture.Plan.NeedsBin);
        Assert.Equal(density.Densities[..Points].ToArray(), fromWhatIsNeeded);
    }

    [Fact]
    public void Training_ends_by_dropping_the_maps_that_save_little_of_the_variance()
    {
        CoordinateMap Sloping(double slope) =>
            CoordinateMap.Flat.Refined([.. Enumerable.Range(0, CoordinateMap.Bins).Select(bin => 1 + slope * bin)]);
        var slight = Sloping(0.01);
        var steep = Sloping(10);
        var mixture = WithRandomMaps(TreesOf("e+ e- > e- ve~ mu+ vm"));
        mixture = mixture.With([.. mixture.Coordinates.Select(coordinate => coordinate is Azimuth ? slight : steep)]);

        var ofPoorSampler = ChannelAdaptation.WithoutIdleMaps(mixture, variance: 1).Maps;
        var ofPerfectSampler = ChannelAdaptation.WithoutIdleMaps(mixture, variance: 1e-5).Maps;

        Assert.Equal(mixture.Maps.Select(map => map == slight ? CoordinateMap.Flat : steep), ofPoorSampler);
        Assert.Equal(mixture.Maps, ofPerfectSampler);
    }

    [Fact]
    public void Functions_of_vectors_agree_with_the_standard_library()
    {
        const double FewUnitsInLastPlace = 1e-15;
        var random = new Random(1);
        for (var trial = 0; trial < 5000; trial++)
        {
            var x = Math.Exp(Math.Pow(2 * random.NextDouble() - 1, 5) * 700);
            var angle = 14 * random.NextDouble() - 7;
            var (sin, cos) = Math.SinCos(angle);
            ManyReals.SinCos(angle, out var sines, out var cosines);

            Near(Math.Log(x), First(ManyReals.Log(x)), FewUnitsInLastPlace);
            Near(Math.Exp(100 * angle), First(ManyReals.Exp(100 * angle)), FewUnitsInLastPlace);
            Near(sin, First(sines), FewUnitsInLastPlace);
            Near(cos, First(cosines), FewUnitsInLastPlace);
            Near(Math.Atan2(sin, cos), First(ManyReals.Atan2(sin, cos)), FewUnitsInLastPlace);
            Near(Math.Atan2(x, angle), First(ManyReals.Atan2(x, angle)), FewUnitsInLastPlace);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1e4)]
    [InlineData(1e4)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(double.NaN)]
    public void Logarithm_and_exponential_of_vectors_keep_their_limits(double x)
    {
        Assert.Equal(Math.Log(x), First(ManyReals.Log(x)), precision: 13);
        Assert.Equal(Math.Exp(x), First(ManyReals.Exp(x)));
    }

    private static double First(ManyReals reals) => Rows.Lane(in reals, 0);

    private static List<Splitting> TreesOf(string reaction)
    {
        var signal = Reactions.Signal(Reactions.Toml(reaction));
        return new Channels(signal.Subprocesses[0], signal.Point).All();
    }

    private static Multichannel WithRandomMaps(List<Splitting> trees)
    {
        var random = new Random(1);
        CoordinateMap AnyMap(Coordinate _) =>
            CoordinateMap.Flat.Refined([.. Enumerable.Range(0, CoordinateMap.Bins).Select(_ => random.NextDouble())]);

        return new(trees, trees.ConvertAll(_ => 1.0 / trees.Count), AnyMap);
    }

    private static (FourMomentum[] Momenta, double[] Densities) Draw<T>(Multichannel channels, int seed)
        where T : unmanaged, IReals<T>
    {
        var momenta = new FourMomentum[Points * channels.Particles];
        for (var first = 0; first < momenta.Length; first += channels.Particles)
        {
            var energy = 300.0 + first;
            momenta[first] = new(energy, 0, 0, energy);
            momenta[first + 1] = new(energy, 0, 0, -energy);
        }

        var uniforms = new double[Points * channels.UniformRows];
        new RandomStream(seed, 0).Fill(uniforms);
        var densities = new double[Points];
        ChannelPoints<T>.OfThread.Generate(channels, uniforms, momenta, densities);
        return (momenta, densities);
    }

    private static double[] DensitiesOf<T>(Multichannel channels, FourMomentum[] momenta)
        where T : unmanaged, IReals<T>
    {
        MixtureDensity<T>.OfThread.Evaluate(channels, channels.Plan, momenta, AllPoints);
        return MixtureDensity<T>.OfThread.Densities[..Points].ToArray();
    }

    private static void AssertConserved(FourMomentum[] momenta)
    {
        var outgoing = momenta[2..].Aggregate((sum, p) => sum + p);
        var excess = outgoing - momenta[0] - momenta[1];
        Near(0, Math.Abs(excess.E) + excess.Size, relative: 0, absolute: 1e-7);
    }
}
