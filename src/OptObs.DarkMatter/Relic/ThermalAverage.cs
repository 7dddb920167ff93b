using OptObs.DarkMatter.Particles;
using OptObs.Parallelism;
using OptObs.Physics;
using OptObs.Physics.Decays;
using OptObs.Physics.Models;

namespace OptObs.DarkMatter.Relic;

/// <summary>The effective ⟨σv⟩ of all odd particles together, in 1/GeV², as a function of x = m/T.</summary>
/// <remarks>
/// <para>
/// The total density n of the odd particles obeys dn/dt + 3Hn = −⟨σv⟩ (n² − n_eq²). With Boltzmann statistics, and
/// no expansion in the velocity, Edsjö and Gondolo (hep-ph/9704361) reduce the average to one integral for each pair:
/// <code>
///   ⟨σv⟩ n_eq² = T / 32π⁴  Σ_ij ∫ ds p_ij W_ij K₁(√s / T)
///   n_eq       = T / 2π²   Σ_i g_i m_i² K₂(m_i / T)
///   W_ij       = Σ_channels ∫ d cos θ  Σ_spins |M|²  p_out / (8π √s)
/// </code>
/// Here p_ij and p_out are the momenta in the centre of mass, g_i counts the spin states, and identical products have
/// a factor of ½.
/// </para>
/// <para>
/// W does not depend on the temperature. So it is tabulated once, at points of √s that gather at every threshold and
/// pole, and each temperature costs only a sum over those. The pairs are taken from the lightest up, until the
/// Boltzmann factor makes the rest negligible. The factor exp(−2x) cancels between the two sides, and is left out of
/// both so that neither underflows.
/// </para>
/// </remarks>
internal sealed class ThermalAverage
{
    /// <summary>Turns 1/GeV², times the speed of light, into cm³/s.</summary>
    public const double ToCm3PerSecond = Electroweak.Gev2ToFb * Cm2PerFb * SpeedOfLightInCmPerSecond;

    private const double Cm2PerFb = 1e-39;
    private const double SpeedOfLightInCmPerSecond = 2.99792458e10;

    /// <summary>A channel is left out if even a cross section of 1/m² would add less than this fraction.</summary>
    private const double NegligibleFraction = 1e-4;

    // In e-folds of the Boltzmann factor: a channel is always kept below the first, and never beyond the second.
    private const double MildSuppression = 2;
    private const double HopelessSuppression = 100;

    /// <summary>In units of m. A channel that opens below this is judged at the highest temperature.</summary>
    private const double NearThreshold = 2.2;

    /// <summary>The usual x at freeze-out.</summary>
    private const double TypicalFreezeOut = 25;

    /// <summary>Freeze-out is near x = ln(c M_Pl m ⟨σv⟩). This c is too small, so that the estimate is early.</summary>
    private const double EarlyFreezeOutFactor = 1e-4;

    // The shares of ⟨σv⟩ below which bosons off their shell are left out, and are computed only roughly.
    private const double NegligibleOffShell = 5e-4;
    private const double SmallOffShell = 5e-2;

    /// <summary>The values of x at which those shares are judged: at freeze-out, and long after.</summary>
    private static readonly double[] EarlyAndLate = [20, 100];

    private readonly DarkSector sector;
    private readonly ModelPoint point;
    private readonly double cut;
    private readonly ResonanceWidths widths;
    private readonly Species[] species;

    private ThermalAverage(DarkSector sector, ModelPoint point, double cut, ResonanceWidths widths)
    {
        this.sector = sector;
        this.point = point;
        this.cut = cut;
        this.widths = widths;
        species = [.. sector.Odd.GroupBy(point.Mass).Select(Species.OfEqualMass)];
        Mass = point.Mass(sector.Lightest(point));
    }

    /// <summary>The mass m of the dark matter, in GeV.</summary>
    public double Mass { get; }

    public List<Annihilation> Annihilations { get; } = [];

    /// <summary>Tabulates every annihilation into two particles that matters.</summary>
    /// <param name="sector">The odd particles.</param>
    /// <param name="point">The model's parameters.</param>
    /// <param name="firstX">The least x for which the result is to be good.</param>
    /// <param name="cut">A pair counts only while its Boltzmann factor is above this: micrOMEGAs's Beps.</param>
    /// <param name="workers">For compiling the amplitudes.</param>
    public static ThermalAverage Tabulate(
        DarkSector sector,
        ModelPoint point,
        double firstX,
        double cut,
        Workers workers
    )
    {
        var average = new ThermalAverage(sector, point, cut, new(sector, point));
        var tabulator = new AnnihilationTabulator(point, average.widths, average.Mass, firstX);
        foreach (var pair in sector.Pairs.OrderBy(pair => pair.Mass(point)))
        {
            if (!average.Matters(pair.Mass(point), firstX))
                break;
            average.AddAnnihilationsOf(pair, tabulator, firstX, workers);
        }

        return average;
    }

