using System.Buffers;
using OptObs.Events;
using OptObs.Events.Lhe;
using OptObs.Parallelism;
using OptObs.Physics.PhaseSpace;

namespace OptObs.Cli;

/// <summary>
/// Loads and compiles a command's later steps on an idle core, while the main thread reads the arguments and the study.
/// </summary>
/// <remarks>
/// A small job takes a millisecond; getting its code ready takes a hundred times that. All results are thrown away.
/// </remarks>
internal static class WarmUp
{
    public static void Start(string[] arguments)
    {
        ThreadStart? work = arguments switch
        {
            ["run", ..] => ComputeSmallForecast,
            ["xsec", ..] => DrawOnePoint,
            ["generate", ..] => DrawAndWriteOneEvent,
            _ => null,
        };
        if (work is not null && Environment.ProcessorCount > 1 && !AsksForOneThread(arguments))
            new Thread(work) { IsBackground = true }.Start();
    }

    private static bool AsksForOneThread(string[] arguments)
    {
        var text = $" {string.Join(' ', arguments)} ".Replace('=', ' ').Replace(':', ' ');
        return text.Contains(" --threads 1 ", StringComparison.Ordinal);
    }

    // Two counting experiments, with the rates a² + b² and 2 + b.
    private static void ComputeSmallForecast()
    {
        var quadratic = CrossSection.FromTerms([], [new Term(p => p[0] * p[0] + p[1] * p[1], _ => 1)]);
        var linear = CrossSection.FromTerms([], [new Term(p => 2 + p[1], _ => 1)]);
        Parameter[] parameters = [new("a", Seed: 1), new("b", Seed: 0)];
        Run[] runs = [new(quadratic, Luminosity: 1e3), new(linear, Luminosity: 1e3)];
        Forecast.Compute(parameters, runs, new ForecastOptions { Threads = 1 });
    }

    // Three massless particles: one is emitted from a beam, and a resonance decays to the other two.
    private static void DrawOnePoint()
    {
        static Splitting Particle(int place) => new(Mask: 1 << place, LeastMass: 0, Mass: null);
        var (first, second, third) = (Particle(2), Particle(3), Particle(4));
        var peak = Mapping.BreitWigner(mass: 1, width: 0.1);
        var resonance = new Splitting(second.Mask | third.Mask, LeastMass: 0, peak, second, third);
        var exchange = Mapping.Logarithmic(pole: 0);
        var all = new Splitting(first.Mask | resonance.Mask, LeastMass: 0, Mass: null, first, resonance, exchange);

        var random = new RandomStream(seed: 0, stream: 0);
        var plain = new Multichannel([all]);
        foreach (var channels in new[] { plain, CorrelationAdaptation.WithFirstGuess(plain, random) })
        {
            FourMomentum[] momenta = [new(1, 0, 0, 1), new(1, 0, 0, -1), default, default, default];
            var tally = new VarianceTally(channels, new(Power: 1), points: 1);
            tally.Integrands[0] = 1;
            channels.Generate(random, momenta);
            channels.FindDensities(momenta, points: [0], densities: [], tally);
        }
    }

    private static void DrawAndWriteOneEvent()
    {
        DrawOnePoint();
        EventParticle[] particles = [EventParticle.Unconnected(code: 11, status: 1, new(1, 0, 0, 1), mass: 0)];
        var record = new Event(particles, Weight: 1, Array.Empty<double>());
        new LheEventWriter(scale: 1, alpha: 1, alphaS: 1).Write(new ArrayBufferWriter<byte>(), record);
    }
}
