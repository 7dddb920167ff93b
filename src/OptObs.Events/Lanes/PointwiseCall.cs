namespace OptObs.Events.Lanes;

/// <summary>A step that has no form for vectors, such as a clustering. It serves one thread.</summary>
internal interface IPointwiseStep
{
    /// <summary>How many numbers it gives.</summary>
    int Results { get; }

    /// <summary>About how many sums of rows take as long.</summary>
    int Cost { get; }

    /// <summary>For one point. A result that is not written means nothing.</summary>
    void Apply(ReadOnlySpan<double> inputs, Span<double> results);
}

/// <summary>Takes one point after another out of some rows, through a step, and into other rows.</summary>
internal sealed class PointwiseCall(IPointwiseStep step, RowMemory[] inputs, double[][] results)
{
    private readonly double[] inputsOfPoint = new double[inputs.Length];
    private readonly double[] resultsOfPoint = new double[results.Length];

    public int Cost => step.Cost;

    public void Run(int points)
    {
        for (var point = 0; point < points; point++)
        {
            for (var k = 0; k < inputsOfPoint.Length; k++)
                inputsOfPoint[k] = inputs[k][point];
            Array.Clear(resultsOfPoint);
            step.Apply(inputsOfPoint, resultsOfPoint);
            for (var k = 0; k < resultsOfPoint.Length; k++)
                results[k][point] = resultsOfPoint[k];
        }
    }
}
