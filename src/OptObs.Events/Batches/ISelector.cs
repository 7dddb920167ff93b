using OptObs.Events.Selections;
using OptObs.Parallelism;

namespace OptObs.Events.Batches;

/// <summary>Takes batches of a reaction's events through a selection. For one thread.</summary>
/// <remarks>All kinds smear an event with the same random numbers. They may pick different outcomes of it.</remarks>
internal interface ISelector
{
    /// <summary>The quickest kind for a selection.</summary>
    /// <param name="selection">The objects, cuts and observables.</param>
    /// <param name="random">It is an event's own stream whenever that event is added.</param>
    static ISelector For(Selection selection, RandomStream random)
    {
        if (selection.WeighsOutcomes)
            return new DetectionSelectors(selection, random);
        return RowSelector.CanCompute(selection)
            ? new RowSelector(selection, random)
            : new PlainSelector(selection, random);
    }

    void Start(in EventBatch batch);

    /// <summary>Takes the next event, once it has its subprocess and momenta.</summary>
    void Add(int point);

    /// <summary>Only after this are the results of all events written.</summary>
    void Finish();
}
