using OptObs.Formulas.Algebra;
using OptObs.Formulas.Kernels;
using OptObs.Integration;
using OptObs.LinearAlgebra;

namespace OptObs.Studies.Expressions;

/// <summary>What a <see cref="LandmarkFinder"/> found.</summary>
/// <param name="Landmarks">The peaks, kinks and jumps.</param>
/// <param name="HasObliqueFeature">Whether a narrow feature lies along no axis, and so cannot be marked.</param>
/// <param name="HiddenPeak">A peak without tails that is too narrow for any points to resolve, if there is one.</param>
internal sealed record Features(List<Landmark> Landmarks, bool HasObliqueFeature, Landmark? HiddenPeak);

/// <summary>Reads from a formula where its peaks, kinks and jumps are, however narrow they may be.</summary>
/// <remarks>
/// A sharp function of a smooth argument u is sharp where u is zero or stationary, and a coarse scan finds those
/// places: the denominator of a resonance and the exponent of a Gaussian are both plain parabolas. So each such
/// argument is scanned along each variable that it depends on. If it depends on several, it is scanned along two
/// parallel lines, and only what both lines find at the same place is a landmark of that variable.
/// </remarks>
internal sealed class LandmarkFinder
{
    /// <summary>How many different arguments are followed.</summary>
    public const int MaxProbes = 500;

    // The lines pass through these fractions of the ranges, a little further along for each variable. They are odd
    // numbers so as to miss the middle and the diagonal, where formulas tend to be special.
    private const double FirstLine = 0.382;
    private const double SecondLine = 0.719;
    private const double ShiftPerAxis = 0.013;

    // These are fractions of a variable's range.
    private const double SmallRegion = 0.1;
    private const double ThinPeak = 1e-3;
    private const double ThinBand = 1e-2;
    private const double Rounding = 1e-12;

    /// <summary>How often each variable in turn is moved towards the centre of a region.</summary>
    private const int CentringSweeps = 4;

    /// <summary>A landmark also serves for a peak at the same place that is up to this much wider.</summary>
    private const double MaxWidthRatio = 8;

    /// <summary>A constant power up to this size makes no narrow peak out of a wide one.</summary>
    private const double GentlePower = 64;

    private readonly List<Probe> probes;

    /// <summary>The positions of the parameters that some argument holds.</summary>
    private readonly int[] movingParameters;

    public LandmarkFinder(Expr[] formulas, Expr[] variables)
    {
        var arguments = SharpArguments(formulas);
        IsComplete = arguments.Count <= MaxProbes;
        probes = [.. arguments.Take(MaxProbes).SelectMany(argument => ProbesOf(argument, variables))];
        var nodes = Graph.Reachable(probes.Select(probe => probe.Argument.Value));
        var symbols = nodes.Where(node => node.Op == Op.Symbol && node.Has(Role.Parameter));
        movingParameters = [.. symbols.Select(symbol => symbol.Index)];
    }

    /// <summary>How a function responds to its argument u.</summary>
    private enum Shape
    {
        /// <summary>Changes when u changes by its own size: 1/u, log u, roots and powers.</summary>
        Singular,

        /// <summary>Changes when u changes by 1, near zero: tanh, atan, erf.</summary>
        Sigmoid,

        /// <summary>Changes when u changes by 1, anywhere.</summary>
        Exponential,

        /// <summary>Has a jump or a kink where u is zero.</summary>
        Edge,
    }

    /// <summary>The outputs of a probe's kernel, in their order.</summary>
    private enum Output
    {
        Argument,
        Slope,
    }

    /// <summary>Whether every sharp function in the formulas is followed.</summary>
    public bool IsComplete { get; }

    /// <summary>Whether two parameter points differ in nothing that could move a landmark.</summary>
    public bool FindsSameAt(double[] first, double[] second)
    {
        foreach (var i in movingParameters)
        {
            if (first[i] != second[i])
                return false;
        }

        return true;
    }

    public Features Find(IReadOnlyList<Variable> variables, double[] inputs, double[] parameters)
    {
        if (probes.Count == 0)
            return new([], HasObliqueFeature: false, HiddenPeak: null);

        var setting = new Setting(variables, inputs, parameters);
        var landmarks = new List<Landmark>();
        var jointConditions = probes.Where(probe => probe.IsJoint && probe.Argument.Shape == Shape.Edge);
        foreach (var condition in jointConditions.GroupBy(probe => probe.Argument))
            landmarks.AddRange(BoxAroundSmallRegion([.. condition], setting));

        var hasObliqueFeature = false;
        Landmark? hiddenPeak = null;
        foreach (var probe in probes)
        {
            var line = new Line(probe, setting, setting.PointAt(FirstLine));
            var found = line.Landmarks();
            hiddenPeak ??= line.HiddenPeakAmong(found);
            if (probe.IsJoint)
            {
                var range = variables[probe.Axis].Width;
                var second = new Line(probe, setting, setting.PointAt(SecondLine)).Landmarks();
                hasObliqueFeature |= ThinFeatureMoves(found, second, range) || ThinFeatureMoves(second, found, range);
                found.RemoveAll(mark => !IsAmong(second, mark, range));
            }

            // A peak that several arguments share is marked once.
            found.RemoveAll(mark => landmarks.Exists(known => Covers(known, mark)));
            landmarks.AddRange(found);
        }

        return new(landmarks, hasObliqueFeature, hiddenPeak);
    }

