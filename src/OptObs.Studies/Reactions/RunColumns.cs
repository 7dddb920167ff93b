using OptObs.Integration;
using OptObs.Physics.Amplitudes;

namespace OptObs.Studies.Reactions;

/// <summary>Makes one run's coordinates from those that are drawn, which are the same for its whole family.</summary>
/// <remarks>
/// A drawn point has the columns of a form, perhaps in each state of the beams, and then others. The run sums the
/// states with its own weights.
/// </remarks>
/// <param name="form">Of the points.</param>
/// <param name="states">Of the family's beams.</param>
/// <param name="run">Its place in the family.</param>
/// <param name="steps">The natural sizes of changes in the inputs.</param>
internal sealed class RunColumns(RateForm form, BeamStates states, int run, IReadOnlyDictionary<string, double> steps)
{
    /// <summary>Null if the drawn columns are the run's already.</summary>
    private readonly Action<Block>? afterSum = form.IsWrittenByState(states) ? form.RoundingRemover(steps) : null;

    /// <summary>Fills the form's columns as they are drawn.</summary>
    public ColumnWriter Write { get; } = form.WriterFor(states, steps);

    /// <summary>How many those are.</summary>
    public int Written { get; } = form.WrittenColumns(states);

    /// <summary>The run's block, with some further coordinates that all of its points have alike.</summary>
    /// <param name="drawn">It is left as it is.</param>
    /// <param name="further">Their values.</param>
    /// <param name="last">How many of the drawn coordinates come after them.</param>
    public Block InRun(Block drawn, double[] further, int last)
    {
        if (afterSum is null && further.Length == 0)
            return drawn;

        var count = drawn.Count;
        var block = new Block(drawn.Dimensions - Written + form.Columns + further.Length, count);
        var ofForm = block.Coordinates.AsSpan(0, form.Columns * count);
        if (afterSum is null)
        {
            drawn.Coordinates.AsSpan(0, ofForm.Length).CopyTo(ofForm);
        }
        else
        {
            states.AddInRun(run, drawn.Coordinates, ofForm);
            afterSum(block);
        }

        var lastNumbers = last * count;
        drawn.Coordinates.AsSpan((Written * count)..^lastNumbers).CopyTo(block.Coordinates.AsSpan(ofForm.Length));
        foreach (var (k, value) in further.Index())
            block.Row(block.Dimensions - last - further.Length + k).Fill(value);
        drawn.Coordinates.AsSpan(^lastNumbers).CopyTo(block.Coordinates.AsSpan(^lastNumbers));
        drawn.Weights.CopyTo(block.Weights, 0);
        return block;
    }
}
