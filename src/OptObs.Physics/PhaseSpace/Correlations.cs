using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using OptObs.Integration;
using OptObs.Parallelism;

namespace OptObs.Physics.PhaseSpace;

/// <summary>A density h of a channel's uniform numbers, in which they depend on each other. Immutable.</summary>
/// <remarks>
/// Maps follow each coordinate by itself, and so miss what ties them together: the spins of resonances, or a cut on a
/// quantity made of several. A sum of products can follow that,
/// <code>
/// h(u) = ε + (1 − ε) Σ_k π_k Π_d q_kd(u_d),
/// </code>
/// where each component k has a share π_k, and for each dimension d a density q_kd that is constant in equal bins. The
/// flat part ε bounds the harm where the components have learned nothing.
/// </remarks>
internal sealed class Correlations
{
    public const int Bins = 16;

    /// <summary>The components are evaluated so many at once, and come in multiples of this.</summary>
    public const int ComponentsAtOnce = 8;

    private const double FlatShare = 0.05;

    /// <summary>Still below 1 when a bin's number is added to it.</summary>
    private const double AlmostOne = 1 - 1e-14;

    /// <summary>The first densities are exp(cos φ), where φ runs through so many turns from a random start.</summary>
    private const double TurnsOfFirstGuess = 0.75;

    /// <summary>(1 − ε) π_k.</summary>
    private readonly float[] weights;

    /// <summary>q, in the order of <see cref="PlaceOf"/>.</summary>
    private readonly float[] table;

    /// <summary>The cumulative probability at the start of each bin, by component, dimension and bin.</summary>
    private readonly float[] starts;

    /// <summary>Over the probability of each of those bins.</summary>
    private readonly double[] inverseWidths;

    /// <summary>Its bins are the components, each as wide as its share.</summary>
    private readonly ImportanceMap choice;

    /// <param name="shares">π, which add up to 1.</param>
    /// <param name="densities">q, by component, dimension and bin. The mean over the bins is 1.</param>
    public Correlations(double[] shares, double[] densities)
    {
        Shares = shares;
        Densities = densities;
        Dimensions = densities.Length / (Components * Bins);
        Groups = Components / ComponentsAtOnce;
        weights = new float[Components];
        table = new float[densities.Length];
        starts = new float[densities.Length];
        inverseWidths = new double[densities.Length];
        var edges = new double[Components + 1];
        for (var k = 0; k < Components; k++)
        {
            weights[k] = (float)((1 - FlatShare) * shares[k]);
            edges[k + 1] = edges[k] + shares[k];
            for (var d = 0; d < Dimensions; d++)
                Tabulate(k, d);
        }

        choice = new(edges);
    }

    public double[] Shares { get; }

    public double[] Densities { get; }

    public int Components => Shares.Length;

    public int Dimensions { get; }

    private int Groups { get; }

    /// <summary>With broad components that differ at random, from which to learn.</summary>
    public static Correlations FirstGuess(int components, int dimensions, RandomStream random)
    {
        var densities = new double[components * dimensions * Bins];
        for (var first = 0; first < densities.Length; first += Bins)
        {
            var start = random.NextDouble();
            for (var bin = 0; bin < Bins; bin++)
                densities[first + bin] = Math.Exp(double.CosPi(2 * (start + TurnsOfFirstGuess * bin / Bins)));
            Normalise(densities.AsSpan(first, Bins));
        }

        var shares = new double[components];
        Array.Fill(shares, 1.0 / components);
        return new(shares, densities);
    }

    /// <summary>Scales some bins so that their mean is 1.</summary>
    public static void Normalise(Span<double> bins)
    {
        var sum = 0.0;
        foreach (var bin in bins)
            sum += bin;
        foreach (ref var bin in bins)
            bin *= bins.Length / sum;
    }

    /// <summary>The place of one component's bin in a table by group, dimension, bin and component.</summary>
    public int PlaceOf(int component, int dimension, int bin)
    {
        var (group, inGroup) = Math.DivRem(component, ComponentsAtOnce);
        return ((group * Dimensions + dimension) * Bins + bin) * ComponentsAtOnce + inGroup;
    }

