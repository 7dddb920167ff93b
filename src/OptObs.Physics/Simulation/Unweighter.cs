using OptObs.Events;
using OptObs.Parallelism;
using OptObs.Physics.Amplitudes;
using OptObs.Physics.Decays;

namespace OptObs.Physics.Simulation;

/// <summary>Turns weighted points into events of equal weight, by rejection. Thread-safe.</summary>
/// <remarks>
/// A point of weight w is kept with the probability w / ceiling. Each sampler's ceiling is set so that what lies above
/// it is a small part of the cross section. A point above it is repeated, w / ceiling times in the mean, so the sample
/// has no bias.
/// </remarks>
internal sealed class Unweighter
{
    private readonly List<Source> sources;
    private readonly double crossSection;

    private Unweighter(List<Source> sources, double crossSection)
    {
        this.sources = sources;
        this.crossSection = crossSection;
        HighestCeiling = sources.Max(source => source.Ceiling);
    }

    /// <summary>In fb. The cross section over this is the mean number of events for each point of a batch.</summary>
    public double HighestCeiling { get; }

    /// <summary>Finds the ceilings, and compiles the amplitudes at the other points.</summary>
    /// <param name="flow">The integration, with a trained sampler for each group of subprocesses.</param>
    /// <param name="point">Of the model, at which they weigh.</param>
    /// <param name="otherPoints">At which events get further weights.</param>
    /// <param name="crossSection">After the cuts, in fb. It is every event's weight.</param>
    /// <param name="workers">For the pilot samples.</param>
    /// <param name="seed">Of the first sampler; the others have the next ones.</param>
    public static Unweighter Prepare(
        CutFlow flow,
        ModelPoint point,
        IReadOnlyList<ModelPoint> otherPoints,
        double crossSection,
        Workers workers,
        long seed
    )
    {
        var sources = new List<Source>();
        for (var g = 0; g < flow.Samplers.Count; g++)
        {
            // The pilot can miss a rare selection, which without a ceiling would get no events.
            var sampler = flow.Samplers[g];
            var ceiling = Ceiling.Of(sampler, workers, seed + g) ?? flow.LargestWeightOf(g);
            var otherAmplitudes = otherPoints.Select(other => AmplitudesAt(other, point, sampler));
            sources.Add(new(sampler, ceiling, [.. otherAmplitudes], new(sampler.Group, sampler.Beams)));
        }

        return new(sources, crossSection);
    }

    /// <summary>Adds the events from one batch of each sampler, mixed, to the recorder's block.</summary>
    /// <remarks>Each is also handed to <paramref name="helicities"/>, if that is given.</remarks>
    public void Draw(RandomStream random, EventRecorder recorder, HelicityDraw? helicities)
    {
        var firstPlace = recorder.Block.Events.Count;
        foreach (var source in sources)
        {
            if (source.Ceiling > 0)
                AddEvents(source, firstPlace, recorder, helicities, random);
        }
    }

    private static RowWriter AmplitudesAt(ModelPoint other, ModelPoint own, Sampler sampler)
    {
        var moved = sampler.Group.OnShell.FirstOrDefault(particle => other.Mass(particle) != own.Mass(particle));
        if (moved is not null)
        {
            throw new InputException(
                $"a hypothesis changes the mass of {moved}, which is on shell, so no weight can stand for it",
                "Generate that point by itself, with --set."
            );
        }

        return sampler.Group.CompileAt(other).WriterFor(sampler.Beams.Electron, sampler.Beams.Positron);
    }

    private void AddEvents(
        Source source,
        int firstPlace,
        EventRecorder recorder,
        HelicityDraw? helicities,
        RandomStream random
    )
    {
        var terms = helicities?.TermsOf(source.Sampler, source.States);
        var sampler = terms?.Sampler ?? source.Sampler;
        var events = recorder.Block.Events;
        using var batch = sampler.Draw(random).Positive();

        // Each sampler tries points in proportion to its ceiling, so its events come in proportion to its rate.
        var kept = KeptPoints.OfThread;
        var shareTried = source.Ceiling / HighestCeiling;
        kept.Choose(batch, shareTried, source.Ceiling, source.States, needsPlaces: sources.Count > 1, random);
        kept.DrawColourFlows(batch, source.States);
        kept.Reweigh(batch, source.OtherAmplitudes);
        for (var i = 0; i < kept.Count; i++)
        {
            var (k, copies, forPlace) = kept[i];
            var subprocess = sampler.Group.Subprocesses[batch.Chosen[k]];
            var laboratory = sampler.LaboratoryPointOf(batch, k);
            var record = recorder.Record(subprocess, laboratory, kept.FlowOf(i));
            var hard = batch.Momenta.AsSpan(k * sampler.Group.Particles, sampler.Group.Particles);
            if (terms is not null)
                helicities!.DrawAtOnce(terms, k, record);
            else
                helicities?.Add(source.States.HelicitiesOf(batch.Chosen[k]), hard, laboratory.HardTotal(), record);
            var otherWeights = recorder.Block.NewWeights(source.OtherAmplitudes.Length);
            for (var other = 0; other < otherWeights.Count; other++)
                otherWeights[other] = crossSection * kept.RatioOf(i, other);
            var accepted = new Event(record.Lines, crossSection, otherWeights, subprocess.ProcessNumber)
            {
                Detected = recorder.Detected(sampler, batch, k),
            };

            // The events of several samplers are shuffled, so that the first few are a fair sample too.
            var places = events.Count - firstPlace + 1;
            var place = sources.Count == 1 ? events.Count : firstPlace + (int)(forPlace * places);
            for (var copy = 0; copy < copies; copy++)
                events.Insert(place, accepted);
        }
    }

    /// <summary>A sampler, its ceiling in fb, and its squares at the model's other points and by state.</summary>
    private sealed record Source(Sampler Sampler, double Ceiling, RowWriter[] OtherAmplitudes, GroupStates States);
}