    private static List<Argument> SharpArguments(Expr[] formulas)
    {
        var arguments = Graph.Reachable(formulas).SelectMany(ArgumentsOf);
        return [.. arguments.Where(argument => argument.Value.Has(Role.Variable)).Distinct()];
    }

    private static Argument[] ArgumentsOf(Expr node)
    {
        if (!node.Has(Role.Variable))
            return [];
        var a = node.Left;
        var b = node.Right;
        return node.Op switch
        {
            Op.Divide => [new(b, Shape.Singular)],
            Op.Power when Math.Abs(b.Value) <= GentlePower => [new(a, Shape.Singular)],

            // a^b = exp(b ln a), whether the peak is in the exponent or in the base of a high power.
            Op.Power => [new(a, Shape.Singular), new(b * a.Apply(Op.Abs).Apply(Op.Log), Shape.Exponential)],
            Op.Sqrt or Op.Log => [new(a, Shape.Singular)],
            Op.Hypot or Op.Atan2 => [new(a.Squared() + b.Squared(), Shape.Singular)],
            Op.PolyLog when a.Value == 1 => [new(1 - b, Shape.Singular)],
            Op.Exp => [new(a, Shape.Exponential)],

            // Far from the zero of u, 1/cosh u is 2 exp(−|u|).
            Op.Cosh or Op.Sinh => [new(a, Shape.Sigmoid), new(-a.Apply(Op.Abs), Shape.Exponential)],

            // The phase of a resonance, atan(Γ / (M − x)), turns at the pole of its argument.
            Op.Atan when a.Op == Op.Divide => [new(a, Shape.Sigmoid), new(a.Right / a.Left, Shape.Sigmoid)],
            Op.Tanh or Op.Atan or Op.Asinh or Op.Erf or Op.Erfc => [new(a, Shape.Sigmoid)],
            Op.Abs or Op.Step or Op.Positive => [new(a, Shape.Edge)],
            Op.Min or Op.Max => [new(a - b, Shape.Edge)],
            _ => [],
        };
    }

    /// <summary>One probe for each variable that the argument depends on.</summary>
    private static List<Probe> ProbesOf(Argument argument, Expr[] variables)
    {
        var derivatives = new Derivatives([argument.Value]);
        var slopes = Array.ConvertAll(variables, variable => derivatives.By(variable)[0]);
        var axes = Enumerable.Range(0, variables.Length).Where(axis => !slopes[axis].IsZero).ToList();
        var isJoint = axes.Count > 1;
        return axes.ConvertAll(axis => new Probe(new([argument.Value, slopes[axis]]), argument, axis, isJoint));
    }

    /// <summary>A small region such as a disc lies around the stationary point of its condition.</summary>
    private static List<Landmark> BoxAroundSmallRegion(List<Probe> condition, Setting setting)
    {
        var centre = setting.PointAt(FirstLine);
        for (var sweep = 0; sweep < CentringSweeps; sweep++)
        {
            foreach (var probe in condition)
            {
                if (new Line(probe, setting, centre).StationaryPoints() is [var first, ..])
                    centre[probe.Axis] = first;
            }
        }

        var box = new List<Landmark>();
        foreach (var probe in condition)
        {
            if (new Line(probe, setting, centre).Landmarks() is not [var from, var to])
                continue;
            var size = to.Position - from.Position;
            var middle = new Landmark(probe.Axis, (from.Position + to.Position) / 2, size / 4);
            if (size < SmallRegion * setting.Variables[probe.Axis].Width)
                box.AddRange([from, to, middle]);
        }

        return box;
    }

    /// <summary>Whether one line finds a thin feature that a parallel line does not find at the same place.</summary>
    private static bool ThinFeatureMoves(List<Landmark> marks, List<Landmark> parallel, double range) =>
        marks.Exists(mark => !IsAmong(parallel, mark, range) && IsThin(mark, marks, range));

    private static bool IsAmong(List<Landmark> others, Landmark mark, double range) =>
        others.Exists(other => Math.Abs(other.Position - mark.Position) <= mark.Width + Rounding * range);

