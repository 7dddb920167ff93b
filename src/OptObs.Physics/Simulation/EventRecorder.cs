using System.Runtime.CompilerServices;
using OptObs.Events;
using OptObs.Events.Selections;
using OptObs.Physics.Colour;
using OptObs.Physics.Decays;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Models;

namespace OptObs.Physics.Simulation;

/// <summary>Writes a point as the lines of a Les Houches event record (hep-ph/0109068). For one thread.</summary>
/// <remarks>
/// The beams come first, the one along +z before the other. Each outgoing particle follows, before its photon or its
/// decay products. The beams' photons come last, or the leptons that gave equivalent photons.
/// </remarks>
internal sealed class EventRecorder(ModelPoint model, LineShapes shapes)
{
    /// <summary>By convention tags start here, so that they cannot be taken for line numbers.</summary>
    private const int FirstColourTag = 501;

    /// <summary>The mother of what comes from the beams, and of the beams.</summary>
    private const int NoMother = 0;

    private readonly Dictionary<Subprocess, PlannedLine[]> plans = [];
    private readonly List<EventParticle> lines = [];

    // The colour line and the anticolour line of each external particle, or 0.
    private readonly int[] colourTags = new int[ColourFlow.MaxIndices];
    private readonly int[] anticolourTags = new int[ColourFlow.MaxIndices];

    private long externalLines;

    public ScatteredLeptons Scattered { get; init; }

    /// <summary>Null unless events get what a detector has seen of them.</summary>
    public DetectedRecord? Detection { get; init; }

    /// <summary>Holds the records' lines.</summary>
    public EventBlock Block { get; } = new();

    /// <summary>What was detected of a point, whose observables only serve this; empty if not wanted.</summary>
    public ArraySegment<double> Detected(Sampler sampler, Batch batch, int k)
    {
        if (Detection is null)
            return default;
        var momenta = sampler.LaboratoryPointOf(batch, k).Outgoing;
        var numbers = Detection.Of(
            batch.Observable(0, k),
            hadExactSum: batch.Observable(1, k) != 0,
            sampler.Outgoing[batch.Chosen[k]],
            momenta,
            sampler.Beams.Energy
        );
        var kept = Block.NewWeights(numbers.Length);
        numbers.CopyTo(kept);
        return kept;
    }

    /// <summary>The record of a point, as one subprocess and in one of its colour flows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EventRecord Record(Subprocess subprocess, LaboratoryPoint point, ColourFlow colourFlow)
    {
        TagColourLines(colourFlow, subprocess.Externals.Length);
        lines.Clear();
        externalLines = 0;

        var forward = point[0].Z > 0 ? 0 : 1;
        var backward = 1 - forward;
        AddBeam(Scattered.Forward ?? subprocess.Incoming[forward].Code, point[forward]);
        AddBeam(Scattered.Backward ?? subprocess.Incoming[backward].Code, point[backward]);
        AddAll(PlanOf(subprocess), NoMother, point);
        if (point.HasPhotons)
        {
            AddRadiated(Scattered.Forward ?? Radiation.PhotonCode, point.ForwardPhoton, NoMother);
            AddRadiated(Scattered.Backward ?? Radiation.PhotonCode, point.BackwardPhoton, NoMother);
        }

        var kept = Block.NewParticles(lines.Count);
        lines.CopyTo(kept.AsSpan());
        return new(kept, externalLines) { Scattered = Scattered };
    }

    private PlannedLine[] PlanOf(Subprocess subprocess)
    {
        if (!plans.TryGetValue(subprocess, out var plan))
        {
            plan = Plan(subprocess.Outgoing, subprocess);
            plans[subprocess] = plan;
        }

        return plan;
    }

    private PlannedLine[] Plan(IEnumerable<Leg> legs, Subprocess subprocess) =>
        [.. legs.Select(leg => Plan(leg, subprocess))];

