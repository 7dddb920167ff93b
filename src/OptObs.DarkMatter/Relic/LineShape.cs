using OptObs.Physics.Planar;

namespace OptObs.DarkMatter.Relic;

/// <summary>A mass in GeV, and its weight in an integral over a <see cref="LineShape"/>.</summary>
internal readonly record struct WeightedMass(double Mass, double Weight);

/// <summary>The same for the two products of an annihilation.</summary>
internal readonly record struct MassPair(double First, double Second, double Weight);

/// <summary>How a product's mass q is spread about M, in GeV. Without a width it is on its shell.</summary>
/// <remarks>
/// For decays to massless fermions the density is ρ dq² = (q² Γ / πM) dq² / [(q² − M²)² + M² Γ²]. Gauss's points are
/// laid out in t = asinh[2 (q − M) / Γ], in which both the peak and its tails are smooth.
/// </remarks>
internal readonly record struct LineShape(double Mass, double Width)
{
    /// <summary>Writes the points of ∫∫ ρ₁ ρ₂ over q₁ + q₂ ≤ √s.</summary>
    /// <param name="first">Of one product.</param>
    /// <param name="second">Of the other. At least one has a width.</param>
    /// <param name="energy">√s.</param>
    /// <param name="density">The number of points in a unit of t.</param>
    /// <param name="pairs">Takes them in place of what it holds.</param>
    public static void WritePairs(
        LineShape first,
        LineShape second,
        double energy,
        double density,
        List<MassPair> pairs
    )
    {
        pairs.Clear();
        Span<WeightedMass> room = stackalloc WeightedMass[Panels.MostPoints];
        if (second.Width == 0)
        {
            foreach (var (mass, weight) in first.Points(0, energy - second.Mass, density, room))
                pairs.Add(new(mass, second.Mass, weight));
        }
        else if (first.Width == 0)
        {
            foreach (var (mass, weight) in second.Points(0, energy - first.Mass, density, room))
                pairs.Add(new(first.Mass, mass, weight));
        }
        else
        {
            AddWithFirstHigher(first, second, energy, density, pairs);
            var firstSwapped = pairs.Count;
            AddWithFirstHigher(second, first, energy, density, pairs);
            for (var k = firstSwapped; k < pairs.Count; k++)
                pairs[k] = new(pairs[k].Second, pairs[k].First, pairs[k].Weight);
        }
    }

    /// <summary>The half with q₁ / M₁ > q₂ / M₂. Below the threshold, only q₁ then passes its peak.</summary>
    private static void AddWithFirstHigher(
        LineShape high,
        LineShape low,
        double energy,
        double density,
        List<MassPair> pairs
    )
    {
        Span<WeightedMass> outerRoom = stackalloc WeightedMass[2 * Panels.MostPoints];
        Span<WeightedMass> innerRoom = stackalloc WeightedMass[Panels.MostPoints];

        // The limit of q₂ has a corner here, from where the energy sets it.
        var corner = energy * high.Mass / (high.Mass + low.Mass);
        var belowCorner = high.Points(0, corner, density, outerRoom).Length;
        var aboveCorner = high.Points(corner, energy, density, outerRoom[belowCorner..]).Length;
        foreach (var outer in outerRoom[..(belowCorner + aboveCorner)])
        {
            var limit = Math.Min(outer.Mass * low.Mass / high.Mass, energy - outer.Mass);
            foreach (var inner in low.Points(0, limit, density, innerRoom))
                pairs.Add(new(outer.Mass, inner.Mass, outer.Weight * inner.Weight));
        }
    }

    /// <summary>Writes them into some room, and gives the part that is used.</summary>
    private Span<WeightedMass> Points(double from, double to, double density, Span<WeightedMass> room)
    {
        // However short the range in t, the integrand rises there as a power of q.
        const double LeastLength = 4;
        if (to <= from)
            return [];

        var halfWidth = Width / 2;
        var start = Math.Asinh((from - Mass) / halfWidth);
        var length = Math.Asinh((to - Mass) / halfWidth) - start;
        var rule = Panels.Gauss(Math.Min(Panels.MostPoints, (int)Math.Ceiling(density * (LeastLength + length))));
        var points = room[..rule.Nodes.Length];
        for (var k = 0; k < points.Length; k++)
        {
            var exponential = Math.Exp(start + length * (1 + rule.Nodes[k]) / 2);
            var q = Mass + halfWidth * (exponential - 1 / exponential) / 2;
            var slope = halfWidth * (exponential + 1 / exponential) / 2;
            points[k] = new(q, rule.Weights[k] * length / 2 * slope * Density(q));
        }

        return points;
    }

    /// <summary>ρ dq² / dq.</summary>
    private double Density(double q)
    {
        var offShell = q * q - Mass * Mass;
        return 2 * q * q * q * Width / (Math.PI * Mass * (offShell * offShell + Mass * Mass * Width * Width));
    }
}
