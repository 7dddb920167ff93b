using OptObs.Events.Detectors;

namespace OptObs.Events.Selections;

/// <summary>The chance that one object gets a tag, and the flavour that this tag is meant for.</summary>
internal readonly record struct TagRate(double Chance, Flavour Wanted);

/// <summary>The tag that a list asks for.</summary>
internal abstract record Tagger
{
    /// <summary>For the <see cref="Reconstruction.Current"/> object, if it has a flavour.</summary>
    public abstract TagRate RateOf(Flavour flavour, Reconstruction found);

    /// <summary>One of the detector's.</summary>
    public sealed record OfDetector(WorkingPoint Point, Flavour Wanted) : Tagger
    {
        public override TagRate RateOf(Flavour flavour, Reconstruction found) =>
            new(Point.RateOf(flavour).At(Incidence.Of(found.Current.Momentum)), Wanted);
    }

    /// <summary>A study's own. It is meant for the first of the flavours that it gives the highest rate.</summary>
    public sealed record OfRates((Flavour Flavour, Chance Rate)[] Given) : Tagger
    {
        public override TagRate RateOf(Flavour flavour, Reconstruction found)
        {
            double? ofFlavour = null;
            var ofLight = 0.0;
            var highest = new TagRate(double.NegativeInfinity, Flavour.None);
            foreach (var (each, rate) in Given)
            {
                var chance = rate.In(found);
                if (each == flavour)
                    ofFlavour = chance;
                if (each == Flavour.Light)
                    ofLight = chance;
                if (chance > highest.Chance)
                    highest = new(chance, each);
            }

            return new(ofFlavour ?? ofLight, highest.Wanted);
        }
    }
}
