using System.Globalization;
using System.Net;
using System.Text;

namespace OptObs.Events.Lhe;

/// <summary>What stands around the events of a Les Houches file, version 3, as bytes.</summary>
/// <remarks>The mean of the weights is the cross section of all processes in pb (IDWTUP = −4).</remarks>
internal static class LheWriter
{
    /// <summary>The first lines of a file.</summary>
    public static ReadOnlySpan<byte> Start => "<LesHouchesEvents version=\"3.0\">\n<header>\n"u8;

    public static ReadOnlySpan<byte> Footer => "</LesHouchesEvents>\n"u8;

    /// <summary>What stands between <see cref="Start"/> and the events.</summary>
    /// <param name="version">That of OptObs.</param>
    /// <param name="description">Any text.</param>
    /// <param name="card">An SLHA card, or empty.</param>
    /// <param name="beams">Their PDG codes.</param>
    /// <param name="energy">Of both beams together, in GeV.</param>
    /// <param name="polarization">Of each beam, from −1 to 1.</param>
    /// <param name="processes">Their numbers and cross sections.</param>
    /// <param name="weightNames">What each of the events' other weights stands for.</param>
    /// <param name="blockSize">How many events are made and packed together.</param>
    public static byte[] Header(
        string version,
        string description,
        string card,
        (int First, int Second) beams,
        double energy,
        (double First, double Second) polarization,
        LheProcesses processes,
        IReadOnlyList<string> weightNames,
        int blockSize
    )
    {
        var cardBlock = card.Length == 0 ? "" : $"<slha>\n{card}</slha>\n";
        var beamEnergy = energy / 2;
        var text = string.Create(
            CultureInfo.InvariantCulture,
            $"""
            <optobs>
            {Escape(description.TrimEnd())}
            </optobs>
            <blocksize>{blockSize}</blocksize>
            <beams>
            {100 * polarization.First:0.##########} = polbeam1
            {100 * polarization.Second:0.##########} = polbeam2
            </beams>
            {cardBlock}{WeightDeclarations(weightNames)}</header>
            <init>
            {beams.First} {beams.Second} {beamEnergy:e10} {beamEnergy:e10} 0 0 0 0 -4 {processes.ByNumber.Count}
            {processes.Lines()}
            <generator name="OptObs" version="{version}"></generator>
            </init>

            """
        );
        return Encoding.UTF8.GetBytes(text);
    }

    /// <summary>Makes any text valid in XML.</summary>
    private static string Escape(string text)
    {
        static bool IsForbidden(char c) => (char.IsControl(c) && c != '\n') || c >= '\uFFFE';
        var allowed = string.Concat(text.Select(c => IsForbidden(c) ? ' ' : c));
        return WebUtility.HtmlEncode(allowed);
    }

    private static string WeightDeclarations(IReadOnlyList<string> names)
    {
        if (names.Count == 0)
            return "";
        var weights = names.Select((name, k) => $"<weight id=\"{k + 1}\">{Escape(name)}</weight>\n");
        return $"<initrwgt>\n<weightgroup name=\"hypotheses\">\n{string.Concat(weights)}</weightgroup>\n</initrwgt>\n";
    }
}
