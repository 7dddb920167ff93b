using System.Collections.Concurrent;
using OptObs.Densities;
using OptObs.Integration;

namespace OptObs.Sources;

/// <summary>Keeps the blocks of one run while it is worked on, as far as a fixed amount of memory allows.</summary>
/// <remarks>
/// Runs that share their points share that memory, and the blocks that are drawn for all of them.
/// A block that is not kept is drawn again and comes out the same, so no result depends on this.
/// </remarks>
internal sealed class BlockCache
{
    private readonly BlockStore own;

    /// <summary>For the coordinates of a block that is kept, its gradient at the seed once that is known.</summary>
    private readonly BlockStore gradients;

    private readonly ConcurrentDictionary<double[], bool> keptCoordinates = [];
    private readonly Common common;
    private readonly bool isLastRun;

    private BlockCache(Common common, bool isLastRun)
    {
        this.common = common;
        this.isLastRun = isLastRun;
        own = new(common.Room);
        gradients = new(common.Room);
    }

    /// <summary>One for each of some runs that share their points, and that are worked on in turn.</summary>
    public static List<BlockCache> ForRuns(int runs)
    {
        var room = new StorageRoom();
        var common = new Common(room, Kept: new(room), Waiting: new(room));
        return [.. Enumerable.Range(0, runs).Select(run => new BlockCache(common, isLastRun: run == runs - 1))];
    }

    /// <summary>The same points, with their blocks kept once they have been drawn.</summary>
    public Rule Keeping(Rule points)
    {
        if (points is MonteCarloPoints { Shared: { } shared })
            return Through(points, shared, index => Kept(common.Kept, shared.Key, index, shared.Draw));
        Block BlockAt(int index) => Kept(own, points, index, points.GetBlock);
        return new MonteCarloPoints(points.Blocks, points.Points, BlockAt, points.Method);
    }

    /// <summary>The same for points that each run reads once. A block is kept until the last run has had it.</summary>
    public Rule HandingOn(Rule points) =>
        points is MonteCarloPoints { Shared: { } shared }
            ? Through(points, shared, index => HandedOn(shared, index))
            : points;

    /// <summary>Keeps the points of a set. If its rates take whole amplitudes, its gradients are kept too.</summary>
    public PointSet Keeping(PointSet set, double[] seed)
    {
        var density = set.Density;
        var isCostly = density is { IsConstant: false, Expansion: null };
        return set with { Points = Keeping(set.Points), Density = isCostly ? Remembering(density, seed) : density };
    }

    /// <summary>Frees the blocks that no later run needs, and keeps no more of them.</summary>
    public void Release()
    {
        own.Close();
        gradients.Close();
        keptCoordinates.Clear();
        if (!isLastRun)
            return;
        common.Kept.Close();
        common.Waiting.Clear();
    }

    private static MonteCarloPoints Through(Rule points, SharedBlocks shared, Func<int, Block> commonBlockAt) =>
        new(points.Blocks, points.Points, index => shared.InRun(commonBlockAt(index), index), points.Method)
        {
            Shared = shared,
        };

    private Block Kept(BlockStore store, object source, int index, Func<int, Block> draw)
    {
        var key = (source, index);
        var known = store.Find(key);
        var block = known ?? common.Waiting.Take(key) ?? draw(index);
        if ((known is not null || store.TryKeep(key, block)) && !gradients.IsClosed)
            keptCoordinates[block.Coordinates] = true;
        return block;
    }

    private Block HandedOn(SharedBlocks shared, int index)
    {
        var key = (shared.Key, index);
        var known = common.Kept.Find(key) ?? (isLastRun ? common.Waiting.Take(key) : common.Waiting.Find(key));
        if (known is not null)
            return known;
        var block = shared.Draw(index);
        if (!isLastRun)
            common.Waiting.TryKeep(key, block);
        return block;
    }

    private RememberingDensity Remembering(Density density, double[] seed) =>
        new(density, seed, this)
        {
            IsNeverNegative = density.IsNeverNegative,
            SourceName = density.SourceName,
            IsSignal = density.IsSignal,
            Parts = density.Parts,
        };

    /// <summary>What the caches of runs that share their points have in common.</summary>
    /// <param name="Room">For all that they keep.</param>
    /// <param name="Kept">The blocks that each run reads several times.</param>
    /// <param name="Waiting">Those that a later run is still to read.</param>
    private sealed record Common(StorageRoom Room, BlockStore Kept, BlockStore Waiting);

    /// <summary>The ideal level, the training and the sums each ask for the gradient at the seed.</summary>
    private sealed class RememberingDensity(Density density, double[] seed, BlockCache cache)
        : Density(density.Variables)
    {
        public override double Resolution => density.Resolution;

        public override long Cost => density.Cost;

        public override double ScaleAt(double[] p) => density.ScaleAt(p);

        public override void Rate(Block block, ReadOnlySpan<double> p, Span<double> rates) =>
            density.Rate(block, p, rates);

        public override void Gradient(Block block, ReadOnlySpan<double> p, Span<double> rows)
        {
            var isKept = p.SequenceEqual(seed) && cache.keptCoordinates.ContainsKey(block.Coordinates);
            if (isKept && cache.gradients.Find(block.Coordinates) is { } known)
            {
                known.Coordinates.CopyTo(rows);
                return;
            }

            density.Gradient(block, p, rows);
            if (!isKept)
                return;
            var gradient = new Block(1 + p.Length, block.Count);
            rows[..gradient.Coordinates.Length].CopyTo(gradient.Coordinates);
            cache.gradients.TryKeep(block.Coordinates, gradient);
        }
    }
}
