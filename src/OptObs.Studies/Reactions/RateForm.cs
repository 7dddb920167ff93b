using OptObs.Formulas.Algebra;
using OptObs.Integration;
using OptObs.Physics.Amplitudes;
using OptObs.Physics.Simulation;
using OptObs.Studies.Expressions;

namespace OptObs.Studies.Reactions;

/// <summary>
/// What a Monte Carlo point must hold to say its |M|² at any parameters, and the formula that does so.
/// </summary>
internal abstract class RateForm
{
    /// <summary>How many numbers a point holds.</summary>
    public abstract int Columns { get; }

    /// <summary>About how many operations a point takes, here and when it is folded into sums.</summary>
    public abstract long Cost { get; }

    /// <summary>The highest power of the couplings; null if |M|² is no short polynomial in them.</summary>
    public abstract int? Degree { get; }

    /// <summary>Whether the columns change with the polarisations. They are then linear in |M|².</summary>
    public abstract bool HasPolarizedColumns { get; }

    /// <summary>The polynomial if the graph shows that there is one, and otherwise the amplitudes themselves.</summary>
    public static RateForm Of(ParametricAmplitudes amplitudes) =>
        PolynomialForm.IfExact(amplitudes) ?? (RateForm)new MomentumForm(amplitudes, amplitudes.Graph.Totals);

    /// <summary>|M|² as a formula of the parameters and of the columns.</summary>
    public abstract Expr Formula(DensityBuilder builder);

    /// <summary>Whether the columns are written for one state of the beams after another.</summary>
    public bool IsWrittenByState(BeamStates states) => states.IsMixed && HasPolarizedColumns;

    public int WrittenColumns(BeamStates states) => IsWrittenByState(states) ? states.Count * Columns : Columns;

    /// <summary>
    /// What fills the columns, for the beams of some runs and the natural sizes of changes in its inputs.
    /// </summary>
    public abstract ColumnWriter WriterFor(BeamStates states, IReadOnlyDictionary<string, double> steps);

    /// <summary>What clears a run's columns of rounding, once the states of its beams are summed.</summary>
    public virtual Action<Block> RoundingRemover(IReadOnlyDictionary<string, double> steps) => _ => { };
}

/// <summary>Writes the columns of some points of a batch into the first rows of a block.</summary>
internal delegate void ColumnWriter(Batch batch, List<int> points, Block block);

/// <summary>|M|² that does not change with the parameters is the one number that the sampler weighs by.</summary>
internal sealed class ConstantForm : RateForm
{
    public override int Columns => 1;

    public override long Cost => 0;

    public override int? Degree => 0;

    public override bool HasPolarizedColumns => true;

    public override Expr Formula(DensityBuilder builder) => builder.Coordinate(0);

    public override ColumnWriter WriterFor(BeamStates states, IReadOnlyDictionary<string, double> steps)
    {
        var isMixed = states.IsMixed;
        return (batch, points, block) =>
        {
            var squares = isMixed ? RunMixture.SquaresByState(batch, states) : batch.Squares;
            for (var h = 0; h < states.Count; h++)
            {
                var ofState = squares[(h * (squares.Length / states.Count))..];
                var column = block.Row(h);
                for (var k = 0; k < points.Count; k++)
                    column[k] = ofState[batch.Chosen[points[k]] * Batch.Size + points[k]];
            }
        };
    }
}
