using System.Runtime.CompilerServices;
using OptObs.Events.Lanes;
using OptObs.Events.Selections;
using OptObs.Parallelism;

namespace OptObs.Events.Batches;

/// <summary>The memory for a unit Gaussian number in each of many events.</summary>
internal sealed class NormalInput
{
    private readonly double[] firstUniforms = RowProgram.NewRow();
    private readonly double[] secondUniforms = RowProgram.NewRow();

    /// <summary>In each event, the one of several that has an index from 0.</summary>
    public static Row Among(NormalInput[] normals, Row index, RowGraph graph)
    {
        var first = graph.Input(normals[0].firstUniforms);
        var second = graph.Input(normals[0].secondUniforms);
        for (var k = 1; k < normals.Length; k++)
        {
            first = Row.If(Row.Equal(index, k), graph.Input(normals[k].firstUniforms), first);
            second = Row.If(Row.Equal(index, k), graph.Input(normals[k].secondUniforms), second);
        }

        return Row.Normal(first, second);
    }

    /// <summary>Takes the numbers that <see cref="RandomStream.NextNormal"/> would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Draw(int lane, RandomStream random)
    {
        firstUniforms[lane] = random.NextDouble();
        secondUniforms[lane] = random.NextDouble();
    }

    public Row In(RowGraph graph) => Row.Normal(graph.Input(firstUniforms), graph.Input(secondUniforms));
}

/// <summary>The memory for one object in each of many events.</summary>
internal sealed class ObjectInput
{
    private readonly double[] e = RowProgram.NewRow();
    private readonly double[] x = RowProgram.NewRow();
    private readonly double[] y = RowProgram.NewRow();
    private readonly double[] z = RowProgram.NewRow();
    private readonly double[] charges = RowProgram.NewRow();

    /// <summary>For its smearing.</summary>
    public NormalInput Normal { get; } = new();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, in FourMomentum p, double charge)
    {
        e[lane] = p.E;
        x[lane] = p.X;
        y[lane] = p.Y;
        z[lane] = p.Z;
        charges[lane] = charge;
    }

    /// <summary>The same in all events, and without charge.</summary>
    public void Fill(in FourMomentum p)
    {
        for (var lane = 0; lane < RowProgram.Length; lane++)
            Set(lane, p, charge: 0);
    }

    public ObjectRows In(RowGraph graph) =>
        new(graph.Input(e), graph.Input(x), graph.Input(y), graph.Input(z), graph.Input(charges));
}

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
