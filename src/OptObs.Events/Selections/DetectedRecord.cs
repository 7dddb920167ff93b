using System.Runtime.InteropServices;
using OptObs.Events.Detectors;

namespace OptObs.Events.Selections;

/// <summary>Takes a selected event through its detector again, and notes all that was seen. For one thread.</summary>
/// <remarks>
/// The numbers are the observables, the particles, and then each list. The particles and each list begin with their
/// count. A particle has its code, px, py, pz and energy, and a member has its charge in place of the code.
/// </remarks>
internal sealed class DetectedRecord
{
    public const int NumbersOfObject = 5;

    private const int ChargedPion = 211;

    // An event must pick its outcome from the same sum that gave it its weight.
    private readonly Replay ofSampledSum;
    private readonly Replay ofExactSum;

    private readonly List<double> numbers = [];
    private double seed;

    public DetectedRecord(Selection selection)
    {
        var sampled = PickingByChance(selection);
        var exact = sampled with { Detection = sampled.Detection! with { NeedsExactSum = true } };
        ofSampledSum = new(sampled, new(selection.Kinds.Count, () => seed));
        ofExactSum = new(exact, new(selection.Kinds.Count, () => seed));
    }

    /// <summary>The same selection with two observables: the first two numbers that <see cref="Of"/> needs.</summary>
    public static Selection GivingSeeds(Selection selection) =>
        PickingByChance(selection) with
        {
            Observables =
            [
                DerivedNumber.Of(new Derivation.OfSeed(), found => found.Outcomes!.Seed),
                DerivedNumber.Of(new Derivation.OfExactSum(), _ => 0),
            ],
        };

    /// <summary>The numbers of an event, which last until the next call.</summary>
    public ReadOnlySpan<double> Of(
        double seedOfEvent,
        bool hadExactSum,
        ReadOnlySpan<Species> species,
        ReadOnlySpan<FourMomentum> momenta,
        double energy
    )
    {
        seed = seedOfEvent;
        var (selection, found) = hadExactSum ? ofExactSum : ofSampledSum;
        selection.CutsPassed(species, momenta, beams: new(energy, 0, 0, 0), found);
        numbers.Clear();
        for (var k = 0; k < selection.Observables.Count; k++)
            numbers.Add(selection.Observables[k](found));
        AddParticles(found.Outcomes!.Particles);
        for (var list = 0; list < selection.Kinds.Count; list++)
        {
            var members = found.MembersOf(list);
            numbers.Add(members.Count);
            foreach (var member in members)
                Add(member.Charge, member.Momentum);
        }

        return CollectionsMarshal.AsSpan(numbers);
    }

    /// <summary>Then an event's weight does not depend on which of its outcomes is picked.</summary>
    private static Selection PickingByChance(Selection selection) =>
        selection with
        {
            Detection = selection.Detection! with { ObservedLists = [], ObservesRareOutcomes = false },
        };

    /// <summary>As in particle flow, a lepton or a photon that is not identified is taken for a pion.</summary>
    private static int CodeOfUnidentified(in MeasuredParticle particle)
    {
        if (particle.Code == PdgCode.Photon)
            return PdgCode.NeutralPion;
        return PdgCode.IsElectronOrMuon(particle.Code) ? Math.Sign(particle.Charge) * ChargedPion : particle.Code;
    }

    private void AddParticles(DetectedParticles particles)
    {
        var placeOfCount = numbers.Count;
        numbers.Add(0);
        for (var place = 0; place < particles.Count; place++)
        {
            ref readonly var particle = ref particles[place];
            if (particle.Fate is Fate.Lost or Fate.Invisible || !particles.IsSeen(place))
                continue;
            numbers[placeOfCount]++;
            Add(particles.IsIdentified(place) ? particle.Code : CodeOfUnidentified(particle), particle.Momentum);
        }
    }

    private void Add(double first, in FourMomentum p) => numbers.AddRange(first, p.X, p.Y, p.Z, p.E);

    private sealed record Replay(Selection Selection, Reconstruction Found);
}
