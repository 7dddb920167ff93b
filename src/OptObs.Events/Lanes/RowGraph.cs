namespace OptObs.Events.Lanes;

/// <summary>The steps that have been noted for some <see cref="Row"/>s. Equal ones are noted once.</summary>
internal sealed class RowGraph
{
    private const int Unused = -1;

    /// <summary>Each comes after its operands.</summary>
    private readonly List<Node> nodes = [];
    private readonly Dictionary<Node, int> places = [];
    private readonly List<Call> calls = [];

    public int Steps => nodes.Count;

    /// <summary>The numbers that a <see cref="RowProgram.NewRow"/> holds whenever the program runs.</summary>
    public Row Input(double[] numbers) => RowOf(new(new(RowForm.Input), 0, 0, 0) { Numbers = numbers });

    public Row Add(RowOperation operation, Row a, Row b, Row c) =>
        RowOf(new(operation, PlaceOf(a), PlaceOf(b), PlaceOf(c)));

    /// <summary>The results of a step that takes one point at a time.</summary>
    public Row[] Add(IPointwiseStep step, Row[] inputs)
    {
        var operands = Array.ConvertAll(inputs, PlaceOf);
        var call = calls.Find(known => known.Step == step && known.Operands.SequenceEqual(operands));
        if (call is null)
        {
            call = new(step, operands, [.. Enumerable.Range(0, step.Results).Select(_ => RowProgram.NewRow())]);
            calls.Add(call);
        }

        var source = RowOf(new(new(RowForm.Pointwise), 0, 0, 0) { Call = call }).Node;
        Row ResultIn(double[] numbers) =>
            RowOf(new(new(RowForm.Input), 0, 0, 0) { Numbers = numbers, Source = source });

        return Array.ConvertAll(call.Results, ResultIn);
    }

    /// <summary>The steps that some results need. A row serves again once its last reader is done.</summary>
    public RowProgram Compile(IEnumerable<Row> results)
    {
        List<int> wanted = [.. results.Select(PlaceOf)];
        var lastReader = LastReaders(wanted);
        var aligned = new AlignedRows();
        var rows = new RowMemory[nodes.Count];
        var spare = new Stack<RowMemory>();
        var steps = new List<RowProgram.Step>();
        for (var k = 0; k < nodes.Count; k++)
        {
            var node = nodes[k];
            if (lastReader[k] == Unused)
                continue;
            var isResult = lastReader[k] == nodes.Count;
            if (node.IsLeaf)
            {
                rows[k] = node.Numbers is { } numbers ? new(numbers) : ConstantRow(node.Constant, isResult, aligned);
                continue;
            }

            if (node.Call is null)
                rows[k] = isResult ? new(RowProgram.NewRow()) : SpareRow();
            steps.Add(StepOf(node, rows[k], rows));
            foreach (var operand in node.Operands.Distinct())
            {
                if (lastReader[operand] == k && !nodes[operand].IsLeaf)
                    spare.Push(rows[operand]);
            }
        }

        return new([.. steps], [.. wanted.Select(place => rows[place].Numbers)]);

        RowMemory SpareRow() => spare.Count > 0 ? spare.Pop() : aligned.NewRow();
    }

    /// <summary>A result is a whole array of its own.</summary>
    private static RowMemory ConstantRow(double constant, bool isResult, AlignedRows aligned) =>
        isResult ? new([.. Enumerable.Repeat(constant, RowProgram.Length)]) : aligned.Constant(constant);

    private static RowProgram.Step StepOf(Node node, RowMemory result, RowMemory[] rows)
    {
        var step = new RowProgram.Step(node.Operation, result, rows[node.A], rows[node.B], rows[node.C]);
        if (node.Call is not { } call)
            return step;
        var inputs = Array.ConvertAll(call.Operands, operand => rows[operand]);
        return step with { Call = new(call.Step, inputs, call.Results) };
    }

    /// <summary>For each node, the last one that reads it. The results are read after all.</summary>
    private int[] LastReaders(List<int> results)
    {
        var lastReader = new int[nodes.Count];
        Array.Fill(lastReader, Unused);
        foreach (var result in results)
            lastReader[result] = nodes.Count;
        for (var k = nodes.Count - 1; k >= 0; k--)
        {
            if (lastReader[k] == Unused)
                continue;
            foreach (var operand in nodes[k].Operands)
                lastReader[operand] = Math.Max(lastReader[operand], k);
        }

        return lastReader;
    }

    private int PlaceOf(Row row)
    {
        if (row.Graph is not null)
            return row.Node;
        var bits = BitConverter.DoubleToInt64Bits(row.Constant);
        return RowOf(new(new(RowForm.Constant), 0, 0, 0) { BitsOfConstant = bits }).Node;
    }

    private Row RowOf(Node node)
    {
        if (!places.TryGetValue(node, out var place))
        {
            place = places[node] = nodes.Count;
            nodes.Add(node);
        }

        return new(this, place, double.NaN);
    }

    /// <summary>An operation on earlier nodes, an input or a constant.</summary>
    private sealed record Node(RowOperation Operation, int A, int B, int C)
    {
        public double[]? Numbers { get; init; }

        public long BitsOfConstant { get; init; }

        public double Constant => BitConverter.Int64BitsToDouble(BitsOfConstant);

        public Call? Call { get; init; }

        /// <summary>For an input that a call writes, the node of that call.</summary>
        public int? Source { get; init; }

        public bool IsLeaf => Operation.Form is RowForm.Constant or RowForm.Input;

        public int[] Operands => Source is { } source ? [source] : Call?.Operands ?? (IsLeaf ? [] : [A, B, C]);
    }

    /// <summary>A step on some nodes, and the rows that it writes.</summary>
    private sealed record Call(IPointwiseStep Step, int[] Operands, double[][] Results);
}
