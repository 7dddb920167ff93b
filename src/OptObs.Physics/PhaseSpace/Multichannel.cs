using System.Runtime.CompilerServices;
using OptObs.Events;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Parallelism;
using OptObs.Physics.Decays;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Lanes;
using OptObs.Physics.Reactions;

namespace OptObs.Physics.PhaseSpace;

/// <summary>Samples phase space from a mixture of channels. Immutable; adapting gives a new one.</summary>
/// <remarks>
/// <para>
/// Channel c has a density g_c that follows the propagators of some diagrams. A point comes from that channel with the
/// probability α_c, its share, and is weighted by the density of the whole mixture, g = Σ α_c g_c. So no diagram needs
/// to be singled out in the amplitude. See R. Kleiss and R. Pittau, Comput. Phys. Commun. 83 (1994) 141,
/// hep-ph/9405257.
/// </para>
/// <para>
/// Each g_c is a product over its <see cref="Coordinate"/>s, and the uniform number of each passes through a VEGAS map
/// first. Channels share equal coordinates and their maps, so each is evaluated and trained once.
/// <see cref="ChannelAdaptation"/> improves the shares and the maps.
/// </para>
/// </remarks>
internal sealed class Multichannel
{
    /// <summary>The momenta of a point start with two beams, in their centre-of-mass frame.</summary>
    public const int Beams = 2;

    public const int MostParticles = Beams + Reaction.MaxOutgoing;

    /// <summary>n particles have 3n − 4.</summary>
    public const int MostDimensions = 3 * Reaction.MaxOutgoing - 4;

    /// <summary>A channel is minor below this fraction of the mean share.</summary>
    private const double MinorShare = 0.25;

    // About how many operations each takes for one point.
    private const long CostOfDimension = 40;
    private const long CostOfCoordinate = 15;

    /// <summary>The sums of the shares before each channel, and of all.</summary>
    private readonly double[] edges;

    /// <summary>Its bins are the channels, each as wide as its share.</summary>
    private readonly ImportanceMap choice;

    /// <summary>By a mask without the beams' bits, the place in <see cref="Sets"/>.</summary>
    private readonly int[] setByMask;

    /// <summary>With equal shares and flat maps.</summary>
    public Multichannel(List<Splitting> trees)
        : this(trees, trees.ConvertAll(_ => 1.0 / trees.Count), _ => CoordinateMap.Flat) { }

    /// <param name="trees">The channels.</param>
    /// <param name="shares">Of each channel. They add up to 1.</param>
    /// <param name="mapOf">The map of a coordinate.</param>
    /// <param name="correlations">Of each channel, if any has them.</param>
    public Multichannel(
        List<Splitting> trees,
        List<double> shares,
        Func<Coordinate, CoordinateMap> mapOf,
        Correlations?[]? correlations = null
    )
    {
        var coordinates = new Numbering<Coordinate>();
        Mixture = new Channel[trees.Count];
        edges = new double[trees.Count + 1];
        for (var c = 0; c < trees.Count; c++)
        {
            int[] own = [.. CoordinatesOf(trees[c]).ConvertAll(coordinates.Of)];
            Mixture[c] = new(trees[c], shares[c], own, correlations?[c]);
            edges[c + 1] = edges[c] + shares[c];
        }

        choice = new(edges);
        HasCorrelations = Array.Exists(Mixture, channel => channel.Correlations is not null);
        Major = [.. Enumerable.Range(0, trees.Count).Where(c => !IsMinor(c))];
        Coordinates = [.. coordinates.Items];
        Maps = Array.ConvertAll(Coordinates, coordinate => mapOf(coordinate));

        var forks = new Numbering<Fork>();
        ForkOf = Array.ConvertAll(Coordinates, coordinate => coordinate is Angle angle ? forks.Of(angle.Fork) : -1);
        Forks = [.. forks.Items];

        AllOutgoing = trees[0].Mask;
        Sets = [new(AllOutgoing, FixedMass: null), .. Parts.DistinctBy(part => part.Mask).Select(SetOf)];
        setByMask = new int[1 + (AllOutgoing >> Beams)];
        for (var set = 0; set < Sets.Length; set++)
            setByMask[Sets[set].Mask >> Beams] = set;
    }

