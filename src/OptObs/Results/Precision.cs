using OptObs.LinearAlgebra;
using OptObs.Statistics;

namespace OptObs.Results;

/// <summary>The Gaussian precision that follows from the runs, outside measurements, priors and systematics.</summary>
/// <param name="Runs">The information of each run, on the measured parameters and then on the nuisances.</param>
/// <param name="Parameters">The measured parameters, then the nuisances.</param>
/// <param name="Measured">How many of the parameters are measured.</param>
/// <param name="Resolution">The relative size below which information is rounding.</param>
internal sealed record Precision(
    IReadOnlyList<Factor> Runs,
    IReadOnlyList<Parameter> Parameters,
    int Measured,
    double Resolution
)
{
    // An entry below this fraction of √(I_ii I_jj) is rounding, and is shown as 0.
    private const double NegligibleEntry = 1e-14;

    // The range in which a factor on the luminosity is sought, and the relative accuracy to which it is found.
    private const double LogOfLeastFactor = -100;
    private const double LargestFactor = 1e12;
    private const double FactorTolerance = 1e-11;

    /// <summary>The information of each outside measurement, which does not grow with the luminosity.</summary>
    public IReadOnlyList<Factor> Measurements { get; init; } = [];

    public IReadOnlyList<string> Names
    {
        get
        {
            var names = new string[Measured];
            for (var i = 0; i < names.Length; i++)
                names[i] = Parameters[i].Name;
            return names;
        }
    }

    /// <summary>The statistical information: no priors, and nuisances fixed.</summary>
    public ParameterMatrix Information()
    {
        var sum = OfData();
        return new(Names, Entry);

        double? Entry(int i, int j)
        {
            var rounding = NegligibleEntry * Math.Sqrt(sum[i, i]) * Math.Sqrt(sum[j, j]);
            return Math.Abs(sum[i, j]) < rounding ? 0 : sum[i, j];
        }
    }

    /// <summary>All the information, on parameters and nuisances. A prior adds 1 / width² on the diagonal.</summary>
    public Factor Total()
    {
        var priors = Factor.Diagonal([.. Parameters.Select(p => p.Prior is { } width ? 1 / width : 0)]);
        return Runs.Count + Measurements.Count == 0 ? priors : Factor.Add(OfData(), priors);
    }

    /// <summary>The information of the data with the nuisances floating, but no priors on what is measured.</summary>
    public ParameterMatrix InformationWithSystematics()
    {
        var withoutPriors = Parameters.Select((p, i) => i < Measured ? p with { Prior = null } : p);
        var profiled = (this with { Parameters = [.. withoutPriors] }).Total().Profiled(Measured);
        return new(Names, (i, j) => profiled[i, j]);
    }

    /// <summary>The covariance of the first few parameters, with priors, and with the others floating.</summary>
    public InverseInformation Invert(int count) => new(Total(), count, Resolution);

    /// <summary>The covariance of the measured parameters.</summary>
    public InverseInformation Invert() => Invert(Measured);

    public OrderedDictionary<string, ParameterError> Errors(InverseInformation inverse) =>
        Names.ByName(i => new ParameterError(ErrorAlone(i), inverse.Error(i)));

    public double?[] ErrorsAlone() => [.. Enumerable.Range(0, Measured).Select(ErrorAlone)];

    public double?[] ErrorsProfiled() => [.. Enumerable.Range(0, Measured).Select(Invert().Error)];

    /// <summary>The precision with each run's luminosity multiplied by a factor.</summary>
    public Precision Scaled(Func<int, double> factor)
    {
        var scaled = Runs.Select((run, r) => run.Times(factor(r)));
        return this with { Runs = [.. scaled] };
    }

    /// <summary>The precision with one nuisance known exactly, or one measured parameter's prior dropped.</summary>
    public Precision Without(int parameter)
    {
        var isNuisance = parameter >= Measured;
        if (isNuisance)
        {
            Factor Known(Factor information) => information.Without(i => i == parameter);
            return this with { Runs = [.. Runs.Select(Known)], Measurements = [.. Measurements.Select(Known)] };
        }

        Parameter[] changed = [.. Parameters];
        changed[parameter] = changed[parameter] with { Prior = null };
        return this with { Parameters = changed };
    }

    /// <summary>The factor on every luminosity that brings a profiled error to a target.</summary>
    /// <returns>Null if a flat direction or a systematic forbids it.</returns>
    public double? ScaleFor(int parameter, double target)
    {
        if (Parameters[parameter].Prior <= target || (Measurements.Count > 0 && ErrorWithoutRuns(parameter) <= target))
            return 0;
        if (Measurements.Count > 0 || Parameters.Count > Measured || Parameters.Any(p => p.Prior is not null))
            return ScaleByBisection(parameter, target);

        // Without priors, an error falls as 1 / √L.
        if (Invert().Error(parameter) is not { } error)
            return null;
        var factor = Math.Pow(error / target, 2);
        return double.IsFinite(factor) ? factor : null;
    }

    private double? ErrorWithoutRuns(int parameter) => (this with { Runs = [] }).Invert().Error(parameter);

    private Factor OfData() => Factor.Sum(Measurements.Count == 0 ? Runs : Runs.Concat(Measurements));

    private double? ErrorAlone(int i)
    {
        var information = Runs.Concat(Measurements).Sum(run => run[i, i]);
        return information > 0 ? 1 / Math.Sqrt(information) : null;
    }

    private double? ScaleByBisection(int parameter, double target)
    {
        bool IsEnough(double logOfFactor) => Scaled(_ => Math.Exp(logOfFactor)).Invert().Error(parameter) <= target;

        var low = LogOfLeastFactor;
        var high = Math.Log(LargestFactor);
        if (!IsEnough(high))
            return null;
        while (high - low > FactorTolerance)
        {
            var middle = (low + high) / 2;
            if (IsEnough(middle))
                high = middle;
            else
                low = middle;
        }

        return Math.Exp(high);
    }
}
