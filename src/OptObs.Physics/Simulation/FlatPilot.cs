using OptObs.Physics.Amplitudes;

namespace OptObs.Physics.Simulation;

/// <summary>A few points of a sampler, weighted by phase space alone, on which any amplitudes can be tried.</summary>
internal sealed class FlatPilot(List<Batch> batches)
{
    private const int Batches = 8;

    public Batch First => batches[0];

    public static FlatPilot Of(Sampler sampler, long randomSeed)
    {
        var flat = sampler with { Target = new((_, rows) => rows.Fill(1), Cost: 0) };
        return new([.. Enumerable.Range(0, Batches).Select(k => flat.Draw(randomSeed, SamplerStream.Pilot, k))]);
    }

    /// <summary>The cross section of each row of some amplitudes, roughly and up to a common factor.</summary>
    public double[] RatesOf(MomentumFunction amplitudes)
    {
        double[] rates = [];
        foreach (var batch in batches)
        {
            var squares = amplitudes(batch.Momenta);
            Array.Resize(ref rates, squares.Length / Batch.Size);
            for (var i = 0; i < squares.Length; i++)
            {
                var weight = batch.WeightBeforeCuts(i % Batch.Size);
                rates[i / Batch.Size] += weight == 0 ? 0 : weight * Math.Abs(squares[i]);
            }
        }

        return rates;
    }
}