    public Channel[] Mixture { get; }

    public bool HasCorrelations { get; }

    /// <summary>The places of the channels that are not minor.</summary>
    public int[] Major { get; }

    /// <summary>The distinct coordinates of all channels.</summary>
    public Coordinate[] Coordinates { get; }

    /// <summary>Of each coordinate.</summary>
    public CoordinateMap[] Maps { get; }

    /// <summary>The distinct forks of the angles.</summary>
    public Fork[] Forks { get; }

    /// <summary>For each coordinate that is an angle, the place in <see cref="Forks"/>.</summary>
    public int[] ForkOf { get; }

    /// <summary>The sets of particles whose momenta the coordinates need.</summary>
    public ParticleSet[] Sets { get; }

    public int AllOutgoing { get; }

    /// <summary>The Breit-Wigner mappings of all channels.</summary>
    public IEnumerable<Mapping> Resonances =>
        Parts.Select(part => part.Mass).OfType<Mapping>().Where(mapping => mapping.MassName is not null);

    public int Dimensions => Mixture[0].Tree.Dimensions;

    /// <summary>A point takes a uniform number for any choice of channel or component, then one a dimension.</summary>
    public int UniformRows => Mixture is [{ Correlations: null }] ? Dimensions : 1 + Dimensions;

    /// <summary>About how many operations a point and its density take.</summary>
    public long Cost => CostOfDimension * Dimensions + CostOfCoordinate * Coordinates.Length;

    /// <summary>How many momenta a point has, with the beams.</summary>
    public int Particles => LegSets.Highest(AllOutgoing) + 1;

    public DensityPlan Plan => field ??= DensityPlan.ForDensity(this);

    private IEnumerable<Splitting> Parts => Mixture.SelectMany(channel => channel.Tree.Parts());

    /// <summary>With channels for the propagators of some subprocesses, at each of some points of the model.</summary>
    /// <remarks>The first point is <see cref="Channels.Seed"/>.</remarks>
    public static Multichannel Covering(
        List<Subprocess> subprocesses,
        List<ModelPoint> points,
        LineShapes shapes,
        double forwardMargin
    )
    {
        return new([.. points.SelectMany(ChannelsAt).Distinct()]);

        List<Splitting> ChannelsAt(ModelPoint point) =>
            Channels.Thin(subprocesses.SelectMany(subprocess => ChannelsOf(subprocess, point).All()));

        Channels ChannelsOf(Subprocess subprocess, ModelPoint point) =>
            new(subprocess, point)
            {
                Seed = points[0],
                Shapes = shapes,
                ForwardMargin = forwardMargin,
            };
    }

    /// <summary>The same channels, shares and maps after each mass has grown by so many GeV.</summary>
    public Multichannel Shifted(Func<string, double> shiftOf)
    {
        var trees = new List<Splitting>();
        var shares = new List<double>();
        var maps = new Dictionary<Coordinate, CoordinateMap>();
        foreach (var channel in Mixture)
        {
            var tree = channel.Tree.Shifted(shiftOf);
            trees.Add(tree);
            shares.Add(channel.Share);
            foreach (var (coordinate, original) in CoordinatesOf(tree).Zip(channel.Coordinates))
                maps.TryAdd(coordinate, Maps[original]);
        }

        return new(trees, shares, coordinate => maps[coordinate], CorrelationsOf(Mixture));
    }

    /// <summary>The same channels and maps, with other shares and correlations.</summary>
    public Multichannel With(Channel[] mixture) => With(mixture, Maps);

    /// <summary>The same channels, shares and correlations, with a map for each coordinate.</summary>
    public Multichannel With(CoordinateMap[] maps) => With(Mixture, maps);

    /// <summary>Draws random points, one after another. Each must have its beams already.</summary>
    public void Generate(RandomStream random, Span<FourMomentum> momenta)
    {
        using var uniforms = new Scratch(UniformRows * (momenta.Length / Particles));
        random.Fill(uniforms.Span);
        Generate(uniforms.Span, momenta);
    }

