using OptObs.Events.Detectors;

namespace OptObs.Events.Selections;

/// <summary>Takes an event through the cuts in each of its <see cref="Outcomes"/>, and sums their chances.</summary>
/// <remarks>
/// One of the outcomes that pass is picked for the observables, with a weight that makes up for the others. So no event
/// is lost to a rare tag, and any sum over events is unbiased. One instance is reused by one thread.
/// </remarks>
internal sealed class OutcomeSum
{
    private readonly Selection selection;
    private readonly Detection detection;
    private readonly Reconstruction found;
    private readonly EventDraws draws = new();
    private readonly Outcomes outcomes;
    private readonly bool[] cutHolds;

    // Of the outcomes that have passed all cuts so far.
    private int passingCount;
    private double passingSize;
    private double keptChance;

    public OutcomeSum(Selection selection, Reconstruction found)
    {
        this.selection = selection;
        this.found = found;
        detection = selection.Detection!;
        cutHolds = new bool[selection.Cuts.Count];
        outcomes = new(cutHolds.Length + DetectedLists.SlotsFor(selection.Kinds.Count), draws.Random);
        Particles = new(found, outcomes, draws);
        Lists = new([.. selection.Kinds], found, Particles, outcomes, firstSlot: cutHolds.Length);
    }

    /// <summary>The one random number that an event takes, and from which all its others follow.</summary>
    public double Seed => draws.Seed;

    /// <summary>That for the present beams; null without a detector.</summary>
    public DetectorStage? Stage => detection.Detector?.StageAt(found.SqrtS);

    public DetectedParticles Particles { get; }

    public DetectedLists Lists { get; }

    /// <summary>The most cuts that any outcome passes. It sets the chances and the weight of the event.</summary>
    public int CutsPassed(ReadOnlySpan<Species> species, ReadOnlySpan<FourMomentum> momenta)
    {
        draws.Restart(seed: found.Normal());
        Particles.Measure(Stage, species, momenta);
        return CutsPassedAsMeasured();
    }

    /// <summary>The same for an event that has been through the detector, with the draws that this has left.</summary>
    public int CutsPassed(
        ReadOnlySpan<Species> species,
        ReadOnlySpan<MeasuredParticle> measured,
        DetectorStage stage,
        EventDraws left
    )
    {
        draws.ContinueFrom(left);
        Particles.Take(stage, species, measured);
        return CutsPassedAsMeasured();
    }

    private int CutsPassedAsMeasured()
    {
        outcomes.Reset();
        Lists.StartEvent();
        outcomes.StartBranching();

        var evenShare = detection.EvenShare;
        var mostPassed = SumOverOutcomes(picksEvenly: draws.Random.NextDouble() < evenShare);
        found.Chances[0] = 1;
        found.Weight = 1;
        if (passingCount == 0)
            return mostPassed;

        var chanceOfPick = (1 - evenShare) * Math.Abs(keptChance) / passingSize + evenShare / passingCount;
        found.Weight = keptChance / chanceOfPick;
        outcomes.ReturnToKept();
        return mostPassed;
    }

    private int SumOverOutcomes(bool picksEvenly)
    {
        if (found.Chances.Length == 0)
            found.Chances = new double[cutHolds.Length + 1];
        var chances = found.Chances;
        Array.Clear(chances);
        passingCount = 0;
        passingSize = 0;
        var mostPassed = 0;
        while (true)
        {
            var passed = CutsPassedNow();
            var passesAll = passed == cutHolds.Length;
            if (passesAll)
                ConsiderForObservables(picksEvenly);
            for (var cuts = 0; cuts <= passed; cuts++)
                chances[cuts] += outcomes.Chance;
            mostPassed = Math.Max(mostPassed, passed);

            // No way after the forks of a failed cut gets further. They need little care if they add little there.
            var fork = passesAll ? Outcomes.NoFork : outcomes.LastForkOf(passed);
            var needsAll = detection.NeedsExactSum || (passesAll && detection.ObservesRareOutcomes);
            if (!outcomes.Next(fork, negligible: needsAll ? 0 : chances[passed]))
                return mostPassed;
        }
    }

    private int CutsPassedNow()
    {
        Lists.StartOutcome();
        for (var cut = 0; cut < cutHolds.Length; cut++)
        {
            if (!outcomes.IsKnown(cut))
            {
                var begun = outcomes.Begin();
                cutHolds[cut] = Selection.IsTrue(selection.Cuts[cut](found));
                outcomes.End(cut, begun);
            }

            if (!cutHolds[cut])
                return cut;
        }

        return cutHolds.Length;
    }

    /// <summary>Reservoir sampling: in the end, each outcome is kept with its share of all.</summary>
    private void ConsiderForObservables(bool picksEvenly)
    {
        foreach (var list in detection.ObservedLists)
            Lists.MembersOf(list);

        passingCount++;
        passingSize += Math.Abs(outcomes.Chance);
        var share = picksEvenly ? 1.0 / passingCount : Math.Abs(outcomes.Chance) / passingSize;
        if (passingCount > 1 && !(draws.Random.NextDouble() < share))
            return;
        keptChance = outcomes.Chance;
        outcomes.Keep();
    }
}
