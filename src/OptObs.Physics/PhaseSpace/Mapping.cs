using System.Runtime.CompilerServices;
using OptObs.Physics.Lanes;

namespace OptObs.Physics.PhaseSpace;

/// <summary>A way to sample an invariant x, in GeV², on a range so that a propagator's peak becomes flat.</summary>
/// <remarks>
/// A uniform number u is the cumulative probability of x, for one of three densities g:
/// <code>
/// Breit-Wigner   g ∝ 1 / [(x − m²)² + m²Γ²]   x = m² + mΓ tan θ, with θ uniform
/// logarithmic    g ∝ 1 / (x − pole)           ln(x − pole) is uniform
/// flat           g = 1 / (max − min)          x is uniform
/// </code>
/// See E. Byckling and K. Kajantie, Particle Kinematics (Wiley, 1973), on importance sampling.
/// </remarks>
/// <param name="Pole">Where the propagator's denominator is least, in GeV².</param>
/// <param name="MassTimesWidth">mΓ in GeV² for a Breit-Wigner, 0 if logarithmic, and NaN if flat.</param>
[SkipLocalsInit]
internal sealed record Mapping(double Pole, double MassTimesWidth)
{
    public static readonly Mapping Flat = new(0, double.NaN);

    /// <summary>
    /// A logarithmic mapping moves its pole down by this fraction of the range, so that a pole on the edge leaves a
    /// density that can be normalised. The adaptive maps do the rest.
    /// </summary>
    public const double UsualMargin = 1e-4;

    /// <summary>For a pole that the masses keep off the range. It only guards against rounding.</summary>
    public const double LeastMargin = 1e-15;

    /// <summary>In GeV². However large the range, the margin stays below the scale of the weak bosons' peaks.</summary>
    private const double MostMargin = 100;

    /// <summary>In place of <see cref="UsualMargin"/>.</summary>
    public double Margin { get; init; } = UsualMargin;

    /// <summary>For a resonance, the parameter of the model that is its mass.</summary>
    public string? MassName { get; init; }

    /// <summary>For a chain's resonance, the least mass in GeV that its window allows.</summary>
    public double LeastMass { get; init; } = double.NegativeInfinity;

    /// <summary>The other end of that window.</summary>
    public double MostMass { get; init; } = double.PositiveInfinity;

    /// <summary>Whether it is for a chain's resonance.</summary>
    public bool IsOfChain { get; init; }

    public bool IsBreitWigner => MassTimesWidth > 0;

    public bool IsFlat => double.IsNaN(MassTimesWidth);

    /// <summary>For a resonance with a mass and a width in GeV.</summary>
    public static Mapping BreitWigner(double mass, double width) => new(mass * mass, mass * width);

    /// <summary>For a pole at or below the range. On a range that starts below the pole, it is flat.</summary>
    public static Mapping Logarithmic(double pole) => new(pole, 0);

    /// <summary>The same mapping after each mass has grown by so many GeV.</summary>
    public Mapping Shifted(Func<string, double> shiftOf)
    {
        if (MassName is null)
            return this;
        var shift = shiftOf(MassName);
        var mass = Math.Sqrt(Pole) + shift;
        return this with { Pole = Math.Pow(mass, 2), LeastMass = LeastMass + shift, MostMass = MostMass + shift };
    }

    /// <summary>The x that a uniform number gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MappedValue<T> At<T>(T uniform, T min, T max)
        where T : unmanaged, IReals<T>
    {
        if (IsBreitWigner)
            return BreitWignerAt(uniform, min, max);
        var range = max - min;
        var flat = new MappedValue<T>(uniform, x: min + uniform * range, density: 1 / range);
        if (IsFlat)
            return flat;

        // g = 1 / (L d), where d = x − min + gap is the distance from the pole and L the range of ln d.
        var gap = GapToPole(min, range);
        var logRange = T.Log(1 + range / gap);
        var distance = gap * T.Exp(uniform * logRange);
        var x = WhereLogarithmic(min, range, min + (distance - gap), flat.X);
        return new(uniform, x, WhereLogarithmic(min, range, 1 / (logRange * distance), flat.Density));
    }

    /// <summary>The density of x and, only if wanted, the uniform number that gives it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MappedValue<T> Invert<T>(T x, T min, T max, bool wantsUniform = true)
        where T : unmanaged, IReals<T>
    {
        if (IsBreitWigner)
            return InvertBreitWigner(x, min, max, wantsUniform);
        var range = max - min;
        var flatDensity = 1 / range;
        var flatUniform = (x - min) * flatDensity;
        if (IsFlat)
            return new(flatUniform, x, flatDensity);

        var gap = GapToPole(min, range);
        var logRange = T.Log(1 + range / gap);
        var distance = T.Max(x - min, 0) + gap;
        var logarithmicUniform = wantsUniform ? T.Log(distance / gap) / logRange : default;
        var uniform = WhereLogarithmic(min, range, logarithmicUniform, flatUniform);
        return new(uniform, x, WhereLogarithmic(min, range, 1 / (logRange * distance), flatDensity));
    }

    // g = 1 / [Δθ mΓ (1 + tan²θ)]. With θ = θ_min + δ, tan θ = (tan θ_min + tan δ) / (1 − tan θ_min tan δ).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MappedValue<T> BreitWignerAt<T>(T uniform, T min, T max)
        where T : unmanaged, IReals<T>
    {
        T width = MassTimesWidth;
        var angleRange = AngleBetween(min, max);
        T.SinCos(uniform * angleRange, out var sin, out var cos);
        var leastOffset = min - Pole;
        var tangent = (leastOffset * cos + width * sin) / (width * cos - leastOffset * sin);
        var x = T.Min(T.Max(Pole + width * tangent, min), max);
        return new(uniform, x, density: 1 / (angleRange * width * (1 + tangent * tangent)));
    }

    // g = mΓ / (Δθ [(x − m²)² + m²Γ²]).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MappedValue<T> InvertBreitWigner<T>(T x, T min, T max, bool wantsUniform)
        where T : unmanaged, IReals<T>
    {
        var angleRange = AngleBetween(min, max);
        var offset = x - Pole;
        var denominator = offset * offset + MassTimesWidth * MassTimesWidth;
        var uniform = wantsUniform ? AngleBetween(min, x) / angleRange : default;
        return new(uniform, x, MassTimesWidth / (angleRange * denominator));
    }

    /// <summary>θ(to) − θ(from), in a form that loses no digits in the tails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T AngleBetween<T>(T from, T to)
        where T : unmanaged, IReals<T> =>
        T.Atan2(MassTimesWidth * (to - from), (to - Pole) * (from - Pole) + MassTimesWidth * MassTimesWidth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T WhereLogarithmic<T>(T min, T range, T logarithmic, T flat)
        where T : unmanaged, IReals<T> => T.IfLess(min + UsualMargin * range, Pole, flat, logarithmic);

    /// <summary>How far below the range the pole is taken to be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T GapToPole<T>(T min, T range)
        where T : unmanaged, IReals<T> => T.Max(min - Pole, 0) + T.Min(Margin * range, MostMargin);
}
