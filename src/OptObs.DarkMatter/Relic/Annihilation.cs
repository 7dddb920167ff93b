using OptObs.DarkMatter.Particles;
using OptObs.LinearAlgebra;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Models;

namespace OptObs.DarkMatter.Relic;

/// <summary>One way for an odd pair to annihilate, at the points of √s of its <see cref="Annihilation"/>.</summary>
/// <param name="Subprocess">The pair and its products.</param>
/// <param name="Terms">ds p W at each point, for all copies of the pair, in GeV³.</param>
/// <param name="IsSingular">Whether an exchanged particle can be on shell.</param>
internal sealed record AnnihilationChannel(Subprocess Subprocess, double[] Terms, bool IsSingular)
{
    /// <summary>Whether it is only what bosons off their shell add to a channel.</summary>
    public bool IsOffShell { get; init; }
}

/// <summary>The channels of one odd pair that open at the same energy, tabulated on shared points of √s.</summary>
/// <remarks>It gives their part of the integral ∫ ds p W K₁(√s / T) in <see cref="ThermalAverage"/>.</remarks>
/// <param name="pair">The incoming particles.</param>
/// <param name="channels">Each with a term for every energy.</param>
/// <param name="resonances">The massive particles of the s channel.</param>
/// <param name="energies">The points of √s in GeV, rising.</param>
/// <param name="darkMass">The mass m of the dark matter in GeV.</param>
internal sealed class Annihilation(
    OddPair pair,
    List<AnnihilationChannel> channels,
    List<Particle> resonances,
    List<double> energies,
    double darkMass
)
{
    /// <summary>A point whose Boltzmann factor is this many e-folds below the first point's adds nothing.</summary>
    private const double NegligibleEFolds = 30;

    /// <summary>A factor of this many e-folds is close to the smallest double.</summary>
    private const double UnderflowEFolds = 600;

    /// <summary>So many numbers go on the stack.</summary>
    private const int UsualPoints = 64;

    /// <summary>√s − 2m at each point.</summary>
    private readonly double[] excess = Above(2 * darkMass, energies);

    private readonly double[] termsOfAllChannels = SumOf(channels, energies.Count);

    public OddPair Pair => pair;

    public List<AnnihilationChannel> Channels => channels;

    public List<Particle> Resonances => resonances;

    public int PointCount => excess.Length;

    /// <summary>Writes K₁(√s / T) exp(2m / T) at every point.</summary>
    public void WriteBoltzmannFactors(double temperature, Span<double> factors)
    {
        var k = 0;
        for (; k < factors.Length && Contributes(k, temperature); k++)
            factors[k] = Math.Exp(-excess[k] / temperature) * Bessel.ScaledK1(energies[k] / temperature);
        factors[k..].Clear();
    }

    /// <summary>exp(2m / T) ∫ ds p W K₁(√s / T) of all its channels, in GeV³.</summary>
    public double Integral(double temperature)
    {
        // At low temperatures, most groups open too far above the lightest pair.
        if (PointCount == 0 || !Contributes(0, temperature))
            return 0;
        using var factors = new Scratch(PointCount, stackalloc double[UsualPoints]);
        WriteBoltzmannFactors(temperature, factors.Span);
        return Vectors.Dot(termsOfAllChannels, factors.Span);
    }

    private static double[] Above(double lowest, List<double> energies)
    {
        var distances = new double[energies.Count];
        for (var k = 0; k < distances.Length; k++)
            distances[k] = energies[k] - lowest;
        return distances;
    }

    private static double[] SumOf(List<AnnihilationChannel> channels, int points)
    {
        var sum = new double[points];
        foreach (var channel in channels)
            Vectors.AddTo(sum, 1, channel.Terms);
        return sum;
    }

    private bool Contributes(int point, double temperature) =>
        excess[point] - excess[0] < NegligibleEFolds * temperature && excess[point] < UnderflowEFolds * temperature;
}
