namespace OptObs.Parallelism;

/// <summary>Each thread's own working memory of one type, which serves again from one use to the next.</summary>
/// <remarks>It holds whatever its last use left in it. A use within another gets a new one.</remarks>
internal readonly ref struct ThreadSpare<T>
    where T : class, new()
{
    [ThreadStatic]
    private static T? kept;

    private ThreadSpare(T item) => Item = item;

    /// <summary>It is the caller's alone until this is disposed of.</summary>
    public T Item { get; }

    public static ThreadSpare<T> Borrow()
    {
        var item = kept ?? new();
        kept = null;
        return new(item);
    }

    public void Dispose() => kept = Item;
}
