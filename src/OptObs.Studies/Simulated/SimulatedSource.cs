using OptObs.Formulas;
using OptObs.Physics;

namespace OptObs.Studies;

/// <summary>The signal or a background of one run as Monte Carlo points, each with its weight as a polynomial in the parameters.</summary>
internal sealed class SimulatedSource
{
    private const int TrialBatches = 8;
    private const double Rounding = 1e-12;

    private readonly SimulatedStudy study;
    private readonly SourceDefinition source;
    private readonly RunDefinition run;
    private readonly Beams beams;
    private readonly CutFlow flow;
    private readonly WeightPolynomial polynomial = null!;
    private readonly List<Sampler> samplers;
    private readonly List<Batch[]> trials;
    private readonly Workers workers;
    private readonly long seed;
    private double[][][] trialCoefficients = [];

    /// <summary>Takes the lowest of the degrees 0, 2 and 4 that is exact, or else the highest that is not too long.</summary>
    public SimulatedSource(SimulatedStudy study, SourceDefinition source, RunDefinition run, double[] steps, Workers workers, long seed)
    {
        (this.study, this.source, this.run, this.workers, this.seed, beams) = (study, source, run, workers, seed, study.BeamsOf(run));
        samplers = study.Compiled(source).Samplers(beams, study.Selection, selectedOnly: false, workers, seed);
        flow = new(samplers, study.Selection.Cuts.Count, 3e-3, workers, seed);
        trials = [.. samplers.Select((sampler, g) => sampler.Draw(TrialBatches, workers, seed + g, 100, batch => batch).ToArray())];
        double[] centre = [.. study.Definition.Parameters.Select(p => p.Parameter.Seed)], generic = [.. centre.Select((x, i) => x + steps[i] * (2.3 + 0.37 * Math.Sin(i + 1)) * (i % 2 == 0 ? -1 : 1))];
        foreach (var degree in ((int[])[0, 2, 4]).Where(degree => !IsExact && WeightPolynomial.TermsOf(centre.Length, degree) <= WeightPolynomial.MaxTerms))
        {
            (polynomial, var nodes) = WeightPolynomial.OnLattice(centre, steps, degree);
            Nodes = nodes.ConvertAll(At);
            trialCoefficients = [.. trials.Select((_, g) => polynomial.Fit([.. Nodes.Select(node => TrialWeights(node[g], g))], Rounding))];
            IsExact = Miss(generic) < 1e-7 && Nodes.TrueForAll(node => node.TrueForAll(group => group.Moved is null));
        }
    }

    /// <summary>Whether the weights are this polynomial for all parameters.</summary>
    public bool IsExact { get; }

    /// <summary>A particle on shell whose mass is measured, if any.</summary>
    public Particle? Moved => Nodes.SelectMany(node => node).Select(group => group.Moved).FirstOrDefault(particle => particle is not null);

    public bool HasInvisibles => samplers.Exists(sampler => sampler.Subprocesses.Exists(subprocess => subprocess.Externals.Any(leg => !leg.Particle.IsVisible)));

    // For each node, the reweighting of each group.
    private List<List<Reweighting>> Nodes { get; } = [];

    /// <summary>How far the polynomial is from the truth at a parameter point, relative to the change from the seed, in the norm of χ².</summary>
    public double Miss(double[] point)
    {
        var monomials = polynomial.Monomials(point);
        double miss = 0, change = 0, size = 0;
        foreach (var (g, reweighting) in At(point).Index())
        {
            foreach (var (k, truth) in TrialWeights(reweighting, g).Index().Where(weight => trialCoefficients[g][0][weight.Index] > 0))
            {
                var atSeed = trialCoefficients[g][0][k];
                miss += Math.Pow(truth - monomials.Select((monomial, m) => monomial * trialCoefficients[g][m][k]).Sum(), 2) / atSeed;
                (change, size) = (change + Math.Pow(truth - atSeed, 2) / atSeed, size + atSeed);
            }
        }

        return miss <= 1e-26 * size ? 0 : Math.Sqrt(miss / change);
    }

    /// <summary>The selected points, with a column for each monomial.</summary>
    public PointTable Tabulate(List<string> warnings)
    {
        // The rate is linear in each beam's polarisation, so for its systematic the four helicities are tabulated apart.
        (double Electron, double Positron)[] polarizations = study.Definition.Systematics.Polarization > 0 ? [(-1, -1), (-1, 1), (1, -1), (1, 1)] : [(beams.Electron, beams.Positron)];
        var (replicas, efficiency) = (PointTable.NoPoints(), SimulatedStudy.Efficiency(source, run));
        var terms = Nodes.Count * polarizations.Length;
        foreach (var (g, sampler) in samplers.Index())
        {
            var each = (int)Math.Clamp(Math.Min(2e4 / terms, 4e9 / (sampler.Cost + (double)terms * Sampler.BatchSize * sampler.Amplitudes.Cost / 4)) / Replicated.Count, 8, 96);
            var weighers = Array.ConvertAll(polarizations, p => Nodes.Select(node => node[g].For(p.Electron, p.Positron)).ToArray());
            var share = efficiency / (each * Replicated.Count * Sampler.BatchSize);
            var pieces = sampler.Draw(each * Replicated.Count, workers, seed + g, 101, batch => (double[][])
            [
                .. weighers.SelectMany(nodes => polynomial.Fit(Array.ConvertAll(nodes, weigh => Vectors.Scaled(batch.Selected(weigh(batch)), share)), Rounding)),
                .. batch.Observables.Chunk(Sampler.BatchSize).Select(batch.Selected),
            ]);
            foreach (var (k, piece) in pieces.Index())
                replicas[k / each].Add(piece);
        }

        Expr Share(int k, Expr electron, Expr positron) => polarizations.Length == 1 ? electron.Graph.One : (1 + polarizations[k].Electron * electron) * (1 + polarizations[k].Positron * positron) / 4;
        var graph = new Graph();
        double[] shares = [.. polarizations.Select((_, k) => Share(k, graph.Constant(beams.Electron), graph.Constant(beams.Positron)).Value)];
        var rate = Rate.Of(source.Name, flow, study.Simulation.Cuts, efficiency, warnings) with
        {
            Points = () => PointTable.Points(replicas, terms, rows => [.. rows[0].Select((_, point) => shares.Select((share, k) => share * rows[k * Nodes.Count][point]).Sum())]),
        };
        return new(rate, terms, (scope, column) => polarizations.Select((_, k) =>
            Share(k, scope.Polarization.Electron, scope.Polarization.Positron) * polynomial.Formula(scope, m => column(k * Nodes.Count + m))).Aggregate((a, b) => a + b), replicas);
    }

    private double[] TrialWeights(Reweighting reweighting, int g) => reweighting.For(beams.Electron, beams.Positron) is var weigh ? [.. trials[g].SelectMany(batch => batch.Selected(weigh(batch)))] : [];

    private List<Reweighting> At(double[] point)
    {
        var values = study.Definition.ParameterNames.Zip(point).ToDictionary();
        var model = study.Definition.Parameters.All(p => values[p.Parameter.Name] == p.Parameter.Seed) ? study.Point : study.PointAt(values);
        return samplers.ConvertAll(sampler => new Reweighting(study.Compiled(source), sampler, model) is var reweighting && reweighting.Moved is { } moved && sampler.Particles > 4
            ? throw new InputException($"the mass of {moved} is measured, and the momenta of any one event fix it exactly", "Measure a mass on shell in a two-body reaction, where rate and angle are used; or scan 'optobs xsec' over it.")
            : reweighting);
    }
}
