using OptObs.Formulas.Algebra;
using OptObs.Physics.Amplitudes;
using OptObs.Studies.Expressions;

namespace OptObs.Studies.Reactions;

/// <summary>
/// A point holds its momenta and its subprocess, and the amplitude is evaluated again at any parameters.
/// </summary>
/// <remarks>That serves for masses and widths in propagators, and for polynomials that are too long.</remarks>
/// <param name="amplitudes">Of the group.</param>
/// <param name="squares">|M|² of each subprocess, in the amplitudes' graph.</param>
internal sealed class MomentumForm(ParametricAmplitudes amplitudes, List<Expr> squares) : RateForm
{
    /// <summary>Beside its momentum k, a two-body rate has 1/√s from phase space and 1/s from the flux.</summary>
    public const int PowerOfEnergy = -3;

    /// <summary>For estimates of the effort: an input's slope and interval cost about this many amplitudes.</summary>
    private const int EvaluationsPerInput = 2;

    /// <summary>Whether the beams have their true energy. The squares must then be along fixed directions.</summary>
    public bool FollowsEnergy { get; init; }

    public override int Columns => SubprocessColumn + 1;

    public override long Cost => amplitudes.Squares.Cost * (1L + EvaluationsPerInput * amplitudes.Inputs.Count);

    public override int? Degree => null;

    public override bool HasPolarizedColumns => false;

    private int SubprocessColumn => AmplitudeGraph.VariablesPerParticle * amplitudes.Group.Particles;

    /// <summary>|M|² times phase space, for two bodies that keep their direction while their masses change.</summary>
    /// <remarks>
    /// dΦ₂ is in proportion to the momentum k = √λ(s, m₁², m₂²) / 2√s, and is zero below the threshold.
    /// </remarks>
    public static List<Expr> AlongFixedDirections(ParametricAmplitudes amplitudes)
    {
        const int FirstOutgoing = 2;
        const int Energy = 0;
        var graph = amplitudes.Graph;
        var masses = amplitudes.Group.First.Outgoing.Select(leg => graph.Model.Mass(leg.Particle)).ToList();
        var beamEnergy = graph.Variable(particle: 0, Energy);
        var energy = 2 * beamEnergy;
        var (sum, difference) = (masses[0] + masses[1], masses[0] - masses[1]);
        var lambda = (energy - sum) * (energy + sum) * (energy - difference) * (energy + difference);
        var momentum = lambda.Apply(Op.Sqrt) / (2 * energy);
        var drawnSquared =
            graph.Variable(FirstOutgoing, 1).Squared()
            + graph.Variable(FirstOutgoing, 2).Squared()
            + graph.Variable(FirstOutgoing, 3).Squared();
        var ratio = momentum / drawnSquared.Apply(Op.Sqrt);

        var moved = new Dictionary<Expr, Expr>();
        foreach (var (body, mass) in masses.Index())
        {
            moved[graph.Variable(FirstOutgoing + body, Energy)] = (momentum.Squared() + mass.Squared()).Apply(Op.Sqrt);
            for (var axis = 1; axis <= 3; axis++)
                moved[graph.Variable(FirstOutgoing + body, axis)] = ratio * graph.Variable(FirstOutgoing + body, axis);
        }

        var isOpen = (energy - sum).Apply(Op.Positive);
        Expr Moved(Expr square) => graph.Graph.Substitute(square, symbol => moved.GetValueOrDefault(symbol, symbol));
        return graph.Totals.ConvertAll(square => isOpen * (ratio * Moved(square)));
    }

    public override Expr Formula(DensityBuilder builder)
    {
        var graph = amplitudes.Graph.Graph;
        var subprocess = graph.Symbol("subprocess", Role.Variable, SubprocessColumn);

        // A Kronecker δ: 1 for the subprocess that the point was drawn from, and 0 for the others.
        Expr IsChosen(int index) => 1 - (subprocess - index).Apply(Op.Abs).Apply(Op.Positive);
        var chosen =
            squares.Count == 1
                ? squares[0]
                : squares.Select((square, i) => IsChosen(i) * square).Aggregate((a, b) => a + b);
        var formula = amplitudes.Translation(builder)(chosen * OneWhereModelExists());
        return FollowsEnergy ? AtTrueEnergy(formula, builder) : formula;
    }

    public override ColumnWriter WriterFor(BeamStates states, IReadOnlyDictionary<string, double> steps) =>
        (batch, points, block) =>
        {
            var particles = amplitudes.Group.Particles;
            using var chosen = batch.LendMomentaOf(points, particles);
            AmplitudeGraph.WriteVariables(chosen.Momenta.Span, particles, block.Coordinates);
            foreach (var (k, point) in points.Index())
                block.Row(SubprocessColumn)[k] = batch.Chosen[point];
        };

    private static Expr AtTrueEnergy(Expr formula, DensityBuilder builder)
    {
        const int Beams = 2;
        const int Components = 4;
        var ratio = TrueEnergy.RatioOf(builder.BeamEnergy, builder.Scope);
        Expr Scaled(Expr symbol)
        {
            var (particle, variable) = Math.DivRem(symbol.Index, AmplitudeGraph.VariablesPerParticle);
            var isOfBeam = symbol.Has(Role.Variable) && particle < Beams && variable < Components;
            return isOfBeam ? ratio * symbol : symbol;
        }

        return builder.Graph.Substitute(formula, Scaled) * ratio.Pow(PowerOfEnergy);
    }

    /// <summary>Infinite where a mass or a width is negative, so that no mirror region is found there.</summary>
    private Expr OneWhereModelExists()
    {
        var model = amplitudes.Graph.Model;
        var particles = amplitudes.Group.OnShell.Concat(amplitudes.Group.Exchanged).ToList();
        var givenWidths = particles
            .Select(each => each.Width)
            .OfType<string>()
            .Where(amplitudes.Point.Values.ContainsKey);
        var sizes = particles.Select(model.Mass).Concat(givenWidths.Select(width => model[width].Re));
        var varying = sizes.Where(size => size.Has(Role.Parameter)).Distinct();
        return varying.Aggregate(model.Graph.One, (product, size) => product / size.Apply(Op.Step));
    }
}
