using OptObs.Integration;
using OptObs.Searches;
using OptObs.Studies.Definition;
using OptObs.Studies.Sources;

namespace OptObs.Studies.Channels;

/// <summary>A run's selected cross sections as one count, with the systematics that only scale them.</summary>
internal static class CountedRates
{
    /// <summary>
    /// Its nuisances are those of <see cref="Nuisances"/>, without any of the study's own parameters.
    /// </summary>
    public static SearchRun Of(RunRates run, StudyDefinition channel)
    {
        var nuisances = new Nuisances(channel);
        var sources = channel.Sources.ToList();
        Yields YieldsWith(int shifted, double errors)
        {
            double RateOf(int k) =>
                run.Rates[k].Selected.Value + (k == shifted ? errors * run.Rates[k].Selected.Error : 0);
            double[][] rows =
            [
                .. sources.Select((source, k) => RowsOf(RateOf(k), source, isSignal: k == 0, nuisances)),
            ];
            return new BinnedYields(new(rows, Others: []), bins: 1, new double[nuisances.Sizes.Count]);
        }

        return new(new Count(run.Rates[..sources.Count], YieldsWith), run.Run.Luminosity);
    }

    private static double[] RowsOf(double rate, SourceDefinition source, bool isSignal, Nuisances nuisances)
    {
        var own = nuisances.Scaling(isSignal ? Nuisances.Efficiency : Nuisances.Of(source));
        var scaling = nuisances.Scaling(Nuisances.Luminosity).Concat(own).ToHashSet();
        double[] part = [rate, .. nuisances.Sizes.Select(size => scaling.Contains(size.Key) ? size.Value * rate : 0)];
        var none = new double[part.Length];
        return isSignal ? [.. part, .. none] : [.. none, .. part];
    }

    /// <param name="rates">Of the sources.</param>
    /// <param name="yieldsWith">The count with one source's rate moved by so many of its errors.</param>
    private sealed class Count(List<Rate> rates, Func<int, double, Yields> yieldsWith) : Yields
    {
        private readonly Yields central = yieldsWith(0, 0);

        public override List<Cells> AtSeed => central.AtSeed;

        public override Yields Counted() => this;

        public override List<Cells> At(double[] nuisances) => central.At(nuisances);

        /// <summary>Each rate's noise, times the slope of the statistic in that rate.</summary>
        public override Noise NoiseOf(LikelihoodRatio test, double[] nuisances)
        {
            double StatisticOf(Yields yields) => test.Sum(yields.AtSeed[0], yields.At(nuisances)[0]);
            Noise FromSource(Rate rate, int k)
            {
                var change = (StatisticOf(yieldsWith(k, 1)) - StatisticOf(yieldsWith(k, -1))) / 2;
                return rate.Noise.Times(change == 0 ? 0 : change / rate.Selected.Error);
            }

            return Noise.OfParts([.. rates.Select(FromSource)]);
        }
    }
}
