using OptObs.Estimators;
using OptObs.Integration;
using OptObs.LinearAlgebra;
using OptObs.Searches;
using OptObs.Studies.Definition;
using OptObs.Studies.Sources;

namespace OptObs.Studies.Channels;

/// <summary>The rates of one run, the signal first.</summary>
internal sealed record RunRates(RunDefinition Run, List<Rate> Rates)
{
    /// <summary>Below this ratio of signal to background, the Asimov formula cancels and its series is used.</summary>
    private const double TinySignal = 1e-4;

    /// <summary>
    /// From counting, with the uncertainties profiled. Only <c>xsec</c> finds it, where there are backgrounds.
    /// </summary>
    public Significance? Profiled { get; init; }

    public Measured SignalEvents => EventsOf(Rates[..1]);

    public Measured BackgroundEvents => EventsOf(Rates[1..]);

    /// <summary>The events of the signal in several runs together.</summary>
    public static Measured SignalEventsIn(List<RunRates> runs) => SumOf(runs, run => run.Rates[..1]);

    /// <summary>The same for all backgrounds.</summary>
    public static Measured BackgroundEventsIn(List<RunRates> runs) => SumOf(runs, run => run.Rates[1..]);

    /// <summary>S/√(S + B) at a luminosity, with its Monte Carlo error.</summary>
    public Measured? Simple(double luminosity) => FromEvents(luminosity, (s, b) => s / Math.Sqrt(s + b));

    /// <summary>The median significance √(2 [(S + B) ln(1 + S/B) − S]) of Cowan, Cranmer, Gross and Vitells.</summary>
    public Measured? Asimov(double luminosity) => FromEvents(luminosity, AsimovOf);

    private static double AsimovOf(double s, double b) =>
        s < TinySignal * b ? s / Math.Sqrt(b + s / 3) : Math.Sqrt(2 * ((s + b) * Math.Log(1 + s / b) - s));

    private static Measured SumOf(List<RunRates> runs, Func<RunRates, List<Rate>> sourcesOf)
    {
        Noise NoiseIn(RunRates run) =>
            Noise.OfParts(sourcesOf(run).ConvertAll(rate => rate.Noise)).Times(run.Run.Luminosity);

        var events = runs.Sum(run => run.EventsOf(sourcesOf(run)).Value);
        return new(events, Noise.OfRuns(runs.ConvertAll(NoiseIn)).Error);
    }

    private Measured EventsOf(List<Rate> some)
    {
        var error = Vectors.Norm([.. some.Select(rate => rate.Selected.Error)]);
        return new(Run.Luminosity * some.Sum(rate => rate.Selected.Value), Run.Luminosity * error);
    }

    private Measured? FromEvents(double luminosity, Func<double, double, double> ofEvents)
    {
        var signal = Rates[0].Selected;
        var backgrounds = Rates.Skip(1).Select(rate => rate.Selected).ToList();
        var background = backgrounds.Sum(each => each.Value);
        var backgroundError = Vectors.Norm([.. backgrounds.Select(each => each.Error)]);

        double At(double s, double b) => ofEvents(luminosity * s, luminosity * b);
        var value = At(signal.Value, background);
        var fromSignal = At(signal.Value + signal.Error, background) - value;
        var fromBackground = At(signal.Value, background + backgroundError) - value;
        return double.IsFinite(value) ? new(value, double.Hypot(fromSignal, fromBackground)) : null;
    }
}
