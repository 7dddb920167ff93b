using OptObs.Estimators;
using OptObs.Integration;
using OptObs.Parallelism;

namespace OptObs.Physics.Simulation;

/// <summary>The cross section of a reaction in fb before any cut and after each, by Monte Carlo.</summary>
/// <remarks>Each group of subprocesses has a trained sampler, and their cross sections add.</remarks>
/// <param name="samplers">That weigh by the amplitudes of its run.</param>
/// <param name="cuts">How many there are.</param>
internal sealed class CutFlow(List<Sampler> samplers, int cuts)
{
    /// <summary>The share of the variance above which one point is a spike.</summary>
    private const double SpikyShare = 0.3;

    private readonly List<CutFlowSums> groups = samplers.ConvertAll(_ => new CutFlowSums(cuts));

    /// <summary>After this many cuts, every sampler weighs all points.</summary>
    private readonly int leastCuts = samplers.Max(sampler => sampler.LeastCuts);

    /// <summary>Integrates until the selected cross section has a relative <paramref name="precision"/>.</summary>
    /// <remarks>The cross section before cuts gets that precision too, if the samplers weigh every point.</remarks>
    public CutFlow(List<Sampler> samplers, int cuts, double precision, Workers workers, long seed)
        : this(samplers, cuts) => new CutFlowRounds(samplers, cuts, precision, workers, seed).Fill([this], runs: [0]);

    /// <summary>Whether the integration has reached its precision.</summary>
    public bool IsPrecise { get; set; }

    public List<Sampler> Samplers => samplers;

    public List<CutFlowSums> Groups => groups;

    public long Points => groups.Sum(group => (long)group.Batches) * Batch.Size;

    /// <summary>Whether one point makes so much of the selected cross section's error that it is unreliable.</summary>
    public bool IsSpiky
    {
        get
        {
            var ofOnePoint = groups.Max(group => group.VarianceOfHeaviest);
            return ofOnePoint > SpikyShare * groups.Sum(group => group.VarianceOfPoints);
        }
    }

    /// <summary>After this many cuts; null if the samplers do not weigh all the points that pass them.</summary>
    public Measured? After(int passed)
    {
        if (passed < leastCuts)
            return null;
        var rate = CrossSection(passed);
        var ofPartialWidths = ErrorOfPartialWidths(passed);
        return ofPartialWidths == 0 ? rate : new(rate.Value, double.Hypot(rate.Error, ofPartialWidths));
    }

    /// <summary>The error of the selected cross section, for a sum over runs with the same points.</summary>
    public Noise NoiseOfSelected() =>
        new(Own: 0, [ErrorOfPartialWidths(cuts), .. groups.SelectMany(group => group.Deviations())]);

    /// <summary>How many batches one of the samplers has drawn.</summary>
    public int BatchesOf(int sampler) => groups[sampler].Batches;

    /// <summary>In fb, among the selected points of one of the samplers; 0 if it had none.</summary>
    public double LargestWeightOf(int sampler) => groups[sampler].LargestWeight;

    /// <summary>The selected fraction, ε = σ_selected / σ_all; null unless σ_all is known and positive.</summary>
    public Measured? Efficiency()
    {
        if (After(0) is not { Value: > 0 } all)
            return null;
        var efficiency = CrossSection(cuts).Value / all.Value;

        // Both cross sections come from the same points, so the error is that of σ_selected − ε σ_all, over σ_all.
        var variance = groups.Sum(group => group.VarianceOfExcess(efficiency));
        return new(efficiency, Math.Sqrt(variance) / all.Value);
    }

    /// <summary>After this many cuts, with the error of the points alone.</summary>
    public Measured CrossSection(int passed)
    {
        var value = groups.Sum(group => group.CrossSection(passed));
        var variance = groups.Sum(group => group.Variance(passed));
        return new(value, Math.Sqrt(variance));
    }

    /// <summary>After how many cuts the relative error is larger: none, if that is known, or all.</summary>
    public int LeastPreciseStep()
    {
        int[] steps = leastCuts == 0 ? [0, cuts] : [cuts];
        return steps.MaxBy(RelativeError);
    }

    /// <summary>Infinite while no point has passed, so that the search for one goes on.</summary>
    private double RelativeError(int passed)
    {
        var rate = CrossSection(passed);
        return rate.Value == 0 ? double.PositiveInfinity : rate.Error / Math.Abs(rate.Value);
    }

    private double ErrorOfPartialWidths(int passed) =>
        samplers.Zip(groups, (sampler, sums) => sampler.Group.ErrorOfFractions * sums.CrossSection(passed)).Sum();
}
