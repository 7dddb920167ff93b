using OptObs.Events.Lanes;
using OptObs.Events.Selections;

namespace OptObs.Events.Batches;

/// <summary>One of the <see cref="Draws"/> in each of many events: whose it is, and what it decides.</summary>
internal sealed record DrawRows(Row Identity, Row Use)
{
    public static DrawRows OfDetection(Row identity) => new(identity, Draws.ForDetection);

    public static DrawRows OfCharge(Row identity) => new(identity, Draws.ForCharge);

    public static DrawRows OfTag(Row identity, Row isForTau) =>
        new(identity, Row.If(isForTau, Draws.ForTauTag, Draws.ForHeavyFlavour));

    public static DrawRows OfEfficiency(ObjectRows member) =>
        new(member.Identity, Draws.ForFirstEfficiency + member.Efficiencies);

    public Row IsSameAs(DrawRows other) =>
        this == other ? 1 : Row.Equal(Identity, other.Identity) & Row.Equal(Use, other.Use);
}

/// <summary>Goes through the <see cref="Outcomes"/> of all events at once, while their program is noted.</summary>
/// <remarks>
/// Within one outcome, whether a draw lies below a threshold is a constant, and only the outcome's chance differs from
/// event to event. It is zero in those that cannot have it. So no step of the program branches.
/// </remarks>
/// <param name="newUniform">Gives another uniform number for each event.</param>
internal sealed class OutcomeRows(Func<Row> newUniform)
{
    private readonly List<Fork> path = [];
    private readonly Dictionary<(DrawRows Draw, Row Threshold), Row> uniforms = [];
    private readonly Dictionary<object, Result> results = [];
    private bool throws;

    /// <summary>How many forks lead to the present outcome.</summary>
    public int Depth => path.Count;

    /// <summary>Of the present outcome. Those of all add up to 1.</summary>
    public Row Chance => path.Count == 0 ? 1 : path[^1].ChanceAfter;

    /// <summary>Whether a draw lies below a threshold. A new question opens a fork, and is first affirmed.</summary>
    public Row IsBelow(DrawRows draw, Row threshold)
    {
        if (threshold.IsCondition)
            return threshold;
        if (AnswerTo(draw, threshold) is { } known)
            return known;
        var chanceBelow = ChanceBelow(draw, threshold, out var isOpen);
        if (chanceBelow.IsCondition)
            return chanceBelow;

        var isBelow = throws ? UniformFor(draw, threshold) < chanceBelow : 1;
        var chance = throws ? Chance : Chance * chanceBelow;
        path.Add(new(draw, threshold, isOpen, isBelow, chance, OtherChance: Chance * (1 - chanceBelow)));
        return isBelow;
    }

    /// <summary>Null unless this very question has been asked in the present outcome.</summary>
    public Row? AnswerTo(DrawRows draw, Row threshold) =>
        path.Find(fork => fork.Draw == draw && fork.Threshold == threshold)?.IsBelow;

    /// <summary>Moves to the next outcome that shares so many forks. If none is left, only those stay.</summary>
    public bool Next(int depth)
    {
        while (path.Count > depth && path[^1].IsBelow.IsNever)
            path.RemoveAt(path.Count - 1);
        if (path.Count == depth)
            return false;
        path[^1] = path[^1] with { IsBelow = 0, ChanceAfter = path[^1].OtherChance };
        return true;
    }

    /// <summary>Works something out within the present outcome. The draws that it needs are simply thrown.</summary>
    public T WithThrownDraws<T>(Func<T> work)
    {
        var depth = Depth;
        throws = true;
        var result = work();
        throws = false;
        path.RemoveRange(depth, path.Count - depth);
        return result;
    }

    /// <summary>A result that is worked out again only if a fork before it has changed.</summary>
    public T Remembered<T>(object name, Func<T> work)
        where T : class
    {
        if (results.TryGetValue(name, out var known) && ReferenceEquals(known.LastFork, ForkAt(known.Depth)))
            return (T)known.Value;
        var value = work();
        results[name] = new(value, Depth, ForkAt(Depth));
        return value;
    }

    private Fork? ForkAt(int depth) => path.ElementAtOrDefault(depth - 1);

    private Row UniformFor(DrawRows draw, Row threshold)
    {
        if (!uniforms.ContainsKey((draw, threshold)))
            uniforms[(draw, threshold)] = newUniform();
        return uniforms[(draw, threshold)];
    }

    /// <summary>Given the earlier answers about the same draw, which leave it between a low and a high end.</summary>
    private Row ChanceBelow(DrawRows draw, Row threshold, out Row isOpen)
    {
        Row low = double.NegativeInfinity;
        Row high = double.PositiveInfinity;
        foreach (var fork in path)
        {
            var binds = fork.Draw.IsSameAs(draw) & fork.IsOpen;
            low = Row.If(binds & !fork.IsBelow, fork.Threshold, low);
            high = Row.If(binds & fork.IsBelow, fork.Threshold, high);
        }

        var isZero = Row.Equal(threshold, 0);
        var isSure = Row.Equal(threshold, 1) | (!isZero & (threshold >= high));
        isOpen = !(isSure | isZero | (threshold <= low));
        if (double.IsInfinity(low.Constant) && double.IsInfinity(high.Constant))
            return threshold;

        var from = Row.If(low > double.NegativeInfinity, low, 0);
        var to = Row.If(high < double.PositiveInfinity, high, 1);
        return Row.If(isOpen, (threshold - from) / (to - from), isSure);
    }

    /// <summary>An answer about a draw. It is open in the events in which nothing had settled it.</summary>
    private sealed record Fork(DrawRows Draw, Row Threshold, Row IsOpen, Row IsBelow, Row ChanceAfter, Row OtherChance);

    private sealed record Result(object Value, int Depth, Fork? LastFork);
}
