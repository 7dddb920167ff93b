using OptObs.Messages;
using OptObs.Physics.Decays;
using OptObs.Physics.Models;
using OptObs.Physics.Planar;

namespace OptObs.DarkMatter.Particles;

/// <summary>The particles of a model that are odd under a Z₂ symmetry.</summary>
/// <remarks>It keeps their compiled annihilations for all parameter points. Thread-safe.</remarks>
internal sealed class DarkSector
{
    public const int MaxStates = 80;

    /// <summary>Masses that differ by less than this fraction differ only by rounding.</summary>
    private const double SameMass = 1e-12;

    /// <summary>In units of the dark matter's mass. A heavier coloured partner is too rare to coannihilate.</summary>
    private const double LeastColouredMass = 1.5;

    /// <summary>Antiparticles need not be listed.</summary>
    public DarkSector(Model model, IEnumerable<Particle> odd)
    {
        Model = model;
        Odd = [.. odd.SelectMany(ParticleThenAntiparticle).Distinct()];
        CheckOddParticles();
        CheckSymmetry();
        Pairs = DistinctPairs();
    }

    public Model Model { get; }

    /// <summary>Antiparticles included.</summary>
    public List<Particle> Odd { get; }

    /// <summary>Every pair of odd particles without colour, up to their order and to charge conjugation.</summary>
    public List<OddPair> Pairs { get; }

    /// <summary>The dark matter. Refuses one that is charged or massless, or near a coloured one.</summary>
    public Particle Lightest(ModelPoint point)
    {
        // Among equal masses, a neutral particle is taken.
        var lightest = Odd.MinBy(particle => (point.Mass(particle), Math.Abs(particle.Charge)))!;
        var mass = point.Mass(lightest);
        if (lightest.Charge != 0)
        {
            throw new InputException(
                $"the lightest odd particle is the charged {lightest}, at {mass.Show()} GeV",
                "Dark matter is neutral: make a neutral one the lightest."
            );
        }

        if (mass is not > 0)
            throw new InputException($"the dark matter {lightest} has no mass", "Give it a positive one.");
        CheckColouredAreHeavy(point, mass);
        return lightest;
    }

    /// <summary>The dark matter, its antiparticle, and any other neutral state of the same mass.</summary>
    public List<Particle> LightestStates(ModelPoint point)
    {
        var limit = point.Mass(Lightest(point)) * (1 + SameMass);
        return Odd.FindAll(particle => particle.Charge == 0 && point.Mass(particle) <= limit);
    }

    /// <summary>The open decays of a particle into any two odd ones.</summary>
    public List<Decay> DarkDecaysOf(Particle parent, ModelPoint point) =>
        Decay.Of(parent, point, 2, products => Odd.Contains(products[0]) && Odd.Contains(products[1]));

    private static Particle[] ParticleThenAntiparticle(Particle either) =>
        either.IsAnti ? [either.Anti, either] : [either, either.Anti];

    private void CheckOddParticles()
    {
        if (Odd.Find(particle => Math.Abs(particle.Code) <= StandardParticles.Top) is { } quark)
        {
            throw new InputException(
                $"the odd particle {quark} is a quark, whose colour binds it into ordinary matter",
                "Name only new particles."
            );
        }

        if (Odd.Count is 0 or > MaxStates)
        {
            throw new InputException(
                $"there are {Odd.Count} odd particles and antiparticles",
                $"Name from 1 to {MaxStates}."
            );
        }
    }

    private void CheckColouredAreHeavy(ModelPoint point, double lightestMass)
    {
        bool IsTooLight(Particle odd) => odd.IsColoured && point.Mass(odd) < LeastColouredMass * lightestMass;
        if (Odd.Find(IsTooLight) is { } coloured)
        {
            throw new InputException(
                $"the odd particle {coloured} has colour and is light enough to coannihilate, which is not supported",
                $"Make it at least {LeastColouredMass.Show()} times as heavy as the dark matter."
            );
        }
    }

    private void CheckSymmetry()
    {
        var breaking = Model.Vertices.Find(vertex => int.IsOddInteger(vertex.Legs.Count(Odd.Contains)));
        if (breaking is not null)
        {
            var legs = string.Join(' ', breaking.Legs.AsEnumerable());
            throw new InputException(
                $"the vertex {legs} has an odd number of odd particles, so none of them is stable",
                "Name every odd particle of the model, and no other."
            );
        }
    }

    private List<OddPair> DistinctPairs()
    {
        var colourless = Odd.FindAll(particle => !particle.IsColoured);
        var orderedPairs = colourless.SelectMany(first => colourless.Select(second => (First: first, Second: second)));
        var pairs = new List<OddPair>();
        foreach (var equivalent in orderedPairs.GroupBy(pair => ClassOf(pair.First, pair.Second)))
        {
            var (first, second) = equivalent.First();
            var channels = new Lazy<List<PlanarAmplitude>>(() => new ChannelFinder(Model, Odd).Channels(first, second));
            pairs.Add(new(first, second, Copies: equivalent.Count(), channels));
        }

        return pairs;
    }

    /// <summary>A number that a pair shares only with its exchange and their charge conjugates.</summary>
    private int ClassOf(Particle first, Particle second) =>
        Math.Min(UnorderedIndex(first, second), UnorderedIndex(first.Anti, second.Anti));

    private int UnorderedIndex(Particle first, Particle second)
    {
        var i = Odd.IndexOf(first);
        var j = Odd.IndexOf(second);
        return Math.Min(i, j) * Odd.Count + Math.Max(i, j);
    }
}
