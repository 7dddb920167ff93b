namespace OptObs.Events.Selections;

/// <summary>Numbers the draws of an object. They belong to its identity, so all lists share them.</summary>
internal static class Draws
{
    // What each of an object's draws decides.
    public const int ForDetection = 0;
    public const int ForHeavyFlavour = 1;
    public const int ForTauTag = 2;
    public const int ForCharge = 3;
    public const int ForFirstEfficiency = 4;

    /// <summary>More than the first four and an efficiency for each list.</summary>
    private const int PerObject = 128;

    /// <summary>A particle is seen below one threshold, and recognised below a lower one.</summary>
    public static int OfDetection(int identity) => PerObject * identity + ForDetection;

    /// <summary>Low values give b tags and high ones c tags.</summary>
    public static int OfHeavyFlavour(int identity) => PerObject * identity + ForHeavyFlavour;

    public static int OfTauTag(int identity) => PerObject * identity + ForTauTag;

    public static int OfCharge(int identity) => PerObject * identity + ForCharge;

    /// <summary>Each efficiency that an object meets on its way from list to list is a new one.</summary>
    public static int OfEfficiency(in Candidate candidate) =>
        PerObject * candidate.Identity + ForFirstEfficiency + candidate.Efficiencies;
}
