using System.Runtime.CompilerServices;
using OptObs.Events;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Lanes;

namespace OptObs.Physics.PhaseSpace;

/// <summary>Turns uniform numbers into the momenta of a <see cref="Multichannel"/>. For one thread.</summary>
/// <remarks>The points of one channel go through its splittings together, one in each lane.</remarks>
[SkipLocalsInit]
internal sealed class ChannelPoints<T>
    where T : unmanaged, IReals<T>
{
    private const int NoPoint = -1;

    [ThreadStatic]
    private static ChannelPoints<T>? ofThread;

    /// <summary>The point in each lane.</summary>
    private readonly int[] points = new int[T.Count];
    private readonly T[] uniforms = new T[Multichannel.MostDimensions];
    private readonly Momenta<T>[] particles = new Momenta<T>[Multichannel.MostParticles];

    // Of one point: its numbers before the maps, and their bins in the correlations.
    private readonly double[] numbersOfPoint = new double[Multichannel.MostDimensions];
    private readonly int[] binsOfPoint = new int[Multichannel.MostDimensions];

    // The points of a channel are a chain: its first one, and for each point the next.
    private int[] firstOfChannel = [];
    private int[] nextOfPoint = [];

    // How many of the uniform numbers the splittings have taken, and the product of their densities.
    private int taken;
    private T density;

    public static ChannelPoints<T> OfThread => ofThread ??= new();

    /// <summary>Makes the points of some rows of numbers, with the arguments that the mixture describes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Generate(
        Multichannel channels,
        ReadOnlySpan<double> rows,
        Span<FourMomentum> momenta,
        Span<double> densities
    )
    {
        var size = channels.Particles;
        var count = momenta.Length / size;
        SortByChannel(channels, rows[..count]);
        for (var c = 0; c < channels.Mixture.Length; c++)
        {
            var channel = channels.Mixture[c];
            while (firstOfChannel[c] != NoPoint)
            {
                TakePointsOf(c);
                MapUniforms(channels, c, rows, count);
                SplitBeams(channel.Tree, momenta, size);
                for (var lane = 0; lane < T.Count && !densities.IsEmpty; lane++)
                    densities[points[lane]] = Rows.Lane(in density, lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SortByChannel(Multichannel channels, ReadOnlySpan<double> choices)
    {
        if (firstOfChannel.Length < channels.Mixture.Length)
            firstOfChannel = new int[channels.Mixture.Length];
        if (nextOfPoint.Length < choices.Length)
            nextOfPoint = new int[choices.Length];

        for (var c = 0; c < channels.Mixture.Length; c++)
            firstOfChannel[c] = NoPoint;
        for (var k = 0; k < choices.Length; k++)
        {
            var channel = channels.ChannelAt(choices[k]);
            nextOfPoint[k] = firstOfChannel[channel];
            firstOfChannel[channel] = k;
        }
    }

    /// <summary>Spare lanes repeat the first point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakePointsOf(int channel)
    {
        for (var lane = 0; lane < T.Count; lane++)
        {
            var point = firstOfChannel[channel];
            points[lane] = point == NoPoint ? points[0] : point;
            firstOfChannel[channel] = point == NoPoint ? NoPoint : nextOfPoint[point];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MapUniforms(Multichannel channels, int channel, ReadOnlySpan<double> rows, int count)
    {
        var (_, _, coordinates, correlations) = channels.Mixture[channel];
        var numbers = numbersOfPoint.AsSpan(0, coordinates.Length);
        var coordinateRows = rows[^(numbers.Length * count)..];
        var inLanes = uniforms.AsSpan(0, numbers.Length);
        for (var lane = 0; lane < T.Count; lane++)
        {
            var point = points[lane];
            for (var d = 0; d < numbers.Length; d++)
                numbers[d] = coordinateRows[d * count + point];
            correlations?.Draw(channels.PositionIn(channel, rows[point]), numbers);
            for (var d = 0; d < numbers.Length; d++)
                Rows.Lane(in inLanes[d], lane) = numbers[d];

            var needsCorrelations = correlations is not null && channels.Mixture.Length == 1;
            Rows.Lane(in density, lane) = needsCorrelations ? DensityOf(numbers, correlations!) : 1;
        }

        T jacobianOfMaps = 1;
        for (var d = 0; d < coordinates.Length; d++)
        {
            var map = channels.Maps[coordinates[d]];
            if (map != CoordinateMap.Flat)
                jacobianOfMaps *= map.Apply(ref inLanes[d]);
        }

        density /= jacobianOfMaps;
        taken = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DensityOf(ReadOnlySpan<double> numbers, Correlations correlations)
    {
        var bins = binsOfPoint.AsSpan(0, numbers.Length);
        for (var d = 0; d < bins.Length; d++)
            bins[d] = double.ConvertToIntegerNative<int>(numbers[d] * Correlations.Bins);
        return correlations.DensityIn(bins);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SplitBeams(Splitting tree, Span<FourMomentum> momenta, int size)
    {
        ref var beam = ref particles[0];
        for (var lane = 0; lane < T.Count; lane++)
            Momenta<T>.SetLane(ref beam, lane, momenta[points[lane] * size]);

        var energy = beam.E + beam.E;
        Split(tree, new() { Total = new(energy, default, default, default), Mass = energy }, line: beam);
        for (var lane = 0; lane < T.Count; lane++)
        {
            var point = momenta.Slice(points[lane] * size, size);
            for (var i = Multichannel.Beams; i < point.Length; i++)
                point[i] = particles[i].Lane(lane);
        }
    }

    // Writes the momenta of a splitting's particles. The line is what is left of the first beam.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(Splitting splitting, in Subsystem<T> whole, in Momenta<T> line)
    {
        if (splitting is not { First: { } first, Second: { } second })
        {
            particles[LegSets.Highest(splitting.Mask)] = whole.Total;
            return;
        }

        Subsystem<T> emitted;
        Subsystem<T> recoil;
        if (splitting.SecondMassIsEarlier)
        {
            recoil.Mass = DrawMass(second, most: whole.Mass - first.LeastMass);
            emitted.Mass = DrawMass(first, most: whole.Mass - recoil.Mass);
        }
        else
        {
            emitted.Mass = DrawMass(first, most: whole.Mass - second.LeastMass);
            recoil.Mass = DrawMass(second, most: whole.Mass - emitted.Mass);
        }

        var isEmitted = splitting.Exchange is not null;
        var frame = new SplittingFrame<T>(whole, emitted.Mass, recoil.Mass, line, isEmitted);
        var polar = splitting.PolarMapping.At(uniforms[taken++], frame.LeastPolar, frame.MostPolar);
        density *= polar.Density * (frame.MostPolar - frame.LeastPolar) * frame.IsotropicDensity;

        var p = frame.FirstPart(polar.X, turns: uniforms[taken++]);
        var recoilEnergy = T.Sqrt(recoil.Mass * recoil.Mass + frame.Momentum * frame.Momentum);
        emitted.Total = p.BoostedFrom(whole.Total, whole.Mass);
        recoil.Total = new Momenta<T>(recoilEnergy, -p.X, -p.Y, -p.Z).BoostedFrom(whole.Total, whole.Mass);

        Split(first, emitted, line);
        Split(second, recoil, line - emitted.Total);
    }

    /// <summary>In GeV. Its density is with respect to dm²/2π.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T DrawMass(Splitting part, T most)
    {
        if (part.Mass is not { } mapping)
            return part.LeastMass;
        most = T.Min(most, mapping.MostMass);
        var square = mapping.At<T>(uniforms[taken++], part.LeastMass * part.LeastMass, most * most);
        density *= 2 * Math.PI * square.Density;
        return T.Sqrt(square.X);
    }
}
