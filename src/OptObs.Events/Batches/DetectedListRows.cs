using OptObs.Events.Detectors;
using OptObs.Events.Lanes;
using OptObs.Events.Selections;

namespace OptObs.Events.Batches;

/// <summary>The <see cref="DetectedLists"/> of many events. Each is noted when it is first asked for.</summary>
internal sealed class DetectedListRows(
    ObjectKind[] kinds,
    FormulaRows found,
    DetectedParticleRows particles,
    OutcomeRows outcomes
) : IListRows
{
    private const int NoList = -1;

    private readonly ChanceRows chances = new(found, particles, outcomes);
    private readonly ClusteringStep?[] clusterings = new ClusteringStep?[kinds.Length];

    /// <summary>The first list that smears jets, which the missing momentum follows.</summary>
    private readonly int leadingJets = Array.FindIndex(kinds, kind => kind is { Cluster: { }, Resolution: { } });

    private bool isMakingLeadingJets;
    private Row hasTooManyJets = 0;

    /// <summary>Whether an event is one for which the rows mean nothing.</summary>
    public Row IsBeyondRows => chances.HasFault | hasTooManyJets;

    public ObjectRows Visible
    {
        get
        {
            var ofParticles = outcomes.Remembered(nameof(Visible), particles.Visible);
            return leadingJets == NoList || isMakingLeadingJets ? ofParticles : ofParticles + JetsOf(leadingJets).Shift;
        }
    }

    /// <summary>A resolution may use lists that use the missing momentum, so its jets cannot wait for that.</summary>
    public void StartOutcome()
    {
        if (leadingJets != NoList)
            JetsOf(leadingJets);
    }

    public ListRows MembersOf(int list) => Remembered(nameof(MembersOf), list, () => MakeMembers(list));

    private static bool MayJoin(Route route, ObjectKind kind)
    {
        if (kind.Codes is null)
            return route.Fate == Fate.Central;
        return route.Fate != Fate.Forward && kind.Names(route.LooksLike.Code);
    }

    private static IEnumerable<Slot> NotAlwaysEmpty(IEnumerable<Slot> slots) =>
        slots.Where(slot => !slot.IsFilled.IsNever);

    /// <summary>A list after a step that may empty slots. Those that it empties in all events just go.</summary>
    private static ListRows Thinned(ListRows list, Func<Slot, Slot> step)
    {
        var after = Array.ConvertAll(list.Slots, slot => step(slot));
        static bool LeavesNoGap(Slot before, Slot now) => now.IsFilled.IsNever || now.IsFilled == before.IsFilled;

        var hasNoGaps = list.Slots.Zip(after, LeavesNoGap).All(leavesNone => leavesNone);
        return hasNoGaps ? new([.. NotAlwaysEmpty(after)]) : ListRows.Of(NotAlwaysEmpty(after));
    }

    private T Remembered<T>(string step, int list, Func<T> make)
        where T : class
    {
        // The "where" of another list may be what asks.
        var judged = found.Current;
        var result = outcomes.Remembered((step, list), make);
        found.Current = judged;
        return result;
    }

    private SmearedJets JetsOf(int list) => Remembered(nameof(JetsOf), list, () => MakeJets(list));

    private ListRows MakeMembers(int list)
    {
        var eligible = Remembered(nameof(MakeEligible), list, () => MakeEligible(list));
        return kinds[list].Chances is { } own ? Thinned(eligible, slot => chances.Applied(slot, own)) : eligible;
    }

    /// <summary>The objects that pass the list's "where".</summary>
    private ListRows MakeEligible(int list)
    {
        var kind = kinds[list];
        if (kind.Formula is CutValue.ObjectList whole)
            return Thinned(found.ListOf(whole), slot => Filtered(slot, kind));
        if (kind.Formula is not null)
            return Thinned(SingleObject(list), slot => Filtered(slot, kind));
        var slots = kind.Cluster is null
            ? particles.All.Select(particle => SlotOf(particle, kind))
            : JetsOf(list).Slots.Select(slot => Filtered(slot, kind));
        return ListRows.ByFallingPt(NotAlwaysEmpty(slots));
    }

    /// <summary>A sum is a new object.</summary>
    private ListRows SingleObject(int list)
    {
        var one = found.ObjectOf(kinds[list].Formula!);
        var identity = Row.If(one.Identity > 0, one.Identity, particles.FirstFreeIdentity + list);
        return new([new(IsFilled: !one.IsAbsent, one with { Identity = identity })]);
    }

    private Slot Filtered(Slot slot, ObjectKind kind)
    {
        if (slot.IsFilled.IsNever)
            return slot;
        return found.Filtered(chances.WithChargeForWhere(slot, kind.Chances), kind);
    }

    /// <summary>With flips, a list of one sign has those that seem to have that sign.</summary>
    private Slot SlotOf(MeasuredRows particle, ObjectKind kind)
    {
        var flips = kind.Chances is { SelectsByCharge: true };
        var isNamed = particle.Takes(route => kind.Names(route.LooksLike.Code));
        var isNamedIfFlipped = particle.Takes(route => flips && kind.Names(-route.LooksLike.Code));
        var candidate = particles.CandidateOf(particle);
        var slot = Filtered(new(IsFilled: isNamed | isNamedIfFlipped, candidate), kind);

        var fits = flips ? Row.If(slot.Member.Charge * candidate.Charge < 0, isNamedIfFlipped, isNamed) : 1;
        return slot with { IsFilled = (slot.IsFilled & fits).And(() => particles.IsIdentified(particle)) };
    }

    private SmearedJets MakeJets(int list)
    {
        var before = isMakingLeadingJets;
        isMakingLeadingJets |= list == leadingJets;
        var jets = Smeared(Clustered(list), kinds[list].Resolution);
        isMakingLeadingJets = before;
        return jets;
    }

    private Slot[] Clustered(int list)
    {
        var kind = kinds[list];
        var candidates = particles.All.Where(particle => particle.Routes.Any(route => MayJoin(route, kind))).ToList();
        var clustering = clusterings[list] ??= new(kind.Cluster!, slots: Math.Min(kind.MostJets, candidates.Count));
        var taken = candidates.ConvertAll(particle => new Slot(Joins(particle, kind), particles.CandidateOf(particle)));
        var jets = clustering.JetsOf(taken, particles.FlavourOf, out var hasMore);
        hasTooManyJets |= hasMore;
        return jets;
    }

    /// <summary>As in <see cref="DetectedJets"/>. A lepton that is not identified joins the jets.</summary>
    private Row Joins(MeasuredRows particle, ObjectKind kind)
    {
        Row MayJoinAs(Func<Route, bool> isMeant) => particle.Takes(route => MayJoin(route, kind) && isMeant(route));
        static bool IsLepton(Route route) => PdgCode.IsElectronOrMuon(route.LooksLike.Code);

        var hasEnergy = particles.CandidateOf(particle).E > 0;
        var asLepton = MayJoinAs(IsLepton)
            .And(() => kind.Codes is null ? IsSeenUnidentified(particle) : particles.IsRecognised(particle));

        // What a calorimeter surely sees opens no fork.
        var surely = MayJoinAs(route => !IsLepton(route) && route.Seen.IsAlways);
        var ifSeen = MayJoinAs(route => !IsLepton(route) && !route.Seen.IsAlways).And(() => particles.IsSeen(particle));
        return hasEnergy & (asLepton | surely | ifSeen);
    }

    private Row IsSeenUnidentified(MeasuredRows lepton) =>
        (!particles.IsIdentified(lepton)).And(() => particles.IsSeen(lepton));

    /// <summary>p → p max(0, 1 + σ g), with a unit Gaussian g.</summary>
    private SmearedJets Smeared(Slot[] jets, Func<Reconstruction, double>? resolution)
    {
        var shift = ObjectRows.Zero;
        if (resolution is null)
            return new(jets, shift);
        for (var k = 0; k < jets.Length; k++)
        {
            var exact = jets[k].Member;
            found.Current = exact;
            var factor = Row.Max(0, 1 + Row.Abs(found.NumberOf(resolution)) * particles.NormalOfJet(exact));
            shift = ObjectRows.If(jets[k].IsFilled, shift + (factor - 1) * exact, shift);
            jets[k] = jets[k] with { Member = factor * exact };
        }

        return new(jets, shift);
    }

    /// <summary>In no particular order, and what smearing them has added to their particles.</summary>
    private sealed record SmearedJets(Slot[] Slots, ObjectRows Shift);
}
