using OptObs.Events;
using OptObs.Events.Selections;
using OptObs.Formulas.Errors;

namespace OptObs.Tests;

/// <summary>Recoils, rest frames, azimuths and pairs, on events that are written here.</summary>
public class ObjectFormulaTests
{
    private const int Events = 200;
    private const double SqrtS = 500;

    // The parent flies along +x, so the helicity frame has x = −z, y = y and z = x of the laboratory.
    [Theory]
    [InlineData(1, 0, 0, 1, double.NaN)]
    [InlineData(0, 0, -1, 0, 0)]
    [InlineData(0, 1, 0, 0, Math.PI / 2)]
    [InlineData(-0.6, -0.8, 0, -0.6, -Math.PI / 2)]
    public void The_helicity_axes_are_the_stated_ones(double x, double y, double z, double cos, double phi)
    {
        var parent = new FourMomentum(125, 75, 0, 0);
        var daughter = new FourMomentum(50, 50 * x, 50 * y, 50 * z).BoostedFrom(parent, parent.Mass);

        Assert.Equal(cos, ValueOf("helicity_cos(p[1], p[2])", daughter, parent), 1e-12);
        Assert.Equal(phi, ValueOf("helicity_phi(p[1], p[2])", daughter, parent), 1e-12);
    }

    [Fact]
    public void Helicity_angles_are_those_that_a_decay_was_made_with()
    {
        var random = new Random(1);
        for (var k = 0; k < Events; k++)
        {
            var cos = random.Uniform(-1, 1);
            var phi = random.Uniform(-Math.PI, Math.PI);
            var mass = random.Uniform(1, 200);
            var alongZ = Moving(mass, random.Uniform(1, 2000), cos: 1, phi: 0);
            var daughter = Moving(mass: 0, mass / 2, cos, phi).BoostedFrom(alongZ, mass);

            // Jacob and Wick's frame: a boost along z, a turn about y, and a turn about z.
            var polar = random.Uniform(0.01, 3.13);
            var azimuth = random.Uniform(-Math.PI, Math.PI);
            FourMomentum[] turned = [Turned(daughter, polar, azimuth), Turned(alongZ, polar, azimuth)];

            Near(cos, ValueOf("helicity_cos(p[1], p[2])", turned), 0, 1e-8);
            Near(phi, ValueOf("helicity_phi(p[1], p[2])", turned), 0, 1e-7);
        }
    }

    [Theory]
    [InlineData("mass(boost(p[1], p[2]))", "mass(p[1])")]
    [InlineData("momentum(boost(p[2], p[2])) + energy(boost(p[2], p[2]))", "mass(p[2])")]
    [InlineData("mass(boost(p[1], p[3]) + boost(p[2], p[3]))", "mass(p[1] + p[2])")]
    [InlineData("mass_squared(recoil(p[1]))", "s - 2 sqrt_s energy(p[1]) + mass(p[1])^2")]
    [InlineData("helicity_cos(p[1], p[1] + p[2])", "-helicity_cos(p[2], p[1] + p[2])")]
    [InlineData("cos(helicity_phi(p[1], p[1] + p[2]) - helicity_phi(p[2], p[1] + p[2]))", "-1")]
    [InlineData("helicity_cos(p[1], sum(p))", "cos(angle(boost(p[1], sum(p)), sum(p)))")]
    [InlineData("abs(helicity_phi(electron_beam, p[1]))", "pi")]
    [InlineData("sin(signed_delta_phi(p[1], p[2]))", "sin(phi(p[1]) - phi(p[2]))")]
    [InlineData("abs(signed_delta_phi(p[1], p[2]))", "delta_phi(p[2], p[1])")]
    [InlineData("mass_squared(electron_beam + positron_beam - p[1])", "mass_squared(recoil(p[1]))")]
    [InlineData("px(3 p[1] - p[2] / 2 + (-p[3]))", "3 px(p[1]) - px(p[2]) / 2 - px(p[3])")]
    [InlineData("pz(if(pz(p[1]) > pz(p[2]), p[1], p[2]))", "max(pz(p[1]), pz(p[2]))")]
    [InlineData("count(join(p, p)) + delta_r(join(p), p)", "3 + delta_r(p, p)")]
    public void Identities_hold_in_random_events(string left, string right)
    {
        var random = new Random(2);
        var first = Compile(left);
        var second = Compile(right);
        for (var k = 0; k < Events; k++)
        {
            var found = EventOf(RandomMomenta(random, count: 3));

            Near(second(found), first(found), 1e-9, 1e-9);
        }
    }

    [Theory]
    [InlineData("energy(boost(p[1], p[2]))")]
    [InlineData("angle(boost(p[1], p[3]), boost(p[2], p[3]))")]
    [InlineData("mass(sum(pair_by_mass(p, 150)))")]
    public void What_is_seen_in_a_rest_frame_is_Lorentz_invariant(string formula)
    {
        var random = new Random(3);
        for (var k = 0; k < Events; k++)
        {
            var momenta = RandomMomenta(random, count: 3);
            var frame = RandomMomenta(random, count: 1)[0];
            var moved = Array.ConvertAll(momenta, p => Turned(p.BoostedFrom(frame, frame.Mass), 1, 2));

            Near(ValueOf(formula, momenta), ValueOf(formula, moved), 1e-8);
        }
    }

