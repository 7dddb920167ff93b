using OptObs.Physics.Decays;
using OptObs.Physics.Lorentz;
using OptObs.Physics.Models;

namespace OptObs.Tests;

public class RepeatedDecayTests
{
    [Fact]
    public void A_three_body_width_does_not_depend_on_the_points_before_it()
    {
        (double Coupling, double Mass)[] points = [(1, 400), (1, 400), (2, 400), (2, 450), (1, 400)];
        var model = ContactModel();

        foreach (var (coupling, mass) in points)
        {
            var afresh = WidthIn(ContactModel(), coupling, mass);
            Assert.True(afresh > 0);
            Assert.Equal(afresh, WidthIn(model, coupling, mass));
        }
    }

    // A → S h h, through one vertex.
    private static Model ContactModel()
    {
        var model = BuiltInModels.DraftForDarkMatter();
        var light = model.Add("~S", "~S", spin: 1, mass: 100);
        var heavy = model.Add("~A", "~A", spin: 1, mass: 400);
        model.Inputs["lam"] = 1;
        model.AddVertex([heavy, light, model["h"], model["h"]], CommonStructures.OnlyScalars, "I lam");
        return model.ToModel("test");
    }

    private static double WidthIn(Model model, double coupling, double mass)
    {
        var given = new Dictionary<string, double> { ["lam"] = coupling, ["mA"] = mass };
        var point = new ModelPoint(model, given, _ => default);
        return point.Decays(model.ParticlesNamed("~A")[0]).Sum(decay => decay.Width);
    }
}
