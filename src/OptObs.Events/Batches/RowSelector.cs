using System.Diagnostics;
using System.Runtime.CompilerServices;
using OptObs.Events.Lanes;
using OptObs.Events.Selections;
using OptObs.Parallelism;

namespace OptObs.Events.Batches;

/// <summary>Smears, sorts, cuts and observes over vectors of events. Jets are clustered event by event.</summary>
/// <remarks>A list is a few slots, each filled in some of the events. So one program serves all subprocesses.</remarks>
internal sealed class RowSelector(Selection selection, RandomStream random) : ISelector
{
    /// <summary>With one slot in each list. A longer selection stays plain, which stops at a failed cut.</summary>
    private const int MostSteps = 5000;

    private readonly ListInput[] lists = [.. selection.Kinds.Select(kind => new ListInput(kind))];
    private readonly ObjectInput visible = new();
    private readonly ObjectInput beams = new();
    private readonly ConditionalWeakTable<Species[][], Places[]> knownPlaces = [];

    private EventBatch events;
    private Places[] placesBySubprocess = [];
    private RowProgram? program;
    private int slotsOfProgram;

    // The events that wait in the rows.
    private int firstWaiting;
    private int waiting;

    /// <summary>Whether all its formulas have a form for rows.</summary>
    public static bool CanCompute(Selection selection)
    {
        var inputs = selection.Kinds.Select(kind => new ListInput(kind) { Slots = { new() } });
        var graph = new RowGraph();
        var found = new FormulaRows(ObjectRows.Zero);
        new SelectionRows(selection, graph, found).Results([.. inputs]);
        return !found.LacksAForm && graph.Steps <= MostSteps;
    }

    public void Start(in EventBatch batch)
    {
        events = batch;
        firstWaiting = 0;
        waiting = 0;
        beams.Fill(selection.AssumedBeams ?? events.Beams);
        if (!knownPlaces.TryGetValue(events.Outgoing, out var places))
        {
            places = Array.ConvertAll(events.Outgoing, PlacesIn);
            knownPlaces.Add(events.Outgoing, places);
        }

        placesBySubprocess = places;
    }

    public void Add(int point)
    {
        var species = events.SpeciesOf(point);
        var momenta = events.MomentaOf(point);
        var places = placesBySubprocess[events.Chosen[point]];
        var sum = default(FourMomentum);
        foreach (var place in places.Visible)
            sum += momenta[place];
        visible.Set(waiting, sum, charge: 0);
        for (var k = 0; k < lists.Length; k++)
        {
            if (places.OfLists[k] is { } taken)
                lists[k].Set(waiting, taken, species, momenta, random);
        }

        if (++waiting == RowProgram.Length)
            SelectWaiting();
    }

    public void Finish()
    {
        SelectWaiting();
        events = default;
    }

    private Places PlacesIn(Species[] species)
    {
        int[] Where(Func<Species, bool> holds) =>
            [.. Enumerable.Range(0, species.Length).Where(place => holds(species[place]))];

        var ofLists = selection.Kinds.Select(kind => kind.Formula is null ? Where(kind.Takes) : null);
        return new(Where(particle => particle.IsVisible), [.. ofLists]);
    }

    private void SelectWaiting()
    {
        var slots = 0;
        foreach (var list in lists)
            slots += list.Slots.Count;
        if (program is null || slots > slotsOfProgram)
            program = Compile();
        slotsOfProgram = slots;

        program.Run(waiting);
        var passed = program.Results[0].AsSpan(0, waiting);
        events.Record(firstWaiting, passed, selection.Cuts.Count, observables: program.Results.AsSpan(1));
        firstWaiting += waiting;
        waiting = 0;
    }

    private RowProgram Compile()
    {
        var graph = new RowGraph();
        var found = new FormulaRows(beams.In(graph));
        var results = new SelectionRows(selection, graph, found) { Visible = visible.In(graph) }.Results(lists);
        return found.LacksAForm ? throw new UnreachableException() : graph.Compile(results);
    }

    /// <summary>Of a subprocess's particles, those that are visible and those that each list takes.</summary>
    private sealed record Places(int[] Visible, int[]?[] OfLists);
}
