using System.Runtime.CompilerServices;
using OptObs.Physics.Lanes;

namespace OptObs.Physics.PhaseSpace;

/// <summary>The rest frame of a <see cref="Splitting"/>, in which its two parts fly back to back.</summary>
/// <remarks>
/// The first part's direction is an azimuth, and a polar variable that is linear in cos θ. If the part, of momentum p
/// and mass m, is emitted from a line of momentum q, the polar axis is along that line and the variable is
/// −t = −(q − p)² = 2 (q₀ E − |q| |p| cos θ) − q² − m², in GeV². Otherwise the axis is along the flight of the whole,
/// and the variable is (1 − cos θ) / 2.
/// </remarks>
internal readonly struct SplittingFrame<T>
    where T : unmanaged, IReals<T>
{
    /// <summary>|p| of either part, in GeV.</summary>
    public readonly T Momentum;

    /// <summary>The polar variable at cos θ = 1.</summary>
    public readonly T LeastPolar;

    /// <summary>The polar variable at cos θ = −1.</summary>
    public readonly T MostPolar;

    /// <summary>As <see cref="IsotropicDensityOf"/>.</summary>
    public readonly T IsotropicDensity;

    // Of the first part, in GeV.
    private readonly T energy;
    private readonly PolarAxes<T> axes;

    /// <param name="whole">What splits.</param>
    /// <param name="firstMass">Of the first part, in GeV.</param>
    /// <param name="secondMass">Of the second.</param>
    /// <param name="line">What is left of the first beam.</param>
    /// <param name="isEmitted">Whether the first part is emitted from that line.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SplittingFrame(in Subsystem<T> whole, T firstMass, T secondMass, in Momenta<T> line, bool isEmitted)
    {
        var mass = whole.Mass;
        Momentum = MomentumOf(mass, firstMass, secondMass);
        energy = T.Sqrt(firstMass * firstMass + Momentum * Momentum);

        var axis = isEmitted ? line.BoostedTo(whole.Total, mass) : whole.Total;
        axes = new(axis, scale: mass);
        if (isEmitted)
        {
            var product = axes.Length * Momentum;
            LeastPolar = 2 * (axis.E * energy - product) - line.MassSquared - firstMass * firstMass;
            MostPolar = LeastPolar + 4 * product;
        }
        else
        {
            LeastPolar = 0;
            MostPolar = 1;
        }

        IsotropicDensity = IsotropicDensityOf(mass, Momentum);
    }

    /// <summary>|p| = √λ(M², m₁², m₂²) / 2M (PDG, "Kinematics").</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T MomentumOf(T mass, T firstMass, T secondMass)
    {
        var sum = firstMass + secondMass;
        var difference = firstMass - secondMass;
        var kallen = (mass - sum) * (mass + sum) * (mass - difference) * (mass + difference);
        return T.Sqrt(T.Max(0, kallen)) / (mass + mass);
    }

    /// <summary>In phase space, dΦ₂ = |p| / (4π M) × dΩ / 4π, if all directions are equally likely.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T IsotropicDensityOf(T mass, T momentum) => 4 * Math.PI * mass / momentum;

    /// <summary>The first part's momentum in this frame, for a polar variable and an azimuth in turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Momenta<T> FirstPart(T polar, T turns)
    {
        T two = 2;
        var oneMinusCos = T.Min(T.Max(two * (polar - LeastPolar) / (MostPolar - LeastPolar), 0), two);
        T.SinCos(2 * Math.PI * turns, out var sinPhi, out var cosPhi);
        var transverse = Momentum * T.Sqrt(oneMinusCos * (two - oneMinusCos));
        return axes.From(energy, transverse * cosPhi, transverse * sinPhi, Momentum * (1 - oneMinusCos));
    }

    /// <summary>The first part's direction: (1 − cos θ) / 2, and its transverse momentum for the azimuth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AnglesOf(in Momenta<T> firstPart, out T fraction, out T x, out T y)
    {
        // 2 (1 − cos θ) is the squared distance between two unit vectors, which loses no digits at small angles.
        var p = axes.To(firstPart);
        var sizeSquared = p.SizeSquared;
        var behind = T.Sqrt(sizeSquared) - p.Z;
        fraction = (p.X * p.X + p.Y * p.Y + behind * behind) / (4 * sizeSquared);
        x = p.X;
        y = p.Y;
    }

    /// <summary>The azimuth of a transverse momentum, in turns from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T TurnsOf(T x, T y) => 0.5 + T.Atan2(-y, -x) * (0.5 / Math.PI);
}
