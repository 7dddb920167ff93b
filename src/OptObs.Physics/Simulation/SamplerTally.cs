using OptObs.LinearAlgebra;
using OptObs.Physics.PhaseSpace;

namespace OptObs.Physics.Simulation;

/// <summary>What some batches say about how their sampler could draw better. For one thread.</summary>
/// <remarks>
/// A point counts with its weight over the cross section of all events and, if it is selected, over that of the
/// selected ones. The two add in quadrature, so the square lowers the sum of two relative variances.
/// </remarks>
/// <param name="sampler">That draws them.</param>
/// <param name="scoring">Of the weights.</param>
/// <param name="before">The tally of an earlier round, for the two cross sections; null if they are not known.</param>
internal sealed class SamplerTally(Sampler sampler, Scoring scoring, SamplerTally? before)
{
    private const int Bins = CoordinateMap.Bins;

    private readonly double scaleOfAll = before is null ? 1 : 1 / before.All.Mean;
    private readonly double scaleOfSelected = before is null ? 1 : 1 / before.Selected.Mean;

    /// <summary>The scores in each bin of the radiation's maps.</summary>
    private readonly double[] ofRadiation = new double[(sampler.Radiator?.MappedRows ?? 0) * Bins];

    /// <summary>The squared weights in each of the <see cref="EnergyBins"/>.</summary>
    private readonly double[] ofEnergies = new double[sampler.EnergyBins is null ? 0 : EnergyBins.Count];

    /// <summary>Of the points of the batch that is being drawn; null if all have 1.</summary>
    private double[]? importances;

    /// <summary>If given, the selected points of a batch count times these numbers.</summary>
    public Func<Batch, double[]>? Importance { get; init; }

    public VarianceTally OfChannels { get; } = new(sampler.Channels, scoring, Batch.Size);

    /// <summary>Of the sizes of the weights before the cuts.</summary>
    public WeightSums All { get; } = new();

    /// <summary>Of those after the cuts.</summary>
    public WeightSums Selected { get; } = new();

    /// <summary>Of one point: the larger of that before and that after the cuts.</summary>
    public double RelativeVariance => Math.Max(All.RelativeVariance, Selected.RelativeVariance);

    /// <summary>Takes a batch whose weights are still to be divided by their densities.</summary>
    public void Expect(Batch batch)
    {
        importances = Importance?.Invoke(batch);
        for (var k = 0; k < Batch.Size; k++)
        {
            var ofAll = scaleOfAll * batch.WeightBeforeCuts(k);
            var ofSelected = batch.Passed[k] == batch.Cuts ? scaleOfSelected * SelectedWeight(batch, k) : 0;
            OfChannels.Integrands[k] = Math.Sqrt(ofAll * ofAll + ofSelected * ofSelected);
        }
    }

    /// <summary>Takes it again when it is finished.</summary>
    /// <param name="batch">With its weights.</param>
    /// <param name="weighed">The points that have one.</param>
    /// <param name="uniforms">The rows that its radiation came from.</param>
    public void Add(Batch batch, ReadOnlySpan<int> weighed, ReadOnlySpan<double> uniforms)
    {
        All.Points += Batch.Size;
        Selected.Points += Batch.Size;
        foreach (var k in weighed)
        {
            All.Add(Math.Abs(batch.WeightBeforeCuts(k)));
            if (batch.Passed[k] == batch.Cuts)
                Selected.Add(Math.Abs(SelectedWeight(batch, k)));

            var score = OfChannels.Scores[k];
            for (var row = 0; row * Bins < ofRadiation.Length; row++)
                ofRadiation[row * Bins + (int)(uniforms[row * Batch.Size + k] * Bins)] += score;
            if (sampler.EnergyBins is { } bins)
            {
                var energy = 2 * batch.Momenta[k * sampler.Group.Particles].E;
                ofEnergies[bins.BinOf(energy * energy)] += Math.Pow(score, 2.0 / scoring.Power);
            }
        }
    }

    /// <summary>This tally, with another added to it.</summary>
    public SamplerTally Add(SamplerTally other)
    {
        OfChannels.Add(other.OfChannels);
        Vectors.AddTo(ofRadiation, 1, other.ofRadiation);
        Vectors.AddTo(ofEnergies, 1, other.ofEnergies);
        All.Add(other.All);
        Selected.Add(other.Selected);
        return this;
    }

    /// <summary>The sampler after one move toward equal weights.</summary>
    public Sampler Adapted()
    {
        // The first round has weighed all events alike, and would starve the energies that the cuts select.
        var adaptation = new ChannelAdaptation(sampler.Channels, OfChannels);
        var radiator = before is null ? sampler.Radiator : AdaptedRadiator(adaptation);
        return sampler with { Channels = adaptation.Adapted(), Radiator = radiator };
    }

    /// <summary>A trained sampler without the maps that do not pay, if this is the tally of its last round.</summary>
    public Sampler Finished(Sampler trained)
    {
        var variance = Math.Min(All.RelativeVariance, Selected.RelativeVariance);
        return trained with { Channels = ChannelAdaptation.WithoutIdleMaps(trained.Channels, variance) };
    }

    private double SelectedWeight(Batch batch, int k) => batch.Weights[k] * (importances?[k] ?? 1);

    private Radiator? AdaptedRadiator(ChannelAdaptation adaptation)
    {
        if (sampler.Radiator is not { } radiator)
            return null;
        CoordinateMap[] maps = [.. radiator.Maps];
        for (var row = 0; row < radiator.MappedRows; row++)
            maps[row] = adaptation.Refined(maps[row], ofRadiation[(row * Bins)..((row + 1) * Bins)]);
        return radiator.With(sampler.EnergyBins?.SharesFor(ofEnergies)) with { Maps = maps };
    }

    /// <summary>Σw and Σw² of some points.</summary>
    public sealed class WeightSums
    {
        private double sum;
        private double sumOfSquares;

        /// <summary>With those that have no weight.</summary>
        public long Points { get; set; }

        public double Mean => sum / Points;

        /// <summary>Of one point; infinite if none has a weight.</summary>
        public double RelativeVariance => sum > 0 ? Points * (sumOfSquares / sum / sum) - 1 : double.PositiveInfinity;

        public void Add(double weight)
        {
            sum += weight;
            sumOfSquares += weight * weight;
        }

        public void Add(WeightSums other)
        {
            sum += other.sum;
            sumOfSquares += other.sumOfSquares;
            Points += other.Points;
        }
    }
}
