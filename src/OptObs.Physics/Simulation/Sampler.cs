using System.Runtime.CompilerServices;
using OptObs.Events;
using OptObs.Events.Batches;
using OptObs.Events.Selections;
using OptObs.Integration;
using OptObs.Parallelism;
using OptObs.Physics.Amplitudes;
using OptObs.Physics.Decays;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Lanes;
using OptObs.Physics.PhaseSpace;

namespace OptObs.Physics.Simulation;

/// <summary>What a sampler weighs by: a row of |M|² for each subprocess, and the instructions for a point.</summary>
internal sealed record SamplingTarget(RowWriter Squares, long Cost)
{
    /// <summary>Null unless it is a <see cref="RunMixture"/>, which writes further rows for each of these.</summary>
    public BeamStates? States { get; init; }
}

/// <summary>Draws weighted points of a group of subprocesses, and takes them through radiation and cuts.</summary>
/// <remarks>Immutable and thread-safe. Equal random streams give equal batches.</remarks>
internal sealed record Sampler
{
    /// <summary>Each use of a seed has 2⁴⁰ streams.</summary>
    private const int StreamBits = 40;

    /// <summary>Amplitudes run over at least this many points at once.</summary>
    public const int VectorLanes = 4;

    /// <summary>So many neighbouring batches of a forecast are one quasi-random sequence.</summary>
    public const int BatchesInSequence = 8;

    public required SubprocessGroup Group { get; init; }

    public required Beams Beams { get; init; }

    public required Selection Selection { get; init; }

    public required SamplingTarget Target { get; init; }

    public required Multichannel Channels { get; init; }

    /// <summary>How many cuts a point must pass to get a weight: at least enough to make the rate finite.</summary>
    public int LeastCuts { get; init; }

    /// <summary>How many momenta a point has in the laboratory.</summary>
    public int LaboratorySize => Radiator is null ? Group.Particles : 2 * Group.Particles;

    /// <summary>How many rows the squares of a batch have.</summary>
    public int RowsOfSquares => Group.Subprocesses.Count * (1 + (Target.States?.Count ?? 0));

    /// <summary>About how many operations a batch takes.</summary>
    public long Cost => Batch.Size * (Target.Cost / VectorLanes + Channels.Cost);

    /// <summary>How the energies of equivalent photons are drawn; null without them.</summary>
    public EnergyBins? EnergyBins => Radiator?.Photons?.Bins;

    public Radiator? Radiator { get; init; }

    /// <summary>The outgoing particles of each subprocess, with the photons that may be radiated.</summary>
    public Species[][] Outgoing { get; private init; } = [];

    /// <summary>An untrained sampler. Refuses a group that diverges within the cuts.</summary>
    /// <param name="group">What is sampled.</param>
    /// <param name="points">The group's own point of the model, then any whose propagators need channels too.</param>
    /// <param name="beams">Of the run.</param>
    /// <param name="selection">The objects, cuts and observables.</param>
    public static Sampler Create(SubprocessGroup group, List<ModelPoint> points, Beams beams, Selection selection)
    {
        var sampler = new Sampler
        {
            Group = group,
            Beams = beams,
            Selection = selection,
            Target = TargetOf(group.Amplitudes, beams),
            Channels = Multichannel.Covering(group.Subprocesses, points, group.Shapes, Mapping.UsualMargin),
            Radiator = RadiatorOf(group, points, beams),
            Outgoing = [.. group.Subprocesses.Select(subprocess => OutgoingOf(subprocess, beams))],
        };
        var (leastCuts, margin) = new LimitProbes(sampler).Run(points[0]);
        if (margin < Mapping.UsualMargin)
        {
            sampler = sampler with
            {
                Channels = Multichannel.Covering(group.Subprocesses, points, group.Shapes, margin),
            };
        }
        return sampler with { LeastCuts = leastCuts };
    }

    public static SamplingTarget TargetOf(SquaredAmplitudes amplitudes, Beams beams) =>
        new(amplitudes.WriterFor(beams.Electron, beams.Positron), amplitudes.Cost);

    /// <summary>The sampler for other masses, in which each random number gives the corresponding point.</summary>
    public Sampler Moved(ModelPoint from, ModelPoint to)
    {
        var radiator = RadiatorOf(Group, [to], Beams)?.With(EnergyBins?.Shares);
        return this with
        {
            Channels = Channels.Shifted(mass => Math.Abs(to.Values[mass]) - Math.Abs(from.Values[mass])),
            Radiator = radiator is null || Radiator is null ? radiator : radiator with { Maps = Radiator.Maps },
        };
    }

