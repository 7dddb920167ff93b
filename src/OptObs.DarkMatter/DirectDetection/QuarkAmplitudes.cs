using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using OptObs.DarkMatter.Particles;
using OptObs.Formulas.Algebra;
using OptObs.Formulas.Kernels;
using OptObs.LinearAlgebra;
using OptObs.Physics.Decays;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Helicity;
using OptObs.Physics.Models;

namespace OptObs.DarkMatter.DirectDetection;

/// <summary>The coefficients in 1/GeV² of a quark's four currents, for one pair of the dark matter's spins.</summary>
/// <param name="Scalar">Of q̄ q.</param>
/// <param name="Vector">Of q̄ γ⁰ q.</param>
/// <param name="Axial">Of q̄ γ³ γ5 q.</param>
/// <param name="Tensor">Of q̄ σ¹² q.</param>
internal readonly record struct QuarkCoupling(Complex Scalar, Complex Vector, Complex Axial, Complex Tensor);

/// <summary>The contact interactions of dark matter with quarks, read from all tree diagrams of χ q → χ′ q.</summary>
/// <remarks>
/// The dark matter, of mass M, stays at rest. A quark of tiny mass m passes along z with the energy E, and keeps its
/// momentum and its spin σ = ±1. In the mean over its two directions, which removes terms that go with the velocity,
/// <code>amplitude = 4M [m f_scalar + E f_vector + σ (m f_tensor + E f_axial)].</code>
/// So two energies and two spins give all four. The coefficients share a phase, which no cross section depends on.
/// </remarks>
internal static class QuarkAmplitudes
{
    /// <summary>m in GeV. It is so small that terms of higher order in the quark's energy do not count.</summary>
    private const double ProbeMass = 1e-6;

    /// <summary>A coefficient below this fraction of its quark's amplitudes is a rounding error.</summary>
    private const double Rounding = 1e-13;

    // The quark's momenta are 0 and ±√3 m, so that its energies are m and 2m.
    private static readonly double[] Momenta = [0, Math.Sqrt(3) * ProbeMass, -Math.Sqrt(3) * ProbeMass];

    // The code's outputs for one quark and one pair of spins: the real and imaginary part for σ = 1, then for σ = −1.
    private const int OutputsPerCoupling = 4;

    private static readonly ConditionalWeakTable<Model, ConcurrentDictionary<Transition, Lazy<KernelCode>>> Known = [];

    /// <summary>For each pair of spins of the two dark particles, the couplings of <see cref="Flavour.All"/>.</summary>
    public static List<QuarkCoupling[]> Of(Particle before, Particle after, ModelPoint point)
    {
        var ofModel = Known.GetOrCreateValue(point.Model);
        var code = ofModel.GetOrAdd(new(before, after, point.Shape), key => new(() => Compile(key, point))).Value;
        var perCoupling = OutputsPerCoupling * Momenta.Length;
        var spins = before.Spin * after.Spin;
        using var values = new Scratch(spins * Flavour.All.Length * perCoupling);
        using var bound = code.Lend(point.InputValues);
        bound.Kernel.Evaluate(parameters: [], Momenta, Momenta.Length, values.Span);

        var norm = 4 * point.Mass(before) * ProbeMass;
        var amplitudes = new double[perCoupling];
        var couplings = new List<QuarkCoupling[]>(spins);
        for (var pair = 0; pair < spins; pair++)
        {
            couplings.Add(new QuarkCoupling[Flavour.All.Length]);
            for (var flavour = 0; flavour < Flavour.All.Length; flavour++)
            {
                values.Span.Slice((pair * Flavour.All.Length + flavour) * perCoupling, perCoupling).CopyTo(amplitudes);
                couplings[pair][flavour] = Separate(amplitudes, norm);
            }
        }

        return couplings;
    }

