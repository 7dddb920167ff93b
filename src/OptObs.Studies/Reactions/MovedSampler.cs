using OptObs.Physics.Decays;
using OptObs.Physics.Simulation;

namespace OptObs.Studies.Reactions;

/// <summary>
/// A group's sampler at other masses, beams and values in the selection, with the same random numbers.
/// </summary>
/// <param name="Point">The model there.</param>
/// <param name="Sampler">
/// Each of its points corresponds to the one that the same numbers give at any other values.
/// </param>
/// <param name="Values">Those that it was moved to.</param>
internal sealed record MovedSampler(ModelPoint Point, Sampler Sampler, double[] Values)
{
    /// <summary>Null where the energy or a decay no longer allows the group.</summary>
    /// <exception cref="InputException">The model does not exist at these values.</exception>
    public static MovedSampler? Of(SampledGroup group, Sampler trained, IReadOnlyDictionary<string, double> moving)
    {
        var study = group.Model.Study;
        var values = new Dictionary<string, double>(study.ValuesAtSeed);
        foreach (var (name, value) in moving)
            values[name] = value;
        var beams = study.BeamsAt(group.Run.Definition, group.Model.Source, moving);
        if (trained.Beams.Radiation.BeamSpread > 0 && !(beams.Radiation.BeamSpread > 0))
            throw new InputException("the beam spread is not positive there", "Bound its parameter with min or max.");

        var isSeed = moving.Keys.Except(group.BeamValues).All(name => moving[name] == study.ValuesAtSeed[name]);
        var point = isSeed ? study.Point : study.PointWith(values);
        if (!group.Model.Group.IsOpen(point, beams.HighestEnergy))
            return null;
        var selection = EfficiencyRows.AddedTo(study.SelectionOf(null, group.Efficiency.Written, moved: values));
        var withBeams = trained with { Beams = beams };
        var sampler = withBeams.Moved(study.Point, point) with
        {
            Selection = selection with { AssumedBeams = new(group.Sampler.Beams.Energy, 0, 0, 0) },
            Target = group.Coverage?.TargetWith(moving) ?? trained.Target,
        };
        return new(point, sampler, [.. moving.Values]);
    }

    /// <summary>The same, but null also where the model does not exist.</summary>
    public static MovedSampler? IfAny(SampledGroup group, Sampler trained, IReadOnlyDictionary<string, double> moving)
    {
        try
        {
            return Of(group, trained, moving);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
