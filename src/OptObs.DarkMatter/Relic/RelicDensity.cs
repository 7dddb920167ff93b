using OptObs.DarkMatter.Particles;
using OptObs.LinearAlgebra;
using OptObs.Parallelism;
using OptObs.Physics.Decays;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Planar;

namespace OptObs.DarkMatter.Relic;

/// <summary>What one channel, with its charge conjugate, does for the abundance.</summary>
/// <param name="Channel">The odd pair and its products.</param>
/// <param name="Group">The channels with which it is tabulated.</param>
/// <param name="IsSingular">Whether an exchanged particle can be on shell.</param>
internal sealed record ChannelShare(Subprocess Channel, Annihilation Group, bool IsSingular)
{
    /// <summary>Its fraction of ∫ λ dx after freeze-out, and so of 1/Ω.</summary>
    public double Share { get; set; }
}

/// <summary>The abundance of the odd particles today, from their <see cref="BoltzmannEquation"/>.</summary>
/// <remarks>
/// All odd particles are taken to stay in kinetic and chemical equilibrium with each other, and to end as the lightest.
/// </remarks>
internal sealed class RelicDensity(
    ThermalAverage thermal,
    TemperatureGrid grid,
    BoltzmannSolution solution,
    RelicDensity? withoutOffShell
)
{
    /// <summary>Ωh² for m Y = 1 GeV: today's entropy density over the critical density for h = 1.</summary>
    private const double OmegaPerGev = 2.742e8;

    // The solution starts at the usual x = m/T. If freeze-out then comes too soon, it starts again at the early one.
    private const double UsualStart = 10;
    private const double EarlyStart = 2;
    private const double EarliestFreezeOutForUsualStart = 14;

    private const int PointsInPanel = 4;

    /// <summary>Shares that agree to so many digits keep the order of the channels, whatever the rounding.</summary>
    private const int DigitsForOrder = 9;

    /// <summary>In ln x after freeze-out; short at first, where the Boltzmann factors change quickly.</summary>
    private static readonly double[] PanelStarts = [0, 0.4, 1.2, 3];

    public ThermalAverage Thermal => thermal;

    /// <summary>Ωh², particles and antiparticles together.</summary>
    public double Omega => OmegaPerGev * thermal.Mass * solution.FinalYield;

    /// <summary>The x = m/T at which Y is 2.5 times Y_eq.</summary>
    public double FreezeOut => solution.FreezeOut;

    /// <summary>False if annihilation is too slow for equilibrium even while the particles are plentiful.</summary>
    public bool IsThermal => solution.StartsInEquilibrium;

    /// <summary>The same with every product on its shell.</summary>
    public RelicDensity TwoBody => withoutOffShell ?? this;

    /// <summary>Solves for the abundance, without pairs whose Boltzmann factor is below the cut.</summary>
    public static RelicDensity Of(DarkSector sector, ModelPoint point, double cut, Workers workers)
    {
        var firstX = UsualStart;
        var twoBody = Solve(ThermalAverage.Tabulate(sector, point, firstX, cut, workers), firstX, cut);
        if (!twoBody.IsThermal || twoBody.FreezeOut <= EarliestFreezeOutForUsualStart)
        {
            firstX = EarlyStart;
            twoBody = Solve(ThermalAverage.Tabulate(sector, point, firstX, cut, workers), firstX, cut);
        }

        return twoBody.Thermal.WithOffShellBosons(firstX) is { } whole ? Solve(whole, firstX, cut, twoBody) : twoBody;
    }

    /// <summary>The channels that contribute, the largest first.</summary>
    public List<ChannelShare> Shares()
    {
        var epochs = EpochsAfterFreezeOut();
        var parts = new List<ChannelShare>(thermal.Annihilations.Sum(group => group.Channels.Count));
        foreach (var group in thermal.Annihilations)
        {
            using var factors = new Scratch(group.PointCount);
            WriteIntegratedBoltzmannFactors(group, epochs, factors.Span);
            foreach (var channel in group.Channels)
            {
                var part = channel.IsOffShell ? PartOf(channel.Subprocess, parts) : null;
                if (part is null)
                {
                    part = new(channel.Subprocess, group, channel.IsSingular);
                    parts.Add(part);
                }

                part.Share += Vectors.Dot(channel.Terms, factors.Span);
            }
        }

        var total = parts.Sum(part => part.Share);
        parts.RemoveAll(part => part.Share is not > 0);
        foreach (var part in parts)
            part.Share /= total;
        return [.. parts.OrderByDescending(part => Math.Round(part.Share, DigitsForOrder))];
    }

    private static ChannelShare? PartOf(Subprocess channel, List<ChannelShare> parts) =>
        parts.Find(part => part.Channel == channel);

    private static RelicDensity Solve(ThermalAverage average, double firstX, double cut, RelicDensity? twoBody = null)
    {
        var temperatures = new TemperatureGrid(firstX, average.Mass);

        // A cut makes steps, which no interpolation can follow.
        double Exactly(double logX) => average.At(Math.Exp(logX));
        var sigmaV = cut > 0 ? Exactly : temperatures.Interpolate(average);
        return new(average, temperatures, new BoltzmannEquation(average, sigmaV, temperatures).Solve(), twoBody);
    }

    /// <summary>Gauss's points in ln x for ∫ λ dx, which is ∫ d ln x √g* ⟨σv⟩ / x up to a constant.</summary>
    private List<Epoch> EpochsAfterFreezeOut()
    {
        var end = grid.Points[^1];
        double[] edges = [.. PanelStarts.Select(later => Math.Min(end, Math.Log(FreezeOut) + later)), end];
        var rule = Panels.Gauss(PointsInPanel);
        var epochs = new List<Epoch>(PanelStarts.Length * PointsInPanel);
        for (var panel = 0; panel < PanelStarts.Length; panel++)
        {
            var from = edges[panel];
            var to = edges[panel + 1];
            for (var k = 0; k < PointsInPanel; k++)
            {
                var x = Math.Exp(Interpolation.Between(from, to, (1 + rule.Nodes[k]) / 2));
                var rootGStar = Plasma.RootGStar(thermal.Mass / x);
                epochs.Add(new(x, rule.Weights[k] * (to - from) * rootGStar / x * thermal.Normalisation(x)));
            }
        }

        return epochs;
    }

    /// <summary>Writes the weight of each of a group's points of √s in the integral over time.</summary>
    private void WriteIntegratedBoltzmannFactors(Annihilation group, List<Epoch> epochs, Span<double> factors)
    {
        factors.Clear();
        using var ofEpoch = new Scratch(group.PointCount);
        foreach (var epoch in epochs)
        {
            if (!thermal.PassesCut(group.Pair, epoch.X))
                continue;
            group.WriteBoltzmannFactors(thermal.Mass / epoch.X, ofEpoch.Span);
            Vectors.AddTo(factors, epoch.Weight, ofEpoch.Span);
        }
    }

    /// <summary>A point x = m/T, and the weight of an <see cref="Annihilation.Integral"/> there.</summary>
    private readonly record struct Epoch(double X, double Weight);
}
