namespace OptObs.Physics.PhaseSpace;

/// <summary>What must be found of a point for the density of a <see cref="Multichannel"/>.</summary>
/// <remarks>Where a density is flat, it does not matter where the point lies.</remarks>
/// <param name="NeedsBin">For each coordinate, whether the bin of its map is needed.</param>
/// <param name="NeedsAngles">For each fork, whether the direction of its parts is needed.</param>
internal sealed record DensityPlan(bool[] NeedsBin, bool[] NeedsAngles)
{
    /// <summary>The least that gives the density.</summary>
    public static DensityPlan ForDensity(Multichannel channels)
    {
        var needsBin = Array.ConvertAll(channels.Maps, map => map != CoordinateMap.Flat);
        foreach (var channel in channels.Mixture.Where(channel => channel.Correlations is not null))
        {
            foreach (var coordinate in channel.Coordinates)
                needsBin[coordinate] = true;
        }

        var needsAngles = new bool[channels.Forks.Length];
        for (var c = 0; c < needsBin.Length; c++)
        {
            var followsPole = channels.Coordinates[c] is PolarCoordinate { Mapping.IsFlat: false };
            if (channels.Coordinates[c] is Angle && (needsBin[c] || followsPole))
                needsAngles[channels.ForkOf[c]] = true;
        }

        return new(needsBin, needsAngles);
    }

    /// <summary>Everything, so that every map can learn from the points.</summary>
    public static DensityPlan ForAdaptingMaps(Multichannel channels) =>
        new(Array.ConvertAll(channels.Maps, _ => true), Array.ConvertAll(channels.Forks, _ => true));
}
