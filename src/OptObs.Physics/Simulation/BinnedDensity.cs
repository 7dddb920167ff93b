using System.Runtime.CompilerServices;
using OptObs.Physics.Lanes;

namespace OptObs.Physics.Simulation;

/// <summary>Draws from a density that is flat within each of some bins. Immutable.</summary>
internal sealed class BinnedDensity
{
    /// <summary>The search for a uniform number's bin starts from the first that meets one of so many cells.</summary>
    private const int Cells = 4096;

    private const double AlmostOne = 1 - 1e-16;

    private readonly double[] edges;

    /// <summary>The probability below each edge.</summary>
    private readonly double[] below;

    private readonly int[] firstBinOfCell = new int[Cells];

    /// <param name="edges">Rising.</param>
    /// <param name="sizes">The bins' probabilities, up to a common factor.</param>
    public BinnedDensity(double[] edges, double[] sizes)
    {
        this.edges = edges;
        below = new double[edges.Length];
        for (var bin = 0; bin < sizes.Length; bin++)
            below[bin + 1] = below[bin] + sizes[bin];

        var total = below[^1];
        var cell = 0;
        for (var bin = 0; bin < sizes.Length; bin++)
        {
            below[bin + 1] /= total;
            while (cell < below[bin + 1] * Cells)
                firstBinOfCell[cell++] = bin;
        }
    }

    /// <summary>The value below which the probability is a given number, and 1 over the density there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T At<T>(T uniform, out T jacobian)
        where T : unmanaged, IReals<T>
    {
        uniform = T.IfLess(0, uniform, T.Min(uniform, AlmostOne), 0);
        T lowerEdge = default;
        T width = default;
        T start = default;
        T share = default;
        for (var lane = 0; lane < T.Count; lane++)
        {
            var own = Rows.Lane(in uniform, lane);
            var bin = firstBinOfCell[double.ConvertToIntegerNative<int>(own * Cells)];
            while (below[bin + 1] <= own)
                bin++;
            Rows.Lane(in lowerEdge, lane) = edges[bin];
            Rows.Lane(in width, lane) = edges[bin + 1] - edges[bin];
            Rows.Lane(in start, lane) = below[bin];
            Rows.Lane(in share, lane) = below[bin + 1] - below[bin];
        }

        jacobian = width / share;
        return lowerEdge + (uniform - start) * jacobian;
    }
}
