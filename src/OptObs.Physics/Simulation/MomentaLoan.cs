using System.Buffers;
using OptObs.Events;

namespace OptObs.Physics.Simulation;

/// <summary>Room for some momenta, from a pool. It holds only until the loan ends.</summary>
internal readonly ref struct MomentaLoan(int count)
{
    private readonly FourMomentum[] rented = ArrayPool<FourMomentum>.Shared.Rent(count);

    public Memory<FourMomentum> Momenta => rented.AsMemory(0, Count);

    private int Count { get; } = count;

    public void Dispose() => ArrayPool<FourMomentum>.Shared.Return(rented);
}
