using System.Collections.Concurrent;
using OptObs.Formulas.Algebra;
using OptObs.Formulas.Errors;
using OptObs.Formulas.Kernels;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Helicity;
using OptObs.Physics.Models;

namespace OptObs.Physics.Planar;

/// <summary>
/// |M|² of a 1 → 2, 1 → 3 or 2 → 2 subprocess, summed over all spins and colours, and compiled once for all values of
/// the model's inputs. Thread-safe.
/// </summary>
/// <remarks>It is a function of the variables of <see cref="PlanarKinematics"/>, and includes its factor.</remarks>
internal sealed class PlanarAmplitude(Subprocess subprocess)
{
    private readonly ConcurrentDictionary<string, Lazy<Compiled>> byShape = [];
    private readonly Lazy<bool> variesFreely = new(() => HasUnusualRules(subprocess));

    // Nearly all points of a scan have one shape, which is quicker to compare than to look up.
    private volatile Compiled? lastUsed;

    public Subprocess Subprocess => subprocess;

    /// <summary>Each propagator, with the set of external particles on one side of it.</summary>
    public List<Line> Propagators { get; } =
    [.. subprocess.Core.Propagators(subprocess.CoreMask, subprocess.Incoming[^1])];

    /// <summary>Whether some diagram is a single vertex.</summary>
    public bool HasContact { get; } = HasSingleVertex(subprocess);

    /// <summary>
    /// Whether spin 2, a form factor or a model's own propagator can make it vary with the angle faster than the usual
    /// vertices and poles do.
    /// </summary>
    public bool VariesFreely => variesFreely.Value;

    /// <summary><paramref name="width"/> gives that of a propagator, which is space-like or not.</summary>
    public KernelLoan Bind(ParameterValues point, Func<Particle, bool, double> width)
    {
        var (_, code, widths) = CodeFor(point);
        var inputs = point.InputValues.Length;
        Span<double> values = stackalloc double[inputs + widths.Count];
        point.InputValues.CopyTo(values);
        for (var i = 0; i < widths.Count; i++)
            values[inputs + i] = width(widths[i].Particle, widths[i].IsSpacelike);
        return code.Lend(values);
    }

    /// <summary>Compiles it ahead of <see cref="Bind"/>, unless another thread has begun to. It never waits.</summary>
    /// <remarks>Threads that go through the same amplitudes so share the work, where each would wait for all.</remarks>
    public void CompileUnlessBegun(ParameterValues point)
    {
        if (lastUsed?.Shape == point.Shape || byShape.ContainsKey(point.Shape))
            return;
        var compilation = CompilationFor(point);
        try
        {
            if (byShape.TryAdd(point.Shape, compilation))
                _ = compilation.Value;
        }
        catch (Exception fault) when (fault is InputException or FormulaException)
        {
            // It is kept, and raised where the amplitude is bound: in the same order on any number of threads.
        }
    }

    /// <summary>The expression in a model's graph, with widths as for <see cref="Bind"/>.</summary>
    public Expr Build(ModelFormulas model, Func<Particle, bool, Expr> width)
    {
        var graph = model.Graph;
        var (factor, momenta, sides) = PlanarKinematics.Of(subprocess, model);
        var amplitudes = new Currents(subprocess, model, width, onShellChains: false, momenta, sides).Amplitudes();
        return factor * SpinSum.Of(graph, subprocess, amplitudes, _ => graph.One);
    }

    private static bool HasUnusualRules(Subprocess subprocess)
    {
        var vertices = subprocess.Roots.SelectMany(root => root.Vertices).ToList();
        var particles = vertices.SelectMany(vertex => vertex.Legs);
        var terms = vertices.SelectMany(vertex => vertex.Terms);
        return particles.Any(particle => particle.IsTensor || particle.Propagator is not null)
            || terms.Any(term => term.Structure.HasFormFactors);
    }

    private static bool HasSingleVertex(Subprocess subprocess)
    {
        var firstVertices = subprocess.Core.Joins(subprocess.CoreMask)[subprocess.Incoming[^1]];
        return firstVertices.Exists(join => join.Lines.Length == subprocess.Externals.Length);
    }

    private Compiled CodeFor(ParameterValues point)
    {
        if (lastUsed is { } last && last.Shape == point.Shape)
            return last;
        var compiled = byShape.GetOrAdd(point.Shape, CompilationFor(point)).Value;
        lastUsed = compiled;
        return compiled;
    }

    private Lazy<Compiled> CompilationFor(ParameterValues point) => new(() => Compile(point));

    // The code's fixed values are the model's inputs, then the widths. Inputs that are zero drop out of it.
    private Compiled Compile(ParameterValues point)
    {
        var graph = new Graph();
        var model = point.Formulas(graph, name =>
            point.Inputs[name] == 0 ? null : graph.Symbol(name, Role.Fixed, point.Inputs.IndexOf(name))
        );
        var widths = new List<WidthInput>();

        Expr WidthSymbol(Particle particle, bool isSpacelike)
        {
            // An exchanged particle may need a width as a regulator even if it is stable.
            if (particle.Mass is null || (particle.Width is null && !isSpacelike))
                return graph.Zero;
            var input = new WidthInput(particle, isSpacelike);
            if (!widths.Contains(input))
                widths.Add(input);
            return graph.Symbol("width", Role.Fixed, point.Inputs.Count + widths.IndexOf(input));
        }

        return new(point.Shape, new KernelCode([Build(model, WidthSymbol)]), widths);
    }

    private readonly record struct WidthInput(Particle Particle, bool IsSpacelike);

    private sealed record Compiled(string Shape, KernelCode Code, List<WidthInput> Widths);
}
