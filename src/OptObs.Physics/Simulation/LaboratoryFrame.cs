using System.Runtime.CompilerServices;
using OptObs.Events;
using OptObs.Physics.Decays;
using OptObs.Physics.Diagrams;
using OptObs.Physics.Lanes;
using OptObs.Physics.Models;

namespace OptObs.Physics.Simulation;

/// <summary>Takes the hard reaction from its own frame to the laboratory, and adds the photons.</summary>
/// <param name="beams">Of the run.</param>
/// <param name="group">The hard reaction.</param>
/// <param name="point">Of the model.</param>
[SkipLocalsInit]
internal sealed class LaboratoryFrame(Beams beams, SubprocessGroup group, ModelPoint point)
{
    private readonly int forwardBeam = BeamKind.ForwardOf(group.First.Incoming);

    /// <summary>Of each beam, δ = 1 − v = 2m²/s, where v is its speed.</summary>
    private readonly double[] deadCones = Array.ConvertAll(group.First.Incoming, beam =>
        2 * Math.Pow(StructureFunction.MassOf(beam) / beams.Energy, 2)
    );

    /// <summary>The massless particles whose pt² is the most Q² that a photon with an angle may have.</summary>
    private readonly int[] settingScale = MasslessProducts(group.First, point);

    /// <summary>For each subprocess, the particles whose pt is the most that an initial photon may have.</summary>
    private readonly int[][] limitingRadiation = [.. group.Subprocesses.Select(each => WithPoleAlongBeam(each, point))];

    private readonly FinalStateRadiation? final = beams.Radiation.Final ? new(group, beams.Radiation.Alpha) : null;