    /// <summary>Whether a landmark is a narrow peak, or an edge that another closely follows.</summary>
    private static bool IsThin(Landmark mark, List<Landmark> onSameLine, double range)
    {
        if (mark.Width > 0)
            return mark.Width < ThinPeak * range;
        var gaps = onSameLine.Select(next => next.Position - mark.Position);
        return gaps.Any(gap => gap > 0 && gap < ThinBand * range);
    }

    private static bool Covers(Landmark known, Landmark mark) =>
        known.Axis == mark.Axis
        && Math.Abs(known.Position - mark.Position) <= mark.Width
        && known.Width <= mark.Width
        && known.Width >= mark.Width / MaxWidthRatio;

    /// <summary>The argument of a function, and how that responds to it.</summary>
    private readonly record struct Argument(Expr Value, Shape Shape);

    /// <summary>Computes an argument and its slope along one axis. A joint one depends on other axes too.</summary>
    private sealed record Probe(KernelCode Code, Argument Argument, int Axis, bool IsJoint);

    /// <summary>The ranges, fixed inputs and parameters for which landmarks are sought.</summary>
    private sealed record Setting(IReadOnlyList<Variable> Variables, double[] Inputs, double[] Parameters)
    {
        public double[] PointAt(double fraction) =>
            [.. Variables.Select((variable, axis) => variable.At(fraction + ShiftPerAxis * axis))];
    }

    /// <summary>A probe along its axis, through a point.</summary>
    private sealed class Line(Probe probe, Setting setting, double[] through)
    {
        private const int ScanPoints = 257;

        /// <summary>Enough for the variables and the outputs of a single point.</summary>
        private const int UsualNumbers = 16;

        /// <summary>Enough for every bit of a position that is 1e-15 of the range from zero.</summary>
        private const int Bisections = 100;

        /// <summary>The integration finds a peak wider than this fraction of the range by itself.</summary>
        private const double WidestPeak = 1.0 / 64;

        // The narrowest peak, relative to its distance from 0 and, for one at 0, to the range.
        private const double NarrowestByPosition = 1e-13;
        private const double NarrowestByRange = 1e-40;

        /// <summary>Beyond this |u|, a sigmoid is flat, and e^−|u| is lost beside 1.</summary>
        private const double SaturatedArgument = 40;

        /// <summary>Just beyond this u, e^u overflows.</summary>
        private const double LargestExponent = 700;

        private readonly Kernel kernel = probe.Code.Bind(setting.Inputs);
        private readonly Variable variable = setting.Variables[probe.Axis];
        private readonly Shape shape = probe.Argument.Shape;

        public List<double> StationaryPoints() => Zeros(Output.Slope, further: []);

        public List<Landmark> Landmarks()
        {
            // Two close zeros have a stationary point between them, so with those points in the scan neither is lost.
            var stationary = StationaryPoints();
            var zeros = Zeros(Output.Argument, further: stationary);
            var jumpsOrPoles = zeros.ConvertAll(zero => new Landmark(probe.Axis, zero, Width: 0));
            return shape switch
            {
                Shape.Edge => jumpsOrPoles,
                Shape.Singular => [.. NarrowPeaksAt([.. stationary, variable.Min, variable.Max]), .. jumpsOrPoles],
                _ => NarrowPeaksAt([.. stationary, .. zeros, .. UnsaturatedEnds()]),
            };
        }

        /// <summary>A narrower resonance shows by its tails, but the top of an exponential leaves no trace.</summary>
        public Landmark? HiddenPeakAmong(List<Landmark> marks)
        {
            foreach (var mark in marks)
            {
                if (shape != Shape.Exponential || mark.Width != NarrowestAt(mark.Position))
                    continue;
                var top = ValueAt(Output.Argument, mark.Position);
                var isMaximum =
                    ValueNear(mark.Position, mark.Width) < top || ValueNear(mark.Position, -mark.Width) < top;
                if (isMaximum && Math.Abs(top) < LargestExponent)
                    return mark;
            }

            return null;
        }

        private static bool HaveOppositeSigns(double a, double b) => (a < 0 && b > 0) || (a > 0 && b < 0);

        private double GridPoint(int i) => variable.At(i / (ScanPoints - 1.0));

        /// <summary>Writes the points of the scan with some further ones among them, all in rising order.</summary>
        private void WriteGrid(List<double> further, Span<double> points)
        {
            var taken = 0;
            var i = 0;
            for (var k = 0; k < points.Length; k++)
            {
                var isFurtherNext = taken < further.Count && (i == ScanPoints || further[taken] < GridPoint(i));
                points[k] = isFurtherNext ? further[taken++] : GridPoint(i++);
            }
        }

