using OptObs.Estimators;
using OptObs.Integration;
using OptObs.Regions;
using OptObs.Statistics;

namespace OptObs.Searches;

/// <summary>The median significances of a signal over its backgrounds, in standard deviations.</summary>
/// <remarks>Each is null if it is infinite, or has no integral.</remarks>
/// <param name="Discovery">With which the backgrounds alone are rejected, if the signal exists.</param>
/// <param name="Exclusion">With which the signal is rejected, if it does not.</param>
internal sealed record Significance(Measured? Discovery, Measured? Exclusion)
{
    /// <summary>How often the cells are refined for the nuisances that a fit has found, at most.</summary>
    private const int MaxRefinements = 4;

    private const double Tolerance = 1e-11;
    private const int MaxSteps = 200;

    /// <summary>Of all runs together, with the nuisances that they share profiled.</summary>
    /// <param name="runs">The runs.</param>
    /// <param name="nuisances">With their priors and bounds.</param>
    /// <param name="constraints">Further statistics of the nuisances, which are zero at the seed.</param>
    public static Significance Of(List<SearchRun> runs, Parameter[] nuisances, params Surface[] constraints)
    {
        var profile = new Profile(nuisances, constraints);
        return new(profile.Of(LikelihoodRatio.Discovery, runs), profile.Of(LikelihoodRatio.Exclusion, runs));
    }

    /// <summary>Finds the lowest statistic of a test over the nuisances.</summary>
    private sealed class Profile(Parameter[] nuisances, Surface[] constraints)
    {
        private readonly double[] seed = Array.ConvertAll(nuisances, nuisance => nuisance.Seed);

        public Measured? Of(LikelihoodRatio test, List<SearchRun> runs)
        {
            var point = seed;
            for (var round = 0; round < MaxRefinements; round++)
            {
                if (Refined(runs, test, point) is not { } refined)
                    return null;
                if (round > 0 && refined.SequenceEqual(runs))
                    break;
                runs = refined;
                point = Lowest(SurfaceOf(runs, test), point);
            }

            var statistic = SurfaceOf(runs, test).Value(point);
            if (!double.IsFinite(statistic))
                return null;

            // At a minimum, the noise of the fitted nuisances changes nothing to first order.
            var noise = Noise.OfRuns(runs.ConvertAll(run => run.Yields.NoiseOf(test, point).Times(run.Luminosity)));
            var significance = Math.Sqrt(statistic);
            return new(significance, significance > 0 ? noise.Error / (2 * significance) : 0);
        }

        private static List<SearchRun>? Refined(List<SearchRun> runs, LikelihoodRatio test, double[] point)
        {
            var refined = new List<SearchRun>();
            foreach (var run in runs)
            {
                if (run.Yields.RefinedFor(test, point) is not { } yields)
                    return null;
                refined.Add(run with { Yields = yields });
            }

            return refined;
        }

        private TotalSurface SurfaceOf(List<SearchRun> runs, LikelihoodRatio test) =>
            new([.. runs.Select(run => new SearchSurface(run, test)), .. constraints], nuisances);

        private double[] Lowest(Surface surface, double[] start)
        {
            if (nuisances.Length == 0)
                return start;
            var byPriors = new SearchSpace(new TotalSurface([], nuisances), nuisances, seed, threshold: 1);
            return new Descent(byPriors.On(surface)).From(start, Tolerance, MaxSteps).Point;
        }
    }
}
