using OptObs.Events;
using OptObs.Events.Selections;
using OptObs.Formulas.Algebra;
using OptObs.Integration;
using OptObs.Physics.Amplitudes;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Simulation;
using OptObs.Sources;
using OptObs.Studies.Expressions;

namespace OptObs.Studies.Reactions;

/// <summary>A polynomial form that is averaged over which of a decay's two jets is the quark.</summary>
/// <remarks>
/// Where the observables cannot tell, the two choices have the same observables and very different optimal ones. To a
/// network that is noise, which costs it a few percent of the information. The average has the same mean at given
/// observables, without that noise. It serves only for learning, so it cannot bias a result.
/// </remarks>
/// <param name="form">Its columns are linear in |M|², and so can be averaged.</param>
/// <param name="pairs">The places of the quarks that are exchanged.</param>
/// <param name="particles">How many momenta a point has.</param>
internal sealed class QuarkExchange(RateForm form, List<(int First, int Second)> pairs, int particles) : RateForm
{
    /// <summary>Each pair doubles the amplitudes that a point takes.</summary>
    private const int MaxPairs = 2;

    private const double Rounding = 1e-6;

    public override int Columns => form.Columns;

    public override long Cost => form.Cost << pairs.Count;

    public override int? Degree => form.Degree;

    public override bool HasPolarizedColumns => form.HasPolarizedColumns;

    /// <summary>Null unless the group has a polynomial form, and quarks that its selection cannot tell apart.</summary>
    public static QuarkExchange? IfAny(SampledGroup group)
    {
        if (group.Model.Form is not PolynomialForm form)
            return null;
        var unseen = DecaysToTwoQuarks(group).Where(pair => IsUnseen(pair, group)).Take(MaxPairs).ToList();
        return unseen.Count == 0 ? null : new(form, unseen, group.Model.Group.Particles);
    }

    public override Expr Formula(DensityBuilder builder) => form.Formula(builder);

    public override ColumnWriter WriterFor(BeamStates states, IReadOnlyDictionary<string, double> steps) =>
        pairs.Aggregate(form.WriterFor(states, steps), (write, pair) => Averaged(write, pair, WrittenColumns(states)));

    public override Action<Block> RoundingRemover(IReadOnlyDictionary<string, double> steps) =>
        form.RoundingRemover(steps);

    /// <summary>The decays of a chain that give two coloured particles of one mass in every subprocess.</summary>
    private static IEnumerable<(int First, int Second)> DecaysToTwoQuarks(SampledGroup group)
    {
        var all = group.Model.Group;
        bool AreQuarks(Leg first, Leg second) =>
            first.Particle.IsColoured
            && second.Particle.IsColoured
            && all.Point.Mass(first.Particle) == all.Point.Mass(second.Particle);

        foreach (var parent in all.First.Decays.Keys)
        {
            var places = Array.ConvertAll(parent.Products, product => Array.IndexOf(all.First.Externals, product));
            if (places is not [>= 0 and var first, >= 0 and var second])
                continue;
            if (all.Subprocesses.TrueForAll(each => AreQuarks(each.Externals[first], each.Externals[second])))
                yield return (first, second);
        }
    }

    /// <summary>Whether the exchange changes no cut and no observable, in a batch without smearing.</summary>
    private static bool IsUnseen((int First, int Second) pair, SampledGroup group)
    {
        var particles = group.Model.Group.Particles;
        var batch = group.Sampler.Draw(group.RandomSeed, SamplerStream.Pilot, index: 0);
        var exchanged = Exchanged(batch.Momenta, pair, particles);
        for (var k = 0; k < Batch.Size; k++)
        {
            var subprocess = group.Model.Group.Subprocesses[batch.Chosen[k]];
            var before = SeenOf(batch.Momenta.AsSpan(k * particles, particles), subprocess, group.Sampler.Selection);
            var after = SeenOf(exchanged.AsSpan(k * particles, particles), subprocess, group.Sampler.Selection);
            if (!before.Zip(after, AreEqual).All(isEqual => isEqual))
                return false;
        }

        return true;
    }

    /// <summary>How many cuts a point passes and with what chance, and then its observables.</summary>
    private static double[] SeenOf(ReadOnlySpan<FourMomentum> momenta, Subprocess subprocess, Selection selection)
    {
        var outgoing = subprocess.Externals[LaboratoryPoint.FirstOutgoing..].Select(leg => leg.Particle);
        Species[] species = [.. outgoing.Select(each => new Species(each.Code, each.Charge, each.IsVisible))];
        var found = new Reconstruction(selection.Kinds.Count, normal: () => 0);
        var beams = momenta[0] + momenta[1];
        var passed = selection.CutsPassed(species, momenta[LaboratoryPoint.FirstOutgoing..], beams, found);
        return [passed, found.Weight, .. selection.Observables.Select(observable => observable(found))];
    }

    private static bool AreEqual(double a, double b) => a.Equals(b) || Math.Abs(a - b) < Rounding * (1 + Math.Abs(a));

    private static FourMomentum[] Exchanged(FourMomentum[] momenta, (int First, int Second) pair, int particles)
    {
        FourMomentum[] exchanged = [.. momenta];
        for (var start = 0; start < momenta.Length; start += particles)
        {
            exchanged[start + pair.First] = momenta[start + pair.Second];
            exchanged[start + pair.Second] = momenta[start + pair.First];
        }

        return exchanged;
    }

    private ColumnWriter Averaged(ColumnWriter write, (int First, int Second) pair, int columns) =>
        (batch, points, block) =>
        {
            var other = new Block(columns, block.Count);
            write(batch, points, block);
            write(batch with { Momenta = Exchanged(batch.Momenta, pair, particles) }, points, other);
            for (var k = 0; k < other.Coordinates.Length; k++)
                block.Coordinates[k] = (block.Coordinates[k] + other.Coordinates[k]) / 2;
        };

    /// <summary>A source that is learned from the averaged points, and summed over its own.</summary>
    public sealed class Source(PointSet own, PointSet averaged) : ObservedSource([own])
    {
        public override List<PointSet> ForTraining => [averaged];
    }
}
