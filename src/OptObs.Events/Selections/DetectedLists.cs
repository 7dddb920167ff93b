using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OptObs.Events.Detectors;

namespace OptObs.Events.Selections;

/// <summary>The lists of an event in its present outcome. Each is made when it is first asked for.</summary>
/// <remarks>
/// So only the draws that a cut needs open forks. A list is made in steps, each remembered by itself: its jets, the
/// objects that pass its "where", and those of them that its efficiency and tag keep.
/// </remarks>
internal sealed class DetectedLists(
    ObjectKind[] kinds,
    Reconstruction found,
    DetectedParticles particles,
    Outcomes outcomes,
    int firstSlot
)
{
    private const int StepsOfList = 3;

    private readonly DetectedJets?[] jets = new DetectedJets?[kinds.Length];
    private readonly List<Candidate>[] eligible = Array.ConvertAll(kinds, _ => new List<Candidate>());
    private readonly List<Rates>[] rates = Array.ConvertAll(kinds, _ => new List<Rates>());

    /// <summary>The first list that smears jets, which the missing momentum follows; null if there is none.</summary>
    private int? leadingJets;
    private bool isMakingLeadingJets;
    private FourMomentum visibleParticles;

    private enum Step
    {
        Jets,
        Eligible,
        Members,
    }

    public FourMomentum Visible
    {
        get
        {
            if (!outcomes.IsKnown(SlotOfVisible))
            {
                var begun = outcomes.Begin();
                visibleParticles = particles.Visible();
                outcomes.End(SlotOfVisible, begun);
            }

            if (leadingJets is not { } list || isMakingLeadingJets)
                return visibleParticles;
            Make(Step.Jets, list);
            return visibleParticles + jets[list]!.Shift;
        }
    }

    private int SlotOfVisible => firstSlot + StepsOfList * kinds.Length;

    public static int SlotsFor(int lists) => StepsOfList * lists + 1;

    /// <summary>After the detector has measured the particles.</summary>
    public void StartEvent()
    {
        leadingJets = null;
        var hasJets = false;
        for (var list = 0; list < kinds.Length; list++)
        {
            var kind = kinds[list];
            hasJets |= kind.Cluster is not null;
            var isSmeared = kind.Resolution is not null || (particles.HasShower && kind.Codes is null);
            if (kind.Cluster is not null && isSmeared)
                leadingJets ??= list;
        }

        if (hasJets)
            particles.DrawForJets(smearsJets: leadingJets is not null || particles.HasShower);
        SmearParticles();
    }

    /// <summary>A resolution may use lists that use the missing momentum, so its jets cannot wait for that.</summary>
    public void StartOutcome()
    {
        if (leadingJets is { } list && kinds[list].Resolution is not null)
            Make(Step.Jets, list);
    }

    public List<Candidate> MembersOf(int list)
    {
        if (kinds[list].Chances is null)
        {
            Make(Step.Eligible, list);
            return eligible[list];
        }

        Make(Step.Members, list);
        return found.Objects[list];
    }

    private void SmearParticles()
    {
        foreach (var kind in kinds)
        {
            if (kind is { Cluster: null, Resolution: not null })
                particles.Smear(kind);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Make(Step step, int list)
    {
        var slot = firstSlot + StepsOfList * list + (int)step;
        if (!outcomes.IsKnown(slot))
            MakeAnew(step, list, slot);
    }

    private void MakeAnew(Step step, int list, int slot)
    {
        // The "where" of another list may be what asks.
        var judged = found.Current;
        var begun = outcomes.Begin();
        if (step == Step.Jets)
            MakeJets(list);
        else if (step == Step.Eligible)
            MakeEligible(list);
        else
            MakeMembers(list);
        outcomes.End(slot, begun);
        found.Current = judged;
    }

    private void MakeJets(int list)
    {
        var before = isMakingLeadingJets;
        isMakingLeadingJets |= list == leadingJets;
        (jets[list] ??= new(kinds[list], found, particles)).Cluster();
        isMakingLeadingJets = before;
    }

    private void MakeEligible(int list)
    {
        var kind = kinds[list];
        var objects = eligible[list];
        objects.Clear();
        if (kind.Formula is CutValue.ObjectList whole)
        {
            AddEligible(list, whole.In(found));
        }
        else if (kind.Formula is CutValue.OneObject one)
        {
            // A sum is a new object.
            var single = one.In(found);
            var identity = single.Identity > 0 ? single.Identity : particles.Count + list + 1;
            if (!single.IsAbsent && IsEligible(kind, single with { Identity = identity }))
                objects.Add(found.Current);
        }
        else if (kind.Cluster is not null)
        {
            Make(Step.Jets, list);
            AddEligible(list, jets[list]!.Jets);
        }
        else
        {
            AddParticles(kind, objects);
        }

        if (kind.Formula is null && objects.Count > 1)
            Candidate.SortByFallingPt(objects);
        if (kind.Chances is { } chances)
            FindRates(list, chances);
    }

    private void AddEligible(int list, List<Candidate> candidates)
    {
        foreach (ref readonly var candidate in CollectionsMarshal.AsSpan(candidates))
        {
            if (IsEligible(kinds[list], candidate))
                eligible[list].Add(found.Current);
        }
    }

    /// <summary>With flips, a list of one sign has those that seem to have that sign.</summary>
    private void AddParticles(ObjectKind kind, List<Candidate> objects)
    {
        var flips = kind.Chances is { SelectsByCharge: true };
        for (var place = 0; place < particles.Count; place++)
        {
            ref readonly var particle = ref particles[place];
            if (particle.Fate == Fate.Lost)
                continue;
            var mayFit = kind.Names(particle.Code) || (flips && kind.Names(-particle.Code));
            if (!mayFit || !IsEligible(kind, particles.CandidateOf(place)))
                continue;
            var isFlipped = found.Current.Charge * particle.Charge < 0;
            var fits = !flips || kind.Names(isFlipped ? -particle.Code : particle.Code);
            if (fits && particles.IsIdentified(place))
                objects.Add(found.Current);
        }
    }

    /// <summary>Whether an object passes the "where". It becomes the current one, as the list has it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsEligible(ObjectKind kind, in Candidate candidate)
    {
        found.Current = candidate;
        if (kind.Chances is { SeesFlavour: true } chances)
            MeasureCharge(ref found.Current, chances);
        return kind.Where is null || Selection.IsTrue(kind.Where(found));
    }

    /// <summary>A jet gets the charge of its quark. If the charge decides who is a member, it is flipped now.</summary>
    private void MeasureCharge(ref Candidate current, ObjectChances chances)
    {
        if (current is { IsJet: true, Charge: 0 })
            current.Charge = particles.TrueChargeOf(current);
        if (chances is { SelectsByCharge: true, ChargeFlip: { } flip })
            current.Charge = MeasuredCharge(current, flip.In(found));
    }

    private void FindRates(int list, ObjectChances chances)
    {
        rates[list].Clear();
        foreach (ref readonly var candidate in CollectionsMarshal.AsSpan(eligible[list]))
        {
            found.Current = candidate;
            var efficiency = chances.Efficiency?.In(found) ?? 1;
            var tag = chances.Tag?.RateOf(particles.FlavourOf(candidate.Identity - 1), found);
            var flip = chances.SelectsByCharge ? null : chances.ChargeFlip?.In(found);
            rates[list].Add(new(efficiency, tag, flip));
        }
    }

    private void MakeMembers(int list)
    {
        Make(Step.Eligible, list);
        var members = found.Objects[list];
        members.Clear();
        var candidates = CollectionsMarshal.AsSpan(eligible[list]);
        var ratesOfAll = CollectionsMarshal.AsSpan(rates[list]);
        for (var k = 0; k < candidates.Length; k++)
        {
            ref readonly var candidate = ref candidates[k];
            ref readonly var own = ref ratesOfAll[k];
            if (own.Tag is { } tag && !IsTagged(candidate.Identity, tag))
                continue;
            if (!outcomes.IsBelow(Draws.OfEfficiency(candidate), own.Efficiency))
                continue;

            members.Add(candidate);
            ref var member = ref CollectionsMarshal.AsSpan(members)[^1];
            if (kinds[list].Chances!.Efficiency is not null)
                member.Efficiencies++;
            if (own.Flip is { } flip)
                member.Charge = MeasuredCharge(candidate, flip);
        }
    }

    /// <summary>So working points nest, and no jet is both b and c unless the two chances sum to more than 1.</summary>
    private bool IsTagged(int identity, TagRate tag) =>
        tag.Wanted switch
        {
            Flavour.Bottom => outcomes.IsBelow(Draws.OfHeavyFlavour(identity), tag.Chance),
            Flavour.Tau => outcomes.IsBelow(Draws.OfTauTag(identity), tag.Chance),
            _ => !outcomes.IsBelow(Draws.OfHeavyFlavour(identity), 1 - tag.Chance),
        };

    private double MeasuredCharge(in Candidate candidate, double flip)
    {
        var charge = particles.TrueChargeOf(candidate);
        var isFlipped = charge != 0 && outcomes.IsBelow(Draws.OfCharge(candidate.Identity), flip);
        return isFlipped ? -charge : charge;
    }

    /// <summary>The <see cref="ObjectChances"/> of one object.</summary>
    private readonly record struct Rates(double Efficiency, TagRate? Tag, double? Flip);
}