    private static QuarkCoupling Separate(double[] amplitudes, double norm)
    {
        Complex At(int spin, int momentum)
        {
            var real = 2 * spin * Momenta.Length + momentum;
            return new Complex(amplitudes[real], amplitudes[real + Momenta.Length]) / norm;
        }

        // With E = m and 2m, the terms in m and in E follow from two differences.
        Complex Moving(int spin) => (At(spin, 1) + At(spin, 2)) / 2;
        Complex WithEnergy(int spin) => Moving(spin) - At(spin, 0);
        Complex WithMass(int spin) => 2 * At(spin, 0) - Moving(spin);

        var noise = Rounding * Math.Max(amplitudes.Max(), -amplitudes.Min()) / norm;
        Complex Half(Complex sum) => sum.Magnitude < noise ? 0 : sum / 2;
        var scalar = Half(WithMass(0) + WithMass(1));
        var vector = Half(WithEnergy(0) + WithEnergy(1));
        var axial = Half(WithEnergy(0) - WithEnergy(1));
        var tensor = Half(WithMass(0) - WithMass(1));
        return new(scalar, vector, axial, tensor);
    }

    private static KernelCode Compile(Transition transition, ModelPoint point)
    {
        var graph = new Graph();
        var formulas = FixedInputs.Formulas(point, graph, [(ProbeQuarks.MassName, graph.Constant(ProbeMass))]);
        var probes = new ProbeQuarks(point, formulas);
        var model = probes.ToModel();

        // The propagator of a massless boson has no value at zero momentum.
        var massless = point.Model.Particles.Where(particle => !particle.IsFermion && point.Mass(particle) == 0);
        var rules = new DiagramRules(model, [.. massless], []);
        var byFlavour = new List<Dictionary<long, ComplexExpr>>();
        foreach (var quark in Flavour.All.Select(flavour => probes[flavour]))
        {
            Leg[] outgoing = [new(transition.After, []), new(quark, [])];
            byFlavour.Add(BySpins(new Subprocess(model, [transition.Before, quark], outgoing, rules), formulas));
        }

        var outputs = new List<Expr>();
        for (var before = 0; before < transition.Before.Spin; before++)
        {
            for (var after = 0; after < transition.After.Spin; after++)
                outputs.AddRange(byFlavour.SelectMany(amplitudes => Outputs(amplitudes, before, after, graph)));
        }

        return new(outputs);
    }

    private static IEnumerable<Expr> Outputs(Dictionary<long, ComplexExpr> bySpins, int before, int after, Graph graph)
    {
        for (var quarkSpin = 0; quarkSpin < 2; quarkSpin++)
        {
            int[] spins = [before, quarkSpin, after, quarkSpin];
            var key = spins.Select((spin, external) => State.OfExternal(external, spin).Spins).Sum();
            var amplitude = bySpins.GetValueOrDefault(key) ?? graph.Zero;
            yield return amplitude.Re;
            yield return amplitude.Im;
        }
    }

    /// <summary>The amplitudes as functions of the quark's momentum.</summary>
    private static Dictionary<long, ComplexExpr> BySpins(Subprocess subprocess, ModelFormulas formulas)
    {
        var bySpins = new Dictionary<long, ComplexExpr>();
        if (!subprocess.HasDiagrams)
            return bySpins;

        var graph = formulas.Graph;
        var momentum = graph.Symbol("momentum", Role.Variable, 0);
        var energy = (ProbeMass * ProbeMass + momentum.Squared()).Apply(Op.Sqrt);
        Expr[] dark = [formulas.Mass(subprocess.Incoming[0]), graph.Zero, graph.Zero, graph.Zero];
        Expr[] quark = [energy, graph.Zero, graph.Zero, momentum];
        Expr[][] momenta = [dark, quark, dark, quark];
        var sides = Array.ConvertAll(momenta, _ => graph.One);
        var currents = new Currents(subprocess, formulas, (_, _) => graph.Zero, onShellChains: false, momenta, sides);
        foreach (var (state, amplitude) in currents.Amplitudes())
            bySpins[state.Spins] = amplitude + (bySpins.GetValueOrDefault(state.Spins) ?? graph.Zero);
        return bySpins;
    }

    private readonly record struct Transition(Particle Before, Particle After, string Shape);
}
