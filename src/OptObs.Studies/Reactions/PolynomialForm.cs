using System.Runtime.CompilerServices;
using OptObs.Formulas.Algebra;
using OptObs.Formulas.Kernels;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Physics.Amplitudes;
using OptObs.Physics.Simulation;
using OptObs.Studies.Expressions;

namespace OptObs.Studies.Reactions;

/// <summary>
/// |M|² = Σ c_k(p) f_k(x), exactly: a polynomial in the couplings, whatever functions of p these are.
/// </summary>
/// <remarks>
/// A point holds its f_k. Each c_k is a product of the couplings' distances from their values at the seed, and of
/// the factor that fixed branching fractions bring.
/// </remarks>
internal sealed class PolynomialForm : RateForm
{
    /// <summary>Folding takes the square of the terms, so beyond this the amplitudes themselves are quicker.</summary>
    private const int MaxTerms = 500;

    /// <summary>
    /// A term that cancels in the sum over spins leaves this much, which must not pass for a small effect.
    /// </summary>
    private const double Rounding = 1e-14;

    private readonly ParametricAmplitudes amplitudes;
    private readonly CouplingPolynomial polynomial;
    private readonly double[] centre;

    /// <summary>The f_k of each subprocess in turn.</summary>
    private readonly List<Expr> rows;
    private readonly SquaredAmplitudes functions;

    private PolynomialForm(ParametricAmplitudes amplitudes, CouplingPolynomial polynomial, double[] centre)
    {
        this.amplitudes = amplitudes;
        this.polynomial = polynomial;
        this.centre = centre;
        rows = [.. polynomial.Functions.SelectMany(ofSubprocess => ofSubprocess)];
        functions = new(rows, amplitudes.Graph);
    }

    public override int Columns => polynomial.Terms.Count;

    public override long Cost => functions.Cost / 4 + (long)Columns * Columns;

    public override int? Degree =>
        polynomial.Terms.Max(factors => factors.Count(coupling => !IsPolarization(coupling)))
        + (amplitudes.Graph.BranchingFactor.Has(Role.Parameter) ? 1 : 0);

    /// <summary>Polarisations that are nuisances are among the couplings, and in no f_k.</summary>
    public override bool HasPolarizedColumns => rows.Exists(row => row.Has(Role.Fixed));

    public static PolynomialForm? IfExact(ParametricAmplitudes amplitudes)
    {
        var centre = amplitudes.SymbolsAt(amplitudes.Point);
        var polynomial = CouplingExpansion.Of(amplitudes.Graph.Unscaled, centre, MaxTerms);
        return polynomial is null ? null : new(amplitudes, polynomial, centre);
    }

    public override Expr Formula(DensityBuilder builder)
    {
        var translate = amplitudes.Translation(builder);
        var distances = polynomial.Couplings.ConvertAll(coupling => translate(coupling) - ValueOf(coupling, centre));
        var sum = builder.Graph.Zero;
        foreach (var (k, factors) in polynomial.Terms.Index())
        {
            var monomial = builder.Graph.One;
            foreach (var (coupling, power) in factors.CountBy(coupling => coupling))
                monomial *= Square(distances[coupling]).Pow(power / 2) * distances[coupling].Pow(power % 2);
            sum += monomial * builder.Coordinate(k);
        }

        return translate(amplitudes.Graph.BranchingFactor) * sum;
    }

    public override ColumnWriter WriterFor(BeamStates states, IReadOnlyDictionary<string, double> steps)
    {
        var isByState = IsWrittenByState(states);
        var kernel = isByState ? states.Compile(rows, amplitudes.Graph) : functions;
        var evaluate = kernel.WriterFor(states.Mean.Electron, states.Mean.Positron);
        var removeRounding = isByState ? null : RoundingRemover(steps);
        var particles = amplitudes.Group.Particles;
        return (batch, points, block) =>
        {
            using var values = new Scratch(kernel.Rows * points.Count);
            using var chosen = batch.LendMomentaOf(points, particles);
            evaluate(chosen.Momenta, values.Span);
            CopyChosen(values.Span, batch, points, block);
            removeRounding?.Invoke(block);
        };
    }

    public override Action<Block> RoundingRemover(IReadOnlyDictionary<string, double> steps)
    {
        var sizes = NaturalSizes(steps);
        return block => RemoveRounding(block, sizes);
    }

    private static double ValueOf(Expr coupling, double[] symbols) => PlainEvaluator.Evaluate(coupling, [], symbols);

    /// <summary>
    /// With (√x)² as x, so that a rate that is linear in a parameter keeps its slope where that is zero.
    /// </summary>
    private static Expr Square(Expr factor) =>
        factor.Op switch
        {
            // Dividing by the step keeps it undefined below zero.
            Op.Sqrt => factor.Left / factor.Left.Apply(Op.Step),
            Op.Multiply => Square(factor.Left) * Square(factor.Right),
            Op.Divide => Square(factor.Left) / Square(factor.Right),
            Op.Negate => Square(factor.Left),
            _ => factor.Squared(),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RemoveRounding(Block block, double[] sizes)
    {
        using var scratch = new Scratch(block.Count);
        var totals = scratch.Span;
        totals.Clear();
        for (var term = 0; term < sizes.Length; term++)
            RunMixture.AddSizes(totals, sizes[term], block.Row(term));
        for (var term = 1; term < sizes.Length; term++)
        {
            if (!(sizes[term] > 0))
                continue;
            var values = block.Row(term);
            for (var k = 0; k < values.Length; k++)
            {
                if (Math.Abs(values[k]) * sizes[term] < Rounding * totals[k])
                    values[k] = 0;
            }
        }
    }

    /// <summary>Copies the f_k of each point's own subprocess.</summary>
    /// <remarks>The values lie in the order [state][subprocess][term][point].</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyChosen(ReadOnlySpan<double> values, Batch batch, List<int> points, Block block)
    {
        var count = points.Count;
        var ofSubprocess = Columns * count;
        var ofState = rows.Count * count;
        Span<int> starts = stackalloc int[count];
        for (var k = 0; k < count; k++)
            starts[k] = batch.Chosen[points[k]] * ofSubprocess + k;

        for (var column = 0; column < Columns * (values.Length / ofState); column++)
        {
            var (state, term) = Math.DivRem(column, Columns);
            var ofTerm = values[(state * ofState + term * count)..];
            var copy = block.Row(column);
            for (var k = 0; k < count; k++)
                copy[k] = ofTerm[starts[k]];
        }
    }

    private bool IsPolarization(int coupling) =>
        AmplitudeGraph.PolarizationNames.Contains(polynomial.Couplings[coupling].Name);

    /// <summary>The size of each c_k after a natural step in every input; zero where that is not known.</summary>
    private double[] NaturalSizes(IReadOnlyDictionary<string, double> steps)
    {
        double[] stepped = [.. amplitudes.Graph.Varying.Select((name, i) => centre[i] + steps.GetValueOrDefault(name))];
        double DistanceOf(Expr coupling, int index) =>
            IsPolarization(index) ? 1 : Math.Abs(ValueOf(coupling, stepped) - ValueOf(coupling, centre));

        var distances = polynomial
            .Couplings.Select(DistanceOf)
            .Select(size => double.IsFinite(size) ? size : 0)
            .ToList();
        return
        [
            .. polynomial.Terms.Select(factors =>
                factors.Aggregate(1.0, (size, coupling) => size * distances[coupling])
            ),
        ];
    }
}
