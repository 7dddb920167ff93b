namespace OptObs.Integration;

/// <summary>Monte Carlo points of a simulation or a file. Their coordinates are whatever their density needs.</summary>
/// <remarks>A block may be kept in memory, or drawn again from its random numbers each time it is asked for.</remarks>
internal sealed class MonteCarloPoints(int blocks, long points, Func<int, Block> blockAt, string method) : Replicated
{
    public override int Blocks => blocks;

    public override long Points => points;

    public override string Method => method;

    public override double AcceptedError => 2e-2;

    /// <summary>Null unless other runs have the same points.</summary>
    public SharedBlocks? Shared { get; init; }

    // There are no more points to be had, so a large error is reported and not refused.
    protected override double UselessError => double.PositiveInfinity;

    /// <summary>The first blocks of each replica, weighted so that they stand for all.</summary>
    public static Rule FirstOfEachReplica(Rule all, int blocksPerReplica)
    {
        if (blocksPerReplica >= all.BlocksPerReplica)
            return all;
        var share = (double)blocksPerReplica / all.BlocksPerReplica;
        Block BlockAt(int index)
        {
            var (replica, position) = Math.DivRem(index, blocksPerReplica);
            var block = all.GetBlock(replica * all.BlocksPerReplica + position);
            return block.Subset([.. Enumerable.Range(0, block.Count)], _ => 1 / share);
        }

        return new MonteCarloPoints(all.Replicas * blocksPerReplica, (long)(share * all.Points), BlockAt, all.Method);
    }

    public override Block GetBlock(int index) => blockAt(index);
}

/// <summary>How a run's blocks follow from those that are drawn for several runs.</summary>
/// <param name="Key">Equal in all runs for which the same blocks are drawn.</param>
/// <param name="Draw">Gives the common block with an index.</param>
/// <param name="InRun">Makes the run's own block from that and its index, and leaves the common one as it is.</param>
internal sealed record SharedBlocks(object Key, Func<int, Block> Draw, Func<Block, int, Block> InRun);
