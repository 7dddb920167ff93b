using System.Runtime.InteropServices;

namespace OptObs.Events.Selections;

/// <summary>Finds the pairs of objects whose masses m lie nearest to given ones M: the least Σ (m − M)².</summary>
/// <remarks>
/// It tries each pair for each mass in turn, and gives up a choice once it is worse than the best. One instance is
/// reused by one thread.
/// </remarks>
internal sealed class MassPairing
{
    public const int MaxPairs = 4;

    /// <summary>The members of the pairs so far, two for each.</summary>
    private readonly List<Candidate> chosen = [];

    private readonly List<Candidate> best = [];
    private readonly List<double> masses = [];
    private List<Candidate> firsts = [];
    private List<Candidate> seconds = [];
    private double leastSum;

    /// <summary>The two members of each mass's pair in turn, until the next call; none if there are too few.</summary>
    /// <param name="ofFirsts">Where a pair's first member is from.</param>
    /// <param name="ofSeconds">Where its second is from. Within one list, that is the later of the two.</param>
    /// <param name="wanted">The masses in GeV. Pairs for equal ones are in the order of their first members.</param>
    public List<Candidate> Best(List<Candidate> ofFirsts, List<Candidate> ofSeconds, ReadOnlySpan<double> wanted)
    {
        firsts = ofFirsts;
        seconds = ofSeconds;
        masses.Clear();
        masses.AddRange(wanted);
        best.Clear();
        leastSum = double.PositiveInfinity;
        Extend(sumSoFar: 0);
        return best;
    }

    private void Extend(double sumSoFar)
    {
        var pair = chosen.Count / 2;
        if (pair == masses.Count)
        {
            best.Clear();
            best.AddRange(chosen);
            leastSum = sumSoFar;
            return;
        }

        var isOneList = ReferenceEquals(firsts, seconds);
        for (var i = EarliestFirstOf(pair); i < firsts.Count; i++)
        {
            for (var j = isOneList ? i + 1 : 0; j < seconds.Count; j++)
                Try(firsts[i], seconds[j], masses[pair], sumSoFar);
        }
    }

    /// <summary>Exchanging the pairs of two equal masses changes nothing, so only one order is tried.</summary>
    private int EarliestFirstOf(int pair)
    {
        var earlierPair = CollectionsMarshal.AsSpan(masses)[..pair].LastIndexOf(masses[pair]);
        return earlierPair < 0 ? 0 : firsts.IndexOf(chosen[2 * earlierPair]) + 1;
    }

    private void Try(Candidate first, Candidate second, double mass, double sumSoFar)
    {
        if (first == second || chosen.Contains(first) || chosen.Contains(second))
            return;
        var deviation = (first.Momentum + second.Momentum).Mass - mass;
        var sum = sumSoFar + deviation * deviation;
        if (sum < leastSum)
        {
            chosen.Add(first);
            chosen.Add(second);
            Extend(sum);
            chosen.RemoveRange(chosen.Count - 2, 2);
        }
    }
}
