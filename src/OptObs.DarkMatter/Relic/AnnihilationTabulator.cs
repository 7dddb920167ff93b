using OptObs.DarkMatter.Particles;
using OptObs.Physics.Decays;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Models;
using OptObs.Physics.PhaseSpace;
using OptObs.Physics.Planar;

namespace OptObs.DarkMatter.Relic;

/// <summary>The channels of a pair that open at the same √s, in GeV.</summary>
internal sealed record ChannelGroup(double Threshold, List<PlanarAmplitude> Channels);

/// <summary>Chooses the energies and angles for an <see cref="Annihilation"/>, and evaluates it there.</summary>
/// <remarks>For one thread.</remarks>
/// <param name="point">The model's parameters.</param>
/// <param name="widths">Of the s channel's propagators.</param>
/// <param name="darkMass">The mass m of the dark matter in GeV.</param>
/// <param name="firstX">The least x = m/T for which the tables are to be good.</param>
internal sealed class AnnihilationTabulator(ModelPoint point, ResonanceWidths widths, double darkMass, double firstX)
{
    /// <summary>The width, over its mass, of an exchanged particle that can be on shell. As in micrOMEGAs.</summary>
    private const double RegulatorWidth = 0.01;

    // In units of the highest temperature: how far above threshold a table reaches, and the lengths of its panels.
    private const double Reach = 14;
    private const double LongestFirstPanel = 1.5;
    private const double UsualPanel = 2;

    /// <summary>In units of the dark matter's mass.</summary>
    private const double ShortestFirstPanel = 1e-3;

    // A later panel is between these multiples of its distance from the threshold.
    private const double SlowestGrowth = 2;
    private const double FastestGrowth = 8;

    /// <summary>A lower threshold is avoided like a pole of this width, in units of the dark matter's mass.</summary>
    private const double BranchPointWidth = 0.05;

    /// <summary>Thresholds that differ by less than this fraction are the same.</summary>
    private const double SameThreshold = 1e-6;

    // The relative error of an integral over the angle: e⁻¹⁰ at threshold, and up to e⁻³ in the thermal tail.
    private const double MostEFoldsOfAccuracy = 10;
    private const double LeastEFoldsOfAccuracy = 3;

    /// <summary>In the s channel alone, |M|² is at most quadratic in cos θ, and two points are exact.</summary>
    private const int AnglesForSChannel = 2;

    private const int LeastAngles = 3;

    // How many the channel that is being tabulated needs at each energy.
    private readonly List<int> angles = [];

    /// <summary>The width of a propagator, which is exchanged or in the s channel.</summary>
    private Func<Particle, bool, double> UsualWidth =>
        field ??= (particle, isExchanged) => isExchanged ? 0 : widths.Of(particle);

    /// <summary>The same where an exchanged particle can be on shell.</summary>
    private Func<Particle, bool, double> RegulatedWidth =>
        field ??= (particle, isExchanged) => isExchanged ? RegulatorWidth * point.Mass(particle) : widths.Of(particle);

    /// <summary>The least √s of a channel, in GeV.</summary>
    public double Threshold(PlanarAmplitude channel)
    {
        var subprocess = channel.Subprocess;
        var ofIncoming = point.Mass(subprocess.Incoming[0]) + point.Mass(subprocess.Incoming[1]);
        var ofOutgoing = subprocess.Threshold(point) + InfraredCutoff(subprocess);
        return Math.Max(ofIncoming, ofOutgoing);
    }

    /// <summary>Groups channels by their <see cref="Threshold"/>, and keeps their order.</summary>
    public List<ChannelGroup> ByThreshold(List<PlanarAmplitude> channels)
    {
        var groups = new List<ChannelGroup>();
        foreach (var channel in channels)
            GroupAt(Threshold(channel), groups).Channels.Add(channel);
        return groups;
    }

    /// <summary>Tabulates channels that share a <see cref="Threshold"/>.</summary>
    public Annihilation Tabulate(OddPair pair, List<PlanarAmplitude> channels, double threshold)
    {
        var poles = PolesOf(channels);
        poles.Add(new(NextLowerThreshold(pair, channels, threshold), BranchPointWidth * darkMass));
        var grid = Grid(threshold, threshold, to: double.PositiveInfinity, poles);
        var tables = new List<AnnihilationChannel>(channels.Count);
        foreach (var channel in channels)
            tables.Add(Tabulate(pair, channel, grid, threshold));
        return Group(pair, channels, tables, grid);
    }

    /// <summary>Those of the s channel.</summary>
    public List<Pole> PolesOf(List<PlanarAmplitude> channels) =>
        ResonancesOf(channels).ConvertAll(particle => new Pole(point.Mass(particle), widths.Of(particle)));

    /// <summary>The points of √s in a range, as far as the heat reaches above where the table opens.</summary>
    public MassGrid Grid(double opening, double from, double to, List<Pole> poles)
    {
        var end = Math.Min(to, opening + Reach * darkMass / firstX);
        return Panels.Over(from, end, closes: false, poles, above => LongestPanel(from, above));
    }

    /// <summary>Channels that have been tabulated on one grid.</summary>
    public Annihilation Group(
        OddPair pair,
        List<PlanarAmplitude> channels,
        List<AnnihilationChannel> tables,
        MassGrid grid
    ) => new(pair, tables, ResonancesOf(channels), grid.Nodes, darkMass);

