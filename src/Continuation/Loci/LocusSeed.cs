using Continuation.Equilibria;
using Continuation.Tracing;

namespace Continuation.Loci;

/// <summary>A point of a curve of LP, H or BP points, with the system that defines the curve. It is followed once, on one thread.</summary>
internal sealed record LocusSeed(AugmentedSystem System, CurvePoint Point)
{
    /// <summary>The arclength by which a seed is moved off a point of codimension two, which its curve then finds like any other.</summary>
    private const double Aside = 6.18e-4;

    /// <summary>The arclength over which branch points must persist to count as a curve.</summary>
    private const double Persistence = 5e-3;

    /// <summary>A branch point is interpolated, so its state may miss its face, and the curve, by this much.</summary>
    private const double BranchPointError = 1e-8;

    /// <summary>The curve of folds through or near a state and parameters <paramref name="u"/>; null if there is none.</summary>
    public static LocusSeed? Fold(Frame plane, double[] u)
    {
        bool[] pinned = new Faces(plane).Pinned(u);
        return Settle(new FoldSystem(plane, pinned, Blocks.Critical(plane, pinned, u, 0, upstream: true)), u, 0);
    }

    /// <summary>The same for Hopf points of about this frequency, which is zero at a BT.</summary>
    public static LocusSeed? Hopf(Frame plane, double[] u, double omega)
    {
        bool[] pinned = new Faces(plane).Pinned(u);
        int[] block = Blocks.Critical(plane, pinned, u, omega);
        return block.Length < 2 ? null : Settle(new HopfSystem(plane, pinned, block, omega), u, omega * omega);
    }

    /// <summary>The same for branch points; null also where the point is an accident of its slice.</summary>
    public static LocusSeed? Branching(Frame plane, double[] u, double reach = 1e3 * BranchPointError)
    {
        var faces = new Faces(plane);
        int n = plane.Dimension;
        double[] snapped = faces.Snap(u, BranchPointError);
        bool[] pinned = faces.Pinned(snapped);
        u = [.. u.Select((z, i) => i < n && pinned[i] ? snapped[i] : z)];
        int[] block = Blocks.Critical(plane, pinned, u, 0);
        if (pinned[block[0]])
        {
            return Settle(new FoldSystem(plane, pinned, block), u, 0);
        }

        var system = new BranchingSystem(plane, pinned, [.. Enumerable.Range(0, n).Where(i => !pinned[i])]);
        return Settle(system, u, 0) is { } seed && system.Persists(seed.Point)
            && CurvePoint.Distance(seed.Point.Signature, EquilibriumSystem.SignatureOf(plane, u)) <= reach
            && (seed.Moved(Persistence) ?? seed.Moved(-Persistence) ?? seed.Moved(Aside)) is { } further && system.Persists(further.Point)
            ? seed
            : null;
    }

    /// <summary>Whether a parameter, of the last two entries, is at an end of its range.</summary>
    public static bool IsOnEdge(Frame plane, double[] u) => Math.Abs(Margin(plane, u)) <= 1e-10;

    /// <summary>How far inside the plane the last two entries are, as a share of a range; negative outside.</summary>
    public static double Margin(Frame plane, double[] u) =>
        plane.Ranges.Select((range, k) => Math.Min(u[^(2 - k)] - range.Low, range.High - u[^(2 - k)]) / plane.Width(k)).Min();

    /// <summary>A seed a little way along the curve, on a side where it exists; null if there is none.</summary>
    public LocusSeed? Beside() =>
        new[] { Aside, -Aside, Aside / 100, -Aside / 100 }.Select(Moved).FirstOrDefault(seed => seed is { IsInside: true });

    /// <summary>Whether the seed lies in the plane and the domain, and is no neutral saddle.</summary>
    public bool IsInside
    {
        get
        {
            const double Slack = 1e-12;
            Frame plane = System.Frame;
            double[] u = Point.U;
            return Margin(plane, u) >= -Slack && plane.DependentMargin(u) >= -Slack && (System.Kind != BranchKind.H || u[System.Extra] > 0)
                && Enumerable.Range(0, plane.Dimension).All(i => u[i] >= plane.Low[i] - Slack && u[i] <= plane.High[i] + Slack);
        }
    }

    public bool LiesOn(Trace curve) => curve.Contains(Point.Signature, Point.U);

    /// <summary>The whole curve. Its marks of type <see cref="Junction.Type"/> are junctions.</summary>
    public Trace Follow(CancellationToken cancellation)
    {
        var trace = Trace.BothWays(point => new Tracer(System, AugmentedEvents.For(System, point), cancellation), new Mark(Point, 0));
        List<Mark> rows = trace.Rows;

        // At a centre l1 is rounding noise all along, and its sign must not be drawn.
        var hopf = System as HopfSystem;
        bool Vanishes(Mark row) =>
            hopf is not null && row.Type is null && Math.Abs(row.Solution!.FirstLyapunov) <= hopf.LyapunovNoise(row.Point);
        bool centres = Enumerable.Range(1, 3).Any(k => Vanishes(rows[rows.Count * k / 4]));
        for (int k = 0; k < rows.Count; k++)
        {
            Mark row = rows[k];
            double l1 = row.Type is PointType.BT or PointType.ZH or Junction.Type ? double.NaN
                : row.Type == PointType.GH || (centres && Vanishes(row with { Type = null })) ? 0
                : row.Solution!.FirstLyapunov;
            rows[k] = row with
            {
                Solution = row.Solution! with { FirstLyapunov = l1 },
                Error = row.Type is null || row.Point.IsSingular ? row.Error : row.Error + Scatter(row.Point),
            };
        }

        return trace;
    }

    private static LocusSeed? Settle(AugmentedSystem system, double[] equilibrium, double extra)
    {
        double[] u = [.. equilibrium[..^2], extra, .. equilibrium[^2..]], generic = Vectors.Generic(u.Length, 5);
        var corrector = new Corrector(system);
        CurvePoint? point = new(u, generic);
        for (int pass = 0; pass < 4 && point is not null; pass++)
        {
            // The first passes find borders, and the last one leaves an orientation that belongs to the final ones.
            system.Anchor(point);
            point = pass < 2 ? system.Analyse(point with { Tangent = [.. generic.Select((g, i) => g / Math.Sqrt(system.Weights[i]))] })
                : corrector.Correct([.. point.U], system.Normal(system.Unit(point.Tangent)));
        }

        return point is null ? null : new LocusSeed(system, point);
    }

    private LocusSeed? Moved(double length)
    {
        System.Anchor(Point);
        double[] tangent = System.Unit(Point.Tangent);
        return new Corrector(System).Correct(Vectors.Combine(1, Point.U, length, tangent), System.Normal(tangent)) is { } point
            ? this with { Point = point }
            : null;
    }

    /// <summary>How far rounding moves the parameters across the curve.</summary>
    private double Scatter(CurvePoint point)
    {
        System.Anchor(point);
        return 2 * System.Twins(point).Select(twin => System.Deviation(point, twin)).Append(0).Max();
    }
}
