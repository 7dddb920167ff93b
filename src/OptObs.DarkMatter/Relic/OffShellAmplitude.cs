using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using OptObs.DarkMatter.Particles;
using OptObs.Formulas.Algebra;
using OptObs.Formulas.Kernels;
using OptObs.Physics.Decays;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Models;
using OptObs.Physics.Planar;

namespace OptObs.DarkMatter.Relic;

/// <summary>The kernel of a <see cref="PlanarAmplitude"/> in which an outgoing W or Z has any mass.</summary>
/// <remarks>
/// Summed over the massless fermions that it decays to, a boson off its shell has the polarisations of one whose mass
/// is √q². So it is replaced by a particle with the same vertices and that mass. The variables are √s, cos θ, and the
/// masses of the two products.
/// </remarks>
internal sealed class OffShellAmplitude(KernelCode code, List<Particle> resonances)
{
    public const int Variables = 4;

    private const int FirstMassVariable = 2;

    /// <summary>No model has a PDG code as large.</summary>
    private const int FirstStandInCode = 2_000_000_000;

    /// <summary>A 2 → 2 diagram has no vertex with more legs.</summary>
    private const int MaxLegs = 4;

    private static readonly ConditionalWeakTable<
        Subprocess,
        ConcurrentDictionary<string, Lazy<OffShellAmplitude>>
    > Known = [];

    /// <summary>It is compiled once for all points of one shape.</summary>
    public static OffShellAmplitude Of(Subprocess onShell, ModelPoint point) =>
        Known.GetOrCreateValue(onShell).GetOrAdd(point.Shape, _ => new(() => Compile(onShell, point))).Value;

    public KernelLoan Bind(ModelPoint point, ResonanceWidths widths) =>
        code.Lend([.. point.InputValues, .. resonances.Select(widths.Of)]);

    private static OffShellAmplitude Compile(Subprocess onShell, ModelPoint point)
    {
        var graph = new Graph();
        var vertices = point.Model.Vertices.FindAll(vertex => vertex.Legs.Length <= MaxLegs);
        var products = Array.ConvertAll(onShell.Outgoing, leg => leg.Particle);
        var masses = new List<(string, Expr)>();
        var notExchanged = point.Model.Particles.Where(particle => particle.IsGluon).ToHashSet();
        for (var k = 0; k < products.Length; k++)
        {
            var boson = products[k];
            if (!StandardParticles.IsWOrZ(boson))
                continue;
            var standIn = StandInFor(boson, k);
            vertices = [.. vertices, .. WithStandIn(vertices, boson, standIn)];
            masses.Add((standIn.Mass!, graph.Symbol(standIn.Mass!, Role.Variable, FirstMassVariable + k)));
            notExchanged.UnionWith([standIn, standIn.Anti]);
            products[k] = standIn;
        }

        var resonances = new List<Particle>();
        Expr WidthOf(Particle particle, bool isExchanged)
        {
            if (isExchanged || particle.Mass is null || particle.Width is null)
                return graph.Zero;
            if (!resonances.Contains(particle))
                resonances.Add(particle);
            return graph.Symbol("width", Role.Fixed, point.Inputs.Count + resonances.IndexOf(particle));
        }

        var model = point.Model.With(vertices);
        var legs = Array.ConvertAll(products, product => new Leg(product, []));
        var offShell = new Subprocess(model, onShell.Incoming, legs, new DiagramRules(model, notExchanged, []));
        var squared = new PlanarAmplitude(offShell).Build(FixedInputs.Formulas(point, graph, masses), WidthOf);

        // Two stand-ins differ even where the bosons are identical.
        return new(new KernelCode([squared / onShell.Symmetry]), resonances);
    }

    private static Particle StandInFor(Particle boson, int place)
    {
        var name = $"{boson}*{place + 1}";
        var code = FirstStandInCode + place;
        return new(name, name + "~", code, boson.Spin, charge: boson.Charge, mass: $"mass of {name}");
    }

    /// <summary>The vertices that have the boson, with one such leg given to its stand-in.</summary>
    private static IEnumerable<Vertex> WithStandIn(List<Vertex> vertices, Particle boson, Particle standIn)
    {
        foreach (var vertex in vertices.Where(vertex => vertex.Legs.Contains(boson)))
        {
            Particle[] legs = [.. vertex.Legs];
            legs[Array.IndexOf(legs, boson)] = standIn;
            yield return vertex with
            {
                Legs = legs,
            };
        }
    }
}
