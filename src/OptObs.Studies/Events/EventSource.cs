using OptObs.Events;

namespace OptObs.Studies;

/// <summary>What the event files of the signal or a background hold for one run.</summary>
/// <param name="Files">Their paths.</param>
/// <param name="Flow">Their events' counts.</param>
/// <param name="Normalisation">How their weights became cross sections, as a sentence.</param>
internal sealed record FileSummary(List<string> Files, WeightFlow Flow, string Normalisation);

/// <summary>The signal or a background of one run from event files, each event with its weight as a polynomial in the parameters.</summary>
internal sealed class EventSource
{
    /// <summary>The most numbers that a source's selected events may have: 4 GB.</summary>
    private const long MaxNumbers = 500_000_000;

    private const int PiecePoints = 512;

    private readonly SimulatedStudy study;
    private readonly RunDefinition run;
    private readonly Entry efficiency;
    private readonly FileWeights weights;
    private long numbers;

    public EventSource(SimulatedStudy study, SourceDefinition source, RunDefinition run, Workers workers, long seed, List<string> warnings)
    {
        (this.study, this.run, efficiency) = (study, run, source.Efficiency ?? run.Efficiency);
        var (options, runs) = (source.Events!, study.Definition.Runs);
        var files = EventsDefinition.Files(EventsDefinition.For(source.Content, run, runs), study.Definition.File);
        weights = new(study, source, files, workers, warnings);
        double? given = options.CrossSection is { } entry ? Units.CrossSection(EventsDefinition.For(entry, run, runs)) : null;
        var parts = workers.Map(files.Count, int.MaxValue, f => Read(files[f], source, new(seed, f), given, workers.Cancellation));
        warnings.AddRange(parts.SelectMany(part => part.Warnings));
        var adds = options.Adds ?? Array.TrueForAll(parts, part => part.IsTable);
        var factors = Factors(parts, adds, given, source, warnings);
        var flow = new WeightFlow(study.Simulation.Cuts.Count);
        var replicas = PointTable.NoPoints();
        var terms = weights.Polynomial.Powers.Count;
        foreach (var (part, factor) in parts.Zip(factors))
        {
            flow.Add(part.Flow, factor);
            foreach (var (r, pieces) in part.Replicas.Index())
            {
                foreach (var row in pieces.SelectMany(rows => rows[..terms]))
                    Vectors.Scaled(row, factor).CopyTo(row, 0);
                replicas[r].AddRange(pieces);
            }
        }

        var method = string.Join(" ", parts.Select(part => part.Normalisation.Method).Distinct().Take(3)) + (files.Count == 1 ? "" : adds ? $" The {files.Count} files add up." : $" The {files.Count} files are samples of one process, and are averaged.");
        var rate = flow.Rate(source.Name, study.Simulation.Cuts) with { Files = new(files, flow, method), Points = () => PointTable.Points(replicas, terms, rows => rows[0]) };
        Table = new(rate, terms, weights.Polynomial.Formula, replicas) { Resolution = weights.Resolution, IsNeverNegative = options.Degree > 1 || flow.Negative > 0 };
        SeesHelicities = terms > 1 && Array.Exists(parts, part => part.SeesHelicities);
        if (flow.Selected == 0)
            warnings.Add($"No event of '{source.Name}' among {flow.Events} passes the cuts.");
        else if (flow.Effective < 1000)
            warnings.Add($"'{source.Name}' has an effective sample size of only {flow.Effective.Show(3)} selected events, so even the Monte Carlo errors are rough.");
        if (parts.Sum(part => part.Flipped) is > 0 and var flipped)
            warnings.Add($"At the seed, {flipped} events of '{source.Name}' have a weight of the other sign than they were generated with. The polynomial may not reach that far.");
    }

    public PointTable Table { get; }

    /// <summary>Whether the weights are those of each event's own helicities.</summary>
    public bool SeesHelicities { get; }

    /// <summary>The parameters that its points vary.</summary>
    public IEnumerable<string> Varied => weights.Design.Names.Where((_, i) => weights.Design.Points.Exists(point => point.Point[i] != weights.Design.Points[0].Point[i]));

