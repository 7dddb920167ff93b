using OptObs.Parallelism;

namespace OptObs.Integration;

/// <summary>Points of phase space with weights, made block by block on demand. Immutable.</summary>
/// <remarks>Only an event file can give a negative weight.</remarks>
internal abstract class Rule
{
    public const int MaxVariables = 12;

    /// <summary>With more, quasi-Monte Carlo takes over.</summary>
    public const int MaxCubatureVariables = 3;

    public abstract int Blocks { get; }

    public abstract long Points { get; }

    /// <summary>Whether errors are Monte Carlo standard errors, not the bounds of a quadrature.</summary>
    public bool IsRandom => Replicas > 1;

    /// <summary>Into how many independent estimates the blocks fall, in order and in equal parts.</summary>
    public abstract int Replicas { get; }

    public int BlocksPerReplica => Blocks / Replicas;

    /// <summary>Its name, as results give it.</summary>
    public abstract string Method { get; }

    /// <summary>The relative error above which a result deserves a warning.</summary>
    public abstract double AcceptedError { get; }

    /// <summary>Refuses too many variables, or one that is itself invalid.</summary>
    public static void Check(IReadOnlyList<Variable> variables)
    {
        if (variables.Count > MaxVariables)
        {
            throw new InputException(
                $"there are {variables.Count} variables, and the limit is {MaxVariables}",
                "Integrate some out by hand."
            );
        }

        foreach (var variable in variables)
            variable.Check();
    }

    /// <summary>Finds a rule for an integrand: cubature in up to three variables, quasi-Monte Carlo in more.</summary>
    public static Integral Adapt(
        IReadOnlyList<Variable> variables,
        IReadOnlyList<Landmark> landmarks,
        Integrand integrand,
        Workers workers,
        (int Seed, int Stream) random
    )
    {
        if (variables.Count <= MaxCubatureVariables)
            return Cubature.Coarsest(variables).Extend(integrand, landmarks, workers);
        return QuasiMonteCarlo.Train(variables, landmarks, integrand, workers, random);
    }

    public abstract Block GetBlock(int index);

    /// <summary>Integrates another integrand. Cubature is refined for it; a random rule keeps its points.</summary>
    public abstract Integral Extend(Integrand integrand, IReadOnlyList<Landmark> landmarks, Workers workers);

    /// <summary>A rule that is as good on each side of these jumps. A random rule already is.</summary>
    public virtual Rule CutAt(IReadOnlyList<Landmark> landmarks) => this;

    /// <summary>Adds up one list of numbers for each block, in order, with an error from the replicas.</summary>
    public Resampled<double[]> Sum(IEnumerable<double[]> blocks)
    {
        var sumsOfReplicas = blocks.Chunk(BlocksPerReplica).Select(replica => Resampled.Add(replica));
        return Resampled.Sum(sumsOfReplicas);
    }

    /// <summary>Works on each block, and gives the results in order.</summary>
    public IEnumerable<T> Visit<T>(Workers workers, long costPerPoint, Func<Block, T> work)
    {
        var costPerBlock = costPerPoint * Points / Blocks;
        return workers.Stream(Blocks, costPerBlock, index => work(GetBlock(index)));
    }
}
