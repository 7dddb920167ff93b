using System.Runtime.CompilerServices;
using OptObs.Physics.Lanes;

namespace OptObs.Physics.Simulation;

/// <summary>A <see cref="BeamParticle"/> in each lane.</summary>
internal struct BeamParticles<T>
    where T : unmanaged, IReals<T>
{
    public T Energy;
    public T Loss;
    public T EnergyOfLepton;
    public T Virtuality;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly BeamParticle Lane(int lane) =>
        new(Rows.Lane(in Energy, lane), Rows.Lane(in Loss, lane))
        {
            EnergyOfLepton = Rows.Lane(in EnergyOfLepton, lane),
            Virtuality = Rows.Lane(in Virtuality, lane),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetLane(ref BeamParticles<T> particles, int lane, in BeamParticle particle)
    {
        Rows.Lane(in particles.Energy, lane) = particle.Energy;
        Rows.Lane(in particles.Loss, lane) = particle.Loss;
        Rows.Lane(in particles.EnergyOfLepton, lane) = particle.EnergyOfLepton;
        Rows.Lane(in particles.Virtuality, lane) = particle.Virtuality;
    }
}

/// <summary>A <see cref="Collision"/> in each lane. The spread, the spectrum and radiation change it in turn.</summary>
internal struct Collisions<T>
    where T : unmanaged, IReals<T>
{
    public BeamParticles<T> Forward;
    public BeamParticles<T> Backward;
    public T Energy;
    public T Weight;

    /// <summary>Gives the beams other energies, before they radiate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetEnergies(T forward, T backward)
    {
        Forward.Energy = forward;
        Backward.Energy = backward;
        Energy = 2 * T.Sqrt(forward * backward);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Collision Lane(int lane) =>
        new(Forward.Lane(lane), Backward.Lane(lane), Rows.Lane(in Energy, lane), Rows.Lane(in Weight, lane));

    /// <summary>All but the weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetLane(ref Collisions<T> collisions, int lane, in Collision collision)
    {
        BeamParticles<T>.SetLane(ref collisions.Forward, lane, collision.Forward);
        BeamParticles<T>.SetLane(ref collisions.Backward, lane, collision.Backward);
        Rows.Lane(in collisions.Energy, lane) = collision.Energy;
    }
}