    // What each file's weights are multiplied by.
    private static double[] Factors(Part[] parts, bool adds, double? given, SourceDefinition source, List<string> warnings)
    {
        if (Array.Find(parts, part => part.Normalisation.Factor is null && !(adds && given is not null && part.IsTable)) is { } unknown)
            throw new InputException($"the cross section of '{source.Name}' is not known: {unknown.Normalisation.Method.TrimEnd('.')}", "Give it beside events, as in cross_section = \"1.2 pb\".", unknown.Place);
        var sections = Array.ConvertAll(parts, part => part.Normalisation.CrossSectionFb!.Value);
        if (adds)
        {
            if (parts.Length > 1 && source.Events!.Adds is null && given is null)
                warnings.Add($"The {parts.Length} tables of '{source.Name}' are taken as parts that add up. If each sums to the whole cross section, set combine = \"average\".");

            // The user's cross section is that of all parts, which keep the proportions of their weights as written.
            return given is { } whole ? [.. parts.Select(_ => whole / parts.Sum(part => whole / part.Normalisation.Factor!.Value))] : [.. parts.Select(part => part.Normalisation.Factor!.Value)];
        }

        var events = parts.Sum(part => (double)part.Flow.Events);
        if (source.Events!.Adds is null && sections.Max() > 1.1 * sections.Min())
            warnings.Add($"The files of '{source.Name}' are averaged, but their cross sections range from {sections.Min().Show(4)} to {sections.Max().Show(4)} fb. If they are different processes, set combine = \"add\".");
        return [.. parts.Select(part => part.Normalisation.Factor!.Value * part.Flow.Events / events)];
    }

    private Part Read(string path, SourceDefinition source, RandomStream random, double? given, CancellationToken cancellation)
    {
        using var reader = FileWeights.Open(path);
        if (source.Events!.Weights is null && WeightPoints.Of(study, source, reader, []).Points is var own && !weights.Design.IsAmong(own))
            throw new InputException("its header gives other parameter points than the first file's", "Join only files of one run card, parameter card and reweight card.", reader.Info.Place);
        var selection = new FileSelection(study, reader, run, efficiency.Value is string ? efficiency : null, random);
        var (cuts, observables) = (selection.Selection.Cuts.Count, study.Definition.Analysis.Observables.Count);
        var (flow, replicas, next) = (new WeightFlow(cuts), PointTable.NoPoints(), weights.Of(reader));
        var (nodes, flipped) = (weights.Design.Points.Count, 0L);
        var waiting = Array.ConvertAll(replicas, _ => Enumerable.Range(0, nodes + observables).Select(_ => new List<double>()).ToArray());
        void Flush(int r)
        {
            double[][] rows = [.. waiting[r].Select(row => row.ToArray())];
            replicas[r].Add([.. weights.Polynomial.Fit(rows[..nodes], weights.Rounding), .. rows[nodes..]]);
            Array.ForEach(waiting[r], row => row.Clear());
            cancellation.ThrowIfCancellationRequested();
            if (Interlocked.Add(ref numbers, (long)replicas[r][^1].Length * rows[0].Length) > MaxNumbers)
                throw new InputException($"the selected events have more than {MaxNumbers} coefficients and observables, which is the limit", "Use fewer events, parameters or observables.", reader.Place);
        }

        // Each 16 events in a row go to the 16 replicas in a shuffled order. It does not follow the random seed, so that a saved observable still meets only events that it never saw.
        int[] order = [.. Enumerable.Range(0, Replicated.Count)];
        var shuffle = new RandomStream(0, 0);
        do
        {
            var turn = (int)(flow.Events % order.Length);
            var other = turn + (int)(shuffle.NextDouble() * (order.Length - turn));
            (order[turn], order[other]) = (order[other], order[turn]);
            var (values, passed) = (next(), selection.Passed());
            var atSeed = Vectors.Dot(weights.Polynomial.Inverse[0], values);
            var kept = passed < cuts ? 0 : efficiency.Value as double? ?? selection.Observable(observables);
            if (kept is not (>= 0 and <= 1))
                throw efficiency.Fault($"the efficiency is {kept.Show()} for the event at {reader.Place}", "It must lie between 0 and 1 for every event that passes the cuts.");
            flow.Add(atSeed, passed, kept * atSeed);
            if (kept == 0)
                continue;
            flipped += atSeed * values[0] < -1e-3 * values[0] * values[0] ? 1 : 0;
            var rows = waiting[order[turn]];
            for (var row = 0; row < rows.Length; row++)
                rows[row].Add(row < nodes ? kept * values[row] : selection.Observable(row - nodes));
            if (rows[0].Count == PiecePoints)
                Flush(order[turn]);
        }
        while (reader.Read());
        Array.ForEach(order, Flush);

        // A table whose weights are all named by the study has no nominal one: its cross section is that at the seed.
        var normalisation = reader is not TableReader { WeightColumn: null } || source.Events.Weights is null ? reader.Normalise(given)
            : given is { } whole ? Normalisation.To(whole, flow.Total, "as you gave it, at the seed") : new(1, flow.Total, "The weights are in fb, and sum to the cross section.");
        return new(replicas, flow, normalisation, [.. reader.Warnings, .. selection.Warnings], reader.IsTable, reader.Info.HelicityWeights, flipped, reader.Info.Place);
    }

    private sealed record Part(List<double[][]>[] Replicas, WeightFlow Flow, Normalisation Normalisation, List<string> Warnings, bool IsTable, bool SeesHelicities, long Flipped, Place Place);
}
