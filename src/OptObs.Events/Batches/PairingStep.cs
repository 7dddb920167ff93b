using OptObs.Events.Lanes;
using OptObs.Events.Selections;

namespace OptObs.Events.Batches;

/// <summary>A <see cref="MassPairing"/> between the rows of a program, event by event.</summary>
/// <param name="pairs">How many masses there are.</param>
/// <param name="firstSlots">How many slots the list of the pairs' first members has.</param>
/// <param name="isOneList">Whether their second members are from that list too.</param>
internal sealed class PairingStep(int pairs, int firstSlots, bool isOneList) : IPointwiseStep
{
    /// <summary>Whether it is filled, and then the numbers of its object.</summary>
    private const int NumbersOfSlot = 9;

    private const int CostOfTrial = 60;

    private readonly MassPairing pairing = new();
    private readonly List<Candidate> firsts = [];
    private readonly List<Candidate> seconds = [];

    public int Results => 2 * pairs * NumbersOfSlot;

    public int Cost => CostOfTrial * pairs * firstSlots * firstSlots;

    /// <summary>The two members of each mass's pair in turn.</summary>
    public ListRows Best(ListRows first, ListRows second, Row[] masses)
    {
        Slot[] slots = isOneList ? first.Slots : [.. first.Slots, .. second.Slots];
        var results = Row.Pointwise(this, [.. masses, .. slots.SelectMany(NumbersOf)]);
        return new([.. results.Chunk(NumbersOfSlot).Select(SlotOf)]);
    }

    public void Apply(ReadOnlySpan<double> inputs, Span<double> results)
    {
        var slots = inputs[pairs..];
        Read(slots[..(firstSlots * NumbersOfSlot)], firsts);
        Read(slots[(firstSlots * NumbersOfSlot)..], seconds);
        foreach (var member in pairing.Best(firsts, isOneList ? firsts : seconds, wanted: inputs[..pairs]))
        {
            var (e, x, y, z) = member.Momentum;
            var isJet = member.IsJet ? 1 : 0;
            ReadOnlySpan<double> slot = [1, e, x, y, z, member.Charge, member.Identity, isJet, member.Efficiencies];
            slot.CopyTo(results);
            results = results[NumbersOfSlot..];
        }
    }

    private static Row[] NumbersOf(Slot slot)
    {
        var p = slot.Member;
        return [slot.IsFilled, p.E, p.X, p.Y, p.Z, p.Charge, p.Identity, p.IsJet, p.Efficiencies];
    }

    private static Slot SlotOf(Row[] numbers) =>
        new(
            IsFilled: numbers[0].IsTrue,
            new(numbers[1], numbers[2], numbers[3], numbers[4], Charge: numbers[5])
            {
                Identity = numbers[6],
                IsJet = numbers[7].IsTrue,
                Efficiencies = numbers[8],
            }
        );

    private static void Read(ReadOnlySpan<double> numbers, List<Candidate> members)
    {
        members.Clear();
        for (; numbers.Length > 0; numbers = numbers[NumbersOfSlot..])
        {
            var isFilled = numbers[0] != 0;
            if (!isFilled)
                continue;
            var member = new Candidate(new(numbers[1], numbers[2], numbers[3], numbers[4]), Charge: numbers[5])
            {
                Identity = (int)numbers[6],
                IsJet = numbers[7] != 0,
                Efficiencies = (byte)numbers[8],
            };
            members.Add(member);
        }
    }
}
