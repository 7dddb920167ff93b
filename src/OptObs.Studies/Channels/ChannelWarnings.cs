using OptObs.Messages;

namespace OptObs.Studies.Channels;

/// <summary>The warnings of a study's channels. One that several of them give stands once, with their names.</summary>
internal sealed class ChannelWarnings
{
    private readonly List<(string? Channel, List<string> Warnings)> lists = [];

    /// <summary>The list to which a channel adds its own.</summary>
    public List<string> Of(Channel channel)
    {
        lists.Add((channel.Definition.Name, []));
        return lists[^1].Warnings;
    }

    public IEnumerable<string> All() => lists is [(null, var ofOnlyChannel)] ? ofOnlyChannel.Distinct() : WithNames();

    private IEnumerable<string> WithNames()
    {
        var each = lists.SelectMany(list => list.Warnings.Distinct().Select(warning => (list.Channel, warning)));
        foreach (var same in each.GroupBy(pair => pair.warning, pair => pair.Channel))
        {
            var names = Phrases.List(same.OfType<string>().Select(name => $"'{name}'"));
            yield return names is null ? same.Key : $"In {names}: {same.Key}";
        }
    }
}
