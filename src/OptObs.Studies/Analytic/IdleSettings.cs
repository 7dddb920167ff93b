using OptObs.Studies.Definition;

namespace OptObs.Studies.Analytic;

/// <summary>Warns of settings that nothing in the study responds to.</summary>
internal static class IdleSettings
{
    public static IEnumerable<string> In(StudyDefinition study, AnalyticModel model)
    {
        var polarizesElectrons = study.Runs.Any(run => run.Polarization.Electron != 0);
        var polarizesPositrons = study.Runs.Any(run => run.Polarization.Positron != 0);
        if (polarizesElectrons && !model.UsesElectronPolarization)
            yield return "The electron polarisation has no effect: no formula uses pol_electron.";
        if (polarizesPositrons && !model.UsesPositronPolarization)
            yield return "The positron polarisation has no effect: no formula uses pol_positron.";

        var electronsMatter = polarizesElectrons && model.UsesElectronPolarization;
        var positronsMatter = polarizesPositrons && model.UsesPositronPolarization;
        if (study.Systematics.Polarization > 0 && !electronsMatter && !positronsMatter)
        {
            yield return "The polarisation systematic has no effect: it is relative, and no polarised beam enters "
                + "the cross section.";
        }

        var hasSeveralEnergies = study.Runs.Any(run => run.Energy != study.Runs[0].Energy);
        var hasFormula = study.Runs.Any(run => run.TrueEnergy is not null);
        if (!model.UsesEnergy && (hasSeveralEnergies || hasFormula || study.Overridden.Contains("energy")))
            yield return "The energy has no effect: no formula uses s or sqrt_s.";
    }
}
