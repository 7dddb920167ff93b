using OptObs.Events.Detectors;
using OptObs.Events.Lanes;
using OptObs.Events.Selections;

namespace OptObs.Events.Batches;

/// <summary>The memory for many events with a <see cref="Detection"/>: their particles and random numbers.</summary>
/// <remarks>Up to the outcomes, an event takes the same numbers as in an <see cref="OutcomeSum"/>.</remarks>
internal sealed class DetectionInput
{
    private readonly EventDraws draws = new();
    private readonly List<double[]> forOutcomes = [];

    /// <param name="kinds">The selection's lists.</param>
    /// <param name="outgoing">The particles of each subprocess.</param>
    /// <param name="stage">Null without a detector.</param>
    public DetectionInput(IReadOnlyList<ObjectKind> kinds, Species[][] outgoing, DetectorStage? stage)
    {
        T[] ForEachPlace<T>(bool isNeeded, Func<T> create) =>
            isNeeded ? Array.ConvertAll(outgoing[0], _ => create()) : [];

        var hasJets = kinds.Any(kind => kind.Cluster is not null);
        var seesFlavour = kinds.Any(kind => kind.Chances is { SeesFlavour: true });
        var smeared = kinds.Where(kind => kind.Resolution is not null).ToList();
        Places = outgoing[0].Length;
        Particles = ParticleInput.AllOf(outgoing, stage);
        ForSigns = ForEachPlace(hasJets && seesFlavour, RowProgram.NewRow);
        ForJets = ForEachPlace(smeared.Exists(kind => kind.Cluster is not null), () => new NormalInput());
        ForLists = ForEachPlace(smeared.Exists(kind => kind.Cluster is null), () => new NormalInput());
    }

    /// <summary>How many outgoing particles an event has, with those that are always absent.</summary>
    public int Places { get; }

    public ParticleInput[] Particles { get; }

    /// <summary>By place, for the sign of a jet that a neutral particle leads; empty if none is asked for.</summary>
    public double[][] ForSigns { get; }

    /// <summary>By place, for the smearing of the jet that a particle leads; empty if none is smeared.</summary>
    public NormalInput[] ForJets { get; }

    /// <summary>For the lists' own resolutions, in the order in which particles are smeared.</summary>
    public NormalInput[] ForLists { get; }

    /// <summary>Each event's <see cref="EventDraws.Seed"/>.</summary>
    public double[] Seeds { get; } = RowProgram.NewRow();

    /// <summary>From now on, each event draws one more uniform number.</summary>
    public Row NewUniform(RowGraph graph)
    {
        forOutcomes.Add(RowProgram.NewRow());
        return graph.Input(forOutcomes[^1]);
    }

    /// <summary>Puts an event in a lane.</summary>
    public void Set(int lane, int subprocess, ReadOnlySpan<FourMomentum> momenta, double seed)
    {
        Seeds[lane] = seed;
        draws.Restart(seed);
        foreach (var particle in Particles)
            particle.Set(lane, subprocess, momenta[particle.Place], draws);
        foreach (var uniforms in ForSigns)
            uniforms[lane] = draws.Random.NextDouble();
        foreach (var normals in ForJets)
            normals.Draw(lane, draws.Smearing);
        foreach (var normals in ForLists)
            normals.Draw(lane, draws.Smearing);
        foreach (var uniforms in forOutcomes)
            uniforms[lane] = draws.Random.NextDouble();
    }
}
