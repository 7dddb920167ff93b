namespace OptObs.Events.Selections;

/// <summary>What may happen to a member of a list, which is <see cref="Reconstruction.Current"/>.</summary>
/// <param name="Efficiency">That it stays in the list.</param>
/// <param name="Tag">That it has the tag which the list asks for, given its flavour.</param>
/// <param name="ChargeFlip">That its charge has the wrong sign.</param>
internal sealed record ObjectChances(Chance? Efficiency, Tagger? Tag, Chance? ChargeFlip)
{
    /// <summary>Whether the measured charge decides which objects are members.</summary>
    public bool SelectsByCharge { get; init; }

    /// <summary>Whether it has a tag or flips, which give a jet a charge.</summary>
    public bool SeesFlavour => Tag is not null || ChargeFlip is not null;
}
