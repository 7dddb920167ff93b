using OptObs.LinearAlgebra;
using OptObs.Statistics;

namespace OptObs.Searches;

/// <summary>One run's part of a test's statistic, as a function of the nuisances.</summary>
internal sealed class SearchSurface(SearchRun run, LikelihoodRatio test) : Surface
{
    public override long Cost => run.Yields.AtSeed.Sum(cells => (long)cells.Rows.Length);

    public override double Value(ReadOnlySpan<double> p)
    {
        using var fitted = run.Yields.SpareCells.Borrow();
        run.Yields.Refill(fitted.Item, p);
        var sum = 0.0;
        for (var block = 0; block < fitted.Item.Count; block++)
            sum += test.Sum(run.Yields.AtSeed[block], fitted.Item[block]);
        return run.Luminosity * sum;
    }

    public override double Expand(ReadOnlySpan<double> p, Span<double> slope, Span<double> curvature)
    {
        using var fitted = run.Yields.SpareCells.Borrow();
        run.Yields.Refill(fitted.Item, p);
        var sum = 0.0;
        for (var block = 0; block < fitted.Item.Count; block++)
        {
            var atSeed = run.Yields.AtSeed[block];
            sum += run.Luminosity * test.Sum(atSeed, fitted.Item[block]);
            AddDerivatives(atSeed, fitted.Item[block], slope, curvature);
        }

        return sum;
    }

    // For data d and a model m, half the slope is (m − d) ∂m / m. Half the curvature is d ∂m ∂m / m², in which d is
    // raised to m where it is less, so that a step does not overshoot.
    private void AddDerivatives(Cells atSeed, Cells fitted, Span<double> slope, Span<double> curvature)
    {
        var count = atSeed.Count;
        using var scratch = new Scratch((1 + slope.Length) * count);
        scratch.Span.Clear();
        var residuals = scratch.Span[..count];
        var jacobian = scratch.Span[count..];
        for (var k = 0; k < count; k++)
        {
            var model = test.Model(fitted, k);
            if (!(model > PointwiseStatistic.Empty))
                continue;
            var rootOfEvents = Math.Sqrt(run.Luminosity * atSeed.Weights[k]);
            var rootOfRate = Math.Sqrt(Math.Max(model, test.Data(atSeed, k)));
            residuals[k] = rootOfEvents * test.Excess(atSeed, fitted, k) / rootOfRate;
            for (var j = 0; j < slope.Length; j++)
            {
                var change = test.SignalInModel * fitted.SignalSlope(j)[k] + fitted.BackgroundSlope(j)[k];
                jacobian[j * count + k] = rootOfEvents * rootOfRate * (change / model);
            }
        }

        Accumulate(jacobian, residuals, slope, curvature);
    }
}