    /// <summary>Makes the points that some uniform numbers give.</summary>
    /// <param name="uniforms"><see cref="UniformRows"/> rows, with a number for each point.</param>
    /// <param name="momenta">One point after another. Each has its beams, and receives the rest.</param>
    /// <param name="densities">If given, receives the density of each point, if there is only one channel.</param>
    public void Generate(ReadOnlySpan<double> uniforms, Span<FourMomentum> momenta, Span<double> densities = default) =>
        ChannelPoints<ManyReals>.OfThread.Generate(this, uniforms, momenta, densities);

    /// <summary>Completes the densities g of some points, with respect to Lorentz-invariant phase space.</summary>
    /// <param name="momenta">One point after another.</param>
    /// <param name="points">Which of them need it.</param>
    /// <param name="densities">Of all points, as they were generated. With one channel, those stay.</param>
    /// <param name="tally">If given, it learns from the points.</param>
    public void FindDensities(
        ReadOnlySpan<FourMomentum> momenta,
        ReadOnlySpan<int> points,
        Span<double> densities,
        VarianceTally? tally = null
    )
    {
        if (Mixture.Length == 1 && tally is null)
            return;
        var mixture = MixtureDensity<ManyReals>.OfThread;
        for (var first = 0; first < points.Length; first += MixtureDensity<ManyReals>.Strip)
        {
            var strip = points[first..Math.Min(points.Length, first + MixtureDensity<ManyReals>.Strip)];
            mixture.Evaluate(this, tally?.Plan ?? Plan, momenta, strip);
            var found = mixture.Densities;
            for (var k = 0; k < strip.Length && Mixture.Length > 1; k++)
                densities[strip[k]] = found[k];
            tally?.Add(mixture, strip);
        }
    }

    /// <summary>Whether a channel has so small a share that it is worth asking if it is needed.</summary>
    public bool IsMinor(int channel) => Mixture[channel].Share * Mixture.Length < MinorShare;

    /// <summary>The channel that a uniform number chooses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ChannelAt(double uniform) => choice.BinOf(uniform);

    /// <summary>A uniform number that chooses some channel.</summary>
    public double ChoiceOf(int channel) => (edges[channel] + edges[channel + 1]) / 2;

    /// <summary>Where such a number lies among those that choose the channel. That is uniform again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PositionIn(int channel, double uniform) => (uniform - edges[channel]) / Mixture[channel].Share;

    /// <summary>The place in <see cref="Sets"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SetOf(int mask) => setByMask[mask >> Beams];

    private static ParticleSet SetOf(Splitting part) => new(part.Mask, part.Mass is null ? part.LeastMass : null);

    private static Correlations?[] CorrelationsOf(Channel[] mixture) =>
        Array.ConvertAll(mixture, channel => channel.Correlations);

    private Multichannel With(Channel[] mixture, CoordinateMap[] maps)
    {
        var byCoordinate = new Dictionary<Coordinate, CoordinateMap>();
        for (var c = 0; c < Coordinates.Length; c++)
            byCoordinate.Add(Coordinates[c], maps[c]);
        List<Splitting> trees = [.. mixture.Select(channel => channel.Tree)];
        List<double> shares = [.. mixture.Select(channel => channel.Share)];
        return new(trees, shares, coordinate => byCoordinate[coordinate], CorrelationsOf(mixture));
    }

    private static List<Coordinate> CoordinatesOf(Splitting tree)
    {
        var coordinates = new List<Coordinate>();
        tree.AddCoordinatesTo(coordinates);
        return coordinates;
    }

    /// <summary>A channel, its share α, the places of its coordinates, and any correlations between them.</summary>
    public sealed record Channel(Splitting Tree, double Share, int[] Coordinates, Correlations? Correlations);

    /// <summary>Some outgoing particles, and their mass in GeV if that is the same at every point.</summary>
    public sealed record ParticleSet(int Mask, double? FixedMass);

    /// <summary>Gives distinct things their numbers, in the order in which they come.</summary>
    private sealed class Numbering<TItem>
        where TItem : notnull
    {
        private readonly Dictionary<TItem, int> numbers = [];

        public List<TItem> Items { get; } = [];

        public int Of(TItem item)
        {
            if (!numbers.TryAdd(item, Items.Count))
                return numbers[item];
            Items.Add(item);
            return Items.Count - 1;
        }
    }
}
