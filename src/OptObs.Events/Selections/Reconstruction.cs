using OptObs.Events.Detectors;

namespace OptObs.Events.Selections;

/// <summary>An event's objects. One instance is reused from event to event by one thread.</summary>
internal sealed class Reconstruction(int kinds, Func<double> normal)
{
    private Dictionary<object, object>? memories;
    private Candidate current;

    /// <summary>Draws a unit Gaussian number. With a <see cref="Detection"/> it only gives each event a seed.</summary>
    public Func<double> Normal { get; } = normal;

    /// <summary>Each kind's objects: by falling pt, unless a formula gives them another order.</summary>
    public List<Candidate>[] Objects { get; } = [.. Enumerable.Range(0, kinds).Select(_ => new List<Candidate>())];

    /// <summary>The sum of the visible outgoing particles.</summary>
    public FourMomentum Visible
    {
        get => Outcomes?.Lists.Visible ?? field;
        set;
    }

    /// <summary>What makes the lists of a selection with a <see cref="Detection"/>; null for any other.</summary>
    public OutcomeSum? Outcomes { get; set; }

    /// <summary>For an event of a file, those of its outgoing particles; null for a reaction.</summary>
    public Origin[]? Origins { get; set; }

    /// <summary>The sum of the nominal beams.</summary>
    public FourMomentum Beams { get; set; }

    /// <summary>The run's √s in GeV, where the beams may be unknown or be those of a file.</summary>
    public double? RunEnergy { get; init; }

    public double SqrtS => RunEnergy ?? Beams.Mass;

    /// <summary>For a row of a table, the columns in use.</summary>
    public double[] Columns { get; set; } = [];

    /// <summary>The element of a tree's arrays that a formula is about, from 0.</summary>
    public int Element { get; set; }

    /// <summary>The object that a "where" or a resolution is about.</summary>
    public ref Candidate Current => ref current;

    /// <summary>If the selection weighs outcomes, the chance that the event passes no cut, one, and so on.</summary>
    public double[] Chances { get; set; } = [];

    /// <summary>What multiplies the weight of an event that has passed all cuts with these objects.</summary>
    public double Weight { get; set; } = 1;

    /// <summary>Memory for the momenta that go into a clustering, and for those that come out.</summary>
    public (List<FourMomentum> Particles, List<FourMomentum> Jets) Clustered { get; } = ([], []);

    /// <summary>For reading a tree's arrays outside any selection.</summary>
    public static Reconstruction WithoutLists() => new(kinds: 0, normal: () => 0);

    /// <summary>A value at another element. The current one may be in use, and so is kept.</summary>
    public T AtElement<T>(int element, Func<Reconstruction, T> value)
    {
        var before = Element;
        Element = element;
        var result = value(this);
        Element = before;
        return result;
    }

    /// <summary>The memory in which one call of a formula keeps its result, until that call is made again.</summary>
    public T MemoryOf<T>(object call, Func<T> create)
        where T : class
    {
        memories ??= [];
        if (!memories.TryGetValue(call, out var memory))
            memory = memories[call] = create();
        return (T)memory;
    }

    /// <summary>The objects of one kind. Whoever gets them must not change them.</summary>
    public List<Candidate> MembersOf(int kind) => Outcomes?.Lists.MembersOf(kind) ?? Objects[kind];
}
