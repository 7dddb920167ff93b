using System.Runtime.CompilerServices;
using OptObs.Events.Lanes;

namespace OptObs.Events.Batches;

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
