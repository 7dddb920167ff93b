using OptObs.Events.Detectors;
using OptObs.Events.Lanes;
using OptObs.Events.Selections;
using OptObs.Parallelism;

namespace OptObs.Events.Batches;

/// <summary>Measures the particles of many events over vectors, and then sums the outcomes of each event.</summary>
/// <remarks>For subprocesses whose outcomes are too many for an <see cref="OutcomeSelector"/>.</remarks>
internal sealed class DetectorSelector : ISelector
{
    private const int ResultsOfParticle = 7;

    private readonly Selection selection;
    private readonly RandomStream random;
    private readonly DetectorStage stage;
    private readonly Reconstruction found;
    private readonly ParticleInput[] inputs;
    private readonly Route[][] routes;
    private readonly RowProgram program;

    /// <summary>Of one event, by their places.</summary>
    private readonly MeasuredParticle[] measured;

    /// <summary>The random numbers of each event that waits.</summary>
    private readonly EventDraws[] draws = [.. Enumerable.Range(0, RowProgram.Length).Select(_ => new EventDraws())];

    private EventBatch events;
    private int firstWaiting;
    private int waiting;

    /// <param name="selection">One with a detector.</param>
    /// <param name="outgoing">The particles of each subprocess.</param>
    /// <param name="stage">That detector at the beams' energy.</param>
    /// <param name="random">It is an event's own stream whenever that event is added.</param>
    public DetectorSelector(Selection selection, Species[][] outgoing, DetectorStage stage, RandomStream random)
    {
        this.selection = selection;
        this.random = random;
        this.stage = stage;
        found = new(selection.Kinds.Count, random.NextDouble);
        measured = new MeasuredParticle[outgoing[0].Length];
        inputs = ParticleInput.AllOf(outgoing, stage);

        var graph = new RowGraph();
        var particles = Array.ConvertAll(inputs, input => input.MeasuredIn(graph));
        routes = Array.ConvertAll(particles, particle => particle.Routes);
        program = graph.Compile(particles.SelectMany(ResultsOf));
    }

    /// <summary>As <see cref="RowProgram.Cost"/>, without the sum.</summary>
    public int Cost => program.Cost;

    public void Start(in EventBatch batch)
    {
        events = batch;
        found.Beams = selection.AssumedBeams ?? events.Beams;
        firstWaiting = 0;
        waiting = 0;
    }

    public void Add(int point)
    {
        var momenta = events.MomentaOf(point);
        var own = draws[waiting];
        own.Restart(seed: random.NextDouble());
        foreach (var input in inputs)
            input.Set(waiting, events.Chosen[point], momenta[input.Place], own);
        if (++waiting == RowProgram.Length)
            SelectWaiting();
    }

    public void Finish()
    {
        SelectWaiting();
        events = default;
    }

    /// <summary>The first is the number of its route from 1, or 0 if it is lost.</summary>
    private static Row[] ResultsOf(MeasuredRows particle)
    {
        var route = particle.ByRoute(taken => 1 + Array.IndexOf(particle.Routes, taken));
        var p = particle.Momentum;
        return [route, p.E, p.X, p.Y, p.Z, particle.Seen, particle.Recognised];
    }

    private static void Read(ReadOnlySpan<double[]> results, int lane, Route[] routes, ref MeasuredParticle particle)
    {
        var number = (int)results[0][lane];
        if (number == 0)
        {
            particle = default;
            return;
        }

        var route = routes[number - 1];
        particle.Fate = route.Fate;
        particle.Code = route.LooksLike.Code;
        particle.Charge = route.LooksLike.Charge;
        particle.Momentum = new(results[1][lane], results[2][lane], results[3][lane], results[4][lane]);
        particle.Seen = results[5][lane];
        particle.Identified = results[6][lane];
        particle.Isolation = route.Identification?.Isolation;
    }

    private void SelectWaiting()
    {
        var outcomes = found.Outcomes ??= new(selection, found);
        program.Run(waiting);
        for (var lane = 0; lane < waiting; lane++)
        {
            for (var k = 0; k < inputs.Length; k++)
                Read(program.Results.AsSpan(k * ResultsOfParticle), lane, routes[k], ref measured[inputs[k].Place]);

            var point = firstWaiting + lane;
            var passed = outcomes.CutsPassed(events.SpeciesOf(point), measured, stage, draws[lane]);
            events.Record(point, passed, selection, found);
        }

        firstWaiting += waiting;
        waiting = 0;
    }
}
