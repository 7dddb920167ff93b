using System.Runtime.CompilerServices;
using OptObs.Events;
using OptObs.Events.Batches;
using OptObs.Events.Selections;
using OptObs.Integration;
using OptObs.Parallelism;

namespace OptObs.Physics.Simulation;

/// <summary>What one thread needs to draw batches. It is kept, so that drawing allocates nothing.</summary>
internal sealed class SamplerMemory
{
    /// <summary>So many batches wait to be used again: enough for different samplers that take turns.</summary>
    private const int MostSpareBatches = 16;

    [ThreadStatic]
    private static SamplerMemory? ofThread;

    private readonly List<Batch> spare = [];
    private readonly ConditionalWeakTable<Selection, ISelector> selectors = [];

    public static SamplerMemory OfThread => ofThread ??= new();

    /// <summary>Rows with a number for each point: those of phase space, then those of the radiation.</summary>
    public double[] Uniforms { get; } = new double[(Sobol.Axes + Radiator.MostUniformRows) * Batch.Size];

    public Collision[] Collisions { get; } = new Collision[Batch.Size];

    /// <summary>|M|² of each point, summed over the subprocesses.</summary>
    public double[] Squares { get; } = new double[Batch.Size];

    /// <summary>Of each point, with respect to dΦ.</summary>
    public double[] Densities { get; } = new double[Batch.Size];

    /// <summary>Room for the list of the points that have a weight.</summary>
    public int[] WeighedPoints { get; } = new int[Batch.Size];

    /// <summary>For the uniform numbers of a batch, or their scramble.</summary>
    public RandomStream Random { get; } = new(seed: 0, stream: 0);

    public PointStreams Streams { get; } = new();

    /// <summary>It smears with the current one of the <see cref="Streams"/>, and lasts with the selection.</summary>
    public ISelector SelectorOf(Selection selection)
    {
        if (!selectors.TryGetValue(selection, out var selector))
        {
            selector = ISelector.For(selection, Streams.Current);
            selectors.Add(selection, selector);
        }

        return selector;
    }

    /// <summary>A batch for a sampler, in which all but the momenta and the squares is zero.</summary>
    public Batch EmptyBatchFor(Sampler sampler)
    {
        for (var i = spare.Count - 1; i >= 0; i--)
        {
            var batch = spare[i];
            if (!Fits(batch, sampler))
                continue;
            spare.RemoveAt(i);
            Clear(batch);
            return batch;
        }

        return NewBatchFor(sampler);
    }

    public void Recycle(Batch batch)
    {
        if (spare.Count == MostSpareBatches)
            spare.RemoveAt(0);
        spare.Add(batch);
    }

    private static Batch NewBatchFor(Sampler sampler)
    {
        var selection = sampler.Selection;
        var momenta = new FourMomentum[Batch.Size * sampler.Group.Particles];
        var hasPhotons = sampler.LaboratorySize > sampler.Group.Particles;
        return new(
            momenta,
            Laboratory: hasPhotons ? new FourMomentum[Batch.Size * sampler.LaboratorySize] : momenta,
            Squares: new double[Batch.Size * sampler.RowsOfSquares],
            Weights: new double[Batch.Size],
            Chosen: new int[Batch.Size],
            Passed: new int[Batch.Size],
            selection.Cuts.Count,
            Observables: new double[Batch.Size * selection.Observables.Count]
        )
        {
            WeightsByCuts = selection.WeighsOutcomes ? new double[Batch.Size * (selection.Cuts.Count + 1)] : null,
        };
    }

    private static bool Fits(Batch batch, Sampler sampler) =>
        batch.Momenta.Length == Batch.Size * sampler.Group.Particles
        && batch.Laboratory.Length == Batch.Size * sampler.LaboratorySize
        && batch.Squares.Length == Batch.Size * sampler.RowsOfSquares
        && batch.Cuts == sampler.Selection.Cuts.Count
        && batch.Observables.Length == Batch.Size * sampler.Selection.Observables.Count
        && batch.WeightsByCuts is not null == sampler.Selection.WeighsOutcomes;

    private static void Clear(Batch batch)
    {
        Array.Clear(batch.Weights);
        Array.Clear(batch.Observables);
        batch.WeightsByCuts.AsSpan().Clear();
        Array.Clear(batch.Chosen);
        Array.Clear(batch.Passed);
    }
}
