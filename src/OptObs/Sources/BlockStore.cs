using System.Collections.Concurrent;
using OptObs.Integration;

namespace OptObs.Sources;

/// <summary>The memory that some <see cref="BlockStore"/>s may take together. Thread-safe.</summary>
internal sealed class StorageRoom
{
    /// <summary>240 MB, which holds about two million points with a few couplings and observables.</summary>
    private const long MaxNumbers = 30_000_000;

    private long taken;

    public bool TryTake(long numbers)
    {
        if (Interlocked.Add(ref taken, numbers) <= MaxNumbers)
            return true;
        GiveBack(numbers);
        return false;
    }

    public void GiveBack(long numbers) => Interlocked.Add(ref taken, -numbers);
}

/// <summary>Blocks under a key, as far as there is room for them. Thread-safe.</summary>
internal sealed class BlockStore(StorageRoom room)
{
    private readonly ConcurrentDictionary<object, Block> blocks = [];

    public bool IsClosed { get; private set; }

    public Block? Find(object key) => blocks.GetValueOrDefault(key);

    /// <returns>Whether it holds the block from now on.</returns>
    public bool TryKeep(object key, Block block)
    {
        if (IsClosed || !room.TryTake(SizeOf(block)))
            return false;
        if (!blocks.TryAdd(key, block))
            room.GiveBack(SizeOf(block));
        return true;
    }

    /// <summary>Removes a block; null if it has none under that key.</summary>
    public Block? Take(object key)
    {
        if (blocks.TryRemove(key, out var block))
            room.GiveBack(SizeOf(block));
        return block;
    }

    public void Clear()
    {
        foreach (var key in blocks.Keys)
            Take(key);
    }

    /// <summary>Frees the blocks, and keeps no more.</summary>
    public void Close()
    {
        IsClosed = true;
        Clear();
    }

    private static long SizeOf(Block block) => block.Coordinates.Length + block.Count;
}
