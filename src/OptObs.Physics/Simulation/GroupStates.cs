using OptObs.Physics.Amplitudes;

namespace OptObs.Physics.Simulation;

/// <summary>A row for the whole |M|² of a subprocess, and then one for each of these sets of helicities.</summary>
internal sealed record SquareWithTerms(SamplingTarget Target, List<int[]> Helicities);

/// <summary>The squares of a group's subprocesses by helicity and by colour flow. Thread-safe.</summary>
/// <remarks>A subprocess is given by its place in the group, and is compiled when first needed.</remarks>
internal sealed class GroupStates(SubprocessGroup group, Beams beams)
{
    private readonly HelicitySquares?[] helicities = new HelicitySquares?[group.Subprocesses.Count];
    private readonly FlowSquares?[] flows = new FlowSquares?[group.Subprocesses.Count];
    private readonly Lock compiling = new();

    private SquareWithTerms? withTerms;
    private bool hasSoughtTerms;

    /// <summary>Null unless the group is one subprocess, whose |M|² gives that of each helicity on the way.</summary>
    public SquareWithTerms? WithTerms
    {
        get
        {
            lock (compiling)
            {
                if (!hasSoughtTerms && group.Subprocesses.Count == 1)
                    withTerms = CompileWithTerms();
                hasSoughtTerms = true;
                return withTerms;
            }
        }
    }

    private AmplitudeGraph Graph => field ??= group.GraphAt(group.Point, varying: []);

    public HelicitySquares HelicitiesOf(int subprocess) =>
        Volatile.Read(ref helicities[subprocess]) ?? CompileHelicities(subprocess);

    public FlowSquares FlowsOf(int subprocess) => Volatile.Read(ref flows[subprocess]) ?? CompileFlows(subprocess);

    private HelicitySquares CompileHelicities(int index)
    {
        var subprocess = group.Subprocesses[index];
        lock (compiling)
            return helicities[index] ??= HelicitySquares.Compile(Graph, subprocess, beams.Electron, beams.Positron);
    }

    private SquareWithTerms? CompileWithTerms()
    {
        if (!HelicitySquares.AreTermsOfTotal(Graph, group.First))
            return null;
        var (rows, ofRows) = HelicitySquares.RowsOf(Graph, group.First, beams.Electron, beams.Positron);
        var amplitudes = new SquaredAmplitudes([Graph.Totals[0], .. rows], Graph);
        return new(Sampler.TargetOf(amplitudes, beams), ofRows);
    }

    private FlowSquares CompileFlows(int index)
    {
        var subprocess = group.Subprocesses[index];
        lock (compiling)
        {
            flows[index] ??= FlowSquares.IfPlain(subprocess);
            return flows[index] ??= FlowSquares.Compile(Graph, subprocess, beams.Electron, beams.Positron);
        }
    }
}
