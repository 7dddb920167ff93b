using System.Buffers;

namespace OptObs.Formulas.Kernels;

/// <summary>A kernel whose fixed values lie in memory from a pool. It holds only until the loan ends.</summary>
internal readonly ref struct KernelLoan(Kernel kernel, double[] rented)
{
    public Kernel Kernel => kernel;

    public void Dispose() => ArrayPool<double>.Shared.Return(rented);
}
