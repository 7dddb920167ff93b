using System.Runtime.CompilerServices;
using MathNet.Numerics;
using OptObs.Physics.Lanes;

namespace OptObs.Physics.Simulation;

/// <summary>Beamstrahlung in the form of CIRCE1 (T. Ohl, hep-ph/9607454), in which the beams are independent.</summary>
/// <remarks>
/// Each keeps a fraction y = 1 − w with the density D = a₀ δ(w) + a₁ y^a₂ w^a₃. Unit area needs
/// a₁ = (1 − a₀) / B(a₂ + 1, a₃ + 1), with Euler's beta function.
/// </remarks>
internal sealed class Circe1Spectrum(double a0, double a2, double a3) : BeamSpectrum
{
    /// <summary>The fraction of the points in which one beam's loss is aimed at a peak of the rate.</summary>
    private const double AimedShare = 0.2;

    private const int StepsOfTop = 200;

    /// <summary>Of the losses that are not zero.</summary>
    private readonly BetaDistribution losses = new(a3 + 1, a2 + 1);

    public double[] Parameters => [a0, a2, a3];

    public override double Highest => 1;

    public override double Lowest => a0 < 1 ? 0 : 1;

    /// <summary>One for each beam, and one for aiming.</summary>
    public override int UniformRows => 3;

    // P(y₁y₂ > c) = ∫ dF(w) F(1 − c / (1 − w)), where F is the cumulative probability of a loss.
    public override double ShareOfTop
    {
        get
        {
            const double MostLoss = 1 - Top * Top;
            const double Step = MostLoss / StepsOfTop;
            var share = a0 * Cumulative(MostLoss);
            for (var k = 0; k < StepsOfTop; k++)
            {
                var probability = Cumulative((k + 1) * Step) - Cumulative(k * Step);
                var kept = 1 - (k + 0.5) * Step;
                share += probability * Cumulative(1 - Top * Top / kept);
            }

            return share;
        }
    }

    // Three channels: both losses from D, or one from D and the other from a peak's mapping g. The weight is
    // D₁D₂ over the sum of their densities (R. Kleiss and R. Pittau, hep-ph/9405257).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply<T>(ReadOnlySpan<T> uniforms, RatePeak[] peaks, ref Collisions<T> collisions)
    {
        var s = collisions.Energy * collisions.Energy;
        var forward = DrawLoss(uniforms[0]);
        var backward = DrawLoss(uniforms[1]);

        // Below 1 the forward beam is aimed, from 1 to 2 the other, and above that neither.
        var choice = uniforms[2] * (2 / AimedShare);
        var mostS = s * T.IfLess(choice, 1, backward.Kept, forward.Kept);
        var aimed = AimedLoss(T.IfLess(choice, 1, choice, choice - 1), mostS, peaks);
        var backwardUnlessForward = Loss<T>.IfLess(choice, 2, aimed, backward);
        forward = Loss<T>.IfLess(choice, 1, aimed, forward);
        backward = Loss<T>.IfLess(choice, 1, backward, backwardUnlessForward);

        // A collision that aims at a peak above its energy gets no weight.
        var reachesPeak = T.IfLess(aimed.Kept, 1, 1, 0);
        var isInReach = T.IfLess(choice, 2, reachesPeak, 1);

        var ofForward = WeightOf(forward, s * backward.Kept, peaks, out var aimedForward);
        var ofBackward = WeightOf(backward, s * forward.Kept, peaks, out var aimedBackward);
        var density = 1 - AimedShare + AimedShare / 2 * (aimedForward + aimedBackward);
        collisions.Weight *= isInReach * ofForward * ofBackward / density;
        collisions.SetEnergies(collisions.Forward.Energy * forward.Kept, collisions.Backward.Energy * backward.Kept);
    }

    /// <summary>A loss that takes s from <paramref name="mostS"/> to a peak; none if that lies above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Loss<T> AimedLoss<T>(T uniform, T mostS, RatePeak[] peaks)
        where T : unmanaged, IReals<T>
    {
        var kept = RatePeak.Draw(peaks, uniform, mostS) / mostS;
        return new() { Kept = kept, Logit = T.Log((1 - kept) / kept) };
    }

    private double Cumulative(double loss) => a0 + (1 - a0) * SpecialFunctions.BetaRegularized(a3 + 1, a2 + 1, loss);

    /// <summary>It rises with the uniform number, and is zero up to a₀.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Loss<T> DrawLoss<T>(T uniform)
        where T : unmanaged, IReals<T>
    {
        var logit = losses.Table.At((uniform - a0) / (1 - a0), out var jacobian);
        return new()
        {
            Kept = T.IfLess(a0, uniform, BetaDistribution.RestAt(logit), 1),
            Logit = logit,
            JacobianOfTable = T.IfLess(a0, uniform, jacobian, 0),
        };
    }

    /// <summary>D over the table's density, or 1 for a loss that is not from the table.</summary>
    /// <param name="loss">Of one beam.</param>
    /// <param name="mostS">What the other's has left.</param>
    /// <param name="peaks">Of the rate.</param>
    /// <param name="aimedOverTrue">g / D.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T WeightOf<T>(in Loss<T> loss, T mostS, RatePeak[] peaks, out T aimedOverTrue)
        where T : unmanaged, IReals<T>
    {
        // Both are densities of the logit t, for which dw/dt = w y.
        var ofBeta = T.Exp(losses.LogDensity(loss.Logit, loss.Kept));
        var aimed = mostS * RatePeak.Density(peaks, mostS * loss.Kept, mostS) * (1 - loss.Kept) * loss.Kept;
        aimedOverTrue = T.IfLess(0, aimed, aimed / ((1 - a0) * ofBeta), 0);
        return T.IfLess(0, loss.JacobianOfTable, ofBeta * loss.JacobianOfTable, 1);
    }

    /// <summary>Of one beam: y, ln(w / y), and 1 over the table's density if it is from there; else 0.</summary>
    private struct Loss<T>
        where T : unmanaged, IReals<T>
    {
        public T Kept;
        public T Logit;
        public T JacobianOfTable;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Loss<T> IfLess(T a, T b, in Loss<T> then, in Loss<T> otherwise) =>
            new()
            {
                Kept = T.IfLess(a, b, then.Kept, otherwise.Kept),
                Logit = T.IfLess(a, b, then.Logit, otherwise.Logit),
                JacobianOfTable = T.IfLess(a, b, then.JacobianOfTable, otherwise.JacobianOfTable),
            };
    }
}
