using OptObs.Densities;
using OptObs.Formulas.Algebra;
using OptObs.Formulas.Kernels;
using OptObs.Integration;
using OptObs.Messages;
using OptObs.Parallelism;
using OptObs.Samples;
using OptObs.Studies.Definition;

namespace OptObs.Studies.Analytic;

/// <summary>The cross sections of a run, in fb.</summary>
/// <param name="Signal">Before its efficiency; null if only that makes it finite.</param>
/// <param name="Accepted">Of the signal and then of each background, after its efficiency.</param>
internal sealed record Totals(Estimate? Signal, Estimate[] Accepted);

/// <summary>One run of an analytic study with all its numbers filled in.</summary>
internal sealed class AnalyticRun
{
    /// <summary>Each run has one random stream for its cross sections, and the next for its information.</summary>
    private const int StreamsPerRun = 2;

    // How many blocks of random points each replica has: few variables need few.
    private const int FewVariables = 2;
    private const int BlocksForFewVariables = 4;
    private const int BlocksForManyVariables = 12;

    private readonly RunKernels kernels;
    private readonly RunDefinition run;

    /// <summary>The peaks, kinks and jumps of the density at the seed.</summary>
    private readonly List<Landmark> landmarks;

    private readonly bool hasObliqueFeature;

    private AnalyticRun(RunKernels kernels, RunDefinition run, List<Landmark> landmarks, bool hasObliqueFeature)
    {
        this.kernels = kernels;
        this.run = run;
        this.landmarks = landmarks;
        this.hasObliqueFeature = hasObliqueFeature;
    }

    public required Density Density { get; init; }

    /// <summary>The run's settings and the free values, as the kernels take them.</summary>
    public required double[] Inputs { get; init; }

    public required double[] Seed { get; init; }

    public static AnalyticRun Of(
        RunKernels kernels,
        RunDefinition run,
        Variable[] variables,
        double[] inputs,
        double[] seed
    )
    {
        var (atSeed, hasObliqueFeature, hiddenPeak) = kernels.Landmarks.Find(variables, inputs, seed);
        if (hiddenPeak is { } peak)
            throw TooNarrow(variables[peak.Axis].Name, peak.Position).At(kernels.Parts[0].Source.Content.Place);

        List<Landmark> LandmarksAt(double[] p) =>
            kernels.Landmarks.FindsSameAt(p, seed) ? atSeed : kernels.Landmarks.Find(variables, inputs, p).Landmarks;

        var density = kernels.Compiled.Bind(
            new(inputs)
            {
                Variables = variables,
                Landmarks = LandmarksAt,
                IsNeverNegative = kernels.IsNeverNegative,
                Parts = kernels.SignalAndBackground,
            }
        );
        return new(kernels, run, atSeed, hasObliqueFeature)
        {
            Density = density,
            Inputs = inputs,
            Seed = seed,
        };
    }

    /// <summary>The random stream for a run's cross sections.</summary>
    public static (int Seed, int Stream) StreamOfRates(int randomSeed, int run) => (randomSeed, StreamsPerRun * run);

    /// <summary>The run's expected data, on a rule that adapts to its density.</summary>
    public IntegratedSample SampleFor(SampleSetup setup, int randomSeed, int run) =>
        IntegratedSample.Of(Density, setup, StreamOfInformation(randomSeed, run));

    /// <summary>The signal's differential cross section, before its efficiency.</summary>
    public Integrand SignalAt(double[] p) => At(kernels.Signal, p);

    /// <summary>The density of the signal and of each background at the seed, each with its derivatives.</summary>
    public List<Integrand> GradientsOfSources() => kernels.GradientsOfParts.Value.ConvertAll(code => At(code, Seed));

    /// <summary>The signal's cross section before its efficiency; null if it has none.</summary>
    public Estimate? IntegrateSignal(Workers workers, (int Seed, int Stream) random)
    {
        var integral = Rule.Adapt(Density.Variables, landmarks, SignalAt(Seed), workers, random);
        return integral.Failure is null ? integral.Estimates[0] : null;
    }

