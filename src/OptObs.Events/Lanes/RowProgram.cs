using System.Numerics;
using System.Runtime.CompilerServices;
using OptObs.Formulas.Algebra;
using Reals = System.Numerics.Vector<double>;

namespace OptObs.Events.Lanes;

/// <summary>Computes some <see cref="Row"/>s from their inputs, over vectors of points. For one thread.</summary>
/// <remarks>What a point gets depends on neither its place nor its neighbours.</remarks>
/// <param name="steps">In their order.</param>
/// <param name="results">Where each result is after a run.</param>
internal sealed class RowProgram(RowProgram.Step[] steps, double[][] results)
{
    /// <summary>The most points of one run: enough to pay for each step, and few enough to stay in the cache.</summary>
    /// <remarks>It is a power of two.</remarks>
    public const int Length = 128;

    public double[][] Results => results;

    /// <summary>About how many sums of rows take as long as a run.</summary>
    public int Cost => steps.Sum(step => step.Call?.Cost ?? step.Operation.Cost);

    public static double[] NewRow() => new double[Length];

    /// <summary>For so many points, from the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int points)
    {
        var vectors = (points + Reals.Count - 1) / Reals.Count;
        foreach (var step in steps)
        {
            if (step.Call is { } call)
                call.Run(points);
            else if (!RunOverVectors(step, vectors))
                RunPlainly(step, points);
        }
    }

    private static void RunPlainly(Step step, int points)
    {
        for (var k = 0; k < points; k++)
            step.Result[k] = step.Operation.Apply(step.A[k], step.B[k], step.C[k]);
    }

    /// <summary>False if the operation has no such form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool RunOverVectors(Step step, int vectors)
    {
        var result = step.Result.InVectors;
        var a = step.A.InVectors;
        var b = step.B.InVectors;
        var c = step.C.InVectors;
        switch (step.Operation.Form, step.Operation.Op)
        {
            case (RowForm.Less, _):
                for (nint k = 0; k < vectors; k++)
                    result[k] = Vector.LessThan<double>(a[k], b[k]) & Reals.One;
                return true;
            case (RowForm.AtMost, _):
                for (nint k = 0; k < vectors; k++)
                    result[k] = Vector.LessThanOrEqual<double>(a[k], b[k]) & Reals.One;
                return true;
            case (RowForm.Equal, _):
                for (nint k = 0; k < vectors; k++)
                    result[k] = Vector.Equals<double>(a[k], b[k]) & Reals.One;
                return true;
            case (RowForm.Choice, _):
                for (nint k = 0; k < vectors; k++)
                    result[k] = Vector.ConditionalSelect(Vector.Equals(a[k], Reals.Zero), c[k], b[k]);
                return true;
            case (RowForm.Angle, _):
                for (nint k = 0; k < vectors; k++)
                    result[k] = Vector.CopySign(VectorFunctions.Atan2(a[k], b[k]), a[k]);
                return true;
            case (RowForm.Cosine, _):
                for (nint k = 0; k < vectors; k++)
                    VectorFunctions.SinCos(a[k], out _, out result[k]);
                return true;
            case (RowForm.NearPower, _):
                for (nint k = 0; k < vectors; k++)
                    result[k] = VectorFunctions.Power(a[k], b[k]);
                return true;
            case (_, Op.Add):
                for (nint k = 0; k < vectors; k++)
                    result[k] = a[k] + b[k];
                return true;
            case (_, Op.Subtract):
                for (nint k = 0; k < vectors; k++)
                    result[k] = a[k] - b[k];
                return true;
            case (_, Op.Multiply):
                for (nint k = 0; k < vectors; k++)
                    result[k] = a[k] * b[k];
                return true;
            case (_, Op.Divide):
                for (nint k = 0; k < vectors; k++)
                    result[k] = a[k] / b[k];
                return true;
            case (_, Op.Min):
                for (nint k = 0; k < vectors; k++)
                    result[k] = Vector.Min(a[k], b[k]);
                return true;
            case (_, Op.Max):
                for (nint k = 0; k < vectors; k++)
                    result[k] = Vector.Max(a[k], b[k]);
                return true;
            case (_, Op.Negate):
                for (nint k = 0; k < vectors; k++)
                    result[k] = -a[k];
                return true;
            case (_, Op.Abs):
                for (nint k = 0; k < vectors; k++)
                    result[k] = Vector.Abs(a[k]);
                return true;
            case (_, Op.Sqrt):
                for (nint k = 0; k < vectors; k++)
                    result[k] = Vector.SquareRoot(a[k]);
                return true;
            case (_, Op.Log):
                for (nint k = 0; k < vectors; k++)
                    result[k] = VectorFunctions.Log(a[k]);
                return true;
            case (_, Op.Exp):
                for (nint k = 0; k < vectors; k++)
                    result[k] = VectorFunctions.Exp(a[k]);
                return true;
            default:
                return false;
        }
    }

    /// <summary>An operation on whole rows.</summary>
    public sealed record Step(RowOperation Operation, RowMemory Result, RowMemory A, RowMemory B, RowMemory C)
    {
        /// <summary>If given, it runs in place of the operation, with rows of its own.</summary>
        public PointwiseCall? Call { get; init; }
    }
}
