using OptObs.Events.Detectors;
using OptObs.Events.Lanes;
using OptObs.Events.Selections;
using OptObs.Parallelism;

namespace OptObs.Events.Batches;

/// <summary>Measures, tags, cuts and sums the outcomes over vectors of events, for one set of subprocesses.</summary>
internal sealed class OutcomeSelector : ISelector
{
    private readonly Selection selection;
    private readonly RandomStream random;
    private readonly DetectionInput input;
    private readonly ObjectInput beams;

    /// <summary>It gives the three results below, then the chance of each cut, and then the observables.</summary>
    private readonly RowProgram program;

    /// <summary>For an event that is beyond the rows.</summary>
    private readonly Reconstruction found;
    private double seedOfFound;

    private EventBatch events;
    private int firstWaiting;
    private int waiting;

    private OutcomeSelector(
        Selection selection,
        RandomStream random,
        DetectionInput input,
        ObjectInput beams,
        RowProgram program
    )
    {
        this.selection = selection;
        this.random = random;
        this.input = input;
        this.beams = beams;
        this.program = program;
        found = new(selection.Kinds.Count, () => seedOfFound);
    }

    private enum Result
    {
        IsBeyondRows,
        CutsPassed,
        Weight,
        FirstChance,
    }

    /// <summary>As <see cref="RowProgram.Cost"/>.</summary>
    public int Cost => program.Cost;

    /// <summary>Null if a formula has no form for rows, or if the outcomes are too many.</summary>
    /// <param name="selection">One that weighs outcomes.</param>
    /// <param name="outgoing">The particles of each subprocess.</param>
    /// <param name="stage">Null without a detector.</param>
    /// <param name="random">It is an event's own stream whenever that event is added.</param>
    public static OutcomeSelector? For(
        Selection selection,
        Species[][] outgoing,
        DetectorStage? stage,
        RandomStream random
    )
    {
        var graph = new RowGraph();
        var input = new DetectionInput(selection.Kinds, outgoing, stage);
        var beams = new ObjectInput();
        var sum = new OutcomeSumRows(selection, input, beams.In(graph), graph);
        if (!sum.TryNote())
            return null;
        var program = graph.Compile([sum.IsBeyondRows, sum.CutsPassed, sum.Weight, .. sum.Chances, .. sum.Observables]);
        return new(selection, random, input, beams, program);
    }

    public void Start(in EventBatch batch)
    {
        events = batch;
        firstWaiting = 0;
        waiting = 0;
        beams.Fill(selection.AssumedBeams ?? events.Beams);
    }

    public void Add(int point)
    {
        input.Set(waiting, events.Chosen[point], events.MomentaOf(point), seed: random.NextDouble());
        if (++waiting == RowProgram.Length)
            SelectWaiting();
    }

    public void Finish()
    {
        SelectWaiting();
        events = default;
    }

    private void SelectWaiting()
    {
        if (waiting == 0)
            return;
        program.Run(waiting);
        var results = program.Results;
        var cuts = selection.Cuts.Count;
        var observables = results.AsSpan((int)Result.FirstChance + cuts);
        events.Record(firstWaiting, results[(int)Result.CutsPassed].AsSpan(0, waiting), cuts, observables);
        results[(int)Result.Weight].AsSpan(0, waiting).CopyTo(events.Weights.AsSpan(firstWaiting));
        for (var lane = 0; lane < waiting; lane++)
        {
            var chances = events.Chances.AsSpan((firstWaiting + lane) * (cuts + 1), cuts + 1);
            chances[0] = 1;
            for (var cut = 0; cut < cuts; cut++)
                chances[cut + 1] = results[(int)Result.FirstChance + cut][lane];
            if (results[(int)Result.IsBeyondRows][lane] != 0)
                SelectAlone(lane);
        }

        firstWaiting += waiting;
        waiting = 0;
    }

    private void SelectAlone(int lane)
    {
        var point = firstWaiting + lane;
        seedOfFound = input.Seeds[lane];
        var passed = selection.CutsPassed(events.SpeciesOf(point), events.MomentaOf(point), events.Beams, found);
        events.Record(point, passed, selection, found);
    }
}
