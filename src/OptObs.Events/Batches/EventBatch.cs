using System.Runtime.CompilerServices;
using OptObs.Events.Selections;

namespace OptObs.Events.Batches;

/// <summary>Some events of a reaction, and where the results of their selection go.</summary>
internal readonly struct EventBatch
{
    /// <summary>The particles of each subprocess. All have equally many.</summary>
    public required Species[][] Outgoing { get; init; }

    /// <summary>The subprocess of each event.</summary>
    public required int[] Chosen { get; init; }

    /// <summary>So many for one event after another. The outgoing ones come last in each.</summary>
    public required FourMomentum[] Momenta { get; init; }

    public required int MomentaOfEvent { get; init; }

    /// <summary>The sum of the nominal beams.</summary>
    public required FourMomentum Beams { get; init; }

    /// <summary>Gets how many cuts each event passes.</summary>
    public required int[] Passed { get; init; }

    /// <summary>A row for each observable. Only the events that pass every cut are written.</summary>
    public required double[] Observables { get; init; }

    /// <summary>If outcomes are weighed, it gets each event's <see cref="Reconstruction.Weight"/>.</summary>
    public required double[] Weights { get; init; }

    /// <summary>If so, it gets the <see cref="Reconstruction.Chances"/> of one event after another.</summary>
    public required double[]? Chances { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Species[] SpeciesOf(int point) => Outgoing[Chosen[point]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<FourMomentum> MomentaOf(int point)
    {
        var outgoing = Outgoing[0].Length;
        return Momenta.AsSpan((point + 1) * MomentaOfEvent - outgoing, outgoing);
    }

    /// <summary>Writes the results of some events from the first given on, which are in the lanes of rows.</summary>
    public void Record(int first, ReadOnlySpan<double> passed, int cuts, ReadOnlySpan<double[]> observables)
    {
        for (var lane = 0; lane < passed.Length; lane++)
            Passed[first + lane] = (int)passed[lane];
        for (var row = 0; row < observables.Length; row++)
        {
            var values = observables[row];
            var observed = Observables.AsSpan(row * Passed.Length + first, passed.Length);
            for (var lane = 0; lane < passed.Length; lane++)
            {
                if (passed[lane] == cuts)
                    observed[lane] = values[lane];
            }
        }
    }

    /// <summary>Writes the results of an event that was reconstructed by itself.</summary>
    public void Record(int point, int passed, Selection selection, Reconstruction found)
    {
        Passed[point] = passed;
        var observables = passed == selection.Cuts.Count ? selection.Observables.Count : 0;
        for (var row = 0; row < observables; row++)
            Observables[row * Passed.Length + point] = selection.Observables[row](found);
        if (Chances is null)
            return;
        Weights[point] = found.Weight;
        found.Chances.CopyTo(Chances.AsSpan(point * found.Chances.Length));
    }
}