    /// <summary>One of the batches that a seed gives for some use. A tally, if given, learns from it.</summary>
    public Batch Draw(long seed, SamplerStream use, long index, SamplerTally? tally = null)
    {
        var memory = SamplerMemory.OfThread;
        var firstStreamOfUse = (long)use << StreamBits;
        memory.Random.Restart(seed, firstStreamOfUse + index);
        if (use == SamplerStream.Pilot)
            return Draw(memory.Random);

        memory.Streams.Restart((long)memory.Random.NextBits());

        // Only the largest reactions have more rows than the sequence has axes.
        var uniforms = UniformsIn(memory);
        var inSequence = Math.Min(uniforms.Length, Sobol.Axes * Batch.Size);
        memory.Random.Fill(uniforms[inSequence..]);
        var (sequence, net) = PlaceOf(use, index);
        memory.Random.Restart(seed, ~(firstStreamOfUse + sequence));
        ScrambledNets.Fill(memory.Random, (int)net, uniforms[..inSequence]);
        return Draw(memory, tally);
    }

    /// <summary>The first batches that a seed gives for some use, each passed through some work.</summary>
    /// <remarks>The work is taken to cost as much as the drawing.</remarks>
    public IEnumerable<T> Draw<T>(int batches, Workers workers, long seed, SamplerStream use, Func<Batch, T> work) =>
        workers.Stream(batches, 2 * Cost, index => work(Draw(seed, use, index)));

    /// <summary>A batch of independent points.</summary>
    public Batch Draw(RandomStream random)
    {
        var memory = SamplerMemory.OfThread;
        memory.Streams.Restart((long)random.NextBits());
        random.Fill(UniformsIn(memory));
        return Draw(memory, tally: null);
    }

    /// <summary>The laboratory momenta of point <paramref name="k"/> of one of its batches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaboratoryPoint LaboratoryPointOf(Batch batch, int k) =>
        new(batch.Laboratory.AsSpan(k * LaboratorySize, LaboratorySize), Group.Particles);

    /// <summary>Starts each of some points with the beams of its collision.</summary>
    public void WriteBeams(Collision[] collisions, FourMomentum[] momenta)
    {
        var particles = Group.Particles;
        var first = Group.Beam(0, totalEnergy: 1);
        var second = Group.Beam(1, totalEnergy: 1);
        for (var k = 0; k < collisions.Length; k++)
        {
            momenta[k * particles] = collisions[k].Energy * first;
            momenta[k * particles + 1] = collisions[k].Energy * second;
        }
    }

    private static Radiator? RadiatorOf(SubprocessGroup group, List<ModelPoint> points, Beams beams) =>
        beams.Radiation.IsOn ? new(beams, group, points) : null;

    /// <summary>Which quasi-random sequence a batch belongs to, and which of its nets it is.</summary>
    private static (long Sequence, long Net) PlaceOf(SamplerStream use, long index) =>
        use switch
        {
            SamplerStream.Integration => (index % CutFlowSums.Replicas, index / CutFlowSums.Replicas),
            SamplerStream.Forecast => (index / BatchesInSequence, index % BatchesInSequence),
            SamplerStream.SharedForecast => (index % Replicated.Count, index / Replicated.Count),
            _ => (0, index),
        };

    /// <summary>dσ/dΦ = |M|² / 2s in fb, for massless beams (PDG, "Kinematics"), times the beams' weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double IntegrandOf(double square, in Collision collision)
    {
        var flux = 2 * collision.Energy * collision.Energy;
        var integrand = Electroweak.Gev2ToFb * collision.Weight * square / flux;
        return double.IsFinite(integrand) ? integrand : 0;
    }

    private static Species[] OutgoingOf(Subprocess subprocess, Beams beams)
    {
        static Species PhotonIf(bool isRadiated) =>
            isRadiated ? new(Radiation.PhotonCode, Charge: 0, IsVisible: true) : Species.None;

        var radiation = beams.Radiation;
        var particles = subprocess.Externals[LaboratoryPoint.FirstOutgoing..].Select(leg => leg.Particle).ToList();
        var species = particles.Select(particle => new Species(particle.Code, particle.Charge, particle.IsVisible));
        if (!radiation.IsOn)
            return [.. species];
        var final = particles.Select(each => PhotonIf(radiation.Final && StructureFunction.IsElectronOrMuon(each)));
        Species[] all = [.. species, .. final, PhotonIf(radiation.Initial), PhotonIf(radiation.Initial)];

        // Scattered leptons count as missing, as in the beam pipe. A list that names them still finds them.
        var (forward, backward) = ScatteredLeptons.Of(subprocess.Incoming, radiation);
        if (forward is not null)
            all[^2] = new(forward.Value, Charge: -1, IsVisible: false);
        if (backward is not null)
            all[^1] = new(backward.Value, Charge: 1, IsVisible: false);
        return all;
    }

