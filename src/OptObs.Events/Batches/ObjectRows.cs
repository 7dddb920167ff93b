using OptObs.Events.Detectors;
using OptObs.Events.Lanes;
using OptObs.Events.Selections;
using OptObs.Formulas.Algebra;

namespace OptObs.Events.Batches;

/// <summary>A <see cref="Candidate"/> in many events, with the formulas of <see cref="FourMomentum"/>.</summary>
internal sealed record ObjectRows(Row E, Row X, Row Y, Row Z, Row Charge)
{
    public static readonly ObjectRows Zero = new(0, 0, 0, 0, 0);

    public static readonly ObjectRows Absent = new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);

    public Row Identity { get; init; } = 0;

    public Row IsJet { get; init; } = 0;

    public Row Efficiencies { get; init; } = 0;

    public Row IsAbsent => X.IsNaN;

    public Row MassSquared => E * E - SizeSquared;

    public Row Mass => Row.Sqrt(Row.Max(0, MassSquared));

    public Row SizeSquared => X * X + Y * Y + Z * Z;

    public Row Size => Row.Sqrt(SizeSquared);

    public Row Pt => Row.Sqrt(X * X + Y * Y);

    public Row CosTheta => Z / Size;

    public Row Eta => Row.If(Z < 0, -1, 1) * UnsignedEta;

    public Row Phi => Row.Atan2(Y, X);

    public IncidenceRows Incidence => new(Row.Abs(UnsignedEta), E, Pt, Phi);

    private Row UnsignedEta => Row.Log((Size + Row.Abs(Z)) / Pt);

    private Row Moves => Size > RestFrame.LeastSpeed * Row.Abs(E);

    public static ObjectRows operator +(ObjectRows a, ObjectRows b) =>
        new(a.E + b.E, a.X + b.X, a.Y + b.Y, a.Z + b.Z, a.Charge + b.Charge);

    public static ObjectRows operator -(ObjectRows a, ObjectRows b) =>
        new(a.E - b.E, a.X - b.X, a.Y - b.Y, a.Z - b.Z, a.Charge - b.Charge);

    public static ObjectRows operator *(Row factor, ObjectRows a) =>
        a.WithMomentum(factor * a.E, factor * a.X, factor * a.Y, factor * a.Z);

    public static ObjectRows If(Row condition, ObjectRows then, ObjectRows otherwise) =>
        new(
            Row.If(condition, then.E, otherwise.E),
            Row.If(condition, then.X, otherwise.X),
            Row.If(condition, then.Y, otherwise.Y),
            Row.If(condition, then.Z, otherwise.Z),
            Row.If(condition, then.Charge, otherwise.Charge)
        )
        {
            Identity = Row.If(condition, then.Identity, otherwise.Identity),
            IsJet = Row.If(condition, then.IsJet, otherwise.IsJet),
            Efficiencies = Row.If(condition, then.Efficiencies, otherwise.Efficiencies),
        };

    /// <summary>One of the <see cref="CutFunctions.Properties"/>; null for any other name.</summary>
    public Row? Property(string name) =>
        name switch
        {
            "pt" => Pt,
            "eta" => Eta,
            "phi" => Row.If(Pt > 0, Phi, double.NaN),
            "rapidity" => OfCosine(Op.Atanh, Z / E),
            "cos_theta" => CosTheta,
            "energy" => E,
            "momentum" => Size,
            "mass" => Mass,
            "mass_squared" => MassSquared,
            "px" => X,
            "py" => Y,
            "pz" => Z,
            "charge" => Charge,
            _ => null,
        };

    /// <summary>One of the distances and angles of <see cref="CutFunctions"/>; null for any other name.</summary>
    public static Func<ObjectRows, ObjectRows, Row>? Relation(string name) =>
        name switch
        {
            "delta_r" => DeltaR,
            "delta_phi" => (a, b) => Row.Abs(SignedDeltaPhi(a, b)),
            "delta_eta" => (a, b) => Row.Abs(a.Eta - b.Eta),
            "angle" => (a, b) => OfCosine(Op.Acos, CosAngle(a, b)),
            "signed_delta_phi" => SignedDeltaPhi,
            "helicity_cos" => HelicityCos,
            "helicity_phi" => HelicityPhi,
            _ => null,
        };

    /// <summary>An object is the same in a list that has flipped its charge.</summary>
    public Row IsSameAs(ObjectRows other)
    {
        var hasSameFlight = Row.Equal(X, other.X) & Row.Equal(Y, other.Y) & Row.Equal(Z, other.Z);
        var hasSameIdentity = (Identity > 0) & Row.Equal(Identity, other.Identity);
        return hasSameFlight & Row.Equal(E, other.E) & (hasSameIdentity | Row.Equal(Charge, other.Charge));
    }

    /// <summary>As <see cref="RestFrame.Boost"/>.</summary>
    public ObjectRows BoostedTo(ObjectRows parent)
    {
        var energy = (parent.E * E - parent.X * X - parent.Y * Y - parent.Z * Z) / parent.Mass;
        var along = (E + energy) / (parent.E + parent.Mass);
        var boosted = WithMomentum(energy, X - along * parent.X, Y - along * parent.Y, Z - along * parent.Z);
        var isMassive = (parent.E > 0) & (parent.MassSquared > RestFrame.LeastMassSquared * parent.E * parent.E);
        return If(isMassive & !boosted.IsAbsent, boosted, Absent);
    }

    private static Row Clamped(Row cosine) => Row.Min(Row.Max(cosine, -1), 1);

    private static Row OfCosine(Op function, Row cosine) => Row.Apply(function, Clamped(cosine), Clamped(cosine));

    private static Row CosAngle(ObjectRows a, ObjectRows b) =>
        Clamped((a.X * b.X + a.Y * b.Y + a.Z * b.Z) / (a.Size * b.Size));

    private static Row TurnBetween(ObjectRows a, ObjectRows b) =>
        Row.Atan2(b.X * a.Y - b.Y * a.X, a.X * b.X + a.Y * b.Y);

    private static Row SignedDeltaPhi(ObjectRows a, ObjectRows b) =>
        Row.If((a.Pt > 0) & (b.Pt > 0), TurnBetween(a, b), double.NaN);

    private static Row DeltaR(ObjectRows a, ObjectRows b)
    {
        var deltaEta = a.Eta - b.Eta;
        var deltaPhi = TurnBetween(a, b);
        return Row.Sqrt(deltaEta * deltaEta + deltaPhi * deltaPhi);
    }

    /// <summary>As <see cref="RestFrame.HelicityCos"/>.</summary>
    private static Row HelicityCos(ObjectRows p, ObjectRows parent)
    {
        var seen = p.BoostedTo(parent);
        return Row.If(parent.Moves & seen.Moves, CosAngle(seen, parent), double.NaN);
    }

    /// <summary>As <see cref="RestFrame.HelicityPhi"/>.</summary>
    private static Row HelicityPhi(ObjectRows p, ObjectRows parent)
    {
        var seen = p.BoostedTo(parent);
        var sinPolar = parent.Pt / parent.Size;
        var cosAzimuth = parent.X / parent.Pt;
        var sinAzimuth = parent.Y / parent.Pt;
        var x = parent.CosTheta * (cosAzimuth * seen.X + sinAzimuth * seen.Y) - sinPolar * seen.Z;
        var y = cosAzimuth * seen.Y - sinAzimuth * seen.X;

        var hasAxis = parent.Pt > RestFrame.LeastSpeed * parent.E;
        var isOffAxis = Row.Sqrt(x * x + y * y) > RestFrame.LeastSpeed * Row.Abs(seen.E);
        return Row.If(hasAxis & isOffAxis, Row.Atan2(y, x), double.NaN);
    }

    private ObjectRows WithMomentum(Row e, Row x, Row y, Row z) => this with { E = e, X = x, Y = y, Z = z };
}
