using System.Runtime.CompilerServices;
using OptObs.Events;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Lanes;

namespace OptObs.Physics.PhaseSpace;

/// <summary>Finds the density g = Σ α_c g_c of a <see cref="Multichannel"/> at given momenta. For one thread.</summary>
/// <remarks>
/// Points come in strips, and every quantity is a row with a value for each point of the strip. The rows of the sets
/// of particles give those of the forks, these the coordinates', and these the channels'.
/// </remarks>
[SkipLocalsInit]
internal sealed class MixtureDensity<T>
    where T : unmanaged, IReals<T>
{
    /// <summary>So few points that the rows of some hundred coordinates stay in the cache.</summary>
    public const int Strip = 32;

    [ThreadStatic]
    private static MixtureDensity<T>? ofThread;

    private readonly Momenta<T>[] particles = new Momenta<T>[Multichannel.MostParticles * RowLength];
    private readonly T[] uniforms = new T[RowLength];
    private readonly T[] totals = new T[RowLength];
    private readonly int[] binsOfPoint = new int[Multichannel.MostDimensions];
    private Subsystem<T>[] subsystems = [];
    private ForkAngles[] angles = [];
    private T[] factors = [];
    private T[] terms = [];
    private byte[] bins = [];

    /// <summary>How much of each row the present strip fills.</summary>
    private int filled;

    public static MixtureDensity<T> OfThread => ofThread ??= new();

    private static int RowLength
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Strip / T.Count;
    }

    /// <summary>g at the points of the last strip.</summary>
    public Span<double> Densities => Rows.AsNumbers<T>(totals);

    /// <summary>α_c g_c there: a row of <see cref="Strip"/> numbers for each channel.</summary>
    public Span<double> Terms => Rows.AsNumbers<T>(terms);

    /// <summary>The bins of those points: such a row for each coordinate, if the plan needs it.</summary>
    public ReadOnlySpan<byte> Bins => bins;

    /// <summary>Evaluates one strip.</summary>
    /// <param name="channels">The mixture.</param>
    /// <param name="plan">What to find of it.</param>
    /// <param name="momenta">One point after another, with the beams.</param>
    /// <param name="points">Which of them: at least one, and at most <see cref="Strip"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(
        Multichannel channels,
        DensityPlan plan,
        ReadOnlySpan<FourMomentum> momenta,
        ReadOnlySpan<int> points
    )
    {
        MakeRoomFor(channels);
        filled = 1 + (points.Length - 1) / T.Count;
        ReadMomenta(momenta, channels.Particles, points);
        SumMomenta(channels);
        for (var fork = 0; fork < channels.Forks.Length; fork++)
        {
            if (plan.NeedsAngles[fork])
                FindAngles(channels, fork);
            else
                FindIsotropicDensity(channels, fork);
        }

        var values = Rows.AsNumbers<T>(uniforms)[..(filled * T.Count)];
        for (var c = 0; c < channels.Coordinates.Length; c++)
        {
            var needsBin = plan.NeedsBin[c];
            var ofCoordinate = factors.AsSpan(c * RowLength, filled);
            var coordinate = channels.Coordinates[c];
            if (coordinate is MassCoordinate mass)
                EvaluateMass(channels, mass, ofCoordinate, needsBin);
            else if (coordinate is PolarCoordinate polar)
                EvaluatePolar(polar.Mapping, AnglesOf(channels.ForkOf[c]), ofCoordinate, needsBin);
            else
                EvaluateAzimuth(AnglesOf(channels.ForkOf[c]), ofCoordinate, needsBin);
            if (needsBin)
                channels.Maps[c].Weigh(values, bins.AsSpan(c * Strip), Rows.AsNumbers(ofCoordinate));
        }

        SumChannels(channels.Mixture);
    }

    /// <summary>The bins of a channel's correlations, for one point of the last strip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> BinsOf(Multichannel.Channel channel, int point)
    {
        const uint BinsInOne = CoordinateMap.Bins / Correlations.Bins;
        var coordinates = channel.Coordinates;
        var ofPoint = binsOfPoint.AsSpan(0, coordinates.Length);
        var ofMaps = bins.AsSpan(point);
        for (var d = 0; d < coordinates.Length; d++)
            ofPoint[d] = (int)(ofMaps[coordinates[d] * Strip] / BinsInOne);
        return ofPoint;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeRoomFor(Multichannel channels)
    {
        if (subsystems.Length < channels.Sets.Length * RowLength)
            subsystems = new Subsystem<T>[channels.Sets.Length * RowLength];
        if (angles.Length < channels.Forks.Length * RowLength)
            angles = new ForkAngles[channels.Forks.Length * RowLength];
        if (terms.Length < channels.Mixture.Length * RowLength)
            terms = new T[channels.Mixture.Length * RowLength];
        if (factors.Length < channels.Coordinates.Length * RowLength)
        {
            factors = new T[channels.Coordinates.Length * RowLength];
            bins = new byte[channels.Coordinates.Length * Strip];
        }
    }

    /// <summary>Spare lanes repeat the last point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadMomenta(ReadOnlySpan<FourMomentum> momenta, int size, ReadOnlySpan<int> points)
    {
        for (var k = 0; k < filled * T.Count; k++)
        {
            var point = momenta.Slice(points[Math.Min(k, points.Length - 1)] * size, size);
            var (v, lane) = Math.DivRem(k, T.Count);
            for (var i = 0; i < point.Length; i++)
                Momenta<T>.SetLane(ref particles[i * RowLength + v], lane, point[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumMomenta(Multichannel channels)
    {
        for (var set = 0; set < channels.Sets.Length; set++)
        {
            var (mask, fixedMass) = channels.Sets[set];

            // The beams give the sum of all without rounding.
            var summed = mask == channels.AllOutgoing ? LegSets.First(Multichannel.Beams) : mask;
            for (var v = 0; v < filled; v++)
            {
                ref var subsystem = ref subsystems[set * RowLength + v];
                var total = particles[LegSets.Lowest(summed) * RowLength + v];
                for (var rest = summed & (summed - 1); rest != 0; rest &= rest - 1)
                    total += particles[LegSets.Lowest(rest) * RowLength + v];
                subsystem.Total = total;
                subsystem.Mass = fixedMass is { } mass ? mass : T.Sqrt(T.Max(0, total.MassSquared));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindAngles(Multichannel channels, int index)
    {
        var fork = channels.Forks[index];
        var allRow = channels.SetOf(channels.AllOutgoing) * RowLength;
        var wholeRow = channels.SetOf(fork.Whole) * RowLength;
        var firstRow = channels.SetOf(fork.First) * RowLength;
        var secondRow = channels.SetOf(fork.Whole & ~fork.First) * RowLength;
        for (var v = 0; v < filled; v++)
        {
            ref readonly var whole = ref subsystems[wholeRow + v];
            ref readonly var first = ref subsystems[firstRow + v];
            var emittedBefore = subsystems[allRow + v].Total - whole.Total;
            var line = particles[v] - emittedBefore;
            var frame = new SplittingFrame<T>(whole, first.Mass, subsystems[secondRow + v].Mass, line, fork.IsEmitted);

            ref var found = ref angles[index * RowLength + v];
            frame.AnglesOf(
                first.Total.BoostedTo(whole.Total, whole.Mass),
                out found.Fraction,
                out found.X,
                out found.Y
            );
            found.LeastPolar = frame.LeastPolar;
            found.MostPolar = frame.MostPolar;
            found.IsotropicDensity = frame.IsotropicDensity;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindIsotropicDensity(Multichannel channels, int index)
    {
        var fork = channels.Forks[index];
        var wholeRow = channels.SetOf(fork.Whole) * RowLength;
        var firstRow = channels.SetOf(fork.First) * RowLength;
        var secondRow = channels.SetOf(fork.Whole & ~fork.First) * RowLength;
        for (var v = 0; v < filled; v++)
        {
            var mass = subsystems[wholeRow + v].Mass;
            var p = SplittingFrame<T>.MomentumOf(mass, subsystems[firstRow + v].Mass, subsystems[secondRow + v].Mass);
            angles[index * RowLength + v].IsotropicDensity = SplittingFrame<T>.IsotropicDensityOf(mass, p);
        }
    }

    /// <summary>The density is with respect to dm²/2π.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateMass(Multichannel channels, MassCoordinate coordinate, Span<T> densities, bool wantsUniform)
    {
        var wholeRow = channels.SetOf(coordinate.Whole) * RowLength;
        var partRow = channels.SetOf(coordinate.Part) * RowLength;
        var sisterRow = channels.SetOf(coordinate.Whole & ~coordinate.Part) * RowLength;
        T leastSquare = coordinate.LeastMass * coordinate.LeastMass;
        for (var v = 0; v < filled; v++)
        {
            var mass = subsystems[partRow + v].Mass;
            var sister = coordinate.LeastOfSister is { } least ? least : subsystems[sisterRow + v].Mass;
            var most = T.Min(subsystems[wholeRow + v].Mass - sister, coordinate.Mapping.MostMass);
            var square = coordinate.Mapping.Invert(mass * mass, leastSquare, most * most, wantsUniform);
            uniforms[v] = square.Uniform;
            densities[v] = 2 * Math.PI * square.Density;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ForkAngles> AnglesOf(int fork) => angles.AsSpan(fork * RowLength, filled);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluatePolar(Mapping mapping, Span<ForkAngles> ofFork, Span<T> densities, bool wantsUniform)
    {
        var isFlat = mapping.IsFlat;
        for (var v = 0; v < ofFork.Length; v++)
        {
            ref readonly var found = ref ofFork[v];
            uniforms[v] = found.Fraction;
            densities[v] = found.IsotropicDensity;
            if (isFlat)
                continue;

            var range = found.MostPolar - found.LeastPolar;
            var x = found.LeastPolar + found.Fraction * range;
            var polar = mapping.Invert(x, found.LeastPolar, found.MostPolar, wantsUniform);
            uniforms[v] = polar.Uniform;
            densities[v] *= polar.Density * range;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EvaluateAzimuth(Span<ForkAngles> ofFork, Span<T> densities, bool wantsUniform)
    {
        for (var v = 0; v < densities.Length; v++)
            densities[v] = 1;
        if (!wantsUniform)
            return;
        for (var v = 0; v < ofFork.Length; v++)
            uniforms[v] = SplittingFrame<T>.TurnsOf(ofFork[v].X, ofFork[v].Y);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumChannels(Multichannel.Channel[] mixture)
    {
        var sums = totals.AsSpan(0, filled);
        for (var v = 0; v < sums.Length; v++)
            sums[v] = default;
        for (var c = 0; c < mixture.Length; c++)
        {
            var channel = mixture[c];
            var ofChannel = terms.AsSpan(c * RowLength, sums.Length);
            T share = channel.Share;
            for (var v = 0; v < ofChannel.Length; v++)
                ofChannel[v] = share;
            foreach (var coordinate in channel.Coordinates)
            {
                var ofCoordinate = factors.AsSpan(coordinate * RowLength, ofChannel.Length);
                for (var v = 0; v < ofChannel.Length; v++)
                    ofChannel[v] *= ofCoordinate[v];
            }

            if (channel.Correlations is not null)
                WeighByCorrelations(channel, Rows.AsNumbers(ofChannel));
            for (var v = 0; v < sums.Length; v++)
                sums[v] += ofChannel[v];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighByCorrelations(Multichannel.Channel channel, Span<double> ofPoints)
    {
        var correlations = channel.Correlations!;
        for (var k = 0; k < ofPoints.Length; k++)
            ofPoints[k] *= correlations.DensityIn(BinsOf(channel, k));
    }

    /// <summary>Where a fork's first part lies in its <see cref="SplittingFrame{T}"/>.</summary>
    private struct ForkAngles
    {
        /// <summary>(1 − cos θ) / 2.</summary>
        public T Fraction;
        public T LeastPolar;
        public T MostPolar;
        public T IsotropicDensity;
        public T X;
        public T Y;
    }
}
