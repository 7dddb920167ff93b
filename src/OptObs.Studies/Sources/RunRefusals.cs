using OptObs.Studies.Definition;

namespace OptObs.Studies.Sources;

/// <summary>Says in which run of a channel a refusal has come.</summary>
internal static class RunRefusals
{
    /// <summary>Does some work, and names the run in any refusal if there are several.</summary>
    public static T InRun<T>(this StudyDefinition study, RunRequest run, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException refusal)
        {
            string NameOf(RunRequest each) => $"'{study.LabelOf(each.Definition)}'";
            bool IsNamed(RunRequest each) => refusal.Cause.Contains(NameOf(each), StringComparison.Ordinal);

            // The work may have been for another run of the family.
            var isOneOfSeveral = study.Runs.Count > 1 || study.Name is not null;
            var needsName = isOneOfSeveral && !run.Family.Any(IsNamed);
            var cause = needsName ? $"in {NameOf(run)}, {refusal.Cause}" : refusal.Cause;
            throw new InputException(
                cause,
                refusal.Remedy,
                refusal.File is null ? study.Signal.Content.Place : refusal.Place
            );
        }
    }
}
