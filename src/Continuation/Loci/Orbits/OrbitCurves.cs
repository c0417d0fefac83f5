using Continuation.NormalForms;
using Continuation.Tracing;

namespace Continuation.Loci;

/// <summary>The curves of orbits in a plane: LPC, PD, NS, HOM and HET.</summary>
internal static class OrbitCurves
{
    /// <summary>A step takes the multipliers some ten times, at a cost that grows with the cube of the number of variables.</summary>
    private const int MostVariables = 32;

    /// <summary>The kind of curve that points of a type form, if they are orbits.</summary>
    public static BranchKind? KindOf(PointType type) => type switch
    {
        PointType.LPC => BranchKind.LPC,
        PointType.PD => BranchKind.PD,
        PointType.NS => BranchKind.NS,
        PointType.HOM => BranchKind.HOM,
        PointType.HET => BranchKind.HET,
        _ => null,
    };

    /// <summary>Whether the curve through a point of a slice is within the methods' scope.</summary>
    public static bool Follows(Frame plane, Site site) =>
        KindOf(site.Type) is not null && site.Mark.Multiplicity == 1 && plane.Dimension <= MostVariables
        && (site.Type != PointType.HOM || !SliceStart.LeavesFace(site))
        && (site.Type != PointType.HET
            || (plane.Dimension == 2 && SliceStart.Connections(site).Count(connection => !connection.InFace) is 1 or 2));

    /// <summary>The curve through a point of a slice, traced both ways; null if it cannot be started.</summary>
    public static Trace? Through(Frame plane, Site site, CancellationToken cancellation) =>
        SliceStart.At(plane, site) is var (system, start)
            ? Trace.BothWays(point => Tracer(system, point, cancellation), new Mark(start, 0))
            : null;

    /// <summary>Whether a point of a slice lies on a curve of its kind.</summary>
    public static bool Contains(Frame plane, Trace curve, Site site) => Passes(curve, SliceStart.Signature(plane, site));

    /// <summary>Whether two curves of one kind are the same: most of one lies on the other.</summary>
    public static bool Overlap(Trace a, Trace b) => LiesOn(a, b) || LiesOn(b, a);

    /// <summary>The curves of orbits that leave a point of codimension two; a null trace is one that could not be started.</summary>
    public static IEnumerable<(BranchKind Kind, Trace? Trace)> From(Frame plane, Mark point, CancellationToken cancellation)
    {
        if (plane.Dimension > MostVariables || point.Type is not (PointType.BT or PointType.GH or PointType.ZH or PointType.HH))
        {
            yield break;
        }

        double[] z = point.Point.U[..plane.Dimension], p = point.Point.U[^2..];
        Spectrum spectrum = point.Point.Spectrum!;
        if (point.Type == PointType.BT)
        {
            // With a or b zero the point is degenerate, as under a symmetry, and its loops are of other kinds; the slices find those.
            BogdanovTakensCoefficients form = BogdanovTakens.Coefficients(plane.NewField(), z, p, plane.Length);
            if (IsGeneric(form))
            {
                yield return (BranchKind.HOM, Leaving(point, SmallOrbits.Loop(plane, z, p, form), cancellation));
            }

            yield break;
        }

        int pairs = point.Type == PointType.HH ? 2 : 1;
        double[] frequencies = [.. Enumerable.Range(0, spectrum.Turn.Length).Where(j => spectrum.Turn[j] > 0)
            .OrderBy(j => Math.Abs(spectrum.Growth[j])).Take(pairs).Select(j => spectrum.Turn[j]).OrderDescending()];
        BranchKind kind = point.Type == PointType.GH ? BranchKind.LPC : BranchKind.NS;
        foreach (double omega in frequencies)
        {
            if (point.Type != PointType.ZH || HasTorus(plane, z, p, omega))
            {
                yield return (kind, Leaving(point, SmallOrbits.Cycle(plane, z, p, omega, kind), cancellation));
            }
        }
    }

    /// <summary>Whether a and b stand out from rounding, in working coordinates, where |q₀|/|q₁| is a rate.</summary>
    private static bool IsGeneric(BogdanovTakensCoefficients form)
    {
        const double Rounding = 1e-8;
        double size = Algebra.Spans.MaxAbs(form.Q0), rate = size / Algebra.Spans.MaxAbs(form.Q1);
        return Math.Abs(form.A) > Rounding * size * rate * rate && Math.Abs(form.B) > Rounding * size * rate;
    }

    private static Trace? Leaving(Mark point, (LocusSystem System, CurvePoint Point)? first, CancellationToken cancellation)
    {
        if (first is not var (system, start))
        {
            return null;
        }

        IReadOnlyList<double> state = system.Frame.Lift(point.Point.U);
        Solution solution = system.Describe(start) with { Parameters = point.Point.U[^2..], Min = state, Max = state };
        var origin = new Mark(start, 0) { Type = point.Type, Ending = new(EndReason.Point), Solution = solution };
        return Trace.OneWay(Tracer(system, start, cancellation), origin);
    }

    /// <summary>Whether a curve of torus bifurcations leaves a fold–Hopf point. Otherwise its cycles are neutral saddles.</summary>
    private static bool HasTorus(Frame plane, double[] z, double[] p, double omega) =>
        ZeroHopf.Coefficients(plane.NewField(), z, p, omega, plane.Length) is var form && form.G011 * form.H110.Real < 0;

    private static Tracer Tracer(LocusSystem system, CurvePoint start, CancellationToken cancellation) =>
        new(system, LocusEvents.For(system, start), cancellation);

    private static bool LiesOn(Trace curve, Trace other) =>
        Enumerable.Range(1, 3).Count(k => Passes(other, curve.Rows[curve.Rows.Count * k / 4].Point.Signature)) >= 2;

    private static bool Passes(Trace curve, double[] signature)
    {
        // The search solves on the curve's own system, which is a workspace.
        lock (curve.System)
        {
            return curve.Contains(signature);
        }
    }
}
