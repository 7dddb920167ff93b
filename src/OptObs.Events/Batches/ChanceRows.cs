using OptObs.Events.Detectors;
using OptObs.Events.Lanes;
using OptObs.Events.Selections;

namespace OptObs.Events.Batches;

/// <summary>The <see cref="ObjectChances"/> of many events: tags, efficiencies and charge flips.</summary>
internal sealed class ChanceRows(FormulaRows found, DetectedParticleRows particles, OutcomeRows outcomes)
{
    /// <summary>Whether an event has a formula that gives no probability. Its results then mean nothing.</summary>
    public Row HasFault { get; private set; } = 0;

    /// <summary>A jet gets the charge of its quark. If the charge decides who is a member, it is flipped now.</summary>
    public Slot WithChargeForWhere(Slot slot, ObjectChances? chances)
    {
        if (chances is not { SeesFlavour: true })
            return slot;
        var one = slot.Member;
        var lacksCharge = one.IsJet & Row.Equal(one.Charge, 0);
        slot = WithCharge(slot, Row.If(lacksCharge, particles.TrueChargeOf(one), one.Charge));
        return chances is { SelectsByCharge: true, ChargeFlip: { } flip } ? Flipped(slot, ValueOf(flip, slot)) : slot;
    }

    /// <summary>An object that has passed the "where", after the list's tag, efficiency and flips.</summary>
    public Slot Applied(Slot slot, ObjectChances chances)
    {
        var one = slot.Member;
        var efficiency = chances.Efficiency is null ? 1 : ValueOf(chances.Efficiency, slot);
        var flip = chances is { SelectsByCharge: false, ChargeFlip: { } given } ? ValueOf(given, slot) : null;
        var isTagged = chances.Tag is null ? 1 : IsTagged(slot, chances.Tag);
        var isKept = isTagged.And(() => outcomes.IsBelow(DrawRows.OfEfficiency(one), efficiency));

        var efficiencies = one.Efficiencies + (chances.Efficiency is null ? 0 : 1);
        var kept = new Slot(slot.IsFilled & isKept, one with { Efficiencies = efficiencies });
        return flip is null || isKept.IsNever ? kept : Flipped(kept, flip);
    }

    private static Slot WithCharge(Slot slot, Row charge) =>
        slot with
        {
            Member = slot.Member with { Charge = charge },
        };

    /// <summary>As <see cref="Chance.In"/>. It is 0 where the slot is empty.</summary>
    private Row ValueOf(Chance chance, Slot slot)
    {
        found.Current = slot.Member;
        var value = found.NumberOf(chance.Formula);
        var isValid = chance.IsSeed ? (value >= 0) & (value <= 1) : Row.Abs(value) < double.PositiveInfinity;
        HasFault |= slot.IsFilled & !isValid;
        return Row.If(slot.IsFilled & isValid, value, 0);
    }

    private Slot Flipped(Slot slot, Row chance)
    {
        var charge = particles.TrueChargeOf(slot.Member);
        var ofCharged = Row.If(Row.Equal(charge, 0), 0, chance);
        var isFlipped = outcomes.IsBelow(DrawRows.OfCharge(slot.Member.Identity), ofCharged);
        return WithCharge(slot, Row.If(isFlipped, -charge, charge));
    }

    /// <summary>A b or τ tag takes the low values of its draw, and a c tag the high ones.</summary>
    private Row IsTagged(Slot slot, Tagger tagger)
    {
        var flavour = particles.FlavourOf(slot.Member);
        var (chance, wanted) = tagger is Tagger.OfDetector ofDetector
            ? RateOf(ofDetector, slot, flavour)
            : RateOf((Tagger.OfRates)tagger, slot, flavour);

        var isForTau = Row.Equal(wanted, (int)Flavour.Tau);
        var takesLow = isForTau | Row.Equal(wanted, (int)Flavour.Bottom);
        var draw = DrawRows.OfTag(slot.Member.Identity, isForTau);
        var isBelow = outcomes.IsBelow(draw, Row.If(takesLow, chance, 1 - chance));
        return Row.If(takesLow, isBelow, !isBelow);
    }

    private (Row Chance, Row Wanted) RateOf(Tagger.OfDetector tagger, Slot slot, Row flavour)
    {
        var incidence = slot.Member.Incidence;
        Row chance = 0;
        foreach (var each in particles.Flavours)
            chance = Row.If(Row.Equal(flavour, (int)each), tagger.Point.RateOf(each).At(incidence), chance);
        return (Row.If(slot.IsFilled, chance, 0), (int)tagger.Wanted);
    }

    private (Row Chance, Row Wanted) RateOf(Tagger.OfRates tagger, Slot slot, Row flavour)
    {
        var ofLight = Array.Find(tagger.Given, given => given.Flavour == Flavour.Light).Rate;
        var chance = ofLight is null ? 0 : ValueOf(ofLight, slot);
        Row highest = double.NegativeInfinity;
        Row wanted = (int)Flavour.None;
        foreach (var (each, rate) in tagger.Given)
        {
            chance = Row.If(Row.Equal(flavour, (int)each), ValueOf(rate, slot), chance);

            // Also where the slot is empty, so that plain numbers give a purpose that is known at once.
            var own = found.NumberOf(rate.Formula);
            wanted = Row.If(own > highest, (int)each, wanted);
            highest = Row.Max(own, highest);
        }

        return (chance, wanted);
    }
}
