using System.Runtime.CompilerServices;
using OptObs.Events.Detectors;

namespace OptObs.Events.Selections;

/// <summary>The outgoing particles of one event, each smeared once. One instance is reused by one thread.</summary>
/// <remarks>A particle's identity is its place in the event, from 1.</remarks>
internal sealed class DetectedParticles(Reconstruction found, Outcomes outcomes, EventDraws draws)
{
    /// <summary>The size of the charge that a jet without one is taken to have.</summary>
    public const double OfLightestCharge = 1 / 3.0;

    private Entry[] entries = [];

    /// <summary>Null without a detector.</summary>
    public DetectorStage? Stage { get; private set; }

    public int Count { get; private set; }

    /// <summary>Whether a detector has measured hadrons from a shower.</summary>
    public bool HasShower { get; private set; }

    public ref readonly MeasuredParticle this[int place] => ref entries[place].Particle;

    /// <summary>The sum of what is seen in the present outcome.</summary>
    public FourMomentum Visible()
    {
        var sum = default(FourMomentum);
        for (var place = 0; place < Count; place++)
        {
            if (this[place].Fate is Fate.Central or Fate.Forward && IsSeen(place))
                sum += this[place].Momentum;
        }

        return sum;
    }

    /// <summary>Starts an event.</summary>
    /// <param name="stage">Null without a detector.</param>
    /// <param name="species">Those of the outgoing particles.</param>
    /// <param name="momenta">The true ones.</param>
    public void Measure(DetectorStage? stage, ReadOnlySpan<Species> species, ReadOnlySpan<FourMomentum> momenta)
    {
        Start(stage, species.Length);
        for (var place = 0; place < Count; place++)
        {
            // A particle without energy stands for a photon that was not radiated.
            if (!(momenta[place].E > 0))
                continue;

            var kind = species[place];
            ref var entry = ref entries[place];
            ref readonly var p = ref momenta[place];
            if (stage is null || !kind.MeetsDetector)
                entry.Particle = MeasuredParticle.Exact(kind.Code, kind.Charge, kind.IsVisible, p);
            else
                entry.Particle = stage.Measure(kind.Code, kind.Charge, p, draws.NextNormal(), draws.Random);
            entry.Origin = found.Origins?[place] ?? kind.Origin;
            HasShower |= stage is not null && IsFromShower(place);
        }
    }

    /// <summary>Starts an event of a reaction whose particles have been measured already.</summary>
    public void Take(DetectorStage stage, ReadOnlySpan<Species> species, ReadOnlySpan<MeasuredParticle> measured)
    {
        Start(stage, species.Length);
        for (var place = 0; place < Count; place++)
        {
            if (measured[place].Fate == Fate.Lost)
                continue;
            entries[place].Particle = measured[place];
            entries[place].Origin = species[place].Origin;
        }
    }

    /// <summary>Draws what each particle gives to a jet that it leads.</summary>
    public void DrawForJets(bool smearsJets)
    {
        for (var place = 0; place < Count; place++)
        {
            entries[place].IsPositive = draws.Random.NextDouble() < 0.5;
            entries[place].NormalOfJet = smearsJets ? draws.NextNormal() : 0;
        }
    }

    /// <summary>Applies a list's own resolution to those of its particles that no list has smeared yet.</summary>
    public void Smear(ObjectKind kind)
    {
        for (var place = 0; place < Count; place++)
        {
            ref var entry = ref entries[place];
            if (entry.Particle.Fate == Fate.Lost || entry.IsSmearedByList || !kind.Names(entry.Particle.Code))
                continue;
            found.Current = CandidateOf(place);
            var factor = Math.Max(0, 1 + kind.Resolution!(found) * draws.NextNormal());
            entry.Particle.Momentum = factor * entry.Particle.Momentum;
            entry.IsSmearedByList = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Candidate CandidateOf(int place) => new(this[place].Momentum, this[place].Charge) { Identity = place + 1 };

    public Flavour FlavourOf(int place) => entries[place].Origin.Flavour;

    public double NormalOfJet(int leader) => entries[leader].NormalOfJet;

    /// <summary>Only a file has showers.</summary>
    public bool IsFromShower(int place) =>
        found.Origins is not null && PdgCode.IsHadron(this[place].Code) && FlavourOf(place) != Flavour.Tau;

    /// <summary>A jet has the charge of its quark. One without is taken for a quark of either sign.</summary>
    public double TrueChargeOf(in Candidate candidate)
    {
        if (candidate.Identity > Count)
            return candidate.Charge;
        ref readonly var entry = ref entries[candidate.Identity - 1];
        if (!candidate.IsJet)
            return entry.Particle.Charge;
        if (entry.Origin.Charge != 0)
            return entry.Origin.Charge;
        return entry.IsPositive ? OfLightestCharge : -OfLightestCharge;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSeen(int place) => outcomes.IsBelow(Draws.OfDetection(place + 1), this[place].Seen);

    /// <summary>Whether it is seen and recognised, whatever surrounds it.</summary>
    public bool IsRecognised(int place) => outcomes.IsBelow(Draws.OfDetection(place + 1), this[place].Identified);

    /// <summary>Whether it is isolated too, and so can be in a list of particles.</summary>
    public bool IsIdentified(int place)
    {
        ref var entry = ref entries[place];
        if (entry.Particle.Identified == 0)
            return false;
        entry.IsIsolated ??= entry.Particle.Isolation is not { } isolation || IsIsolated(place, isolation);
        return entry.IsIsolated.Value && IsRecognised(place);
    }

    private void Start(DetectorStage? stage, int count)
    {
        Stage = stage;
        Count = count;
        HasShower = false;
        if (entries.Length < count)
            entries = new Entry[2 * count];
        entries.AsSpan(0, count).Clear();
    }

    private bool IsIsolated(int place, Isolation isolation)
    {
        var own = this[place].Momentum;
        var around = 0.0;
        for (var other = 0; other < Count; other++)
        {
            if (other == place || this[other].Fate != Fate.Central)
                continue;

            // The angle is at most ΔR, so its cosine is at least 1 − ΔR²/2. That rules out most particles quickly.
            ref readonly var neighbour = ref this[other];
            var p = neighbour.Momentum;
            if (FourMomentum.CosAngle(own, p) < 1 - isolation.Radius * isolation.Radius / 2)
                continue;
            if (p.Pt <= isolation.LeastPt || DetectorStage.IsUndecayed(neighbour.Code, neighbour.Charge))
                continue;
            if (FourMomentum.DeltaR(own, p) < isolation.Radius)
                around += p.Pt;
        }

        return around <= isolation.Ratio * own.Pt;
    }

    private struct Entry
    {
        public MeasuredParticle Particle;
        public Origin Origin;
        public double NormalOfJet;
        public bool IsPositive;
        public bool IsSmearedByList;
        public bool? IsIsolated;
    }
}
