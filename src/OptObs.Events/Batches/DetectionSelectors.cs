using OptObs.Events.Detectors;
using OptObs.Events.Selections;
using OptObs.Parallelism;

namespace OptObs.Events.Batches;

/// <summary>Where outcomes are weighed, hands each batch to the quickest selector for its particles.</summary>
/// <remarks>The choice depends on nothing but the selection and the batch, so every thread makes the same.</remarks>
internal sealed class DetectionSelectors(Selection selection, RandomStream random) : ISelector
{
    /// <summary>A program that costs more takes longer than summing the outcomes of one event at a time.</summary>
    private const int MostCostOfOutcomes = 8000;

    /// <summary>For each particle. In tables that cost more, finding one entry is quicker than trying all.</summary>
    private const int MostCostOfResponse = 1000;

    private readonly List<Made> made = [];

    /// <summary>That for the present batch.</summary>
    public ISelector Chosen { get; private set; } = new PlainSelector(selection, random);

    public void Start(in EventBatch batch)
    {
        var beams = selection.AssumedBeams ?? batch.Beams;
        var stage = selection.Detection!.Detector?.StageAt(beams.Mass);
        Chosen = SelectorFor(batch.Outgoing, stage);
        Chosen.Start(batch);
    }

    public void Add(int point) => Chosen.Add(point);

    public void Finish() => Chosen.Finish();

    private static bool AreSame(Species[][] first, Species[][] second)
    {
        if (first == second || first.Length != second.Length)
            return first == second;
        for (var subprocess = 0; subprocess < first.Length; subprocess++)
        {
            if (!first[subprocess].SequenceEqual(second[subprocess]))
                return false;
        }

        return true;
    }

    private ISelector SelectorFor(Species[][] outgoing, DetectorStage? stage)
    {
        foreach (var known in made)
        {
            if (ReferenceEquals(known.Stage, stage) && AreSame(known.Outgoing, outgoing))
                return known.Selector;
        }

        made.Add(new(outgoing, stage, Quickest(outgoing, stage)));
        return made[^1].Selector;
    }

    private ISelector Quickest(Species[][] outgoing, DetectorStage? stage)
    {
        var whole = OutcomeSelector.For(selection, outgoing, stage, random);
        if (whole is { Cost: <= MostCostOfOutcomes })
            return whole;
        var measuring = stage is null ? null : new DetectorSelector(selection, outgoing, stage, random);
        var mostCost = MostCostOfResponse * outgoing[0].Length;
        return measuring?.Cost <= mostCost ? measuring : new PlainSelector(selection, random);
    }

    private sealed record Made(Species[][] Outgoing, DetectorStage? Stage, ISelector Selector);
}
