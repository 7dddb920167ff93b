using System.Collections.Concurrent;
using OptObs.Physics.Amplitudes;
using OptObs.Physics.Simulation;

namespace OptObs.Studies.Reactions;

/// <summary>How the points of a group of subprocesses are drawn, for all runs of a family.</summary>
/// <remarks>Runs that have the same object draw the same points.</remarks>
/// <param name="sampler">It weighs by the coverage. Its beams are those of the first run.</param>
/// <param name="states">Of the runs' beams.</param>
/// <param name="coverage">Null if the amplitudes do not change with the parameters.</param>
/// <param name="randomSeed">Of the points.</param>
internal sealed class GroupSampling(Sampler sampler, BeamStates states, Coverage? coverage, long randomSeed)
{
    public Sampler Sampler => sampler;

    public BeamStates States => states;

    public Coverage? Coverage => coverage;

    public long RandomSeed => randomSeed;

    /// <summary>What <see cref="MovingAcceptance"/> has summed for one run, and so for all, by what it is.</summary>
    public ConcurrentDictionary<object, double[]> KnownRates { get; } = [];

    /// <summary>The same with a sampler that has been adapted.</summary>
    public GroupSampling With(Sampler adapted) => new(adapted, states, coverage, randomSeed);
}
