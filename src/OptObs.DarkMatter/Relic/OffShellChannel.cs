using OptObs.DarkMatter.Particles;
using OptObs.Formulas.Kernels;
using OptObs.LinearAlgebra;
using OptObs.Parallelism;
using OptObs.Physics.Decays;
using OptObs.Physics.Models;
using OptObs.Physics.PhaseSpace;
using OptObs.Physics.Planar;

namespace OptObs.DarkMatter.Relic;

/// <summary>What the widths of an outgoing W or Z add to a channel, below its threshold and just above.</summary>
/// <remarks>
/// The rate is folded with the <see cref="LineShape"/> of each boson, and the rate on shell is subtracted. Well above
/// the threshold this difference is of the order of Γ/M, like the diagrams without a resonance, which are left out.
/// So there it is faded out.
/// </remarks>
/// <param name="pair">The incoming particles.</param>
/// <param name="channel">With its products on shell.</param>
/// <param name="point">The model's parameters.</param>
/// <param name="widths">Of the s channel's propagators.</param>
/// <param name="tabulator">Of the channels on shell.</param>
internal sealed class OffShellChannel(
    OddPair pair,
    PlanarAmplitude channel,
    ModelPoint point,
    ResonanceWidths widths,
    AnnihilationTabulator tabulator
)
{
    /// <summary>For <see cref="LineShape.WritePairs"/>: good to a few percent.</summary>
    public const double RoughDensity = 0.5;

    /// <summary>Good to a few parts in a thousand.</summary>
    public const double FineDensity = 1.1;

    /// <summary>Good to a factor of two.</summary>
    private const double DensityOfEstimate = 0.3;

    // The difference fades between these distances above the threshold, in units of the sum of the widths.
    private const double FadesFrom = 5;
    private const double FadesTo = 10;

    /// <summary>An estimate takes one energy of every so many, which is the middle one of each panel.</summary>
    private const int EnergiesPerEstimate = 5;

    /// <summary>Dark matter is slow, so |M|² is nearly quadratic in cos θ, for which two points are exact.</summary>
    private static readonly GaussRule Angles = Panels.Gauss(2);

    private readonly LineShape first = ShapeOf(channel.Subprocess.Outgoing[0].Particle, point);
    private readonly LineShape second = ShapeOf(channel.Subprocess.Outgoing[1].Particle, point);

    private double Threshold => first.Mass + second.Mass;

    private double Width => first.Width + second.Width;

    private double End => Threshold + FadesTo * Width;

    /// <summary>Whether a channel has a W or Z with a width, and a threshold that the pair is not far above.</summary>
    /// <remarks>Beside a massless product, the boson's decay is a radiative correction to another channel.</remarks>
    public bool Applies => first.Mass > 0 && second.Mass > 0 && Width > 0 && pair.Mass(point) < End;

    /// <summary>From a few energies only: enough to tell whether it matters.</summary>
    public Annihilation Estimate()
    {
        var grid = Energies();
        var middles = grid.Nodes.Chunk(EnergiesPerEstimate).Select(panel => panel[panel.Length / 2]);
        var weights = grid.Weights.Chunk(EnergiesPerEstimate).Select(panel => panel.Sum());
        return Tabulate(new([.. middles], [.. weights]), DensityOfEstimate);
    }

    public Annihilation Tabulate(double density) => Tabulate(Energies(), density);

    private static LineShape ShapeOf(Particle product, ModelPoint point) =>
        new(point.Mass(product), StandardParticles.IsWOrZ(product) ? point.Width(product) : 0);

    /// <summary>The threshold is an edge of the panels, since the rate on shell begins there.</summary>
    private MassGrid Energies()
    {
        var start = pair.Mass(point);
        var poles = tabulator.PolesOf([channel]);
        poles.Add(new(Threshold, 2 * Width));
        var below = tabulator.Grid(start, start, Threshold, poles);
        var above = tabulator.Grid(start, Math.Max(start, Threshold), End, poles);
        return new([.. below.Nodes, .. above.Nodes], [.. below.Weights, .. above.Weights]);
    }

    private Annihilation Tabulate(MassGrid grid, double density)
    {
        using var bound = OffShellAmplitude.Of(channel.Subprocess, point).Bind(point, widths);
        var terms = new double[grid.Nodes.Count];
        using var spare = ThreadSpare<List<MassPair>>.Borrow();
        var masses = spare.Item;
        for (var k = 0; k < terms.Length; k++)
        {
            var energy = grid.Nodes[k];
            LineShape.WritePairs(first, second, energy, density, masses);
            if (energy > Threshold)
                masses.Add(new(first.Mass, second.Mass, Weight: -1));

            // As on shell, ds p W = d√s p / 4π times the kernel's integral over cos θ.
            var momentum = Splitting.Momentum(energy, point.Mass(pair.First), point.Mass(pair.Second));
            var measure = pair.Copies * grid.Weights[k] * momentum / (4 * Math.PI);
            terms[k] = measure * Fading(energy) * Integral(bound.Kernel, energy, masses);
        }

        var table = new AnnihilationChannel(channel.Subprocess, terms, IsSingular: false) { IsOffShell = true };
        return tabulator.Group(pair, [channel], [table], grid);
    }

    private double Fading(double energy) => Math.Min(1, (End - energy) / ((FadesTo - FadesFrom) * Width));

    /// <summary>Over cos θ and the masses.</summary>
    private static double Integral(Kernel kernel, double energy, List<MassPair> masses)
    {
        var angles = Angles.Nodes.Length;
        var count = angles * masses.Count;
        if (count == 0)
            return 0;

        using var scratch = new Scratch((OffShellAmplitude.Variables + 1) * count);
        var rows = scratch.Span[..^count];
        var values = scratch.Span[^count..];
        for (var k = 0; k < count; k++)
        {
            rows[k] = energy;
            rows[count + k] = Angles.Nodes[k % angles];
            rows[2 * count + k] = masses[k / angles].First;
            rows[3 * count + k] = masses[k / angles].Second;
        }

        kernel.Evaluate(parameters: [], rows, count, values);
        var sum = 0.0;
        for (var k = 0; k < count; k++)
            sum += Angles.Weights[k % angles] * masses[k / angles].Weight * values[k];
        return sum;
    }
}
