using OptObs.Integration;
using OptObs.Parallelism;

namespace OptObs.Searches;

/// <summary>What a search expects in one run: its signal and background, as functions of the nuisances.</summary>
internal abstract class Yields
{
    /// <summary>The cells at the seed.</summary>
    public abstract List<Cells> AtSeed { get; }

    /// <summary>Cells that <see cref="Refill"/> can write again and again.</summary>
    public Spare<List<Cells>> SpareCells { get; } = new(() => []);

    /// <summary>The same run as one count of events.</summary>
    public abstract Yields Counted();

    /// <summary>The same cells at other values of the nuisances.</summary>
    public abstract List<Cells> At(double[] nuisances);

    /// <summary>Makes a list hold what <see cref="At"/> gives. It is empty, or holds cells from such a call.</summary>
    public virtual void Refill(List<Cells> cells, ReadOnlySpan<double> nuisances)
    {
        cells.Clear();
        cells.AddRange(At([.. nuisances]));
    }

    /// <summary>The Monte Carlo error of a test's statistic, for a unit of luminosity.</summary>
    public abstract Noise NoiseOf(LikelihoodRatio test, double[] nuisances);

    /// <summary>With cells that are fine enough for a test at these nuisances; null if it has no integral.</summary>
    public virtual Yields? RefinedFor(LikelihoodRatio test, double[] nuisances) => this;
}

/// <summary>A run's yields, with its luminosity in 1/fb.</summary>
internal sealed record SearchRun(Yields Yields, double Luminosity)
{
    public SearchRun Counted() => this with { Yields = Yields.Counted() };

    /// <summary>How many background events lie where the signal stands out; for one count, all of them.</summary>
    /// <remarks>It is (∫ b w²)² / ∫ b w⁴, with each event's weight w = ln(1 + s/b) in the likelihood ratio.</remarks>
    public static double BackgroundEventsThatMatter(List<SearchRun> runs)
    {
        var second = 0.0;
        var fourth = 0.0;
        foreach (var (yields, luminosity) in runs)
        {
            foreach (var cells in yields.AtSeed)
            {
                for (var k = 0; k < cells.Count; k++)
                {
                    var events = luminosity * cells.Weights[k] * cells.Background[k];
                    var square = Math.Pow(Math.Log(1 + cells.Signal[k] / cells.Background[k]), 2);
                    second += double.IsFinite(square) ? events * square : 0;
                    fourth += double.IsFinite(square) ? events * square * square : 0;
                }
            }
        }

        return second * second / fourth;
    }
}
