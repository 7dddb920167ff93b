using OptObs.Physics.Models;

namespace OptObs.Physics.Decays;

/// <summary>The products of an open decay, and its tree-level partial width in GeV.</summary>
internal sealed record Decay(Particle[] Products, double Width)
{
    // Widths that agree to this many digits keep the order of the model's vertices, whatever their rounding.
    private const int DigitsForSorting = 9;

    /// <summary>
    /// The decays that make up a total width, the widest first: every open two-body decay, and the three-body decays
    /// that radiate no massless boson, without their diagrams that are a sequence of two-body ones.
    /// </summary>
    public static List<Decay> AllOf(Particle parent, ParameterValues point)
    {
        var channels = DecayChannel.AllOf(parent, point.Model).Where(channel => !channel.IsRadiative(point));
        return [.. Through(channels, point).OrderByDescending(decay => decay.SortKey)];
    }

    /// <summary>The open decays to <paramref name="count"/> particles, two or three, that pass a test.</summary>
    public static List<Decay> Of(Particle parent, ParameterValues point, int count, Func<Particle[], bool> isWanted)
    {
        var channels = DecayChannel.Of(parent, point.Model, count);
        return Through(channels.Where(channel => isWanted(channel.Products)), point);
    }

    private double SortKey => Math.Round(Math.Log(Width), DigitsForSorting);

    private static List<Decay> Through(IEnumerable<DecayChannel> channels, ParameterValues point)
    {
        var parts = new List<DecayChannel>();
        foreach (var channel in channels)
        {
            if (channel.CountedPart(point) is not { } part)
                continue;
            part.Amplitude.CompileUnlessBegun(point);
            parts.Add(part);
        }

        // A propagator whose width is itself computed has none here.
        Func<Particle, bool, double> givenWidth = (particle, _) => point.GivenWidth(particle);
        var decays = new List<Decay>(parts.Count);
        foreach (var part in parts)
        {
            using var bound = part.Amplitude.Bind(point, givenWidth);
            var width = part.PartialWidth(point, bound.Kernel, parameters: []);
            if (width > 0)
                decays.Add(new(part.Products, width));
        }

        return decays;
    }
}