    /// <summary>Turns uniform numbers into ones that follow h.</summary>
    /// <param name="chooser">A further uniform number, for the component.</param>
    /// <param name="numbers">One for each dimension.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(double chooser, Span<double> numbers)
    {
        if (chooser < FlatShare)
            return;
        var component = choice.BinOf((chooser - FlatShare) * (1 / (1 - FlatShare)));
        var allStarts = starts;
        var allInverseWidths = inverseWidths;
        var first = component * Dimensions * Bins;
        for (var d = 0; d < numbers.Length; d++, first += Bins)
        {
            var uniform = numbers[d];
            var ofDimension = allStarts.AsSpan(first, Bins);
            var bin = BinOf((float)uniform, ofDimension);
            var withinBin = (uniform - ofDimension[bin]) * allInverseWidths[first + bin];

            // Rounding to single precision can give the next bin.
            numbers[d] = (bin + double.MinNative(double.MaxNative(withinBin, 0), AlmostOne)) * (1.0 / Bins);
        }
    }

    /// <summary>h, from a point's bin in each dimension.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DensityIn(ReadOnlySpan<int> bins)
    {
        var sum = Vector256<float>.Zero;
        for (var group = 0; group < Groups; group++)
            sum += TermsOf(group, bins);
        return FlatShare + Vector256.Sum(sum);
    }

    /// <summary>Shares a point's score among the components by their parts of h, in each of its bins.</summary>
    /// <param name="bins">Of the point.</param>
    /// <param name="score">What the channel has got of it.</param>
    /// <param name="sums">In the order of <see cref="PlaceOf"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Tally(ReadOnlySpan<int> bins, double score, Span<float> sums)
    {
        var scoreOverDensity = (float)(score / DensityIn(bins));
        var rows = MemoryMarshal.Cast<float, Vector256<float>>(sums);
        for (var group = 0; group < Groups; group++)
        {
            var parts = scoreOverDensity * TermsOf(group, bins);
            var ofGroup = rows[(group * Dimensions * Bins)..];
            for (var d = 0; d < bins.Length; d++)
                ofGroup[d * Bins + bins[d]] += parts;
        }
    }

    /// <summary>The last of sixteen bins that starts at or below a number. All are compared at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BinOf(float number, ReadOnlySpan<float> starts)
    {
        var numbers = Vector256.Create(number);
        var ofLowerHalf = Vector256.LessThanOrEqual(Vector256.Create(starts), numbers);
        var ofUpperHalf = Vector256.LessThanOrEqual(Vector256.Create(starts[(Bins / 2)..]), numbers);
        var reached = BitOperations.PopCount(ofLowerHalf.ExtractMostSignificantBits());
        reached += BitOperations.PopCount(ofUpperHalf.ExtractMostSignificantBits());
        return reached - 1;
    }

    /// <summary>(1 − ε) π_k Π_d q_kd for one group of components.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> TermsOf(int group, ReadOnlySpan<int> bins)
    {
        var rows = MemoryMarshal.Cast<float, Vector256<float>>(table.AsSpan());
        var terms = Vector256.Create(weights, group * ComponentsAtOnce);
        var firstOfDimension = group * Dimensions * Bins;
        foreach (var bin in bins)
        {
            terms *= rows[firstOfDimension + bin];
            firstOfDimension += Bins;
        }

        return terms;
    }

    private void Tabulate(int component, int dimension)
    {
        var first = (component * Dimensions + dimension) * Bins;
        var cumulative = 0.0;
        for (var bin = 0; bin < Bins; bin++)
        {
            var density = Densities[first + bin];
            table[PlaceOf(component, dimension, bin)] = (float)density;
            starts[first + bin] = (float)cumulative;
            inverseWidths[first + bin] = Bins / density;
            cumulative += density / Bins;
        }
    }
}