        private double HighestArgument()
        {
            Span<double> points = stackalloc double[ScanPoints];
            Span<double> values = stackalloc double[ScanPoints];
            WriteGrid(further: [], points);
            WriteValues(Output.Argument, points, values);
            double? highest = null;
            foreach (var value in values)
            {
                if (double.IsFinite(value))
                    highest = Math.Max(highest ?? value, value);
            }

            return highest ?? 0;
        }

        private List<Landmark> NarrowPeaksAt(List<double> positions)
        {
            var peaks = positions.ConvertAll(position => new Landmark(probe.Axis, position, WidthAt(position)));
            return peaks.FindAll(peak => peak.Width < WidestPeak * variable.Width);
        }

        /// <summary>The ends of the range where a sigmoid or an exponential still changes, or is highest.</summary>
        private List<double> UnsaturatedEnds()
        {
            var highest = HighestArgument();
            var ends = new List<double>();
            foreach (var end in (double[])[variable.Min, variable.Max])
            {
                var argument = ValueAt(Output.Argument, end);
                var isTopOfExponential = shape == Shape.Exponential && argument >= highest && highest < LargestExponent;
                if (Math.Abs(argument) < SaturatedArgument || isTopOfExponential)
                    ends.Add(end);
            }

            return ends;
        }

        /// <summary>How far from a position the function stays much the same; 0 if it changes at once.</summary>
        private double WidthAt(double position)
        {
            var central = ValueAt(Output.Argument, position);
            var allowedChange = shape == Shape.Singular ? Math.Abs(central) : 1;
            if (allowedChange == 0 || !double.IsFinite(central))
                return 0;

            double ChangeOver(double distance) =>
                Math.Max(
                    Math.Abs(ValueNear(position, -distance) - central),
                    Math.Abs(ValueNear(position, distance) - central)
                );

            var narrowest = NarrowestAt(position);
            for (var width = WidestPeak * variable.Width; width > narrowest; width /= 2)
            {
                if (ChangeOver(width) <= allowedChange)
                    return width;
            }

            // The change grows with the distance at a still narrower peak, but hardly at a jump or a pole.
            var isNarrowerPeak = ChangeOver(100 * narrowest) > 50 * ChangeOver(narrowest);
            return isNarrowerPeak ? narrowest : 0;
        }

        private double NarrowestAt(double position) =>
            Math.Max(NarrowestByPosition * Math.Abs(position), NarrowestByRange * variable.Width);

        private double ValueNear(double position, double offset) =>
            ValueAt(Output.Argument, Math.Clamp(position + offset, variable.Min, variable.Max));

        /// <summary>Where an output changes sign between points of the scan, or is zero at an isolated one.</summary>
        private List<double> Zeros(Output output, List<double> further)
        {
            Span<double> points = stackalloc double[ScanPoints + further.Count];
            Span<double> values = stackalloc double[points.Length];
            WriteGrid(further, points);
            WriteValues(output, points, values);

            var zeros = new List<double>();
            for (var i = 1; i < points.Length; i++)
            {
                if (i > 1 && values[i - 2] != 0 && values[i - 1] == 0 && values[i] != 0)
                    zeros.Add(points[i - 1]);
                if (HaveOppositeSigns(values[i - 1], values[i]))
                    zeros.Add(Bisect(output, points[i - 1], points[i], startsNegative: values[i - 1] < 0));
            }

            return zeros;
        }

        private double Bisect(Output output, double low, double high, bool startsNegative)
        {
            for (var step = 0; step < Bisections; step++)
            {
                // Zero is tried first: formulas are often special exactly there, and halving would never reach it.
                var middle = HaveOppositeSigns(low, high) ? 0 : (low + high) / 2;
                if (middle == low || middle == high)
                    break;
                var isNegative = ValueAt(output, middle) < 0;
                if (isNegative == startsNegative)
                    low = middle;
                else
                    high = middle;
            }

            return Math.Abs(ValueAt(output, low)) < Math.Abs(ValueAt(output, high)) ? low : high;
        }

        private double ValueAt(Output output, double position)
        {
            Span<double> value = [0];
            WriteValues(output, [position], value);
            return value[0];
        }

        private void WriteValues(Output output, ReadOnlySpan<double> positions, Span<double> values)
        {
            const int Outputs = 2;
            var count = positions.Length;
            using var scratch = new Scratch((through.Length + Outputs) * count, stackalloc double[UsualNumbers]);
            var coordinates = scratch.Span[..(through.Length * count)];
            var argumentsThenSlopes = scratch.Span[coordinates.Length..];
            for (var axis = 0; axis < through.Length; axis++)
                coordinates.Slice(axis * count, count).Fill(through[axis]);
            positions.CopyTo(coordinates[(probe.Axis * count)..]);

            kernel.Evaluate(setting.Parameters, coordinates, count, argumentsThenSlopes);
            argumentsThenSlopes.Slice((int)output * count, count).CopyTo(values);
        }
    }
}
