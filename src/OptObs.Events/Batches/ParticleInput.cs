using System.Runtime.CompilerServices;
using OptObs.Events.Detectors;
using OptObs.Events.Lanes;
using OptObs.Events.Selections;

namespace OptObs.Events.Batches;

/// <summary>The memory for one of the outgoing particles of many events, before a detector measures it.</summary>
internal sealed class ParticleInput
{
    private readonly DetectorStage? stage;

    /// <summary>All that it is in some subprocess.</summary>
    private readonly Species[] species;

    /// <summary>Which of them it is in each subprocess.</summary>
    private readonly int[] choiceBySubprocess;

    private readonly ObjectInput particle = new();
    private readonly double[] choices = RowProgram.NewRow();
    private readonly double[] uniformsForTrack = RowProgram.NewRow();

    private ParticleInput(int place, Species[] bySubprocess, DetectorStage? stage)
    {
        Place = place;
        this.stage = stage;
        species = [.. bySubprocess.Distinct()];
        choiceBySubprocess = Array.ConvertAll(bySubprocess, own => Array.IndexOf(species, own));
    }

    /// <summary>Among the outgoing particles, from 0.</summary>
    public int Place { get; }

    /// <summary>All that it may have.</summary>
    public IEnumerable<Flavour> Flavours => species.Select(own => own.Origin.Flavour);

    /// <summary>One for each place that is not always empty.</summary>
    /// <param name="outgoing">The particles of each subprocess.</param>
    /// <param name="stage">Null without a detector.</param>
    public static ParticleInput[] AllOf(Species[][] outgoing, DetectorStage? stage)
    {
        ParticleInput InputAt(int place) => new(place, Array.ConvertAll(outgoing, all => all[place]), stage);

        var places = Enumerable.Range(0, outgoing[0].Length);
        return [.. places.Where(place => outgoing.Any(all => all[place] != Species.None)).Select(InputAt)];
    }

    /// <summary>Puts an event's particle in a lane, with the random numbers that it would take alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, int subprocess, in FourMomentum momentum, EventDraws draws)
    {
        var choice = choiceBySubprocess[subprocess];
        var own = species[choice];
        choices[lane] = choice;
        particle.Set(lane, momentum, own.Charge);
        if (stage is null || !own.MeetsDetector || !(momentum.E > 0))
            return;
        particle.Normal.Draw(lane, draws.Smearing);
        uniformsForTrack[lane] = DetectorStage.DrawFor(own.Code, draws.Random);
    }

    /// <summary>What the detector makes of it.</summary>
    public MeasuredRows MeasuredIn(RowGraph graph)
    {
        var exact = particle.In(graph) with { Identity = Place + 1 };
        var finder = stage is null ? null : new RouteFinder(stage, exact.Incidence, graph.Input(uniformsForTrack));
        var routes = new List<Route>();
        foreach (var (choice, own) in species.Index())
        {
            // A particle without energy stands for a photon that was not radiated.
            var isThere = exact.E > 0;
            if (species.Length > 1)
                isThere &= Row.Equal(graph.Input(choices), choice);
            if (finder is not null && own.MeetsDetector)
                routes.AddRange(finder.RoutesOf(own, isThere));
            else if (own != Species.None)
                routes.Add(new(isThere, own.IsVisible ? Fate.Central : Fate.Invisible, own, Resolution: null));
        }

        return new(Place, exact, [.. routes], particle.Normal.In(graph));
    }

    /// <summary>Something that follows from what the particle truly is.</summary>
    public Row OfSpecies(RowGraph graph, Func<Species, double> property)
    {
        Row value = property(species[0]);
        for (var choice = 1; choice < species.Length; choice++)
            value = Row.If(Row.Equal(graph.Input(choices), choice), property(species[choice]), value);
        return value;
    }
}
