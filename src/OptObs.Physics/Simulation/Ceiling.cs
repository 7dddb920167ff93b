using OptObs.Parallelism;

namespace OptObs.Physics.Simulation;

/// <summary>Finds, from a pilot sample, the weight above which little of a sampler's cross section lies.</summary>
internal static class Ceiling
{
    /// <summary>The part of the cross section that lies above the ceiling.</summary>
    private const double OverweightShare = 0.002;

    /// <summary>The ceiling is set from so many batches, or from a few if enough points lie above it.</summary>
    private const int PilotBatches = 128;
    private const int FewBatches = 32;
    private const int EnoughAbove = 100;

    /// <summary>In fb; null if no point of the pilot sample passes the cuts.</summary>
    public static double? Of(Sampler sampler, Workers workers, long seed)
    {
        var weights = new List<double>();
        void AddBatches(int first, int end)
        {
            foreach (var ofBatch in workers.Stream(end - first, sampler.Cost, k => SelectedWeights(first + k)))
                weights.AddRange(ofBatch);
        }

        double[] SelectedWeights(int index)
        {
            using var batch = sampler.Draw(seed, SamplerStream.Pilot, index);
            return batch.Positive().Selected(batch.Weights);
        }

        AddBatches(0, FewBatches);
        var level = LevelOf(weights);
        if (weights.FindAll(weight => weight > level).Count < EnoughAbove)
        {
            AddBatches(FewBatches, PilotBatches);
            level = LevelOf(weights);
        }

        // The next weight below the level is taken, so that one wild weight does not set the ceiling by itself.
        var below = weights.FindAll(weight => weight <= level);
        if (below.Count > 0)
            return below.Max();
        return weights.Count > 0 ? weights.Min() : null;
    }

    /// <summary>The level c at which Σ (w − c), over the weights above it, is the overweight share.</summary>
    private static double LevelOf(List<double> weights)
    {
        // Solving for c with too many weights gives too low a level, so no needed one is dropped (Newton's method).
        var allowed = OverweightShare * weights.Sum();
        var largest = weights;
        while (true)
        {
            var level = (largest.Sum() - allowed) / largest.Count;
            var above = largest.FindAll(weight => weight > level);
            if (above.Count == largest.Count)
                return level;
            largest = above;
        }
    }
}
