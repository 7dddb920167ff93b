using OptObs.Events.Lanes;
using OptObs.Events.Selections;

namespace OptObs.Events.Batches;

/// <summary>Notes the steps of an <see cref="OutcomeSum"/> for many events at once.</summary>
/// <remarks>
/// Each cut is noted once for every outcome that can reach it, and the graph keeps what they share only once. No
/// outcome is sampled, however unlikely, so the chances are exact.
/// </remarks>
internal sealed class OutcomeSumRows
{
    // Beyond these, noting would take long, and the program longer than one event at a time does.
    private const int MostOutcomes = 200;
    private const int MostSteps = 20_000;

    private readonly Selection selection;
    private readonly DetectionInput input;
    private readonly RowGraph graph;
    private readonly FormulaRows found;
    private readonly OutcomeRows outcomes;
    private readonly DetectedParticleRows particles;
    private readonly DetectedListRows lists;
    private readonly List<Passing> passing = [];

    /// <summary>For each cut, whether any outcome passes it and those before.</summary>
    private readonly Row[] isPassed;

    private int visited;

    /// <param name="selection">One that weighs outcomes.</param>
    /// <param name="input">It is told which random numbers the steps need.</param>
    /// <param name="beams">The sum of the nominal beams.</param>
    /// <param name="graph">Gets the steps.</param>
    public OutcomeSumRows(Selection selection, DetectionInput input, ObjectRows beams, RowGraph graph)
    {
        this.selection = selection;
        this.input = input;
        this.graph = graph;
        found = new(beams) { Seed = graph.Input(input.Seeds) };
        outcomes = new(() => input.NewUniform(graph));
        particles = new(input, graph, outcomes);
        lists = new([.. selection.Kinds], found, particles, outcomes);
        isPassed = [.. selection.Cuts.Select(_ => (Row)0)];
        Chances = [.. isPassed];
    }

    /// <summary>For each cut, the chance of passing it and those before.</summary>
    public Row[] Chances { get; }

    /// <summary>The most cuts that any outcome passes.</summary>
    public Row CutsPassed => isPassed.Aggregate<Row, Row>(0, (count, holds) => count + holds);

    /// <summary>As <see cref="Reconstruction.Weight"/>.</summary>
    public Row Weight { get; private set; } = 1;

    /// <summary>Those of one of the outcomes that pass.</summary>
    public Row[] Observables { get; private set; } = [];

    /// <summary>Whether an event must be selected by itself, which will mostly refuse it.</summary>
    public Row IsBeyondRows => lists.IsBeyondRows;

    private bool IsTooLarge => visited > MostOutcomes || graph.Steps > MostSteps;

    /// <summary>False if a formula has no form for rows, or if the outcomes are too many.</summary>
    public bool TryNote()
    {
        // There are no lists yet, so a resolution that uses one has no form.
        particles.Smear(selection.Kinds, found);
        found.Objects = lists;
        Visit(cut: 0, passesSoFar: 1);
        if (found.LacksAForm || IsTooLarge)
            return false;
        PickForObservables();
        return true;
    }

    /// <summary>Goes through all the ways in which a cut and those after it divide the present outcome.</summary>
    private void Visit(int cut, Row passesSoFar)
    {
        var depth = outcomes.Depth;
        while (!IsTooLarge)
        {
            lists.StartOutcome();
            if (cut < selection.Cuts.Count)
                AddToCut(cut, passesSoFar & found.NumberOf(selection.Cuts[cut]).IsTrue);
            else
                AddPassing(passesSoFar);
            if (!outcomes.Next(depth))
                return;
            visited++;
        }
    }

    private void AddToCut(int cut, Row passes)
    {
        if (passes.IsNever)
            return;
        var chance = Row.If(passes, outcomes.Chance, 0);
        Chances[cut] += chance;
        isPassed[cut] |= chance.IsTrue;
        Visit(cut + 1, passes);
    }

    private void AddPassing(Row passes)
    {
        foreach (var list in selection.Detection!.ObservedLists)
            lists.MembersOf(list);
        var observables = outcomes.WithThrownDraws(() => selection.Observables.Select(found.NumberOf).ToArray());
        passing.Add(new(Row.If(passes, outcomes.Chance, 0), observables));
    }

    /// <summary>One outcome is picked by the size of its chance or, in a share of the events, evenly.</summary>
    private void PickForObservables()
    {
        var evenShare = selection.Detection!.EvenShare;
        var size = passing.Aggregate<Passing, Row>(0, (sum, one) => sum + Row.Abs(one.Chance));
        var count = passing.Aggregate<Passing, Row>(0, (sum, one) => sum + one.Chance.IsTrue);
        var picksEvenly = evenShare > 0 ? input.NewUniform(graph) < evenShare : 0;
        var left = input.NewUniform(graph) * Row.If(picksEvenly, count, size);

        var kept = passing.FirstOrDefault() ?? new(Chance: 0, [.. selection.Observables.Select(_ => (Row)0)]);
        foreach (var one in passing)
        {
            kept = Passing.If(one.Chance.IsTrue & (left >= 0), one, kept);
            left -= Row.If(picksEvenly, one.Chance.IsTrue, Row.Abs(one.Chance));
        }

        var chanceOfPick = (1 - evenShare) * Row.Abs(kept.Chance) / size + evenShare / count;
        Weight = Row.If(count > 0, kept.Chance / chanceOfPick, 1);
        Observables = kept.Observables;
    }

    /// <summary>An outcome, with no chance in the events in which it fails a cut.</summary>
    private sealed record Passing(Row Chance, Row[] Observables)
    {
        public static Passing If(Row condition, Passing then, Passing otherwise) =>
            new(
                Row.If(condition, then.Chance, otherwise.Chance),
                [.. then.Observables.Zip(otherwise.Observables, (a, b) => Row.If(condition, a, b))]
            );
    }
}
