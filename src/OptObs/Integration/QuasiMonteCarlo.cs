using OptObs.Parallelism;

namespace OptObs.Integration;

/// <summary>Scrambled Sobol points through an adaptive map of each variable. Each replica has its scramble.</summary>
internal sealed class QuasiMonteCarlo(ImportanceMap[] maps, int blocksPerReplica, long seed) : Replicated
{
    private const int BlockPoints = 1024;
    private const int TrainingBlocksPerReplica = 2;
    private const int MostBlocksPerReplica = 64;
    private const int TrainingRounds = 8;
    private const double TargetError = 1e-4;

    // Twice the points divide the error by √2 for a rough integrand, and by 2 or more for a smooth one.
    private const double GainOfDoubling = 1.5;

    public override int Blocks => Replicas * blocksPerReplica;

    public override long Points => (long)Blocks * BlockPoints;

    public override string Method => "adaptive quasi-Monte Carlo";

    /// <summary>Adapts the maps to an integrand in a few short rounds, then integrates it with the best.</summary>
    public static Integral Train(
        IReadOnlyList<Variable> variables,
        IReadOnlyList<Landmark> landmarks,
        Integrand integrand,
        Workers workers,
        (int Seed, int Stream) random
    )
    {
        var seeds = new RandomStream(random.Seed, random.Stream);
        var maps = variables.Select((v, axis) => ImportanceMap.Through(v, Landmark.Cuts(landmarks, axis, v))).ToArray();
        var bestMaps = maps;
        var leastError = double.PositiveInfinity;
        for (var round = 0; round < TrainingRounds; round++)
        {
            var trialRule = new QuasiMonteCarlo(maps, TrainingBlocksPerReplica, (long)seeds.NextBits());
            var trial = trialRule.Extend(integrand, [], workers);
            if (HasNoIntegral(trial.Failure))
                return trial;
            if (trial.RelativeError < leastError)
            {
                bestMaps = maps;
                leastError = trial.RelativeError;
            }

            if (leastError < TargetError)
                break;
            maps = trialRule.RefinedMaps(integrand, trial.Estimates, workers);
        }

        // The size is fixed beforehand and the points are fresh, so the quoted error is not selected to be small.
        var rule = new QuasiMonteCarlo(bestMaps, BlocksToReachTarget(leastError), (long)seeds.NextBits());
        var result = rule.Extend(integrand, [], workers);
        var divergence = DivergenceAlongAxes(variables, landmarks, integrand, through: rule.GetBlock(0).Point(0));
        return result with { Failure = divergence ?? result.Failure };
    }

    /// <summary>Points of the same maps, with this many blocks in each replica, kept in memory.</summary>
    public MonteCarloPoints Stored(int blocks)
    {
        var rule = new QuasiMonteCarlo(maps, blocks, seed);
        Block[] all = [.. Enumerable.Range(0, rule.Blocks).Select(rule.GetBlock)];
        return new(all.Length, rule.Points, b => all[b], Method);
    }

    public override Block GetBlock(int index)
    {
        var (replica, blockOfReplica) = Math.DivRem(index, blocksPerReplica);
        var block = new Block(maps.Length, BlockPoints);
        Array.Fill(block.Weights, 1.0 / Points);
        for (var axis = 0; axis < maps.Length; axis++)
        {
            var scramble = new RandomStream(seed, replica * MaxVariables + axis);
            Sobol.Fill(axis, scramble, blockOfReplica * BlockPoints, block.Row(axis));
            maps[axis].Apply(block.Row(axis), block.Weights);
        }

        return block;
    }

    // More points can mend a large error, but no other trouble.
    private static bool HasNoIntegral(Failure? failure) => failure is { Kind: not FailureKind.Unresolved };

    private static int BlocksToReachTarget(double errorInTraining)
    {
        var blocks = TrainingBlocksPerReplica;
        var error = errorInTraining;
        while (error > TargetError && blocks < MostBlocksPerReplica)
        {
            blocks *= 2;
            error /= GainOfDoubling;
        }

        return blocks;
    }

    // Sampling cannot tell a logarithmic divergence from a tail, but quadrature along each axis can.
    private static Failure? DivergenceAlongAxes(
        IReadOnlyList<Variable> variables,
        IReadOnlyList<Landmark> landmarks,
        Integrand integrand,
        double[] through
    )
    {
        for (var axis = 0; axis < variables.Count; axis++)
        {
            Landmark[] marks = [.. landmarks.Where(mark => mark.Axis == axis).Select(mark => mark with { Axis = 0 })];
            var quadrature = Cubature.Coarsest([variables[axis]]);
            var failure = quadrature.Extend(AlongAxis(integrand, axis, through), marks, workers: default).Failure;
            if (!HasNoIntegral(failure))
                continue;

            double[] point = [.. through];
            point[axis] = failure!.Point[0];
            return failure with { Point = point };
        }

        return null;
    }

    // The integrand as a function of one variable, on the line through a point.
    private static Integrand AlongAxis(Integrand integrand, int axis, double[] through)
    {
        return integrand with { Evaluate = EvaluateOnLine };

        void EvaluateOnLine(Block line, Span<double> values)
        {
            var block = new Block(through.Length, line.Count);
            for (var other = 0; other < through.Length; other++)
                block.Row(other).Fill(through[other]);
            line.Row(0).CopyTo(block.Row(axis));
            integrand.Evaluate(block, values);
        }
    }

    // What a point adds to the variance, summed over the rows, each in units of its own size.
    private static double SquaredShare(Block block, int k, double[] values, Estimate[] totals)
    {
        var square = 0.0;
        for (var row = 0; row < totals.Length; row++)
        {
            var size = totals[row].Size;
            var share = size > 0 ? block.Weights[k] * values[row * block.Count + k] / size : 0;
            square += share * share;
        }

        return square;
    }

    private ImportanceMap[] RefinedMaps(Integrand integrand, Estimate[] totals, Workers workers)
    {
        var squaresByBin = Array.ConvertAll(maps, map => new double[map.Bins]);
        foreach (var (block, values) in Visit(workers, integrand.Cost, block => (block, integrand.On(block))))
        {
            for (var k = 0; k < block.Count; k++)
            {
                var square = SquaredShare(block, k, values, totals);
                for (var axis = 0; axis < maps.Length; axis++)
                {
                    var bin = maps[axis].BinOf(block.Row(axis)[k]);
                    squaresByBin[axis][bin] += square;
                }
            }
        }

        return [.. maps.Zip(squaresByBin, (map, squares) => map.Refined(squares))];
    }
}
