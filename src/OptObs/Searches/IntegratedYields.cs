using OptObs.Densities;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Parallelism;
using OptObs.Samples;

namespace OptObs.Searches;

/// <summary>
/// A signal and backgrounds that are functions of the same variables. They are exact in the nuisances.
/// </summary>
/// <param name="density">It has <see cref="Density.Parts"/>.</param>
/// <param name="rule">Its points are the cells.</param>
/// <param name="setup">The parameters.</param>
/// <param name="negligibleRate">See <see cref="Cells.NegligibleRate"/>.</param>
internal sealed class IntegratedYields(Density density, Rule rule, SearchSetup setup, double negligibleRate) : Yields
{
    private const double NegligibleShareOfSignal = 1e-12;

    /// <summary>
    /// The share of the statistic at the seed that a refinement must resolve, however well a fit does.
    /// </summary>
    private const double ShareOfUnfitted = 1e-3;

    public override List<Cells> AtSeed => field ??= At(setup.NuisanceSeed);

    /// <summary>
    /// Finds a rule for the signal, for the background, and for where the one stands out from the other.
    /// </summary>
    public static IntegratedYields Of(Density density, SearchSetup setup, (int Seed, int Stream) random)
    {
        var parts = density.Parts!(setup.Seed);
        void Evaluate(Block block, Span<double> rows)
        {
            using var ofParts = parts.Lend(block);
            var signal = ofParts.Span;
            var background = ofParts.Span[(ofParts.Span.Length / 2)..];
            for (var k = 0; k < block.Count; k++)
            {
                var total = signal[k] + background[k];
                rows[k] = total;
                rows[block.Count + k] = signal[k];
                rows[2 * block.Count + k] = total > Sample.Empty ? signal[k] / total * signal[k] : 0;
            }
        }

        var integrand = new Integrand(Rows: 3, parts.Cost, Evaluate);
        var rule = Rule.Adapt(density.Variables, density.Landmarks(setup.Seed), integrand, setup.Workers, random).Rule;
        var extremes = Extremes.Of(rule, integrand, setup.Workers);
        SeedCheck.CheckNotNegative(density, extremes[0]);
        return new(density, rule, setup, NegligibleShareOfSignal * extremes[1].Size);
    }

    public override Yields Counted() => new Count(this, setup.NuisanceSeed);

    public override List<Cells> At(double[] nuisances)
    {
        var parts = PartsAt(nuisances);
        return [.. rule.Visit(setup.Workers, parts.Cost, block => CellsOf(block, parts.On(block)))];
    }

    public override void Refill(List<Cells> cells, ReadOnlySpan<double> nuisances)
    {
        if (cells.Count == 0)
        {
            base.Refill(cells, nuisances);
            return;
        }

        var parts = PartsAt(nuisances);
        Cells Overwritten(int block)
        {
            parts.Evaluate(rule.GetBlock(block), cells[block].Rows);
            return cells[block];
        }

        setup.Workers.Map(cells.Count, parts.Cost * cells[0].Count, Overwritten);
    }

    public override Noise NoiseOf(LikelihoodRatio test, double[] nuisances)
    {
        if (!rule.IsRandom)
            return Noise.None;
        var ofBlocks = AtSeed.Zip(At(nuisances), (atSeed, fitted) => new[] { test.Sum(atSeed, fitted) });
        return Noise.Independent(rule.Sum(ofBlocks).Error(sum => sum[0]) ?? double.NaN);
    }

    public override Yields? RefinedFor(LikelihoodRatio test, double[] nuisances)
    {
        if (rule.IsRandom)
            return this;
        var seedParts = PartsAt(setup.NuisanceSeed);
        var fittedParts = PartsAt(nuisances);
        void Evaluate(Block block, Span<double> row)
        {
            using var spare = ThreadSpare<SpareRows>.Borrow();
            var atSeed = CellsOf(block, spare.Item.Evaluate(seedParts, block));
            var fitted = CellsOf(block, spare.Item.Evaluate(fittedParts, block));
            for (var k = 0; k < block.Count; k++)
                row[k] = test.Term(atSeed, fitted, k) + ShareOfUnfitted * test.Term(atSeed, atSeed, k);
        }

        var landmarks = density.Landmarks(setup.PointWith(nuisances));
        var integral = rule.Extend(new(Rows: 1, 2 * seedParts.Cost, Evaluate), landmarks, setup.Workers);
        if (integral.Failure is not null)
            return null;
        return integral.Rule == rule ? this : new(density, integral.Rule, setup, negligibleRate);
    }

    private Integrand PartsAt(ReadOnlySpan<double> nuisances) => density.Parts!(setup.PointWith(nuisances));

    private Cells CellsOf(Block block, double[] rows) => new(block.Weights, rows) { NegligibleRate = negligibleRate };

    /// <summary>The integral of each row, as one cell.</summary>
    private Resampled<Cells> TotalAt(double[] nuisances)
    {
        static double[] Sums(Cells cells) =>
            [.. cells.Rows.Chunk(cells.Count).Select(row => Vectors.Dot(cells.Weights, row))];
        return rule.Sum(At(nuisances).Select(Sums)).Select(rows => new Cells(Weights: [1], rows));
    }

    /// <summary>Two arrays, which take turns in holding the rows of a block.</summary>
    private sealed class SpareRows
    {
        private double[] older = [];
        private double[] newer = [];

        public double[] Evaluate(Integrand integrand, Block block)
        {
            (older, newer) = (newer, older);
            if (newer.Length != integrand.Rows * block.Count)
                newer = new double[integrand.Rows * block.Count];
            integrand.Evaluate(block, newer);
            return newer;
        }
    }

    private sealed class Count(IntegratedYields yields, double[] seed) : Yields
    {
        public override List<Cells> AtSeed => field ??= At(seed);

        public override Yields Counted() => this;

        public override List<Cells> At(double[] nuisances) => [yields.TotalAt(nuisances).Value];

        public override Noise NoiseOf(LikelihoodRatio test, double[] nuisances)
        {
            var statistic = yields.TotalAt(seed).With(yields.TotalAt(nuisances), test.Sum);
            return Noise.Independent(statistic.Others.Length == 0 ? 0 : statistic.Error(value => value) ?? double.NaN);
        }
    }
}