    /// <summary>With the dark matter's own annihilation to a W or Z off its shell; null if negligible.</summary>
    public ThermalAverage? WithOffShellBosons(double firstX)
    {
        var corrections = new List<Annihilation>();
        foreach (var channel in OffShellChannels(firstX).Where(channel => channel.Applies))
        {
            var estimate = channel.Estimate();
            var share = EarlyAndLate.Max(x => Math.Abs(Normalisation(x) * estimate.Integral(Mass / x)) / At(x));
            if (share > SmallOffShell)
                corrections.Add(channel.Tabulate(OffShellChannel.FineDensity));
            else if (share > NegligibleOffShell)
                corrections.Add(channel.Tabulate(OffShellChannel.RoughDensity));
        }

        if (corrections.Count == 0)
            return null;
        var corrected = new ThermalAverage(sector, point, cut, widths);
        corrected.Annihilations.AddRange([.. Annihilations, .. corrections]);
        return corrected;
    }

    /// <summary>The effective ⟨σv⟩.</summary>
    public double At(double x)
    {
        var integral = 0.0;
        foreach (var annihilation in Annihilations)
        {
            if (PassesCut(annihilation.Pair, x))
                integral += annihilation.Integral(Mass / x);
        }

        return Normalisation(x) * integral;
    }

    /// <summary>The plain ⟨σv⟩ of one pair of particles, as if there were no others.</summary>
    public double OfPair(OddPair pair, double x)
    {
        var own = Annihilations.Where(annihilation => annihilation.Pair == pair);
        var integral = own.Sum(annihilation => annihilation.Integral(Mass / x));
        if (integral is not > 0)
            return 0;
        return integral / pair.Copies * x / (8 * Mass * ScaledDensity(pair.First, x) * ScaledDensity(pair.Second, x));
    }

    /// <summary>Whether a pair's Boltzmann factor, exp(−(m_i + m_j − 2m) / T), is above the cut.</summary>
    public bool PassesCut(OddPair pair, double x) => cut == 0 || Math.Exp(x * (2 - pair.Mass(point) / Mass)) > cut;

    /// <summary>T exp(−2x) / (32π⁴ n_eq²), which turns an <see cref="Annihilation.Integral"/> into ⟨σv⟩.</summary>
    public double Normalisation(double x) => x / (8 * Mass * Math.Pow(ScaledDensity(x), 2));

    /// <summary>The equilibrium density n_eq of all odd particles over T exp(−x) / 2π², in GeV².</summary>
    public double ScaledDensity(double x)
    {
        var sum = 0.0;
        foreach (var one in species)
            sum += ScaledDensity(one, x);
        return sum;
    }

    /// <summary>The same for one of them.</summary>
    public double ScaledDensity(Particle particle, double x) =>
        ScaledDensity(new Species(point.Mass(particle), particle.Spin), x);

    /// <summary>The total width of a resonance, in GeV.</summary>
    public double WidthOf(Particle particle) => widths.Of(particle);

    // g_i m_i² K₂(m_i / T) exp(x).
    private double ScaledDensity(Species one, double x)
    {
        var ownX = x * one.Mass / Mass;
        var boltzmannFactor = Math.Exp(x - ownX);
        return boltzmannFactor > 0 ? one.States * one.Mass * one.Mass * Bessel.ScaledK2(ownX) * boltzmannFactor : 0;
    }

    private void AddAnnihilationsOf(OddPair pair, AnnihilationTabulator tabulator, double firstX, Workers workers)
    {
        var groups = tabulator.ByThreshold(pair.Channels.Value).FindAll(group => Matters(group.Threshold, firstX));
        Compile(groups, workers);
        foreach (var group in groups)
            Annihilations.Add(tabulator.Tabulate(pair, group.Channels, group.Threshold));
    }

    private IEnumerable<OffShellChannel> OffShellChannels(double firstX)
    {
        var tabulator = new AnnihilationTabulator(point, widths, Mass, firstX);
        var lightest = sector.LightestStates(point);
        foreach (
            var pair in sector.Pairs.Where(pair => lightest.Contains(pair.First) && lightest.Contains(pair.Second))
        )
        {
            foreach (var channel in pair.Channels.Value)
                yield return new(pair, channel, point, widths, tabulator);
        }
    }

    // Only compiling is worth threads: this point's own, or those that are at other points of a scan.
    private void Compile(List<ChannelGroup> groups, Workers workers)
    {
        bool CompileAll(int _)
        {
            foreach (var group in groups)
            {
                foreach (var channel in group.Channels)
                    channel.CompileUnlessBegun(point);
            }

            return true;
        }

        workers.Map(workers.Threads, cost: int.MaxValue, CompileAll);
    }

    /// <summary>Whether a channel that opens at this √s could add noticeably to those that are tabulated.</summary>
    private bool Matters(double threshold, double firstX)
    {
        var isJudgedAtStart = threshold < NearThreshold * Mass || Annihilations.Count == 0;
        var x = isJudgedAtStart ? firstX : Math.Max(firstX, EarliestFreezeOut());
        var suppression = x * (threshold / Mass - 2);
        if (suppression < MildSuppression)
            return true;
        return suppression < HopelessSuppression && Math.Exp(-suppression) > NegligibleFraction * Mass * Mass * At(x);
    }

    // The less annihilation has been found, the earlier freeze-out would be, and the more a heavy channel counts.
    private double EarliestFreezeOut() =>
        Math.Log(EarlyFreezeOutFactor * Plasma.PlanckMass * Mass * At(TypicalFreezeOut) + 1);

    /// <summary>Odd particles of one mass in GeV, with their total number of spin states.</summary>
    private readonly record struct Species(double Mass, int States)
    {
        public static Species OfEqualMass(IGrouping<double, Particle> particles) =>
            new(particles.Key, particles.Sum(particle => particle.Spin));
    }
}
