namespace OptObs.Physics.Simulation;

/// <summary>The uses of a sampler's random seed. Each has a range of streams of its own, one for each batch.</summary>
/// <remarks>All but a pilot's points are quasi-random: only different sequences are independent.</remarks>
internal enum SamplerStream
{
    /// <summary>The cut flow, whose batches go to <see cref="CutFlowSums.Replicas"/> sequences in turn.</summary>
    Integration = 0,

    /// <summary>The first round of training; the later rounds follow it. Each is one sequence.</summary>
    Training = 1,

    /// <summary>The same for the rounds in which correlations are learned.</summary>
    Correlations = 50,

    /// <summary>A small sample of independent points, for a ceiling on the weights, a histogram or a step.</summary>
    Pilot = 100,

    /// <summary>A forecast. Each <see cref="Sampler.BatchesInSequence"/> batches are a sequence.</summary>
    Forecast = 101,

    /// <summary>A forecast whose runs share their points. The batches go to its replicas' sequences in turn.</summary>
    SharedForecast = 102,
}
