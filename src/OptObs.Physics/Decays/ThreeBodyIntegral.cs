using System.Runtime.InteropServices;
using OptObs.Formulas.Kernels;
using OptObs.LinearAlgebra;
using OptObs.Parallelism;
using OptObs.Physics.Models;
using OptObs.Physics.Planar;

namespace OptObs.Physics.Decays;

/// <summary>Integrates a three-body decay over the mass of the last two products, and over their cosine.</summary>
/// <remarks>Thread-safe.</remarks>
internal sealed class ThreeBodyIntegral(PlanarAmplitude amplitude)
{
    // The parent is external particle 0, so this is the set of the second and third products.
    private const int LastTwo = 0b1100;

    // How many panels the mass of the last two has at least, for a smooth integrand and for any other.
    private const int FewPanels = 4;
    private const int ManyPanels = 16;

    // The width, relative to the range of that mass, by which panels keep away from the pseudo-threshold.
    private const double PseudoThresholdWidth = 1e-2;

    // From one point of a scan to the next, most decays of a large model do not change.
    private volatile Result? last;

    /// <summary>Propagators of the last two alone leave a quadratic in the cosine: two points are exact.</summary>
    private bool IsSmooth =>
        amplitude.Propagators.TrueForAll(line => line.Mask == LastTwo)
        && !amplitude.HasContact
        && !amplitude.VariesFreely;

    /// <summary>The integral of a kernel of the amplitude, at some of that kernel's parameters.</summary>
    public double Of(ISpectrum spectrum, Kernel kernel, ReadOnlySpan<double> parameters)
    {
        using var spare = ThreadSpare<Points>.Borrow();
        var points = spare.Item;
        Choose(points, spectrum);
        var isWorthKeeping = !IsSmooth && parameters.IsEmpty;
        if (!isWorthKeeping)
            return SumOver(points, kernel, parameters);

        var masses = CollectionsMarshal.AsSpan(points.Grid.Nodes);
        var weights = CollectionsMarshal.AsSpan(points.Grid.Weights);
        if (last is { } earlier && earlier.IsOf(kernel, masses, weights))
            return earlier.Integral;
        var integral = SumOver(points, kernel, parameters);
        last = new(kernel.Code, [.. kernel.Carried], [.. masses], [.. weights], integral);
        return integral;
    }

    private static double SumOver(Points points, Kernel kernel, ReadOnlySpan<double> parameters)
    {
        using var atEachMass = new Scratch(points.Grid.Nodes.Count);
        Panels.OverAngle(kernel, points.Grid.Nodes, points.CosinesAtEachMass, atEachMass.Span, parameters);
        return Vectors.Dot(atEachMass.Span, CollectionsMarshal.AsSpan(points.Grid.Weights));
    }

    private void Choose(Points points, ISpectrum spectrum)
    {
        double MassOf(int external) => spectrum.Mass(amplitude.Subprocess.Externals[external].Particle);
        var lowest = MassOf(2) + MassOf(3);
        var highest = MassOf(0) - MassOf(1);
        var range = highest - lowest;

        points.Poles.Clear();
        foreach (var line in amplitude.Propagators)
        {
            if (line.Mask == LastTwo)
                points.Poles.Add(new(spectrum.Mass(line.Particle), spectrum.GivenWidth(line.Particle)));
        }

        points.Poles.Add(new(Math.Abs(MassOf(2) - MassOf(3)), PseudoThresholdWidth * range));
        var longestPanel = range / (IsSmooth ? FewPanels : ManyPanels);
        Panels.Refill(points.Grid, lowest, highest, points.Poles, longestPanel);

        var cosines = IsSmooth ? 2 : Panels.MostPoints;
        points.CosinesAtEachMass.Clear();
        foreach (var _ in points.Grid.Nodes)
            points.CosinesAtEachMass.Add(cosines);
    }

    /// <summary>Those of one integral, with the poles that they avoid.</summary>
    private sealed class Points
    {
        public List<Pole> Poles { get; } = [];

        public MassGrid Grid { get; } = new([], []);

        public List<int> CosinesAtEachMass { get; } = [];
    }

    /// <summary>An integral, with every number that went into it.</summary>
    private sealed record Result(KernelCode Code, double[] Carried, double[] Masses, double[] Weights, double Integral)
    {
        public bool IsOf(Kernel kernel, ReadOnlySpan<double> masses, ReadOnlySpan<double> weights) =>
            kernel.Code == Code
            && kernel.Carried.SequenceEqual(Carried)
            && masses.SequenceEqual(Masses)
            && weights.SequenceEqual(Weights);
    }
}