    // p[1] is massless, p[2] is at rest, p[3] flies along the beam, and there is no p[4].
    [Theory]
    [InlineData("mass(recoil(p[1] + p[4]))")]
    [InlineData("charge(boost(p[1], p[4]))")]
    [InlineData("helicity_cos(p[4], p[3])")]
    [InlineData("helicity_phi(p[1], p[4])")]
    [InlineData("signed_delta_phi(p[1], p[4])")]
    [InlineData("delta_r(p[4], pair_by_mass(p, 1, 1))")]
    [InlineData("max(pt(p[4]), 5)")]
    [InlineData("energy(0 p[4])")]
    [InlineData("energy(boost(p[3], p[1]))")]
    [InlineData("energy(boost(p[1], p[1] - p[2]))")]
    [InlineData("helicity_cos(p[1], p[2])")]
    [InlineData("helicity_cos(p[3], p[3])")]
    [InlineData("helicity_phi(p[1], p[3])")]
    [InlineData("phi(p[3])")]
    [InlineData("delta_phi(p[1], p[2])")]
    public void What_an_event_does_not_define_is_no_number(string formula)
    {
        var value = ValueOf(formula, new(50, 30, 0, 40), new(90, 0, 0, 0), new(50, 0, 0, 30));

        Assert.Equal(double.NaN, value);
    }

    [Theory]
    [InlineData(4, 80.0, 80.0)]
    [InlineData(4, 91.0, 125.0)]
    [InlineData(6, 125.0, 91.0)]
    public void Pairs_are_the_best_of_all_that_there_are(int count, double firstMass, double secondMass)
    {
        var random = new Random(4);
        double Deviation(FourMomentum[] p) =>
            double.Hypot((p[0] + p[1]).Mass - firstMass, (p[2] + p[3]).Mass - secondMass);
        for (var k = 0; k < Events; k++)
        {
            var momenta = RandomMomenta(random, count);
            var objects = EventOf(momenta).Objects[0];

            var paired = new MassPairing().Best(objects, objects, [firstMass, secondMass]);

            FourMomentum[] found = [.. paired.Select(member => member.Momentum).Distinct()];
            Assert.Equal(4, found.Length);
            Near(Arrangements(momenta, length: 4).Min(Deviation), Deviation(found), 1e-12);
            Assert.True(firstMass != secondMass || objects.IndexOf(paired[0]) < objects.IndexOf(paired[2]));
        }
    }

    [Theory]
    [InlineData("mass(recoil(p))", "recoil(sum(muons))")]
    [InlineData("helicity_cos(p, p[1])", "One of a list is")]
    [InlineData("mass(boost(p[1]))", "boost(muons[1], ")]
    [InlineData("count(pair_by_mass(p))", "with one to 4 masses")]
    [InlineData("count(pair_by_mass(p, 1, 2, 3, 4, 5))", "with one to 4 masses")]
    [InlineData("count(join(p, p[1]))", "for lists")]
    [InlineData("mass(p[1] * p[2])", "Take a property")]
    [InlineData("mass(recoyl(p[1]))", "Did you mean 'recoil'")]
    public void Wrong_arguments_are_refused_with_an_example(string formula, string remedy)
    {
        var fault = Assert.Throws<FormulaException>(() => Compile(formula));

        Assert.Contains(remedy, fault.Remedy);
    }

    private static Func<Reconstruction, double> Compile(string text) =>
        new CutFormula(lists: ["p"], new Dictionary<string, double>(), ofCandidate: false).Compile(text);

    private static double ValueOf(string formula, params FourMomentum[] momenta) => Compile(formula)(EventOf(momenta));

    /// <summary>The list p has these momenta, in this order.</summary>
    private static Reconstruction EventOf(FourMomentum[] momenta)
    {
        var found = new Reconstruction(kinds: 1, normal: () => 0) { Beams = new(SqrtS, 0, 0, 0) };
        found.Objects[0].AddRange(momenta.Select(p => new Candidate(p, Charge: 0)));
        return found;
    }

    private static FourMomentum[] RandomMomenta(Random random, int count)
    {
        FourMomentum Next() =>
            Moving(random.Uniform(5, 30), random.Uniform(1, 100), random.Uniform(-1, 1), random.Uniform(0, Math.Tau));
        return [.. Enumerable.Range(0, count).Select(_ => Next())];
    }

    private static FourMomentum Moving(double mass, double size, double cos, double phi) =>
        Turned(new(double.Hypot(mass, size), 0, 0, size), Math.Acos(cos), phi);

    /// <summary>About y by the polar angle, and then about z by the azimuth.</summary>
    private static FourMomentum Turned(FourMomentum p, double polar, double azimuth)
    {
        var x = Math.Cos(polar) * p.X + Math.Sin(polar) * p.Z;
        var z = Math.Cos(polar) * p.Z - Math.Sin(polar) * p.X;
        var (sin, cos) = Math.SinCos(azimuth);
        return new(p.E, cos * x - sin * p.Y, sin * x + cos * p.Y, z);
    }

    private static IEnumerable<FourMomentum[]> Arrangements(FourMomentum[] momenta, int length)
    {
        if (length == 0)
        {
            return
            [
                [],
            ];
        }
        var shorter = Arrangements(momenta, length - 1);
        return shorter.SelectMany(start => momenta.Except(start).Select(next => start.Append(next).ToArray()));
    }
}
