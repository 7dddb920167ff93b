using OptObs.Integration;
using OptObs.Observed;
using OptObs.Samples;
using OptObs.Studies.Analytic;
using OptObs.Studies.Channels;
using OptObs.Studies.Definition;
using OptObs.Studies.Sources;

namespace OptObs.Studies;

/// <summary>What one channel of a study expects in one run, at the seed.</summary>
public sealed class RunResult
{
    private readonly List<Rate> rates;

    internal RunResult(Channel channel, FoldedRun run, Sample sample)
    {
        var predictions = run.Predictions;
        Channel = channel;
        Definition = run.Definition;
        rates = [.. predictions.SelectMany(prediction => prediction.Rates)];
        Model = predictions[0].Formulas;
        Degrees = predictions.ConvertAll(prediction => prediction.Degree);
        SourceOfPart = run.SourceOfPart;
        Sample = sample;
        Ideal = run.Ideal;
    }

    /// <summary>The run's name.</summary>
    public string Name => Definition.Name;

    /// <summary>The name of its channel; null in a study without channels.</summary>
    public string? ChannelName => Channel.Definition.Name;

    /// <summary>The centre-of-mass energy in GeV, if the study gives one.</summary>
    public double? Energy => Definition.Energy;

    /// <summary>The integrated luminosity, in 1/fb.</summary>
    public double Luminosity => Definition.Luminosity;

    /// <summary>The polarisation of the beams.</summary>
    public Polarization Polarization => Definition.Polarization;

    /// <summary>
    /// The signal's cross section in fb, before efficiency and cuts. Null where only they make it finite.
    /// </summary>
    public double? CrossSection => rates[0].Total?.Value;

    /// <summary>The integration error of <see cref="CrossSection"/>, in fb.</summary>
    public double? CrossSectionError => rates[0].Total?.Error;

    /// <summary>The expected number of signal events, after the efficiency.</summary>
    public double SignalEvents => Luminosity * rates[0].Selected.Value;

    /// <summary>The expected number of background events, after their efficiencies.</summary>
    public double BackgroundEvents => Luminosity * rates.Skip(1).Sum(rate => rate.Selected.Value);

    internal double SignalEventsError => Luminosity * rates[0].Selected.Error;

    internal double BackgroundEventsError => Luminosity * rates.Skip(1).Sum(rate => rate.Selected.Error);

    /// <summary>The <see cref="SignalEventsError"/>, for a sum over runs.</summary>
    internal Noise SignalEventsNoise => rates[0].Noise.Times(Luminosity);

    /// <summary>The same for the <see cref="BackgroundEventsError"/>.</summary>
    internal Noise BackgroundEventsNoise
    {
        get
        {
            var noise = Noise.OfParts(rates[1..].ConvertAll(rate => rate.Noise));
            return noise.Error > 0 ? noise.Times(BackgroundEventsError / noise.Error) : noise;
        }
    }

    internal Channel Channel { get; }

    internal RunDefinition Definition { get; }

    /// <summary>Its name, after that of its channel if the study has channels.</summary>
    internal string Label => Channel.Definition.LabelOf(Definition);

    /// <summary>Null for reactions and event files.</summary>
    internal AnalyticRun? Model { get; }

    /// <summary>Of each source: the highest power of the couplings in its weights, if they are a polynomial.</summary>
    internal List<int?> Degrees { get; }

    /// <inheritdoc cref="FoldedRun.SourceOfPart"/>
    internal List<int> SourceOfPart { get; }

    /// <summary>The cut flow of the signal and of each background; none for formulas and processes.</summary>
    internal IReadOnlyList<Rate> Rates => rates.FindAll(rate => rate.HasCutFlow);

    /// <summary>At the observed level if the study has observables, else at the ideal one.</summary>
    internal Sample Sample { get; }

    /// <summary>Null only beside an observed level, where the information on simulated points is infinite.</summary>
    internal Sample? Ideal { get; }

    internal ObservedSample? Observed => Sample as ObservedSample;
}
