using OptObs.Estimators;
using OptObs.Integration;
using OptObs.Physics.Simulation;

namespace OptObs.Studies.Sources;

/// <summary>The cross sections of the signal or a background in one run, in fb.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Total">Before any cut or efficiency. Null, here and below, if only later cuts make it finite.</param>
/// <param name="Cuts">After each cut.</param>
/// <param name="Selected">After all cuts and the efficiency.</param>
/// <param name="Efficiency">The ratio of the last to the first.</param>
internal sealed record Rate(
    string Name,
    Measured? Total,
    List<(string Name, Measured? After)> Cuts,
    Measured Selected,
    Measured? Efficiency
)
{
    /// <summary>Whether it comes from points that went through the study's selection.</summary>
    public bool HasCutFlow { get; init; } = true;

    /// <summary>Draws selected points: each one's part of the cross section, and its observables.</summary>
    public Func<List<(double Weight, double[] Values)>> Points { get; init; } = () => [];

    /// <summary>Those that the decay chains of a reaction imply.</summary>
    public List<BranchingFraction> BranchingFractions { get; init; } = [];

    /// <summary>Null unless it is from event files.</summary>
    public FileSummary? Files { get; init; }

    /// <summary>Null unless it is of a reaction in a forecast, whose amplitudes no parameter changes.</summary>
    public KeptSimulation? Simulation { get; init; }

    /// <summary>The error of <see cref="Selected"/> if other runs have the same points; else null.</summary>
    public Noise? SharedNoise { get; init; }

    /// <summary>The error of <see cref="Selected"/>, for a sum over runs.</summary>
    public Noise Noise => SharedNoise ?? Noise.Independent(Selected.Error);

    /// <summary>The same with every cross section multiplied by a factor.</summary>
    public Rate Times(double factor)
    {
        Measured? Scaled(Measured? rate) => rate is null ? null : new(factor * rate.Value, factor * rate.Error);
        return this with
        {
            Total = Scaled(Total),
            Cuts = Cuts.ConvertAll(cut => (cut.Name, Scaled(cut.After))),
            Selected = Scaled(Selected)!,
            SharedNoise = SharedNoise?.Times(factor),
            Points = () => Points().ConvertAll(point => (factor * point.Weight, point.Values)),
        };
    }
}

/// <summary>What the event files of the signal or a background hold for one run.</summary>
/// <param name="Files">Their paths.</param>
/// <param name="Flow">Their events' counts.</param>
/// <param name="Normalisation">How their weights became cross sections, as a sentence.</param>
internal sealed record FileSummary(List<string> Files, WeightFlow Flow, string Normalisation);
