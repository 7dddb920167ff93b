using OptObs.Events.Selections;
using OptObs.Parallelism;

namespace OptObs.Events.Batches;

/// <summary>Selects one event at a time, as for a file.</summary>
internal sealed class PlainSelector(Selection selection, RandomStream random) : ISelector
{
    // A seed need not be Gaussian.
    private readonly Reconstruction found = new(
        selection.Kinds.Count,
        selection.WeighsOutcomes ? random.NextDouble : random.NextNormal
    );

    private EventBatch events;

    public void Start(in EventBatch batch) => events = batch;

    public void Add(int point)
    {
        var passed = selection.CutsPassed(events.SpeciesOf(point), events.MomentaOf(point), events.Beams, found);
        events.Record(point, passed, selection, found);
    }

    public void Finish() => events = default;
}
