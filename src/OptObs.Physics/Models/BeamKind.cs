namespace OptObs.Physics.Models;

/// <summary>What a collider's beam can be made of, with either charge. Such particles are taken as massless.</summary>
/// <param name="Code">The PDG code; for leptons, that of the negative one.</param>
/// <param name="Plural">As a message calls its particles.</param>
internal sealed record BeamKind(int Code, string Plural)
{
    public static readonly BeamKind Electron = new(11, "electrons");
    public static readonly BeamKind Muon = new(13, "muons");
    public static readonly BeamKind Photon = new(22, "photons");

    private static readonly BeamKind[] All = [Electron, Muon, Photon];

    /// <summary>Null if no beam is made of the particle with this PDG code.</summary>
    public static BeamKind? Of(int code)
    {
        foreach (var kind in All)
        {
            if (code == kind.Code || code == -kind.Code)
                return kind;
        }

        return null;
    }

    public static bool IsPhoton(Particle beam) => beam.Code == Photon.Code;

    /// <summary>Whether the second of two beams, given by their PDG codes, is the one along +z.</summary>
    /// <remarks>That is the beam of the lower charge. Equal charges, and other particles, keep their order.</remarks>
    public static bool IsSecondForward(int first, int second) => ChargeOf(second) < ChargeOf(first);

    /// <summary>The place of the initial particle that moves along +z, and has a run's first polarisation.</summary>
    public static int ForwardOf(Particle[] initial) =>
        initial is [var first, var second] && IsSecondForward(first.Code, second.Code) ? 1 : 0;

    private static int? ChargeOf(int code)
    {
        if (Of(code) is not { } kind)
            return null;
        return kind == Photon ? 0 : -Math.Sign(code);
    }
}
