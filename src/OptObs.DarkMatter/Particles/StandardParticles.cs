using OptObs.Physics.Models;

namespace OptObs.DarkMatter.Particles;

/// <summary>Finds the Standard Model's particles in any model, by their PDG codes.</summary>
internal static class StandardParticles
{
    public const int Down = 1;
    public const int Up = 2;
    public const int Strange = 3;
    public const int Charm = 4;
    public const int Bottom = 5;
    public const int Top = 6;
    public const int Z = 23;
    public const int W = 24;
    public const int Higgs = 25;

    /// <summary>A vector boson's <see cref="Particle.Spin"/>, which is 2s + 1.</summary>
    public const int VectorSpin = 3;

    /// <summary>Null if the model has no such particle.</summary>
    public static Particle? Find(Model model, int code)
    {
        foreach (var particle in model.Particles)
        {
            if (particle.Code == code)
                return particle;
        }

        return null;
    }

    public static bool IsWOrZ(Particle particle) => Math.Abs(particle.Code) is W or Z;

    /// <summary>Whether it is the Higgs boson, or another scalar that has a part in the masses of W and Z.</summary>
    /// <remarks>Such a scalar has a vertex with two of them that holds no momentum.</remarks>
    public static bool IsHiggsLike(Particle particle, Model model)
    {
        if (!particle.IsScalar || particle.Anti != particle)
            return false;
        if (particle.Code == Higgs)
            return true;
        var withBosonPair = model.Particles.Where(IsWOrZ).SelectMany(boson => VerticesOfPair(boson, particle, model));
        return withBosonPair.SelectMany(vertex => vertex.Terms).Any(HasNoMomentum);
    }

    /// <summary>The vertices of a particle, its antiparticle and a boson.</summary>
    public static IEnumerable<Vertex> VerticesOfPair(Particle particle, Particle boson, Model model)
    {
        var completions = model.VerticesCompleting([particle, particle.Anti]) ?? [];
        return completions.Where(third => third.Vertex.Legs[third.Leg] == boson).Select(third => third.Vertex);
    }

    private static bool HasNoMomentum(VertexTerm term)
    {
        if (term.Refusal is not null)
            return false;
        var entries = term.Structure.Terms.SelectMany(product => product.Chains).SelectMany(chain => chain.Entries);
        return entries.All(entry => entry.Momenta.Length == 0);
    }
}
