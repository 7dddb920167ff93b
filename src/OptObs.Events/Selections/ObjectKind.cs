using System.Runtime.CompilerServices;
using OptObs.Events.Detectors;

namespace OptObs.Events.Selections;

/// <summary>How a named list of objects is made from an event's particles, in four optional steps.</summary>
/// <param name="Codes">Those of the particles that it takes.</param>
/// <param name="Cluster">Joins their momenta into jets.</param>
/// <param name="Resolution">The relative Gaussian error of an object's momentum.</param>
/// <param name="Where">The condition that an object must then pass.</param>
internal sealed record ObjectKind(
    int[]? Codes,
    Clustering? Cluster,
    Func<Reconstruction, double>? Resolution,
    Func<Reconstruction, double>? Where
)
{
    /// <summary>An object or a list that is made of the objects above, in place of particles.</summary>
    public CutValue? Formula { get; init; }

    /// <summary>Null without an efficiency, a tag or charge flips.</summary>
    public ObjectChances? Chances { get; init; }

    /// <summary>The count of jets that its clustering aims at, if it has one.</summary>
    public int MostJets { get; init; } = int.MaxValue;

    /// <summary>Whether a code is among its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Names(int code)
    {
        // They are few, and which of them fits changes from event to event. So this is quickest without a branch.
        var isNamed = false;
        foreach (var own in Codes.AsSpan())
            isNamed |= own == code;
        return isNamed;
    }

    /// <summary>Without codes it takes what jets are made of: all that is visible and no electron or muon.</summary>
    public bool Takes(Species species)
    {
        if (Codes is not null)
            return Names(species.Code);
        return species.IsVisible && !PdgCode.IsElectronOrMuon(species.Code);
    }
}
