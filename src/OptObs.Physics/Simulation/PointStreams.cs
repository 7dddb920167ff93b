using System.Runtime.CompilerServices;
using OptObs.Parallelism;
using OptObs.Physics.Lanes;

namespace OptObs.Physics.Simulation;

/// <summary>Random numbers for each point of a batch, for what takes no fixed count of them. For one thread.</summary>
/// <remarks>
/// Each point has streams of its own. So one that takes more numbers at other masses leaves the rest as they were.
/// </remarks>
internal sealed class PointStreams
{
    // Each point has room for so many streams, of which these are in use.
    private const int StreamsOfPoint = 4;
    private const int StreamOfSubprocess = 1;
    private const int StreamOfDetector = 3;

    // The numbers for photons lie in one stream, in which each point, particle and draw has a place of its own.
    private const int BitsOfParticle = 8;
    private const int BitsOfDraw = 24;

    private readonly RandomStream forPhotons = new(seed: 0, stream: 0);
    private long seed;

    /// <summary>One object, which stands for the stream that was last asked for.</summary>
    public RandomStream Current { get; } = new(seed: 0, stream: 0);

    /// <summary>Starts a batch.</summary>
    public void Restart(long seedOfBatch)
    {
        seed = seedOfBatch;
        forPhotons.Restart(seed, stream: -1);
    }

    public RandomStream ForSubprocess(int point) => Restarted(point, StreamOfSubprocess);

    public RandomStream ForDetector(int point) => Restarted(point, StreamOfDetector);

    /// <summary>Uniform numbers for the photon or lepton that leaves a particle, with a point in each lane.</summary>
    /// <param name="firstPoint">That of the first lane.</param>
    /// <param name="particle">Its place among a point's momenta.</param>
    /// <param name="draw">Which of that photon's numbers.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T ForPhoton<T>(int firstPoint, int particle, int draw)
        where T : unmanaged, IReals<T>
    {
        T uniforms = default;
        for (var lane = 0; lane < T.Count; lane++)
        {
            var photon = ((long)(firstPoint + lane) << BitsOfParticle) + particle;
            Rows.Lane(in uniforms, lane) = forPhotons.Peek((photon << BitsOfDraw) + draw);
        }

        return uniforms;
    }

    private RandomStream Restarted(int point, int use)
    {
        Current.Restart(seed, StreamsOfPoint * point + use);
        return Current;
    }
}