    /// <summary>Integrates the signal and each background.</summary>
    /// <remarks>Refuses one that is complex, negative or divergent, or an efficiency outside [0, 1].</remarks>
    public Totals Integrate(Workers workers, (int Seed, int Stream) random, List<string> warnings)
    {
        var integral = Rule.Adapt(Density.Variables, landmarks, At(kernels.Accepted, Seed), workers, random);

        var checks = ChecksAt(Seed, integral.Rule, workers);
        checks.CheckEfficiencies(run.Efficiency);
        if (integral.Failure is { } failure)
        {
            var fault = failure.Explain($"the rate of {checks.NameOf(failure.Row)}", Density.Variables);
            throw fault.At(kernels.Parts[failure.Row].Source.Content.Place);
        }

        checks.CheckAreReal();
        if (kernels.Parts.Exists(part => !part.CrossSection.Im.IsZero))
            ChecksAt(GenericPointNear(Seed), integral.Rule, workers).CheckAreReal();
        checks.CheckSigns(warnings);
        if (hasObliqueFeature)
        {
            warnings.Add(
                "The cross section has a narrow feature that lies along no single variable, and the integration "
                    + "could miss part of it. Change variables so that it does."
            );
        }

        var hasConstantEfficiency = !kernels.Parts[0].Efficiency.Has(Role.Variable);
        var signal = hasConstantEfficiency
            ? Divided(integral.Estimates[0], checks.LargestSignalEfficiency)
            : IntegrateSignal(workers, random);
        if (signal is null)
            warnings.Add("Only the efficiency makes the signal's rate finite, so there is no cross section before it.");
        return new(signal, integral.Estimates);
    }

    /// <summary>Quasi-Monte Carlo points that suit the information, in any number of variables.</summary>
    public Rule RandomPoints(Workers workers, (int Seed, int Stream) random)
    {
        var integrand = Sample.WithSquares(kernels.Parts.Count > 1 ? GradientAndSignal() : Density.GradientAt(Seed));
        var trained = QuasiMonteCarlo.Train(Density.Variables, landmarks, integrand, workers, random);
        var blocks = Density.Variables.Count <= FewVariables ? BlocksForFewVariables : BlocksForManyVariables;
        return ((QuasiMonteCarlo)trained.Rule).Stored(blocks);
    }

    /// <summary>Compiled formulas as functions of the variables alone, in this run and at these parameters.</summary>
    public Integrand At(KernelCode code, double[] p)
    {
        var kernel = code.Bind(Inputs);
        void Evaluate(Block block, Span<double> rows) => kernel.Evaluate(p, block.Coordinates, block.Count, rows);
        return new(code.OutputSlots.Length, kernel.CostPerPoint, Evaluate);
    }

    private static InputException TooNarrow(string variable, double position) =>
        new(
            $"the formulas have a peak at {variable} = {position.Show()} that is too narrow to tell from rounding",
            "Widen it, or take the distance from the peak as the variable."
        );

    private static (int Seed, int Stream) StreamOfInformation(int randomSeed, int run) =>
        (randomSeed, StreamsPerRun * run + 1);

    /// <summary>An imaginary part may vanish just at the seed, so each parameter moves by an odd amount.</summary>
    private static double[] GenericPointNear(double[] seed)
    {
        const double FirstShift = 0.0137;
        const double ShiftPerParameter = 1e-3;
        var point = new double[seed.Length];
        for (var i = 0; i < point.Length; i++)
        {
            var shift = FirstShift + ShiftPerParameter * i;
            point[i] = seed[i] == 0 ? shift : seed[i] * (1 + shift);
        }

        return point;
    }

    private static Estimate Divided(Estimate estimate, double divisor) =>
        new(estimate.Value / divisor, estimate.Error / divisor, estimate.Size / divisor);

    /// <summary>A search needs points where the signal is, whether or not a parameter changes it.</summary>
    private Integrand GradientAndSignal()
    {
        var gradient = Density.GradientAt(Seed);
        var parts = Density.Parts!(Seed);
        void Evaluate(Block block, Span<double> rows)
        {
            gradient.Evaluate(block, rows[..^block.Count]);
            parts.On(block).AsSpan(0, block.Count).CopyTo(rows[^block.Count..]);
        }

        return new(gradient.Rows + 1, gradient.Cost + parts.Cost, Evaluate);
    }

    private PartChecks ChecksAt(double[] p, Rule rule, Workers workers) =>
        new(kernels.Parts, Extremes.Of(rule, At(kernels.Checks, p), workers), Density);
}
