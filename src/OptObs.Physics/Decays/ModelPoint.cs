using System.Collections.Concurrent;
using OptObs.Messages;
using OptObs.Physics.Models;

namespace OptObs.Physics.Decays;

/// <summary>
/// A model with a number for every parameter. Widths that are not given are computed when first needed. Thread-safe.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="given">The values that replace its defaults.</param>
/// <param name="placeOf">Says where a parameter was given, for messages.</param>
internal sealed class ModelPoint(Model model, IReadOnlyDictionary<string, double> given, Func<string, Place> placeOf)
    : ParameterValues(model, given, placeOf)
{
    // With less kinetic energy than this, in GeV, quarks bind into a few hadrons and are far from free.
    private const double FreeQuarkEnergy = 3;

    // The share of a width that may go to such quarks without a warning.
    private const double NegligibleBranching = 0.01;

    // Within this many of a product's widths above its threshold, the tail of that resonance adds notably to a decay.
    private const double WidthsNearThreshold = 2;

    private readonly ConcurrentDictionary<Particle, List<Decay>> decays = [];
    private readonly ConcurrentDictionary<Particle, double> treeWidths = [];

    /// <summary>All that it was given, also values that are not the model's, such as branching fractions.</summary>
    public IReadOnlyDictionary<string, double> Given { get; } = given;

    /// <summary>The particles whose widths have been computed, with their decays.</summary>
    public IEnumerable<KeyValuePair<Particle, List<Decay>>> ComputedWidths => decays.OrderBy(entry => entry.Key.Code);

    /// <summary>About the model's cards and values, and the widths computed so far.</summary>
    public IEnumerable<string> Warnings =>
        [
            .. SlowQuarkWarnings(),
            .. ThresholdWarnings(),
            .. StrongDecayWarning(),
            .. ModelWarnings,
            .. ImaginaryPartWarnings(),
        ];

    /// <summary>The total width in GeV, given or computed.</summary>
    public double Width(Particle particle) =>
        HasComputedWidth(particle) ? Decays(particle).Sum(decay => decay.Width) : GivenWidth(particle);

    /// <summary>Of the particle or, for an antiparticle, of its particle; the widest first.</summary>
    public List<Decay> Decays(Particle particle) =>
        decays.GetOrAdd(particle.IsAnti ? particle.Anti : particle, parent => Decay.AllOf(parent, this));

    /// <summary>What the width would be if it were computed, in GeV; NaN if a decay is not supported.</summary>
    public double TreeWidth(Particle particle) =>
        treeWidths.GetOrAdd(particle, parent => SumOf(() => Decay.AllOf(parent, this)));

    /// <summary>The part of <see cref="TreeWidth"/> that goes to two bodies.</summary>
    public double TwoBodyWidth(Particle particle) => SumOf(() => Decay.Of(particle, this, count: 2, _ => true));

    /// <summary>Whether a decay leaves quarks too little energy to count as free.</summary>
    public bool HasSlowQuarks(Particle parent, Particle[] products) =>
        KineticEnergy(parent, products) < FreeQuarkEnergy && Array.Exists(products, product => product.IsColoured);

    private static double SumOf(Func<IEnumerable<Decay>> findDecays)
    {
        try
        {
            return findDecays().Sum(decay => decay.Width);
        }
        catch (InputException)
        {
            return double.NaN;
        }
    }

    private double KineticEnergy(Particle parent, Particle[] products)
    {
        var ofProducts = 0.0;
        foreach (var product in products)
            ofProducts += Mass(product);
        return Mass(parent) - ofProducts;
    }

    private IEnumerable<string> SlowQuarkWarnings()
    {
        foreach (var (parent, itsDecays) in ComputedWidths)
        {
            var toSlowQuarks = itsDecays.Where(each => HasSlowQuarks(parent, each.Products)).Sum(each => each.Width);
            if (toSlowQuarks > NegligibleBranching * Width(parent))
            {
                yield return $"A decay of {parent} leaves its quarks less than 3 GeV. "
                    + "They count as free, so its width and branching fractions are unreliable.";
            }
        }
    }

    private IEnumerable<string> ThresholdWarnings()
    {
        foreach (var (parent, itsDecays) in ComputedWidths)
        {
            foreach (var products in itsDecays.Select(decay => decay.Products).Where(products => products.Length == 2))
            {
                var widest = products.MaxBy(GivenWidth)!;
                var kineticEnergy = KineticEnergy(parent, products);
                if (kineticEnergy < WidthsNearThreshold * GivenWidth(widest))
                {
                    yield return $"{parent} lies only {kineticEnergy.Show(2)} GeV above its decay to {widest}. Its "
                        + $"computed width lacks {widest} off shell, and may be far off. 'optobs width' gives the "
                        + "decays to three bodies.";
                }
            }
        }
    }

    private IEnumerable<string> StrongDecayWarning()
    {
        static bool MakesOctet(Decay decay) => Array.Exists(decay.Products, product => product.IsOctet);
        if (decays.Any(known => known.Key.IsOctet || known.Value.Exists(MakesOctet)))
            yield return StrongInteraction.Warning(this);
    }

    private IEnumerable<string> ImaginaryPartWarnings()
    {
        if (Phrases.List(Imaginary.Where(Model.Uses)) is { } names)
        {
            yield return $"The model declares {names} real, and these inputs give an imaginary part, "
                + "which is dropped. Check the inputs.";
        }
    }
}