    /// <summary>Writes the <see cref="LaboratoryPoint"/>s of a whole number of vectors.</summary>
    /// <param name="collisions">One loses its weight if a photon is too virtual for the reaction.</param>
    /// <param name="chosen">The subprocess of each point.</param>
    /// <param name="hard">In its own frame, one point after another.</param>
    /// <param name="laboratory">Receives one point after another.</param>
    /// <param name="streams">Of the points.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write<T>(
        Span<Collision> collisions,
        ReadOnlySpan<int> chosen,
        ReadOnlySpan<FourMomentum> hard,
        Span<FourMomentum> laboratory,
        PointStreams streams
    )
        where T : unmanaged, IReals<T>
    {
        var particles = group.Particles;
        Span<Momenta<T>> own = stackalloc Momenta<T>[particles];
        Span<Momenta<T>> seen = stackalloc Momenta<T>[2 * particles];
        for (var first = 0; first < collisions.Length; first += T.Count)
        {
            Collisions<T> incoming = default;
            for (var lane = 0; lane < T.Count; lane++)
            {
                Collisions<T>.SetLane(ref incoming, lane, collisions[first + lane]);
                for (var i = 0; i < particles; i++)
                    Momenta<T>.SetLane(ref own[i], lane, hard[(first + lane) * particles + i]);
            }

            var forward = Radiated(incoming.Forward, first, forwardBeam, streams);
            var backward = Radiated(incoming.Backward, first, 1 - forwardBeam, streams);
            if (beams.Radiation.Initial)
                KeepBelowHardScale(chosen, hard, first, ref forward, ref backward);
            if (beams.Radiation.Photons is { HasAngles: true })
            {
                Scatter(incoming.Forward, first, forwardBeam, ref forward, streams);
                Scatter(incoming.Backward, first, 1 - forwardBeam, ref backward, streams);
                DropTooVirtual(collisions.Slice(first, T.Count), hard[(first * particles)..]);
            }

            Boost(forward, backward, incoming.Energy, own, seen);
            final?.Apply<T>(first, chosen, own, seen, streams);

            for (var lane = 0; lane < T.Count; lane++)
            {
                var ofPoint = laboratory.Slice((first + lane) * seen.Length, seen.Length);
                for (var i = 0; i < ofPoint.Length; i++)
                    ofPoint[i] = seen[i].Lane(lane);
            }
        }
    }

    /// <summary>The places of the massless charged particles that come from no decay of a chain.</summary>
    private static int[] MasslessProducts(Subprocess subprocess, ModelPoint point)
    {
        var charged = subprocess.Outgoing.Where(leg => leg.Products.Length == 0 && leg.Particle.Charge != 0);
        var massless = charged.Where(leg => point.Mass(leg.Particle) == 0);
        return [.. massless.Select(leg => Array.IndexOf(subprocess.Externals, leg))];
    }

    /// <summary>The places of the massless particles along whose way to a beam the amplitude can have a pole.</summary>
    /// <remarks>These are photons, scattered beam particles, and charged particles beside a beam of photons.</remarks>
    private static int[] WithPoleAlongBeam(Subprocess subprocess, ModelPoint point)
    {
        var hasPhotonBeam = subprocess.Incoming.Any(BeamKind.IsPhoton);
        bool HasPole(Particle particle) =>
            BeamKind.IsPhoton(particle)
            || (particle.Charge != 0 && (hasPhotonBeam || subprocess.Incoming.Contains(particle)));

        var massless = subprocess.Outgoing.Where(leg => leg.Products.Length == 0 && point.Mass(leg.Particle) == 0);
        var withPole = massless.Where(leg => HasPole(leg.Particle));
        return [.. withPole.Select(leg => Array.IndexOf(subprocess.Externals, leg))];
    }

    /// <summary>Puts a beam's photon along that beam if its pt² is above a limit in GeV².</summary>
    private static void Limit<T>(ref BeamAfter<T> beam, int lane, int side, double mostPtSquared)
        where T : unmanaged, IReals<T>
    {
        var photon = beam.Emitted.Lane(lane);
        if (photon.X * photon.X + photon.Y * photon.Y > mostPtSquared)
            Momenta<T>.SetLane(ref beam.Emitted, lane, new(photon.E, 0, 0, side * photon.E));
    }

    /// <summary>A massless particle near a beam. <paramref name="side"/> is the sign of that beam's z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Momenta<T> AroundBeam<T>(T size, T oneMinusCos, T turns, int side)
        where T : unmanaged, IReals<T>
    {
        T.SinCos(2 * Math.PI * turns, out var sinPhi, out var cosPhi);
        var pt = size * T.Sqrt(T.Max(0, oneMinusCos * (2 - oneMinusCos)));
        return new(size, pt * cosPhi, pt * sinPhi, side * size * (1 - oneMinusCos));
    }

    // The losses are those of collinear photons. With angles, the photons K are scaled by a factor λ so that their
    // recoil has the hard reaction's mass M: (P − λK)² = M², so λ = (P² − M²) / (P·K + √[(P·K)² − K² (P² − M²)]).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T ScaleOfPhotons<T>(in Momenta<T> total, in Momenta<T> photons, T hardMass)
        where T : unmanaged, IReals<T>
    {
        var excess = total.MassSquared - hardMass * hardMass;
        var product = total.E * photons.E - total.Z * photons.Z;
        var discriminant = product * product - photons.MassSquared * excess;
        return T.IfLess(0, photons.E, excess / (product + T.Sqrt(T.Max(0, discriminant))), 0);
    }

    /// <summary>Gives a beam the photon that carries its loss. One too soft to be listed is taken out of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BeamAfter<T> Radiated<T>(in BeamParticles<T> particle, int first, int beam, PointStreams streams)
        where T : unmanaged, IReals<T>
    {
        var energy = particle.Energy;
        var loss = particle.Loss;
        var lost = energy * loss;
        var inEvent = T.IfLess(lost, Radiation.SoftestPhoton, energy * (1 - loss), energy);
        if (!beams.Radiation.Initial)
            return new() { Energy = inEvent };

        var listed = T.IfLess(lost, Radiation.SoftestPhoton, 0, lost);
        var turns = streams.ForPhoton<T>(first, beam, draw: 0);
        var oneMinusCos = DrawOneMinusCos<T>(first, beam, streams);
        var side = beam == forwardBeam ? 1 : -1;
        return new() { Energy = inEvent, Emitted = AroundBeam(listed, oneMinusCos, turns, side) };
    }

    // A beam radiates only up to the pt of the reaction's softest step. A harder photon's recoil would carry the pole
    // of that step past any cut, as that of Bhabha scattering at small angles.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepBelowHardScale<T>(
        ReadOnlySpan<int> chosen,
        ReadOnlySpan<FourMomentum> hard,
        int first,
        ref BeamAfter<T> forward,
        ref BeamAfter<T> backward
    )
        where T : unmanaged, IReals<T>
    {
        for (var lane = 0; lane < T.Count; lane++)
        {
            foreach (var place in limitingRadiation[chosen[first + lane]])
            {
                var particle = hard[(first + lane) * group.Particles + place];
                var ptSquared = particle.X * particle.X + particle.Y * particle.Y;
                Limit(ref forward, lane, side: 1, ptSquared);
                Limit(ref backward, lane, side: -1, ptSquared);
            }
        }
    }

    // For the angle θ between a photon and its beam, y = 1 − cos θ follows y / (y + δ)². Outside the dead cone δ, the
    // two beams together give the soft limit 1 / sin²θ. Draws from 1 / (y + δ), and accepts with the probability
    // y / (y + δ). A rejected lane is negative.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T DrawOneMinusCos<T>(int first, int beam, PointStreams streams)
        where T : unmanaged, IReals<T>
    {
        var deadCone = deadCones[beam];
        var logRange = T.Log(1 + 2 / deadCone);
        T rejected = -1;
        var oneMinusCos = rejected;
        for (var draw = 1; Rows.IsAnyNegative(oneMinusCos); draw += 2)
        {
            var y = deadCone * (T.Exp(logRange * streams.ForPhoton<T>(first, beam, draw)) - 1);
            var tried = T.IfLess(y, (y + deadCone) * streams.ForPhoton<T>(first, beam, draw + 1), rejected, y);
            oneMinusCos = T.IfLess(oneMinusCos, 0, tried, oneMinusCos);
        }

        return oneMinusCos;
    }

    /// <summary>Fills a laboratory point, but for the photons of outgoing particles, which stay zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Boost<T>(
        in BeamAfter<T> forward,
        in BeamAfter<T> backward,
        T hardMass,
        ReadOnlySpan<Momenta<T>> hard,
        Span<Momenta<T>> laboratory
    )
        where T : unmanaged, IReals<T>
    {
        laboratory.Clear();
        laboratory[forwardBeam] = new(forward.Energy, default, default, forward.Energy);
        laboratory[1 - forwardBeam] = new(backward.Energy, default, default, -backward.Energy);
        var total = laboratory[0] + laboratory[1];
        var emitted = forward.Emitted + backward.Emitted;
        var scale = ScaleOfPhotons(total, emitted, hardMass);
        laboratory[^2] = scale * forward.Emitted;
        laboratory[^1] = scale * backward.Emitted;

        var recoil = total - scale * emitted;
        var recoilMass = T.Sqrt(T.Max(0, recoil.MassSquared));
        for (var i = LaboratoryPoint.FirstOutgoing; i < hard.Length; i++)
            laboratory[i] = hard[i].BoostedFrom(recoil, recoilMass);
    }

    /// <summary>Replaces an equivalent photon by its lepton, before and after that has scattered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter<T>(
        in BeamParticles<T> photon,
        int first,
        int beam,
        ref BeamAfter<T> after,
        PointStreams streams
    )
        where T : unmanaged, IReals<T>
    {
        var oneMinusCos = beams.Radiation.Photons!.OneMinusCosBehind(photon);
        var turns = streams.ForPhoton<T>(first, beam, draw: 0);
        var side = beam == forwardBeam ? 1 : -1;
        var before = photon.EnergyOfLepton;
        var lepton = AroundBeam(before - photon.Energy, oneMinusCos, turns, side);

        // A beam that is no equivalent photon has no lepton, and stays as it is.
        after.Energy = T.IfLess(0, before, before, after.Energy);
        after.Emitted = new(
            T.IfLess(0, before, lepton.E, after.Emitted.E),
            T.IfLess(0, before, lepton.X, after.Emitted.X),
            T.IfLess(0, before, lepton.Y, after.Emitted.Y),
            T.IfLess(0, before, lepton.Z, after.Emitted.Z)
        );
    }

    // A virtual photon has no pole where a massless particle goes along it. The real amplitude has, and the recoil
    // would carry that pole past any cut.
    private void DropTooVirtual(Span<Collision> collisions, ReadOnlySpan<FourMomentum> hard)
    {
        foreach (var place in settingScale)
        {
            for (var k = 0; k < collisions.Length; k++)
            {
                ref var collision = ref collisions[k];
                var pt = hard[k * group.Particles + place].Pt;
                if (Math.Max(collision.Forward.Virtuality, collision.Backward.Virtuality) > pt * pt)
                    collision = collision with { Weight = 0 };
            }
        }
    }

    /// <summary>A beam's energy in the event, and the photon or the scattered lepton that leaves it.</summary>
    private struct BeamAfter<T>
        where T : unmanaged, IReals<T>
    {
        public T Energy;
        public Momenta<T> Emitted;
    }
}
