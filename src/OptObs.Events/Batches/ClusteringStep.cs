using OptObs.Events.Lanes;
using OptObs.Events.Selections;

namespace OptObs.Events.Batches;

/// <summary>The clustering of <see cref="DetectedJets"/> between the rows of a program, event by event.</summary>
/// <param name="cluster">The algorithm.</param>
/// <param name="slots">How many of its jets are kept.</param>
internal sealed class ClusteringStep(Clustering cluster, int slots) : IPointwiseStep
{
    /// <summary>Its four-momentum and its identity.</summary>
    private const int NumbersOfJet = 5;

    /// <summary>The same, then its flavour, and whether it is taken.</summary>
    private const int NumbersOfParticle = 7;

    private const int CostOfJet = 200;

    private readonly List<FourMomentum> momenta = [];
    private readonly List<FourMomentum> jets = [];
    private readonly List<(double Identity, double Flavour)> labels = [];
    private int[] jetOf = [];

    public int Results => 1 + slots * NumbersOfJet;

    public int Cost => CostOfJet * (1 + slots);

    /// <summary>In no particular order. Each has the identity of the particle that gives it its flavour.</summary>
    /// <param name="particles">Those that may be taken.</param>
    /// <param name="flavourOf">Gives the flavour of each.</param>
    /// <param name="hasMore">Whether an event has more jets than there are slots.</param>
    public Slot[] JetsOf(IEnumerable<Slot> particles, Func<ObjectRows, Row> flavourOf, out Row hasMore)
    {
        Row[] NumbersOf(Slot slot)
        {
            var p = slot.Member;
            return [p.E, p.X, p.Y, p.Z, p.Identity, flavourOf(p), slot.IsFilled];
        }

        var results = Row.Pointwise(this, [.. particles.SelectMany(NumbersOf)]);
        var count = results[0];
        Slot JetOf(Row[] p, int jet) =>
            new(IsFilled: jet < count, new(p[0], p[1], p[2], p[3], Charge: 0) { Identity = p[4], IsJet = 1 });

        hasMore = count > slots;
        return [.. results.Skip(1).Chunk(NumbersOfJet).Select(JetOf)];
    }

    public void Apply(ReadOnlySpan<double> inputs, Span<double> results)
    {
        Read(inputs);
        if (momenta.Count == 0)
            return;
        if (jetOf.Length < momenta.Count)
            jetOf = new int[inputs.Length / NumbersOfParticle];
        Array.Fill(jetOf, -1);
        cluster(momenta, jetOf, jets);

        results[0] = jets.Count;
        for (var jet = 0; jet < Math.Min(jets.Count, slots); jet++)
        {
            var p = results.Slice(1 + jet * NumbersOfJet, NumbersOfJet);
            (p[0], p[1], p[2], p[3]) = jets[jet];
            p[4] = labels[LeaderOf(jet)].Identity;
        }
    }

    private void Read(ReadOnlySpan<double> numbers)
    {
        momenta.Clear();
        labels.Clear();
        for (; numbers.Length > 0; numbers = numbers[NumbersOfParticle..])
        {
            var isTaken = numbers[6] != 0;
            if (!isTaken)
                continue;
            momenta.Add(new(numbers[0], numbers[1], numbers[2], numbers[3]));
            labels.Add((Identity: numbers[4], Flavour: numbers[5]));
        }
    }

    /// <summary>The hardest of the jet's particles that have its flavour.</summary>
    private int LeaderOf(int jet)
    {
        var leader = -1;
        for (var k = 0; k < momenta.Count; k++)
        {
            if (jetOf[k] == jet && (leader < 0 || Outranks(k, leader)))
                leader = k;
        }

        return leader;
    }

    private bool Outranks(int one, int other)
    {
        if (labels[one].Flavour != labels[other].Flavour)
            return labels[one].Flavour > labels[other].Flavour;
        return momenta[one].E > momenta[other].E;
    }
}
