using OptObs.LinearAlgebra;

namespace OptObs.Integration;

/// <summary>A result, and for a random rule the same result with each replica left out in turn: a jackknife.</summary>
/// <remarks>Anything computed from it gets its Monte Carlo error by being computed from each.</remarks>
internal sealed record Resampled<T>(T Value, T[] Others)
{
    public Resampled<TResult> Select<TResult>(Func<T, TResult> map) =>
        new(map(Value), Others.Length == 0 ? [] : [.. Others.Select(map)]);

    /// <summary>A function of this and another result, with the same replica left out of both.</summary>
    public Resampled<TResult> With<TOther, TResult>(Resampled<TOther> other, Func<T, TOther, TResult> combine)
    {
        var replicas = Enumerable.Range(0, Math.Max(Others.Length, other.Others.Length));
        return new(combine(Value, other.Value), [.. replicas.Select(r => combine(Without(r), other.Without(r)))]);
    }

    /// <summary>The result with one replica left out. One that is not random stays as it is.</summary>
    public T Without(int replica) => replica < Others.Length ? Others[replica] : Value;

    /// <summary>
    /// The standard error of a number that follows from the result; null if none is random or finite.
    /// </summary>
    public double? Error(Func<T, double?> number)
    {
        var values = Array.ConvertAll(Others, other => number(other) ?? double.NaN);
        var mean = values.Sum() / values.Length;
        if (!double.IsFinite(mean))
            return null;
        var squares = values.Sum(x => (x - mean) * (x - mean));
        return Math.Sqrt(squares * (values.Length - 1) / values.Length);
    }

    /// <summary>The same error, for a number that is to be added to those of other runs.</summary>
    public Noise? NoiseOf(Func<T, double> number)
    {
        var values = Array.ConvertAll(Others, other => number(other));
        var mean = values.Sum() / values.Length;
        if (!double.IsFinite(mean))
            return null;

        // Leaving out a replica that is high lowers the result.
        var scale = Math.Sqrt((values.Length - 1.0) / values.Length);
        return new(Own: 0, Array.ConvertAll(values, value => scale * (mean - value)));
    }
}

internal static class Resampled
{
    /// <summary>From each replica's part of a sum, and a way to add parts and multiply them by a number.</summary>
    public static Resampled<TSum> Of<T, TSum>(T[] replicas, Func<IEnumerable<T>, double, TSum> sum)
    {
        if (replicas.Length == 1)
            return new(sum(replicas, 1), []);
        var scaleToWhole = replicas.Length / (replicas.Length - 1.0);
        TSum Without(int left) => sum(replicas.Where((_, r) => r != left), scaleToWhole);
        return new(sum(replicas, 1), [.. Enumerable.Range(0, replicas.Length).Select(Without)]);
    }

    /// <summary>The sum of each replica's list of numbers.</summary>
    public static Resampled<double[]> Sum(IEnumerable<double[]> replicas) => Of([.. replicas], Add);

    /// <summary>The sum of each replica's matrix, of which some points count negatively.</summary>
    public static Resampled<Factor> Sum(IEnumerable<SignedFactor> replicas) =>
        Of([.. replicas], (parts, scale) => SignedFactor.Sum(parts).Root().Times(scale));

    /// <summary>Several results as one, leaving out the same replica of each at a time.</summary>
    public static Resampled<T[]> Join<T>(IReadOnlyList<Resampled<T>> parts)
    {
        var replicas = Enumerable.Range(0, parts.Select(part => part.Others.Length).DefaultIfEmpty().Max());
        T[] Without(int replica) => [.. parts.Select(part => part.Without(replica))];
        return new([.. parts.Select(part => part.Value)], [.. replicas.Select(Without)]);
    }

    /// <summary>The sum of some lists of numbers, times a factor.</summary>
    public static double[] Add(IEnumerable<double[]> parts, double scale = 1)
    {
        double[] sum = [];
        foreach (var part in parts)
        {
            Array.Resize(ref sum, part.Length);
            Vectors.AddTo(sum, scale, part);
        }

        return sum;
    }
}
