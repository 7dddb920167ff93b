using System.Runtime.CompilerServices;
using OptObs.Events.Lanes;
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