    private static ChannelGroup GroupAt(double threshold, List<ChannelGroup> groups)
    {
        foreach (var group in groups)
        {
            if (group.Threshold == threshold)
                return group;
        }

        groups.Add(new(threshold, []));
        return groups[^1];
    }

    /// <summary>For a pole at cos θ = cosh η, the error of Gauss's rule of n points falls as exp(−2nη).</summary>
    /// <param name="cosineOfPole">Of the pole that is nearest to the real angles.</param>
    /// <param name="suppression">The e-folds of the Boltzmann factor at this energy, which allow more error.</param>
    private static int AnglesFor(double cosineOfPole, double suppression)
    {
        if (cosineOfPole <= 1)
            return Panels.MostPoints;
        var eFolds = Math.Max(LeastEFoldsOfAccuracy, MostEFoldsOfAccuracy - suppression);
        var needed = Math.Ceiling(eFolds / (2 * Math.Acosh(cosineOfPole)) + 0.5);
        return (int)Math.Clamp(needed, LeastAngles, Panels.MostPoints);
    }

    private static double CosineOfNearestPole(ReadOnlySpan<Exchange> exchanges, double energy)
    {
        var nearest = double.PositiveInfinity;
        foreach (var exchange in exchanges)
            nearest = Math.Min(nearest, exchange.CosineOfPole(energy));
        return nearest;
    }

    /// <summary>A massless vector boson beside a massive product must have more energy than that one's width.</summary>
    private double InfraredCutoff(Subprocess subprocess)
    {
        var first = subprocess.Outgoing[0].Particle;
        var second = subprocess.Outgoing[1].Particle;
        var (light, heavy) = point.Mass(first) < point.Mass(second) ? (first, second) : (second, first);
        var radiates = light.Spin == StandardParticles.VectorSpin && point.Mass(light) == 0 && point.Mass(heavy) > 0;
        return radiates ? Math.Max(widths.Of(heavy), RegulatorWidth * point.Mass(heavy)) : 0;
    }

    private List<Particle> ResonancesOf(List<PlanarAmplitude> channels)
    {
        var resonances = new List<Particle>();
        foreach (var channel in channels)
        {
            foreach (var line in channel.Propagators)
            {
                var isNew = Exchange.IsInSChannel(line) && !resonances.Contains(line.Particle);
                if (isNew && point.Mass(line.Particle) > 0)
                    resonances.Add(line.Particle);
            }
        }

        return resonances;
    }

    /// <summary>Of the incoming pair or of some products. The integrand has a branch point there.</summary>
    private double NextLowerThreshold(OddPair pair, List<PlanarAmplitude> channels, double threshold)
    {
        double IfLower(double other) => other < threshold * (1 - SameThreshold) ? other : 0;
        var next = IfLower(pair.Mass(point));
        foreach (var channel in channels)
            next = Math.Max(next, IfLower(channel.Subprocess.Threshold(point)));
        return next;
    }

    /// <summary>The greatest length of a panel that begins so far above the threshold.</summary>
    private double LongestPanel(double threshold, double above)
    {
        // The first panel resolves the lowest temperature at which these channels still matter.
        if (above == 0)
        {
            var aboveLightestPair = threshold - 2 * darkMass;
            return Math.Clamp(aboveLightestPair, ShortestFirstPanel * darkMass, LongestFirstPanel * darkMass / firstX);
        }

        return Math.Clamp(UsualPanel * darkMass / firstX, SlowestGrowth * above, FastestGrowth * above);
    }

    private AnnihilationChannel Tabulate(OddPair pair, PlanarAmplitude channel, MassGrid grid, double threshold)
    {
        var energies = grid.Nodes;
        var exchanges = Exchange.AllOf(channel, point, stackalloc Exchange[channel.Propagators.Count]);
        var isSChannelOnly = exchanges.IsEmpty && !channel.HasContact;
        var isSingular = false;
        angles.Clear();
        foreach (var energy in energies)
        {
            var cosineOfPole = CosineOfNearestPole(exchanges, energy);
            isSingular |= cosineOfPole <= 1;
            var suppression = firstX * (energy - threshold) / darkMass;
            var usual = isSChannelOnly ? AnglesForSChannel : AnglesFor(cosineOfPole, suppression);
            angles.Add(channel.VariesFreely ? Panels.MostPoints : usual);
        }

        // The amplitude's kernel is p_out Σ|M|², so ds p W = d√s p / 4π times its integral over cos θ.
        using var bound = channel.Bind(point, isSingular ? RegulatedWidth : UsualWidth);
        var terms = new double[energies.Count];
        Panels.OverAngle(bound.Kernel, energies, angles, terms);
        var firstMass = point.Mass(pair.First);
        var secondMass = point.Mass(pair.Second);
        for (var k = 0; k < terms.Length; k++)
        {
            var momentum = Splitting.Momentum(energies[k], firstMass, secondMass);
            terms[k] *= pair.Copies * grid.Weights[k] * momentum / (4 * Math.PI);
        }

        return new(channel.Subprocess, terms, isSingular);
    }
}
