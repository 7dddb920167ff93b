using OptObs.DarkMatter.Particles;
using OptObs.Messages;
using OptObs.Physics.Decays;
using OptObs.Physics.Models;

namespace OptObs.DarkMatter.DirectDetection;

/// <summary>The warnings that say where contact interactions with quarks are not all of the scattering.</summary>
/// <remarks>Each private method tests one assumption, and gives its warning or null.</remarks>
internal sealed class ScatteringWarnings(DarkSector sector, ModelPoint point, Particle dark)
{
    /// <summary>In GeV. Below this, a mediator's propagator feels the momentum of a recoil, of up to 0.1 GeV.</summary>
    private const double LightMediator = 0.5;

    private static readonly int[] LightQuarks = [StandardParticles.Down, StandardParticles.Up];
    private static readonly int[] HeavyQuarks = [StandardParticles.Bottom, StandardParticles.Top];

    /// <summary>The bosons that have a vertex with a pair of the dark matter.</summary>
    private readonly List<Particle> mediators = ThirdLegs(point.Model, [dark, dark.Anti]);

    private Model Model => point.Model;

    public IEnumerable<string> All()
    {
        string?[] warnings =
        [
            CloseToPartner(),
            MasslessMediator(),
            LightMediators(),
            OnlyHeavyQuarks(),
            CouplingToGluons(),
            ColouredMediator(),
            MediatorOfSpinTwo(),
        ];
        return warnings.OfType<string>();
    }

    private static List<Particle> ThirdLegs(Model model, Particle[] legs) =>
        model.VerticesCompleting(legs) is { } thirds ? [.. thirds.Select(ParticleOf).Distinct()] : [];

    private static Particle ParticleOf(VertexLeg leg) => leg.Vertex.Legs[leg.Leg];

    private string? CloseToPartner()
    {
        var lightest = sector.LightestStates(point);
        var (partner, fraction) = Scattering.Reachable(sector, point).Find(each => !lightest.Contains(each.Particle));
        if (partner is null)
            return null;
        var splittingInKev = 1e6 * (point.Mass(partner) - point.Mass(dark));
        return $"{partner} is only {splittingInKev.Show(3)} keV heavier than the dark matter, which can scatter into "
            + $"it. That counts in the cross sections with a factor of {fraction.Show(2)}, the part of the recoils of "
            + "xenon that remain. The factor depends on the halo, and the limits are for elastic scattering.";
    }

    private string? MasslessMediator()
    {
        if (Phrases.List(mediators.Where(boson => point.Mass(boson) == 0).Select(boson => boson.Name)) is not { } names)
            return null;
        return $"The dark matter couples to the massless {names}, as by a dipole moment. That scattering has a long "
            + "range, and is left out of the cross sections and their verdicts.";
    }

    private string? LightMediators()
    {
        var light = mediators.Find(boson => point.Mass(boson) is > 0 and < LightMediator);
        if (light is null)
            return null;
        return $"The mediator {light} is not much heavier than the momentum of a recoil. The cross sections are for "
            + "zero momentum, so the limits on scattering are applied too strictly.";
    }

    private string? OnlyHeavyQuarks()
    {
        var hasMasslessQuarks = Quarks(LightQuarks).All(quark => point.Mass(quark) == 0);
        if (!hasMasslessQuarks || mediators.Find(IsScalarOfHeavyQuarks) is not { } scalar)
            return null;
        return $"The scalar {scalar} couples to heavy quarks and not to u and d, and scattering is computed so. If it "
            + "should couple to every quark by its mass, give the light quarks their couplings.";
    }

    private string? CouplingToGluons()
    {
        if (Model.Particles.Find(particle => particle.IsGluon) is not { } gluon)
            return null;

        // The Higgs boson's vertex with gluons is the loop of the top quark, which the nucleon's form factors hold.
        var throughMediator = ThirdLegs(Model, [gluon, gluon]).Intersect(mediators);
        var hasContact = ThirdLegs(Model, [dark, dark.Anti, gluon]).Contains(gluon);
        if (!hasContact && throughMediator.All(boson => StandardParticles.IsHiggsLike(boson, Model)))
            return null;
        return "The dark matter or its mediator has a vertex with two gluons, which is left out of the scattering. "
            + "Unless that vertex only stands for a loop of the model's quarks, the cross sections are incomplete.";
    }

    private string? ColouredMediator()
    {
        bool MeetsQuarks(Particle state) =>
            Quarks([.. LightQuarks, .. HeavyQuarks]).Any(quark => Model.VerticesCompleting([state, quark]) is not null);

        if (!MeetsQuarks(dark) && !MeetsQuarks(dark.Anti))
            return null;
        return "A coloured partner mediates scattering. Its operators of twist two and its loops with gluons are left "
            + "out, and they can dominate the spin-independent cross section.";
    }

    private string? MediatorOfSpinTwo()
    {
        if (mediators.Find(boson => boson.IsTensor) is not { } tensor)
            return null;
        return $"The mediator {tensor} has spin 2, and scatters by operators of twist two. They are left out, "
            + "and they can dominate the spin-independent cross section.";
    }

    private bool IsScalarOfHeavyQuarks(Particle boson)
    {
        bool CouplesTo(int[] codes) =>
            Quarks(codes).Any(quark => StandardParticles.VerticesOfPair(quark, boson, Model).Any());

        var isNewScalar = boson.IsScalar && !StandardParticles.IsHiggsLike(boson, Model);
        return isNewScalar && CouplesTo(HeavyQuarks) && !CouplesTo(LightQuarks);
    }

    private IEnumerable<Particle> Quarks(int[] codes) =>
        codes.Select(code => StandardParticles.Find(Model, code)).OfType<Particle>();
}
