using OptObs.Events;
using OptObs.Events.Batches;
using OptObs.Events.Selections;
using OptObs.Parallelism;

namespace OptObs.Tests;

/// <summary>Random events, for comparing the ways of selecting them.</summary>
internal static class Selectors
{
    public static void Select(ISelector selector, in EventBatch batch, RandomStream random)
    {
        selector.Start(batch);
        for (var point = 0; point < batch.Passed.Length; point++)
        {
            random.Restart(seed: 7, stream: point);
            selector.Add(point);
        }

        selector.Finish();
    }

    /// <summary>In bytes, when it selects a batch for the second time.</summary>
    public static long AllocatedBy(ISelector selector, in EventBatch batch, RandomStream random)
    {
        Select(selector, batch, random);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Select(selector, batch, random);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary>The functions differ in the last place, and differences of squares of 100 GeV magnify that.</summary>
    public static void AssertAgree(double[] expected, double[] actual)
    {
        foreach (var (k, value) in expected.Index())
        {
            var isNear = Math.Abs(value - actual[k]) <= 1e-8 * (1 + Math.Abs(value));
            Assert.True(value.Equals(actual[k]) || isNear, $"place {k}: {actual[k]} is not {value}");
        }
    }

    /// <summary>At 250 GeV, with an event for each chosen subprocess.</summary>
    public static EventBatch BatchOf(Selection selection, Species[][] outgoing, int[] chosen, Random random)
    {
        var events = chosen.Length;
        var species = chosen.SelectMany(subprocess => outgoing[subprocess]);
        return new()
        {
            Outgoing = outgoing,
            Chosen = chosen,
            Momenta = [.. species.Select(own => own == Species.None ? default : RandomMomentum(random))],
            MomentaOfEvent = outgoing[0].Length,
            Beams = new(250, 0, 0, 0),
            Passed = new int[events],
            Observables = new double[events * selection.Observables.Count],
            Weights = new double[events],
            Chances = selection.WeighsOutcomes ? new double[events * (selection.Cuts.Count + 1)] : null,
        };
    }

    /// <summary>Some are photons that were not radiated, some lie along a beam, and some are very forward.</summary>
    private static FourMomentum RandomMomentum(Random random)
    {
        var size = random.Uniform(0.2, 60);
        var kind = random.Next(20);
        if (kind == 0)
            return default;
        var energy = double.Hypot(size, random.Uniform(1, 5));
        if (kind == 1)
            return new(energy, 0, 0, size);
        var eta = kind < 6 ? random.Uniform(-7, 7) : random.Uniform(-2, 2);
        return DetectorStudies.Particle(0, size, eta, random.Uniform(0, Math.Tau)).Momentum with { E = energy };
    }
}
