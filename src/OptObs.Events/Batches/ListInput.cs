using System.Runtime.CompilerServices;
using OptObs.Events.Lanes;
using OptObs.Events.Selections;
using OptObs.Parallelism;

namespace OptObs.Events.Batches;

/// <summary>The particles or jets of one list in many events, before smearing, "where" and sorting.</summary>
internal sealed class ListInput(ObjectKind kind)
{
    private readonly List<FourMomentum> particles = [];
    private readonly List<FourMomentum> jets = [];

    /// <summary>As many as the fullest event so far has needed.</summary>
    public List<ObjectInput> Slots { get; } = [];

    public double[] Counts { get; } = RowProgram.NewRow();

    /// <summary>Puts an event in a lane.</summary>
    /// <param name="lane">Its place in the rows.</param>
    /// <param name="taken">The places of the particles that the list takes.</param>
    /// <param name="species">Those of all particles.</param>
    /// <param name="momenta">Theirs. One without energy stands for a photon that was not radiated.</param>
    /// <param name="random">For the smearing, which goes from the last object to the first.</param>
    public void Set(int lane, int[] taken, Species[] species, ReadOnlySpan<FourMomentum> momenta, RandomStream random)
    {
        var count = 0;
        if (kind.Cluster is { } cluster)
        {
            Cluster(cluster, taken, momenta);
            foreach (var jet in jets)
                SlotAt(count++).Set(lane, jet, charge: 0);
        }
        else
        {
            foreach (var place in taken)
            {
                if (momenta[place].E > 0)
                    SlotAt(count++).Set(lane, momenta[place], species[place].Charge);
            }
        }

        Counts[lane] = count;
        for (var slot = count - 1; kind.Resolution is not null && slot >= 0; slot--)
            Slots[slot].Normal.Draw(lane, random);
    }

    private void Cluster(Clustering cluster, int[] taken, ReadOnlySpan<FourMomentum> momenta)
    {
        particles.Clear();
        jets.Clear();
        foreach (var place in taken)
        {
            if (momenta[place].E > 0)
                particles.Add(momenta[place]);
        }

        if (particles.Count > 0)
            cluster(particles, jetOf: null, jets);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ObjectInput SlotAt(int slot)
    {
        if (slot == Slots.Count)
            Slots.Add(new());
        return Slots[slot];
    }
}
