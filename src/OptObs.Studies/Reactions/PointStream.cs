using System.Runtime.CompilerServices;
using OptObs.Densities;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Physics.Simulation;
using OptObs.Sources;
using OptObs.Studies.Simulated;

namespace OptObs.Studies.Reactions;

/// <summary>The selected points of a group of subprocesses, drawn block by block whenever they are asked for.</summary>
/// <remarks>
/// A block's coordinates are the columns of a <see cref="RateForm"/> and of the efficiency, any further ones, the
/// sampler's own |M|², and the observables. Its weights are the points' shares of phase space and flux, times any
/// efficiency that has no parameter.
/// </remarks>
/// <param name="Sampler">Trained.</param>
/// <param name="RandomSeed">Of this group in this run, and in any that share its points.</param>
/// <param name="BlocksPerReplica">How many blocks there are in each replica.</param>
/// <param name="Efficiency">Of the source in this run.</param>
internal sealed record PointStream(Sampler Sampler, long RandomSeed, int BlocksPerReplica, EventEfficiency Efficiency)
{
    public const int BatchesInBlock = 8;

    private const string Method = "multichannel Monte Carlo";

    /// <summary>
    /// Null unless other runs share the points. With the stream's seed and size, it then says which these are.
    /// </summary>
    public object? Identity { get; init; }

    /// <summary>Whether a whole replica is one quasi-random sequence, which is more even than one a block.</summary>
    public bool HasLongSequences { get; init; }

    public int Blocks => BlocksPerReplica * Replicated.Count;

    private int Observables => EfficiencyRows.OwnObservables(Sampler.Selection);

    private double PlainEfficiency => Efficiency.Formula is null ? Efficiency.Uniform() : 1;

    /// <summary>The same stream, for something else that the runs may draw from it.</summary>
    /// <param name="what">Equal in all runs that draw the same.</param>
    public PointStream For(object what) => Identity is null ? this : this with { Identity = (Identity, what) };

    /// <summary>The batches of one block. A replica has the same random numbers however many blocks it has.</summary>
    public IEnumerable<Batch> BatchesOf(int block)
    {
        var (replica, position) = Math.DivRem(block, BlocksPerReplica);
        Batch BatchAt(int k)
        {
            if (!HasLongSequences)
            {
                var first = (position * Replicated.Count + replica) * BatchesInBlock;
                return Sampler.Draw(RandomSeed, SamplerStream.Forecast, first + k);
            }

            var net = (long)position * BatchesInBlock + k;
            return Sampler.Draw(RandomSeed, SamplerStream.SharedForecast, net * Replicated.Count + replica);
        }

        return Enumerable.Range(0, BatchesInBlock).Select(BatchAt);
    }

    /// <summary>The points, with a density that is a formula of their columns.</summary>
    /// <param name="density">Of the columns.</param>
    /// <param name="columns">Those of the form.</param>
    /// <param name="ofReplica">Further columns, which are the same for all points of a replica.</param>
    public PointSet AsSet(Density density, RunColumns columns, Func<int, double[]>? ofReplica = null)
    {
        // Runs that share points may differ in a plain efficiency.
        var drawnEfficiency = Identity is null ? PlainEfficiency : 1;
        var ownEfficiency = Identity is null ? 1 : PlainEfficiency;

        // A point's last coordinates: the |M|² that it was drawn by, and then its observables.
        var fromTarget = 1 + Observables;
        Block Draw(int index)
        {
            var parts = new List<Block>(BatchesInBlock);
            foreach (var batch in BatchesOf(index))
            {
                using (batch)
                    parts.Add(Selected(batch, columns, drawnEfficiency));
            }

            return Block.Concatenate(parts);
        }

        Block InRun(Block drawn, int index)
        {
            var block = columns.InRun(drawn, ofReplica?.Invoke(index / BlocksPerReplica) ?? [], fromTarget);
            return ownEfficiency == 1 ? block : block.WithWeights(Vectors.Scaled(block.Weights, ownEfficiency));
        }

        var expectedPoints = (long)Blocks * Draw(0).Count;
        var points = new MonteCarloPoints(Blocks, expectedPoints, index => InRun(Draw(index), index), Method)
        {
            Shared = Identity is null ? null : new(Key: (Identity, RandomSeed, BlocksPerReplica), Draw, InRun),
        };
        var coverage = new Integrand(1, 0, (block, row) => block.Row(block.Dimensions - fromTarget).CopyTo(row));
        return new(density, points, PointSet.LastCoordinates(Observables)) { Coverage = coverage };
    }

    /// <summary>Copies some points of one of a batch's rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyRow(double[] rows, int row, List<int> points, Span<double> copy)
    {
        var values = rows.AsSpan(row * Batch.Size, Batch.Size);
        for (var k = 0; k < copy.Length; k++)
            copy[k] = values[points[k]];
    }

    /// <summary>If no point is selected, one stays with no weight, since a block cannot be empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Block Selected(Batch batch, RunColumns columns, double plainEfficiency)
    {
        var points = new List<int>(Batch.Size);
        for (var point = 0; point < Batch.Size; point++)
        {
            if (batch.IsSelected(point))
                points.Add(point);
        }

        if (points.Count == 0)
            points.Add(0);
        var observables = Observables;
        var targetColumn = columns.Written + Efficiency.Columns;
        var block = new Block(targetColumn + 1 + observables, points.Count);
        columns.Write(batch, points, block);
        for (var o = 0; o < observables; o++)
            CopyRow(batch.Observables, o, points, block.Row(targetColumn + 1 + o));

        var shareOfPoint = plainEfficiency / ((double)Blocks * BatchesInBlock * Batch.Size);
        var isInWeight = !Efficiency.HasParameter;
        var parts = Efficiency.Columns;
        var targets = block.Row(targetColumn);
        for (var k = 0; k < points.Count; k++)
        {
            var kept = isInWeight ? Efficiency.Of(batch, points[k]) : 1;
            block.Weights[k] = batch.IsSelected(points[k]) ? kept * shareOfPoint * batch.Measure(points[k]) : 0;
            for (var part = 0; part < parts; part++)
                block.Row(columns.Written + part)[k] = Efficiency.PartOf(batch, part, points[k]);
            targets[k] = batch.OfChosen(batch.Squares, points[k]);
        }

        return block;
    }
}
