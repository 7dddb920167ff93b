namespace OptObs.Events.Selections;

/// <summary>The memory of one call of join. One instance is reused by one thread.</summary>
internal sealed class JoinedList
{
    private readonly List<Candidate> members = [];
    private readonly HashSet<Candidate> taken = [];

    /// <summary>By falling pt. An object that is in several of the lists is taken once.</summary>
    public List<Candidate> Of(CutValue.ObjectList[] lists, Reconstruction found)
    {
        members.Clear();
        taken.Clear();
        foreach (var list in lists)
        {
            foreach (var candidate in list.In(found))
            {
                if (taken.Add(candidate))
                    members.Add(candidate);
            }
        }

        Candidate.SortByFallingPt(members);
        return members;
    }
}
