namespace OptObs.Events.Selections;

/// <summary>A probability, as a formula of the <see cref="Reconstruction.Current"/> object.</summary>
/// <param name="Formula">Gives it unchecked.</param>
/// <param name="IsSeed">Away from the seed it may leave [0, 1], so that a slope at 1 is right.</param>
/// <param name="Fault">The refusal of a value for an object.</param>
internal sealed record Chance(
    Func<Reconstruction, double> Formula,
    bool IsSeed,
    Func<double, Candidate, Exception> Fault
)
{
    public double In(Reconstruction found)
    {
        var chance = Formula(found);
        var isValid = IsSeed ? chance is >= 0 and <= 1 : double.IsFinite(chance);
        return isValid ? chance : throw Fault(chance, found.Current);
    }
}
