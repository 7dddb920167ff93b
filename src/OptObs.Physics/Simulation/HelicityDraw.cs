using System.Numerics;
using System.Runtime.CompilerServices;
using OptObs.Events;
using OptObs.LinearAlgebra;
using OptObs.Parallelism;
using OptObs.Physics.Amplitudes;

namespace OptObs.Physics.Simulation;

/// <summary>Gives events their helicities in the laboratory, by their shares of |M|². For one thread.</summary>
/// <remarks>
/// Events wait until enough of one subprocess have come to fill the vectors of its amplitudes. The random stream serves
/// nothing else, so the momenta are the same with and without helicities.
/// </remarks>
internal sealed class HelicityDraw
{
    private const int EventsAtOnce = 64;

    private readonly Dictionary<HelicitySquares, WaitingEvents> waiting = [];
    private readonly Dictionary<GroupStates, HelicityTerms?> termsOfGroups = [];
    private RandomStream random = new(seed: 0, stream: 0);

    /// <summary>Σ over the events of their helicities' negative shares, which count as zero.</summary>
    /// <remarks>A share can be negative only if limits on the coupling orders drop a squared term.</remarks>
    public double NegativeShares { get; private set; }

    /// <summary>Begins a block of events, with its own random numbers.</summary>
    public void Start(RandomStream ofBlock)
    {
        random = ofBlock;
        NegativeShares = 0;
    }

    /// <summary>Null unless a group's batches can bring the squares of their helicities along.</summary>
    public HelicityTerms? TermsOf(Sampler sampler, GroupStates states)
    {
        if (!termsOfGroups.TryGetValue(states, out var terms))
        {
            terms = states.WithTerms is { } squares ? new(sampler, squares) : null;
            termsOfGroups[states] = terms;
        }

        return terms;
    }

    /// <summary>Gives its helicities to the event from one point of the last batch of these terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawAtOnce(HelicityTerms terms, int point, EventRecord record)
    {
        if (PickRow(terms.Rows[point..], Batch.Size, random.NextDouble()) is { } row)
            WriteInto(record, terms.Helicities[row]);
    }

    /// <summary>Takes any other event, which has its helicities after <see cref="Finish"/> at the latest.</summary>
    /// <param name="squares">Of its subprocess.</param>
    /// <param name="hard">The momenta of the hard reaction in its own frame.</param>
    /// <param name="total">Their sum in the laboratory.</param>
    /// <param name="record">Its lines.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(HelicitySquares squares, ReadOnlySpan<FourMomentum> hard, FourMomentum total, EventRecord record)
    {
        if (!waiting.TryGetValue(squares, out var events))
        {
            events = new(squares);
            waiting[squares] = events;
        }

        // Seen from the hard reaction, the laboratory moves the opposite way.
        var point = events.Points.AsSpan(events.Count * squares.PointSize, squares.PointSize);
        hard.CopyTo(point);
        point[^1] = new(total.E, -total.X, -total.Y, -total.Z);
        events.Records[events.Count] = record;
        events.RandomNumbers[events.Count] = random.NextDouble();
        events.Count++;
        if (events.Count == EventsAtOnce)
            DrawFor(events);
    }

    /// <summary>Draws for the events that still wait.</summary>
    public void Finish()
    {
        foreach (var events in waiting.Values)
        {
            if (events.Count > 0)
                DrawFor(events);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteInto(EventRecord record, int[] helicities)
    {
        var lines = record.Lines.AsSpan();
        var linesLeft = record.ExternalLines;
        foreach (var helicity in helicities)
        {
            ref var line = ref lines[BitOperations.TrailingZeroCount(linesLeft)];
            line = line with { Helicity = helicity };
            linesLeft &= linesLeft - 1;
        }

        if (record.Scattered.Forward is not null)
            lines[0] = lines[0] with { Helicity = EventParticle.NoHelicity };
        if (record.Scattered.Backward is not null)
            lines[1] = lines[1] with { Helicity = EventParticle.NoHelicity };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawFor(WaitingEvents events)
    {
        var squares = events.Squares;
        using var rows = new Scratch(squares.Helicities.Count * events.Count);
        squares.Evaluate(events.Points.AsSpan(0, events.Count * squares.PointSize), rows.Span);
        for (var k = 0; k < events.Count; k++)
        {
            if (PickRow(rows.Span[k..], events.Count, events.RandomNumbers[k]) is { } row)
                WriteInto(events.Records[k], squares.Helicities[row]);
        }

        events.Count = 0;
    }

    /// <summary>Null if there are no shares, as for a particle at rest, which has no helicity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? PickRow(ReadOnlySpan<double> values, int rowLength, double randomNumber)
    {
        var sum = 0.0;
        var positive = 0.0;
        for (var place = 0; place < values.Length; place += rowLength)
        {
            sum += values[place];
            positive += double.MaxNative(values[place], 0);
        }

        if (!(sum > 0))
            return null;
        NegativeShares += (positive - sum) / positive;

        // The chosen row is the first at which the running sum reaches a random part of the whole.
        var threshold = randomNumber * positive;
        var running = 0.0;
        var rowsBelow = 0;
        for (var place = 0; place < values.Length; place += rowLength)
        {
            running += double.MaxNative(values[place], 0);
            rowsBelow += Convert.ToInt32(running < threshold);
        }

        return rowsBelow;
    }

    private sealed class WaitingEvents(HelicitySquares squares)
    {
        public HelicitySquares Squares { get; } = squares;

        public FourMomentum[] Points { get; } = new FourMomentum[EventsAtOnce * squares.PointSize];

        public EventRecord[] Records { get; } = new EventRecord[EventsAtOnce];

        public double[] RandomNumbers { get; } = new double[EventsAtOnce];

        public int Count { get; set; }
    }
}
