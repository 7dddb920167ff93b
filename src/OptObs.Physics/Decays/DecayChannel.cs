using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using OptObs.Formulas.Kernels;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Models;
using OptObs.Physics.Planar;

namespace OptObs.Physics.Decays;

/// <summary>Two or three particles that a parent may decay to, for any values of the parameters. Thread-safe.</summary>
internal sealed class DecayChannel
{
    // In GeV. Quarks count as free, but not where no hadron could be made of them.
    private const double PionMass = 0.135;

    // Each model's channels, by the parent and the number of products.
    private static readonly ConditionalWeakTable<
        Model,
        ConcurrentDictionary<(Particle Parent, int Count), Lazy<List<DecayChannel>>>
    > Known = [];

    private readonly Model model;
    private readonly Particle parent;
    private readonly Particle[] productsAsFound;
    private readonly HashSet<Particle> notExchanged;
    private readonly Lazy<PlanarAmplitude?> amplitude;

    // Its parts that lack the diagrams of one more particle.
    private readonly ConcurrentDictionary<Particle, DecayChannel> without = [];

    private DecayChannel(Model model, Particle parent, Particle[] products, HashSet<Particle> notExchanged)
    {
        this.model = model;
        this.parent = parent;
        this.notExchanged = notExchanged;
        productsAsFound = products;
        Products = [.. products.OrderBy(model.Particles.IndexOf)];
        amplitude = new(FindAmplitude);
    }

    /// <summary>In the model's order.</summary>
    public Particle[] Products { get; }

    public bool HasDiagrams => amplitude.Value is not null;

    /// <summary>For a channel that has diagrams.</summary>
    public PlanarAmplitude Amplitude => amplitude.Value!;

    private ThreeBodyIntegral ThreeBody => field ??= new(Amplitude);

    /// <summary>The two-body channels, then the three-body ones.</summary>
    public static IEnumerable<DecayChannel> AllOf(Particle parent, Model model) =>
        Of(parent, model, 2).Concat(Of(parent, model, 3));

    /// <summary>The channels with <paramref name="count"/> products, two or three.</summary>
    public static List<DecayChannel> Of(Particle parent, Model model, int count)
    {
        var ofModel = Known.GetOrCreateValue(model);
        return ofModel.GetOrAdd((parent, count), _ => new(() => Find(parent, model, count))).Value;
    }

    /// <summary>Whether it is a three-body decay with a massless boson: a correction to a two-body one.</summary>
    public bool IsRadiative(ISpectrum spectrum)
    {
        foreach (var product in Products)
        {
            if (Products.Length == 3 && !product.IsFermion && !(spectrum.Mass(product) > 0))
                return true;
        }

        return false;
    }

    /// <summary>Whether the parent is heavy enough.</summary>
    public bool IsOpen(ISpectrum spectrum)
    {
        if (KineticEnergy(spectrum) <= 0)
            return false;
        if (!Array.Exists(Products, product => product.IsColoured))
            return true;
        var colourlessMass = 0.0;
        foreach (var product in Products)
            colourlessMass += product.IsColoured ? 0 : spectrum.Mass(product);
        return spectrum.Mass(parent) - colourlessMass >= PionMass;
    }

    /// <summary>The part of it that adds to a total width; null if it is closed, or if nothing is left.</summary>
    /// <remarks>
    /// The diagrams of a particle that can be on shell are a sequence of two-body decays, and already counted. The
    /// others remain, and dominate if that particle hardly couples. With a vector or a tensor among the products they
    /// go too: alone they are not gauge invariant, and would grow with the parent's mass.
    /// </remarks>
    public DecayChannel? CountedPart(ISpectrum spectrum)
    {
        if (!IsOpen(spectrum) || !HasDiagrams)
            return null;
        if (FirstOnShell(spectrum) is not { } resonance)
            return this;
        if (Array.Exists(Products, product => product.IsVector || product.IsTensor))
            return null;
        var rest = without.GetOrAdd(resonance.Particle, (particle, whole) => whole.WithoutExchangeOf(particle), this);
        return rest.CountedPart(spectrum);
    }

