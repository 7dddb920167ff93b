using OptObs.Physics.Lanes;

namespace OptObs.Physics.Simulation;

/// <summary>The density B(y₁, y₂) of the fractions of their energies with which two beams collide.</summary>
/// <remarks>It has unit area, and beam 1 moves along +z. Immutable and thread-safe.</remarks>
internal abstract class BeamSpectrum
{
    /// <summary>The top 1% are the collisions with more than this fraction of the nominal √s.</summary>
    protected const double Top = 0.99;

    /// <summary>The largest √(y₁y₂).</summary>
    public abstract double Highest { get; }

    /// <summary>The least √(y₁y₂).</summary>
    public abstract double Lowest { get; }

    /// <summary>The share of the luminosity in the top 1%.</summary>
    public abstract double ShareOfTop { get; }

    /// <summary>How many uniform numbers a collision takes.</summary>
    public abstract int UniformRows { get; }

    /// <summary>Draws y₁ and y₂, and leaves the beams those fractions of their energies.</summary>
    /// <param name="uniforms">As many as <see cref="UniformRows"/>.</param>
    /// <param name="peaks">Where the rate is large, and more points are wanted.</param>
    /// <param name="collisions">Their energies and weights change.</param>
    public abstract void Apply<T>(ReadOnlySpan<T> uniforms, RatePeak[] peaks, ref Collisions<T> collisions)
        where T : unmanaged, IReals<T>;
}

/// <summary>The fractions of their energies that the beams keep.</summary>
/// <param name="Forward">Of the one along +z.</param>
/// <param name="Backward">Of the other.</param>
internal readonly record struct BeamFractions(double Forward, double Backward);
