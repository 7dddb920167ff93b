using OptObs.Events.Detectors;

namespace OptObs.Events.Selections;

/// <summary>What a selection with a detector, tags or efficiencies needs beside its lists and cuts.</summary>
/// <param name="Detector">Null if particles are seen as they are.</param>
internal sealed record Detection(Detector? Detector)
{
    /// <summary>The lists with <see cref="ObjectChances"/> that the observables use.</summary>
    public int[] ObservedLists { get; init; } = [];

    /// <summary>Whether the observables see tags or flips, so that rare ones need points of their own.</summary>
    public bool ObservesRareOutcomes { get; init; }

    /// <summary>The share of the events that pick evenly among their outcomes for the observables.</summary>
    public double EvenShare => ObservesRareOutcomes ? 0.2 : 0;

    /// <summary>Whether no outcome may be sampled, as where the sum must be smooth in a parameter.</summary>
    public bool NeedsExactSum { get; init; }
}
