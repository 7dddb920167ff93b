using OptObs.Events.Detectors;
using OptObs.Events.Lanes;
using OptObs.Events.Selections;

namespace OptObs.Events.Batches;

/// <summary>The <see cref="DetectedParticles"/> of many events. Those that are always absent are left out.</summary>
internal sealed class DetectedParticleRows(DetectionInput input, RowGraph graph, OutcomeRows outcomes)
{
    private readonly Dictionary<MeasuredRows, ObjectRows> smearedByLists = [];
    private readonly Dictionary<MeasuredRows, Row> chancesOfIdentification = [];

    public MeasuredRows[] All { get; } = Array.ConvertAll(input.Particles, particle => particle.MeasuredIn(graph));

    /// <summary>All that a particle may have.</summary>
    public IEnumerable<Flavour> Flavours => input.Particles.SelectMany(particle => particle.Flavours).Distinct();

    /// <summary>Above the identities of all particles.</summary>
    public int FirstFreeIdentity => input.Places + 1;

    public ObjectRows CandidateOf(MeasuredRows particle) =>
        smearedByLists.GetValueOrDefault(particle) ?? particle.Momentum;

    /// <summary>The sum of what is seen in the present outcome.</summary>
    public ObjectRows Visible()
    {
        var sum = ObjectRows.Zero;
        foreach (var particle in All)
        {
            var isSeen = particle.Takes(route => route.Fate != Fate.Invisible).And(() => IsSeen(particle));
            sum = ObjectRows.If(isSeen, sum + CandidateOf(particle), sum);
        }

        return sum;
    }

    /// <summary>Applies the lists' own resolutions. The first list that names a particle smears it.</summary>
    public void Smear(IEnumerable<ObjectKind> kinds, FormulaRows found)
    {
        var isSmeared = All.ToDictionary(particle => particle, _ => (Row)0);
        Row numbersUsed = 0;
        foreach (var kind in kinds.Where(kind => kind is { Cluster: null, Resolution: not null }))
        {
            foreach (var particle in All)
            {
                var isDue = particle.Takes(route => kind.Names(route.LooksLike.Code)) & !isSmeared[particle];
                if (isDue.IsNever)
                    continue;
                found.Current = CandidateOf(particle);
                var normal = NormalInput.Among(input.ForLists, numbersUsed, graph);
                var factor = Row.Max(0, 1 + found.NumberOf(kind.Resolution!) * normal);
                smearedByLists[particle] = Row.If(isDue, factor, 1) * found.Current;
                isSmeared[particle] |= isDue;
                numbersUsed += isDue;
            }
        }
    }

    /// <summary>The <see cref="Flavour"/> of the particle whose identity an object has, as a number.</summary>
    public Row FlavourOf(ObjectRows one) =>
        OfIdentity(one, k => input.Particles[k].OfSpecies(graph, species => (int)species.Origin.Flavour), 0);

    public Row NormalOfJet(ObjectRows jet) => NormalInput.Among(input.ForJets, jet.Identity - 1, graph);

    /// <summary>A jet has the charge of its quark. One without is taken for a quark of either sign.</summary>
    public Row TrueChargeOf(ObjectRows one)
    {
        const double Third = DetectedParticles.OfLightestCharge;
        Row OfJetLedBy(int k)
        {
            var ofQuark = input.Particles[k].OfSpecies(graph, species => species.Origin.Charge);
            var isPositive = graph.Input(input.ForSigns[All[k].Place]) < 0.5;
            return Row.If(ofQuark.IsTrue, ofQuark, Row.If(isPositive, Third, -Third));
        }

        var ofParticle = OfIdentity(one, k => All[k].Momentum.Charge, one.Charge);
        var hasJets = input.ForSigns.Length > 0;
        return hasJets ? Row.If(one.IsJet, OfIdentity(one, OfJetLedBy, one.Charge), ofParticle) : ofParticle;
    }

    public Row IsSeen(MeasuredRows particle) =>
        AnswerAbout(particle, ChanceOfIdentification(particle)) is { IsAlways: true }
            ? 1
            : IsBelow(particle, particle.Seen);

    /// <summary>Whether it is seen and recognised, whatever surrounds it.</summary>
    public Row IsRecognised(MeasuredRows particle) => IsBelow(particle, particle.Recognised);

    /// <summary>Whether it is isolated too, and so can be in a list of particles.</summary>
    public Row IsIdentified(MeasuredRows particle) =>
        AnswerAbout(particle, particle.Seen) is { IsNever: true }
            ? 0
            : IsBelow(particle, ChanceOfIdentification(particle));

    /// <summary>Δη² + Δφ².</summary>
    private static Row SquaredDistance(ObjectRows a, ObjectRows b)
    {
        var deltaEta = a.Eta - b.Eta;
        var oneWayRound = Row.Abs(a.Phi - b.Phi);
        var deltaPhi = Row.Min(oneWayRound, 2 * Math.PI - oneWayRound);
        return deltaEta * deltaEta + deltaPhi * deltaPhi;
    }

    private static bool SpoilsIsolation(Route route) =>
        route.Fate == Fate.Central && !DetectorStage.IsUndecayed(route.LooksLike.Code, route.LooksLike.Charge);

    private Row IsBelow(MeasuredRows particle, Row chance) =>
        outcomes.IsBelow(DrawRows.OfDetection(particle.Place + 1), chance);

    private Row? AnswerAbout(MeasuredRows particle, Row chance) =>
        outcomes.AnswerTo(DrawRows.OfDetection(particle.Place + 1), chance);

    /// <summary>The value of the particle whose identity an object has, by its index in <see cref="All"/>.</summary>
    private Row OfIdentity(ObjectRows one, Func<int, Row> valueOf, Row otherwise)
    {
        var value = otherwise;
        for (var k = 0; k < All.Length; k++)
        {
            var isOwn = Row.Equal(one.Identity, All[k].Place + 1);
            value = isOwn.IsNever ? value : Row.If(isOwn, valueOf(k), value);
        }

        return value;
    }

    private Row ChanceOfIdentification(MeasuredRows particle)
    {
        if (!chancesOfIdentification.ContainsKey(particle))
            chancesOfIdentification[particle] = Row.If(IsIsolated(particle), particle.Recognised, 0);
        return chancesOfIdentification[particle];
    }

    private Row IsIsolated(MeasuredRows particle)
    {
        Row OfIsolation(Func<Isolation, double> number) =>
            particle.ByRoute(route => route.Identification?.Isolation is { } isolation ? number(isolation) : 0);

        // With no radius, nothing is around it.
        var squaredRadius = OfIsolation(isolation => isolation.Radius * isolation.Radius);
        if (squaredRadius.IsNever)
            return 1;
        var leastPt = OfIsolation(isolation => isolation.LeastPt);
        Row around = 0;
        foreach (var other in All.Where(other => other != particle))
        {
            var pt = CandidateOf(other).Pt;
            var counts = other.Takes(SpoilsIsolation) & (pt > leastPt);
            var isNear = counts.And(() => SquaredDistance(particle.Exact, other.Exact) < squaredRadius);
            around += Row.If(isNear, pt, 0);
        }

        // One that a list has smeared to nothing has no direction.
        var own = CandidateOf(particle).Pt;
        return (around <= OfIsolation(isolation => isolation.Ratio) * own) | Row.Equal(own, 0);
    }
}