    private PlannedLine Plan(Leg leg, Subprocess subprocess)
    {
        var isOffShell = leg.Products.Length > 0 && shapes.IsOffShell(leg);
        double? mass = isOffShell ? null : model.Mass(leg.Particle);
        return new(leg.Particle, mass, subprocess.MaskOf(leg), Plan(leg.Products, subprocess));
    }

    private void TagColourLines(ColourFlow colourFlow, int externals)
    {
        Array.Clear(colourTags);
        Array.Clear(anticolourTags);
        var tag = FirstColourTag;
        for (var start = 0; start < externals; start++)
        {
            var end = colourFlow.After(start);
            if (end == ColourFlow.None)
                continue;
            colourTags[start] = tag;
            anticolourTags[end] = tag;
            tag++;
        }
    }

    private void AddBeam(int code, FourMomentum momentum) =>
        AddExternal(EventParticle.Unconnected(code, EventParticle.Incoming, momentum, mass: 0));

    private void AddExternal(in EventParticle particle)
    {
        externalLines |= 1L << lines.Count;
        lines.Add(particle);
    }

    private void AddRadiated(int code, FourMomentum momentum, int mother)
    {
        if (!(momentum.E > 0))
            return;
        lines.Add(new(code, EventParticle.Outgoing, mother, Colour: 0, Anticolour: 0, momentum, Mass: 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddAll(PlannedLine[] planned, int mother, LaboratoryPoint point)
    {
        foreach (var line in planned)
        {
            if (line.Products.Length == 0)
            {
                AddFinal(line, mother, point);
                continue;
            }

            AddResonance(line, mother, point);
            AddAll(line.Products, mother: lines.Count, point);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddFinal(PlannedLine line, int mother, LaboratoryPoint point)
    {
        var external = LegSets.Lowest(line.Externals);
        var colour = colourTags[external];
        var anticolour = anticolourTags[external];
        var mass = line.Mass!.Value;
        AddExternal(new(line.Particle.Code, EventParticle.Outgoing, mother, colour, anticolour, point[external], mass));
        if (point.HasPhotons)
            AddRadiated(Radiation.PhotonCode, point.PhotonOf(external), mother);
    }

    private void AddResonance(PlannedLine line, int mother, LaboratoryPoint point)
    {
        FourMomentum momentum = default;
        FourMomentum photons = default;
        for (var rest = line.Externals; rest != 0; rest &= rest - 1)
        {
            var external = LegSets.Lowest(rest);
            momentum += point[external];
            if (point.HasPhotons)
                photons += point.PhotonOf(external);
        }

        momentum += photons;
        var particle = line.Particle;
        var mass = line.Mass ?? momentum.Mass;
        var colour = particle.IsColoured ? OpenTag(line.Externals, colourTags, anticolourTags) : 0;
        var anticolour = particle.IsColoured ? OpenTag(line.Externals, anticolourTags, colourTags) : 0;
        lines.Add(new(particle.Code, EventParticle.Decayed, mother, colour, anticolour, momentum, mass));
    }

    // The line that has one end among some external particles and the other elsewhere, or 0.
    private static int OpenTag(int externals, int[] tags, int[] ofOtherEnds)
    {
        for (var rest = externals; rest != 0; rest &= rest - 1)
        {
            var tag = tags[LegSets.Lowest(rest)];
            if (tag != 0 && !LegSets.Contains(externals, Array.IndexOf(ofOtherEnds, tag)))
                return tag;
        }

        return 0;
    }

    /// <summary>What a line has in common in all events of a subprocess.</summary>
    /// <param name="Particle">Whose line it is.</param>
    /// <param name="Mass">In GeV; null for a resonance that is off shell.</param>
    /// <param name="Externals">The external particles that it is, or that it decays to, as bits.</param>
    /// <param name="Products">The lines of its decay.</param>
    private sealed record PlannedLine(Particle Particle, double? Mass, int Externals, PlannedLine[] Products);
}
