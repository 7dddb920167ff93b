using System.Runtime.CompilerServices;
using OptObs.LinearAlgebra;
using OptObs.Parallelism;
using OptObs.Physics.Amplitudes;
using OptObs.Physics.Colour;

namespace OptObs.Physics.Simulation;

/// <summary>A point of a batch that becomes so many events, with a uniform number for their place.</summary>
internal readonly record struct KeptPoint(int Index, int Copies, double ForPlace);

/// <summary>The points of one batch that become events, with their colour flows and further weights.</summary>
/// <remarks>Each thread has one, whose memory serves for batch after batch.</remarks>
internal sealed class KeptPoints
{
    /// <summary>Keeps one wild weight from filling the memory.</summary>
    private const double MostCopies = 1e6;

    [ThreadStatic]
    private static KeptPoints? ofThread;

    private readonly KeptPoint[] points = new KeptPoint[Batch.Size];

    // Of each kept point: its flow, null while that is open, and the uniform number that will decide it.
    private readonly ColourFlow?[] flows = new ColourFlow?[Batch.Size];
    private readonly double[] forFlows = new double[Batch.Size];

    // Some of the kept points, whose amplitudes are computed together: their places in the list and in the batch.
    private readonly int[] gathered = new int[Batch.Size];
    private readonly List<int> gatheredInBatch = new(Batch.Size);
    private readonly double[] gatheredForFlows = new double[Batch.Size];
    private readonly ColourFlow[] gatheredFlows = new ColourFlow[Batch.Size];

    private double[] ratios = [];

    public static KeptPoints OfThread => ofThread ??= new();

    public int Count { get; private set; }

    public KeptPoint this[int place] => points[place];

    public ColourFlow FlowOf(int place) => flows[place]!;

    /// <summary>|M|² of a kept point at one of the model's other points, over its own.</summary>
    public double RatioOf(int place, int other) => ratios[other * Batch.Size + place];

    /// <summary>Keeps each point w / ceiling times in the mean, and draws the numbers that its events need.</summary>
    /// <param name="batch">With the weights w.</param>
    /// <param name="shareTried">Of its points; the others are not kept.</param>
    /// <param name="ceiling">In fb.</param>
    /// <param name="states">Of its subprocesses.</param>
    /// <param name="needsPlaces">Whether the events will be shuffled with those of other batches.</param>
    /// <param name="random">Of the block of events.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(
        Batch batch,
        double shareTried,
        double ceiling,
        GroupStates states,
        bool needsPlaces,
        RandomStream random
    )
    {
        var tried = RoundAtRandom(Batch.Size * shareTried, Batch.Size, random);
        Count = 0;
        for (var k = 0; k < tried; k++)
        {
            if (!batch.IsSelected(k))
                continue;
            var copies = RoundAtRandom(batch.Weights[k] / ceiling, MostCopies, random);
            if (copies == 0)
                continue;

            var possible = states.FlowsOf(batch.Chosen[k]).Flows;
            flows[Count] = possible.Count == 1 ? possible[0] : null;
            forFlows[Count] = possible.Count == 1 ? 0 : random.NextDouble();
            points[Count] = new(k, copies, needsPlaces ? random.NextDouble() : 0);
            Count++;
        }
    }

    /// <summary>Where a subprocess has several flows, its kept points are weighed together.</summary>
    public void DrawColourFlows(Batch batch, GroupStates states)
    {
        for (var first = 0; first < Count; first++)
        {
            if (flows[first] is not null)
                continue;
            var subprocess = batch.Chosen[points[first].Index];
            var count = 0;
            gatheredInBatch.Clear();
            for (var place = first; place < Count; place++)
            {
                if (batch.Chosen[points[place].Index] != subprocess)
                    continue;
                gathered[count] = place;
                gatheredInBatch.Add(points[place].Index);
                gatheredForFlows[count] = forFlows[place];
                count++;
            }

            using var loan = LendGatheredMomenta(batch);
            states.FlowsOf(subprocess).Draw(loan.Momenta, gatheredForFlows.AsSpan(0, count), gatheredFlows);
            for (var i = 0; i < count; i++)
                flows[gathered[i]] = gatheredFlows[i];
        }
    }

    /// <summary>Finds the <see cref="RatioOf"/> each kept point, for the amplitudes at other points.</summary>
    public void Reweigh(Batch batch, RowWriter[] others)
    {
        if (others.Length == 0 || Count == 0)
            return;
        if (ratios.Length < others.Length * Batch.Size)
            ratios = new double[others.Length * Batch.Size];
        gatheredInBatch.Clear();
        for (var place = 0; place < Count; place++)
            gatheredInBatch.Add(points[place].Index);
        using var loan = LendGatheredMomenta(batch);

        var subprocesses = batch.Squares.Length / Batch.Size;
        using var squares = new Scratch(subprocesses * Count);
        for (var other = 0; other < others.Length; other++)
        {
            others[other](loan.Momenta, squares.Span);
            for (var place = 0; place < Count; place++)
            {
                var k = points[place].Index;
                var square = squares.Span[batch.Chosen[k] * Count + place];
                ratios[other * Batch.Size + place] = square / batch.OfChosen(batch.Squares, k);
            }
        }
    }

    /// <summary>Rounds up or down at random, so that the mean is the number itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RoundAtRandom(double number, double most, RandomStream random) =>
        (int)Math.Min(most, number + random.NextDouble());

    private MomentaLoan LendGatheredMomenta(Batch batch) =>
        batch.LendMomentaOf(gatheredInBatch, particles: batch.Momenta.Length / Batch.Size);
}