    /// <summary>Γ = ∫ |M|² dΦ / 2M in GeV, averaged over the parent's spins and colours (PDG, "Kinematics").</summary>
    /// <param name="spectrum">The masses and widths.</param>
    /// <param name="kernel">Of its <see cref="Amplitude"/>: |M|² times the products' momenta.</param>
    /// <param name="parameters">Those of the kernel.</param>
    /// <remarks>
    /// dΦ₂ = |p| / (4π M), and dΦ₃ = dΦ₂ dΦ₂ m dm d cos θ / 2π, where m is the mass of the last two products and θ
    /// their angle in their own frame.
    /// </remarks>
    public double PartialWidth(ISpectrum spectrum, Kernel kernel, ReadOnlySpan<double> parameters)
    {
        var mass = spectrum.Mass(parent);
        var twoBodyNorm = 8 * Math.PI * mass * mass * Math.Abs(parent.Colour) * parent.Spin;
        if (Products.Length == 3)
        {
            var integral = ThreeBody.Of(spectrum, kernel, parameters);
            return integral / (8 * Math.PI * Math.PI * twoBodyNorm);
        }

        Span<double> squared = [0];
        kernel.Evaluate(parameters, squared);
        return squared[0] / twoBodyNorm;
    }

    private DecayChannel WithoutExchangeOf(Particle particle) =>
        new(model, parent, productsAsFound, [.. notExchanged, particle, particle.Anti]);

    private PlanarAmplitude? FindAmplitude()
    {
        var subprocess = new Subprocess(model, [parent], LegsOf(productsAsFound), new(model, notExchanged, []));
        return subprocess.HasDiagrams ? new(subprocess) : null;
    }

    private double KineticEnergy(ISpectrum spectrum)
    {
        var ofProducts = 0.0;
        foreach (var product in Products)
            ofProducts += spectrum.Mass(product);
        return spectrum.Mass(parent) - ofProducts;
    }

    private Line? FirstOnShell(ISpectrum spectrum)
    {
        foreach (var propagator in Amplitude.Propagators)
        {
            if (CanBeOnShell(propagator, spectrum))
                return propagator;
        }

        return null;
    }

    private bool CanBeOnShell(Line propagator, ISpectrum spectrum)
    {
        var externals = Amplitude.Subprocess.Externals;
        var ofItsProducts = 0.0;
        for (var i = 0; i < externals.Length; i++)
            ofItsProducts += LegSets.Contains(propagator.Mask, i) ? spectrum.Mass(externals[i].Particle) : 0;
        var aboveThreshold = spectrum.Mass(propagator.Particle) - ofItsProducts;
        return aboveThreshold >= 0 && aboveThreshold < KineticEnergy(spectrum);
    }

    private static List<DecayChannel> Find(Particle parent, Model model, int count)
    {
        var candidates = FromOneVertex(parent, model, count);
        if (count == 3)
            candidates = FromTwoVertices(parent, model).Concat(candidates);

        var withoutParent = candidates.Where(products => !products.Contains(parent) && !products.Contains(parent.Anti));
        var distinct = withoutParent.DistinctBy(products => Leg.CanonicalOf(LegsOf(products)));
        HashSet<Particle> gluons = [.. model.Particles.Where(particle => particle.IsGluon)];
        return [.. distinct.Select(products => new DecayChannel(model, parent, products, notExchanged: gluons))];
    }

    // A vertex has outgoing legs, so the particle that decays stands in it as its antiparticle.
    private static IEnumerable<Particle[]> FromOneVertex(Particle parent, Model model, int count)
    {
        foreach (var vertex in model.Vertices)
        {
            var parentsLeg = Array.IndexOf(vertex.Legs, parent.Anti);
            if (parentsLeg >= 0 && vertex.Legs.Length == count + 1)
                yield return vertex.LegsExcept(parentsLeg);
        }
    }

    // The parent makes two particles, and one of these makes two more.
    private static IEnumerable<Particle[]> FromTwoVertices(Particle parent, Model model)
    {
        foreach (var pair in FromOneVertex(parent, model, 2))
        {
            for (var inner = 0; inner < 2; inner++)
            {
                foreach (var lastTwo in FromOneVertex(pair[inner], model, 2))
                    yield return [pair[1 - inner], .. lastTwo];
            }
        }
    }

    private static Leg[] LegsOf(Particle[] products) => Array.ConvertAll(products, product => new Leg(product, []));
}
