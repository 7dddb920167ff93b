using OptObs.Events.Detectors;

namespace OptObs.Events.Selections;

/// <summary>What a selection needs to know of an outgoing particle's kind.</summary>
/// <param name="Code">The PDG code.</param>
/// <param name="Charge">In units of the positron's.</param>
/// <param name="IsVisible">Whether a detector sees it.</param>
internal sealed record Species(int Code, double Charge, bool IsVisible)
{
    /// <summary>For a place among a reaction's particles that is empty in every event.</summary>
    public static readonly Species None = new(Code: 0, Charge: 0, IsVisible: false);

    /// <summary>What it stands for in a reaction.</summary>
    public Origin Origin { get; } = Origin.InReaction(Code, Charge);

    /// <summary>A scattered beam lepton is invisible only for want of a detector that says where it goes.</summary>
    public bool MeetsDetector => IsVisible || Charge != 0;
}
