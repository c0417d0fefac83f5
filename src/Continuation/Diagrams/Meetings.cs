using Continuation.Cycles;
using Continuation.Equilibria;
using Continuation.NormalForms;
using Continuation.Tracing;

namespace Continuation.Diagrams;

/// <summary>Recognises the points in which branches meet, so that each is listed once.</summary>
internal sealed class Meetings(Frame frame, Atlas atlas)
{
    /// <summary>A branch of cycles stops short of the point in which it ends, by up to this much in the signature.</summary>
    private const double Shortfall = 1e-3;

    public Dictionary<Site, HopfCoefficients> HopfPoints { get; } = [];

    /// <summary>Whether the mark is the end of a branch of cycles in a point of another branch.</summary>
    public static bool EndsOnAnother(Mark end) =>
        end is { Ending.Reason: EndReason.Point, Type: PointType.H or PointType.PD or PointType.BPC };

    /// <summary>The known point that a mark repeats: branch points, and snapshots at them, are found on each branch that passes.</summary>
    public Site? Twin(Curve curve, Mark mark) => !mark.Point.IsSingular ? null : atlas.Sites
        .Where(site => site.Type == mark.Type && site.Curve.Kind == curve.Kind)
        .Where(site => site.Mark.Point.DistanceTo(mark.Point) <= 10 * curve.Trace.System.Rules.Sameness)
        .MinBy(site => site.Mark.Point.DistanceTo(mark.Point));

    /// <summary>The known point just short of which a branch of cycles has stopped.</summary>
    public Site? Match(Mark end)
    {
        double[] signature = [.. end.Point.Signature];
        signature[^2] -= end.Type == PointType.PD ? Math.Log(2) : 0;
        double Distance(Site site)
        {
            // The extremes approach their limits like the square root of the parameter's distance, so they count for less.
            double[] known = site.Mark.Point.Signature;
            return site.Type == PointType.H
                ? CurvePoint.Distance(known, EquilibriumSystem.SignatureOf(frame, end.Equilibria[0]))
                    + (0.01 * Math.Abs(signature[^2] - Math.Log(2 * Math.PI / HopfPoints[site].Omega)))
                : (0.02 * CurvePoint.Distance(known, signature)) + (0.2 * CurvePoint.Distance(known[^2..], signature[^2..]));
        }

        return atlas.Sites.Where(site => site.Type == end.Type && Distance(site) <= Shortfall).MinBy(Distance);
    }

    /// <summary>The last row of a branch of cycles, put on the point that it was matched with.</summary>
    public Mark Arrived(Mark end, Site? site) => site?.Type switch
    {
        null => end with
        {
            Type = null,
            Ending = new(
                EndReason.Singular, $"the branch runs into another solution at {frame.Where(end)}, at a point that could not be located"),
        },
        PointType.H => CycleBranches.AtHopf(frame, site.Mark, HopfPoints[site].Omega, HopfPoints[site].Q).Start,
        PointType.PD => end with { Solution = Twice(site.Mark.Solution!) },
        _ => end with { Solution = site.Mark.Solution },
    };

    /// <summary>Lets a branch of equilibria that had to stop just short of a known branch point end in it.</summary>
    public void LinkEnd(Curve curve, int row)
    {
        Mark end = curve.Trace.Rows[row];
        if (curve.Sites[row] is not null || end.Ending!.Reason is not (EndReason.Domain or EndReason.Singular or EndReason.Failed))
        {
            return;
        }

        double reach = end.Multiplicity > 1 ? 0.05 : 1e-6;
        double Distance(Site known) => known.Mark.Point.DistanceTo(end.Point);
        Site? site = atlas.Sites
            .Where(known => known.Type == PointType.BP && known.Mark.Multiplicity >= end.Multiplicity && Distance(known) <= reach)
            .MinBy(Distance);
        if (site is not null)
        {
            curve.Trace.Rows[row] = site.Mark with { Ending = new(EndReason.Point) };
            curve.Sites[row] = site;
        }
    }

    /// <summary>Whether most of the curve lies on one that was traced before.</summary>
    public bool IsKnown(Curve curve)
    {
        Mark[] plain = [.. curve.Trace.Rows.Where(row => row.Type is null && !row.Point.IsSingular)];
        bool Lies(CurvePoint point) =>
            atlas.Of(curve.Kind).Any(other => other.Trace.Contains(point.Signature, point.Grid is null ? point.U : null));
        return plain.Length > 0 && Enumerable.Range(1, 3).Count(k => Lies(plain[plain.Length * k / 4].Point)) >= 2;
    }

    private static Solution Twice(Solution cycle) => cycle with
    {
        Period = 2 * cycle.Period,
        Multipliers = [.. cycle.Multipliers.Select(multiplier => multiplier * multiplier)],
        LogMultipliers = [.. cycle.LogMultipliers.Select(logarithm => 2 * logarithm)],
    };
}