    private Span<double> UniformsIn(SamplerMemory memory) =>
        memory.Uniforms.AsSpan(0, (Channels.UniformRows + (Radiator?.UniformRows ?? 0)) * Batch.Size);

    /// <summary>The batch that the uniform numbers and the streams in the memory give.</summary>
    private Batch Draw(SamplerMemory memory, SamplerTally? tally)
    {
        var batch = memory.EmptyBatchFor(this);
        var ofPhaseSpace = UniformsIn(memory)[..(Channels.UniformRows * Batch.Size)];
        var ofRadiation = UniformsIn(memory)[ofPhaseSpace.Length..];
        if (Radiator is null)
            Array.Fill(memory.Collisions, Collision.Nominal(Beams.Energy));
        else
            Radiator.Collide<ManyReals>(ofRadiation, memory.Collisions);

        WriteBeams(memory.Collisions, batch.Momenta);
        Channels.Generate(ofPhaseSpace, batch.Momenta, memory.Densities);
        Target.Squares(batch.Momenta, batch.Squares);
        ChooseSubprocesses(batch, memory);
        if (Radiator is { Laboratory: var frame })
            frame.Write<ManyReals>(memory.Collisions, batch.Chosen, batch.Momenta, batch.Laboratory, memory.Streams);
        var weighed = memory.WeighedPoints.AsSpan(0, SelectAndWeigh(batch, memory));

        tally?.Expect(batch);
        Channels.FindDensities(batch.Momenta, weighed, memory.Densities, tally?.OfChannels);
        foreach (var k in weighed)
            batch.Divide(k, memory.Densities[k]);
        tally?.Add(batch, weighed, ofRadiation);
        return batch;
    }

    /// <summary>Draws each point's subprocess, and keeps the sum of all their |M|² with that one's sign.</summary>
    private void ChooseSubprocesses(Batch batch, SamplerMemory memory)
    {
        if (Outgoing.Length == 1)
        {
            batch.Squares.AsSpan(0, Batch.Size).CopyTo(memory.Squares);
            return;
        }

        for (var k = 0; k < Batch.Size; k++)
        {
            var random = memory.Streams.ForSubprocess(k);
            (batch.Chosen[k], memory.Squares[k]) = Batch.Pick(batch.Squares, first: 0, Outgoing.Length, k, random);
        }
    }

    /// <summary>Weighs the points but for their density, lists those that have a weight, and counts them.</summary>
    private int SelectAndWeigh(Batch batch, SamplerMemory memory)
    {
        if (!Selection.IsEmpty)
            Select(batch, memory);
        var weighed = 0;
        for (var k = 0; k < Batch.Size; k++)
        {
            var integrand = IntegrandOf(memory.Squares[k], memory.Collisions[k]);
            var hasWeight = batch.Passed[k] >= LeastCuts && integrand != 0;
            batch.Weigh(k, hasWeight ? integrand : 0);
            if (hasWeight)
                memory.WeighedPoints[weighed++] = k;
        }

        return weighed;
    }

    /// <summary>Takes the points through the cuts, and finds the observables of those that pass.</summary>
    private void Select(Batch batch, SamplerMemory memory)
    {
        var events = new EventBatch
        {
            Outgoing = Outgoing,
            Chosen = batch.Chosen,
            Momenta = batch.Laboratory,
            MomentaOfEvent = LaboratorySize,
            Beams = new(Beams.Energy, 0, 0, 0),
            Passed = batch.Passed,
            Observables = batch.Observables,
            Weights = batch.Weights,
            Chances = batch.WeightsByCuts,
        };
        var selector = memory.SelectorOf(Selection);
        selector.Start(events);
        for (var k = 0; k < Batch.Size; k++)
        {
            memory.Streams.ForDetector(k);
            selector.Add(k);
        }

        selector.Finish();
    }
}
