using OptObs.Parallelism;

namespace OptObs.Physics.Simulation;

/// <summary>Integrates the <see cref="CutFlow"/> of one run, or those of several from the same points.</summary>
/// <remarks>
/// Quasi-random points are drawn in rounds. After each, the errors so far say how many more every group needs.
/// </remarks>
/// <param name="samplers">Trained, for each group. Runs that differ need a <see cref="RunMixture"/>.</param>
/// <param name="cuts">How many there are.</param>
/// <param name="precision">The relative error that each run is to reach.</param>
/// <param name="workers">The threads.</param>
/// <param name="seed">Of the points.</param>
internal sealed class CutFlowRounds(List<Sampler> samplers, int cuts, double precision, Workers workers, long seed)
{
    /// <summary>Past this many operations, integration stops short of its precision.</summary>
    private const double MostOperations = 1e11;

    private const int Replicas = CutFlowSums.Replicas;

    /// <summary>A thread draws up to so many batches of a replica in one go.</summary>
    private const int BatchesInJob = 16;

    /// <summary>A round adds at most this multiple of the batches so far, since early errors are rough.</summary>
    private const double MostGrowth = 3;

    /// <summary>A round draws a little more than seems needed, so that it seldom just misses the precision.</summary>
    private const double Surplus = 1.05;

    /// <summary>If no point is selected in this many batches, about a million points, integration gives up.</summary>
    private const int HopelessBatches = 4000;

    private const int MostDoublingsForSpike = 2;

    private readonly Dictionary<CutFlow, int> doublings = [];
    private double operations;

    /// <summary>Any precision will do once there are so many points.</summary>
    public long EnoughPoints { get; init; } = long.MaxValue;

    /// <summary>For some runs, by their places in the mixture. All get as many points as the neediest.</summary>
    public List<CutFlow> Integrate(List<int> runs)
    {
        CutFlow EmptyFlowOf(int run) => new(samplers.ConvertAll(sampler => RunMixture.InRun(sampler, run)), cuts);
        var flows = runs.ConvertAll(EmptyFlowOf);
        Fill(flows, runs);
        return flows;
    }

    /// <summary>The same, into an empty flow for each.</summary>
    public void Fill(List<CutFlow> flows, List<int> runs)
    {
        List<List<int>> wanted = [samplers.ConvertAll(_ => Replicas)];
        while (wanted.Count > 0)
        {
            for (var g = 0; g < samplers.Count; g++)
                Draw(g, wanted.Max(batches => batches[g]), runs, flows.ConvertAll(flow => flow.Groups[g]));
            wanted = [.. flows.Select(FurtherBatchesFor).OfType<List<int>>()];
        }
    }

    /// <summary>Judges a flow, and says how many more batches each group needs; null if it is to get none.</summary>
    private List<int>? FurtherBatchesFor(CutFlow flow)
    {
        flow.IsPrecise = true;
        if (flow.Points >= EnoughPoints)
            return null;
        var passed = flow.LeastPreciseStep();
        var rate = flow.CrossSection(passed);
        if (rate.Value != 0 && rate.Error <= precision * Math.Abs(rate.Value))
        {
            // An error that rests on one point is no reason to stop.
            var doubled = doublings.GetValueOrDefault(flow);
            if (!flow.IsSpiky || doubled == MostDoublingsForSpike || operations > MostOperations)
                return null;
            doublings[flow] = doubled + 1;
            return flow.Groups.ConvertAll(group => group.Batches);
        }

        flow.IsPrecise = false;
        var isHopeless = flow.CrossSection(cuts).Value == 0 && flow.Groups[0].Batches > HopelessBatches;
        if (isHopeless || operations > MostOperations)
            return null;
        return NextRound(flow.Groups, passed, wantedError: precision * rate.Value);
    }

    /// <summary>Adds some batches of a group to the sums of each run, as many to each replica.</summary>
    private void Draw(int group, int batches, List<int> runs, List<CutFlowSums> sums)
    {
        var sampler = samplers[group];
        var firstNet = sums[0].Batches / Replicas;
        var nets = batches / Replicas;
        List<CutFlowSums.Part> SumsOfJob(int job)
        {
            var replica = job % Replicas;
            var parts = runs.ConvertAll(_ => new CutFlowSums.Part(replica, cuts));
            Span<double> factors = stackalloc double[Batch.Size];
            factors.Fill(1);
            var first = job / Replicas * BatchesInJob;
            for (long net = first; net < Math.Min(nets, first + BatchesInJob); net++)
            {
                var index = (firstNet + net) * Replicas + replica;
                using var batch = sampler.Draw(seed + group, SamplerStream.Integration, index);
                for (var r = 0; r < runs.Count; r++)
                {
                    if (sampler.Target.States is { } states)
                        RunMixture.WriteFactors(batch, states, runs[r], factors);
                    parts[r].Add(batch, factors);
                }
            }

            return parts;
        }

        var jobs = Replicas * ((nets + BatchesInJob - 1) / BatchesInJob);
        foreach (var parts in workers.Stream(jobs, Math.Min(nets, BatchesInJob) * sampler.Cost, SumsOfJob))
        {
            foreach (var (ofRun, part) in sums.Zip(parts))
                ofRun.Add(part);
        }

        operations += (double)batches * sampler.Cost;
    }

    // Neyman's allocation: if one batch of group g has the standard deviation s_g, the fewest batches that give the
    // error δ are n_g = s_g Σs / δ².
    private List<int> NextRound(List<CutFlowSums> groups, int passed, double wantedError)
    {
        var deviations = groups.ConvertAll(group => Math.Sqrt(group.Variance(passed) * group.Batches));
        var batchesPerDeviation = Surplus * deviations.Sum() / Math.Pow(wantedError, 2);
        var batches = new List<int>();
        for (var g = 0; g < groups.Count; g++)
        {
            // While the cross section is zero, nothing says how many are needed, and the sample doubles.
            var drawn = groups[g].Batches;
            var missing = double.IsFinite(batchesPerDeviation) ? batchesPerDeviation * deviations[g] - drawn : drawn;
            var affordable = (MostOperations - operations) / samplers[g].Cost;
            var most = Math.Clamp(affordable, Replicas, MostGrowth * drawn);
            batches.Add(Replicas * (int)Math.Ceiling(Math.Clamp(missing, 0, most) / Replicas));
        }

        return batches;
    }
}
