using OptObs.Events.Lanes;
using OptObs.Events.Selections;

namespace OptObs.Events.Batches;

/// <summary>Notes the steps of a <see cref="Selection"/> for many events at once, in the same order.</summary>
/// <param name="selection">One that weighs no outcomes.</param>
/// <param name="graph">Gets the steps.</param>
/// <param name="found">For its formulas.</param>
internal sealed class SelectionRows(Selection selection, RowGraph graph, FormulaRows found) : IListRows
{
    private readonly ListRows[] lists = new ListRows[selection.Kinds.Count];

    /// <summary>It is given before smearing, which then moves it.</summary>
    public ObjectRows Visible { get; set; } = ObjectRows.Zero;

    public ListRows MembersOf(int list) => lists[list];

    /// <summary>How many cuts an event passes, and then each observable.</summary>
    /// <param name="inputs">For each kind of object. That of a formula is not used.</param>
    public List<Row> Results(ListInput[] inputs)
    {
        found.Objects = this;
        var kinds = selection.Kinds;
        for (var k = 0; k < kinds.Count; k++)
            lists[k] = kinds[k].Formula is null ? Collected(kinds[k], inputs[k]) : Composed(kinds[k]);

        // Smearing has moved the missing momentum, which a formula may hold. Steps that are the same cost nothing.
        for (var k = 0; k < kinds.Count; k++)
        {
            if (kinds[k].Formula is not null)
                lists[k] = Composed(kinds[k]);
        }

        Row passesAll = 1;
        Row passed = 0;
        foreach (var cut in selection.Cuts)
        {
            passesAll &= found.NumberOf(cut).IsTrue;
            passed += passesAll;
        }

        return [passed, .. selection.Observables.Select(found.NumberOf)];
    }

    private ListRows Collected(ObjectKind kind, ListInput input)
    {
        var slots = new Slot[input.Slots.Count];
        for (var i = slots.Length - 1; i >= 0; i--)
        {
            var slot = new Slot(IsFilled: i < graph.Input(input.Counts), input.Slots[i].In(graph));
            if (kind.Resolution is { } resolution)
                slot = Smeared(slot, resolution, input.Slots[i].Normal.In(graph));
            slots[i] = found.Filtered(slot, kind);
        }

        return ListRows.ByFallingPt(slots);
    }

    private ListRows Composed(ObjectKind kind)
    {
        if (kind.Formula is CutValue.ObjectList list)
            return ListRows.Of(found.ListOf(list).Slots.Select(slot => found.Filtered(slot, kind)));
        var one = found.ObjectOf(kind.Formula!);
        return new([found.Filtered(new(IsFilled: !one.IsAbsent, one), kind)]);
    }

    /// <summary>p → p max(0, 1 + σ g), with a unit Gaussian g. The visible momentum changes with it.</summary>
    private Slot Smeared(Slot slot, Func<Reconstruction, double> resolution, Row normal)
    {
        found.Current = slot.Member;
        var relativeShift = Row.Max(-1, found.NumberOf(resolution) * normal);
        var shift = (relativeShift * slot.Member) with { Charge = 0 };
        Visible = ObjectRows.If(slot.IsFilled, Visible + shift, Visible);
        return slot with { Member = slot.Member + shift };
    }
}
