using OptObs.LinearAlgebra;

namespace OptObs.Physics.Simulation;

/// <summary>The sums of one sampler's weights w in fb, before any cut and after each.</summary>
/// <remarks>
/// The points of a quasi-random sequence are not independent, so their spread says nothing of the error. That comes
/// from the spread between independent sequences, the replicas, which must all have as many points.
/// </remarks>
internal sealed class CutFlowSums(int cuts)
{
    /// <summary>With so many, the error is itself known to 9%.</summary>
    public const int Replicas = 64;

    /// <summary>For each replica, Σw after each number of cuts.</summary>
    private readonly double[][] ofReplicas = [.. Enumerable.Range(0, Replicas).Select(_ => new double[cuts + 1])];

    // Of the points that pass every cut: Σw², and the largest |w|.
    private double sumOfSquares;
    private double largest;

    /// <summary>The fewest cuts that any point has passed.</summary>
    private int leastPassed = int.MaxValue;

    public int Batches { get; private set; }

    /// <summary>The largest |w| in fb of a point that passes every cut; 0 if there is none.</summary>
    public double LargestWeight => largest;

    /// <summary>The variance in fb² that independent points would give the selected cross section.</summary>
    public double VarianceOfPoints => Math.Max(0, sumOfSquares / Points - Math.Pow(CrossSection(cuts), 2)) / Points;

    /// <summary>What the heaviest point adds to that.</summary>
    public double VarianceOfHeaviest => Math.Pow((largest - Math.Abs(CrossSection(cuts))) / Points, 2);

    private double Points => (double)Batches * Batch.Size;

    public void Add(Part part)
    {
        Vectors.AddTo(ofReplicas[part.Replica], 1, part.Sums);
        sumOfSquares += part.SumOfSquares;
        largest = Math.Max(largest, part.Largest);
        leastPassed = Math.Min(leastPassed, part.LeastPassed);
        Batches += part.Batches;
    }

    /// <summary>σ = Σw / N in fb, after this many cuts.</summary>
    public double CrossSection(int passed) => ofReplicas.Sum(sums => sums[passed]) / Points;

    /// <summary>Of the cross section after this many cuts, in fb².</summary>
    /// <remarks>
    /// Evenly spread points can fall on the same side of a cut in every replica, and then do not show how uncertain its
    /// edge is. So behind a cut the error is at least the weight of one point.
    /// </remarks>
    public double Variance(int passed)
    {
        var ofOnePoint = passed > leastPassed ? Math.Pow(largest / Points, 2) : 0;
        return Math.Max(ofOnePoint, VarianceOf(sums => sums[passed]));
    }

    /// <summary>Of the selected cross section in fb: each replica's, and then what they lack of its error.</summary>
    public double[] Deviations()
    {
        var mean = ofReplicas.Average(sums => sums[cuts]);
        var scale = Math.Sqrt(Replicas / (Replicas - 1.0)) / Points;
        var lack = Math.Sqrt(Variance(cuts) - VarianceOf(sums => sums[cuts]));
        return [.. ofReplicas.Select(sums => scale * (sums[cuts] - mean)), lack];
    }

    /// <summary>Of the selected cross section less some fraction of that before the cuts, in fb².</summary>
    public double VarianceOfExcess(double fraction) => VarianceOf(sums => sums[cuts] - fraction * sums[0]);

    private double VarianceOf(Func<double[], double> sumOf)
    {
        var mean = ofReplicas.Average(sumOf);
        var squares = ofReplicas.Sum(sums => Math.Pow(sumOf(sums) - mean, 2));
        return squares * Replicas / (Replicas - 1) / (Points * Points);
    }

    /// <summary>The sums of some batches of one replica.</summary>
    public sealed class Part(int replica, int cuts)
    {
        public int Replica => replica;

        public double[] Sums { get; } = new double[cuts + 1];

        public double SumOfSquares { get; private set; }

        public double Largest { get; private set; }

        public int LeastPassed { get; private set; } = int.MaxValue;

        public int Batches { get; private set; }

        /// <summary>Adds a batch, with the weights of each point times a factor if any are given.</summary>
        public void Add(Batch batch, ReadOnlySpan<double> factors = default)
        {
            Batches++;
            for (var k = 0; k < Batch.Size; k++)
            {
                LeastPassed = Math.Min(LeastPassed, batch.Passed[k]);
                var factor = factors.IsEmpty ? 1 : factors[k];
                if (batch.WeightsByCuts is { } byCuts)
                    AddPoint(byCuts.AsSpan(k * (cuts + 1), cuts + 1), factor);
                else
                    AddPoint(factor * batch.Weights[k], batch.Passed[k]);
            }
        }

        private void AddPoint(double weight, int cutsPassed)
        {
            for (var passed = 0; passed <= cutsPassed; passed++)
                Sums[passed] += weight;
            if (cutsPassed == cuts)
                AddSelected(weight);
        }

        private void AddPoint(ReadOnlySpan<double> weightsByCuts, double factor)
        {
            for (var passed = 0; passed <= cuts; passed++)
                Sums[passed] += factor * weightsByCuts[passed];
            AddSelected(factor * weightsByCuts[cuts]);
        }

        private void AddSelected(double weight)
        {
            SumOfSquares += weight * weight;
            Largest = double.MaxNative(Largest, Math.Abs(weight));
        }
    }
}
