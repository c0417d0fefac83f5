using Continuation.Equilibria;
using Continuation.Loci;
using Continuation.Tracing;

namespace Continuation.Diagrams;

/// <summary>
/// Adds the curves in two parameters to the diagram of the first slice: those through its points, through the points of further
/// slices, and from every point of codimension two. Curves of equilibria come first, so that curves of orbits can end in their points.
/// </summary>
internal sealed class PlaneExplorer(Survey survey, Atlas atlas, Agenda agenda)
{
    /// <summary>Points of codimension two whose signatures are this close are one.</summary>
    private const double Sameness = 1e-6;

    /// <summary>A curve of orbits extrapolates the point in which it ends to within this distance.</summary>
    private const double Extrapolated = 1e-2;

    private readonly Frame plane = survey.Frame.Plane();
    private readonly Junctions junctions = new();
    private readonly List<Site> unstarted = [];

    /// <summary>The points of cycles on the slices, and whether they are part of the diagram.</summary>
    private readonly List<(Site Site, bool Listed)> orbits = [];

    public void Explore()
    {
        foreach (Site site in atlas.Sites)
        {
            agenda.Now($"starting a curve at {Where(site.Mark)}", () =>
            {
                if (!IsArtefact(site))
                {
                    Offer(site, SeedAt(site), true);
                }
            });
        }

        foreach (FurtherSlice slice in FurtherSlice.Across(plane))
        {
            Cut(slice);
        }

        agenda.Run();
        FollowOrbits();
        junctions.Report(plane, atlas, signature => Known(signature, Junction.Contact, null));

        // A slice may pass exactly through a point of codimension two, whose curves are found from there.
        atlas.Gaps.AddRange(unstarted
            .Where(site => Known(EquilibriumSystem.SignatureOf(plane, Equilibrium(site.Mark)), Junction.Contact, null) is null)
            .Select(site => $"The {site.Type} at {Where(site.Mark)} is degenerate in the plane, and no curve could be started from it."));
        if (atlas.Curves.Count >= Unclaimed.MostCurves)
        {
            atlas.Gaps.Add(
                $"The diagram stops at {Unclaimed.MostCurves} branches; narrow the domain or the ranges to see all that are in them.");
        }
    }

    private static bool IsCritical(Site site) => site.Type is PointType.LP or PointType.H or PointType.BP;

    /// <summary>Whether the site is a point of codimension two, and so a start for curves.</summary>
    private static bool IsOrganising(Site site) => site.Curve.Trace.System is AugmentedSystem && site.Type != PointType.UZ;

    private static bool HadToStop(Trace trace) =>
        new[] { trace.Rows[0], trace.Rows[^1] }.Any(end => end.Ending!.Reason is EndReason.Singular or EndReason.Failed or EndReason.Limit);

    /// <summary>Goes round until nothing is new, since a curve of orbits may lead to a point that no slice did.</summary>
    private void FollowOrbits()
    {
        var explorer = new OrbitExplorer(plane, atlas, agenda, Locate);
        for (int seen = 0; seen < atlas.Sites.Count || orbits.Count > 0;)
        {
            explorer.Queue(orbits, [.. atlas.Sites.Skip(seen).Where(IsOrganising)]);
            orbits.Clear();
            seen = atlas.Sites.Count;
            agenda.Run();
        }

        explorer.Report();
    }

    /// <summary>
    /// The point in which a curve of orbits ends. If it is not known, the curve of equilibria on which it lies is traced.
    /// </summary>
    private Site? Locate(Mark end)
    {
        double[] u = end.Equilibria[0], signature = EquilibriumSystem.SignatureOf(plane, u);
        if (Known(signature, Extrapolated, end.Type) is null)
        {
            LocusSeed? seed = end.Type == PointType.BT
                ? LocusSeed.Fold(plane, u)
                : LocusSeed.Hopf(plane, u, 2 * Math.PI / end.Solution!.Period);
            if (seed is { IsInside: true } && new Unclaimed(atlas, agenda, seed.System.Kind, seed.LiesOn).Still())
            {
                Admit(new Curve(seed.System.Kind, seed.Follow(agenda.Cancellation)));
            }
        }

        return Known(signature, Extrapolated, end.Type);
    }

    /// <summary>The curve through a point of a slice. A branch point that is on no curve of its own is on one of folds.</summary>
    private LocusSeed? SeedAt(Site site)
    {
        if (!IsCritical(site) || site.Mark.Multiplicity > 1)
        {
            return null;
        }

        double[] u = Equilibrium(site.Mark);
        LocusSeed? seed = site.Type switch
        {
            PointType.LP => LocusSeed.Fold(plane, u),
            PointType.H => LocusSeed.Hopf(plane, u, site.Coefficients["omega"]),
            _ => LocusSeed.Branching(plane, u) ?? LocusSeed.Fold(plane, u)?.Beside(),
        };
        return seed is { IsInside: true } ? seed : null;
    }

    /// <summary>
    /// Where a range ends at a rate of zero, equilibria are not isolated, and every branch that arrives has a branch point.
    /// </summary>
    private bool IsArtefact(Site site)
    {
        if (site.Type != PointType.BP || !LocusSeed.IsOnEdge(plane, [.. site.Mark.Solution!.Parameters]))
        {
            return false;
        }

        return SeedAt(site)?.Beside() is not { } beside || LocusSeed.IsOnEdge(plane, beside.Point.U);
    }

    private void Offer(Site site, LocusSeed? seed, bool listed)
    {
        if (site.Curve.Kind == BranchKind.Cycle && site.Type is not (PointType.UZ or PointType.H))
        {
            orbits.Add((site, listed));
        }
        else if (listed && IsCritical(site))
        {
            string point = $"The {site.Type} at {Where(site.Mark)}";
            if (site.Mark.Multiplicity > 1)
            {
                atlas.Messages.Add($"{point} has several critical eigenvalues or pairs together; no curve is followed from it.");
            }
            else if (site.Type == PointType.BP && seed?.System.Kind != BranchKind.BP)
            {
                atlas.Messages.Add(
                    $"{point} lies on no curve of branch points: a change of {plane.Ranges[1].Name} pulls its branches apart.");
            }
            else if (seed is null)
            {
                unstarted.Add(site);
            }
        }

        Follow(seed, listed ? site : null);
    }

    private void Cut(FurtherSlice slice) => agenda.Add($"searching a slice along {plane.Ranges[slice.Along].Name}", cancellation =>
    {
        (Site Site, LocusSeed? Seed)[] found =
            [.. slice.Explore(survey, cancellation).Where(site => !IsArtefact(site)).Select(site => (site, SeedAt(site)))];
        return () => Array.ForEach(found, point => Offer(point.Site, point.Seed, false));
    });

    private void Follow(LocusSeed? seed, Site? parent)
    {
        if (seed is not null)
        {
            BranchKind kind = seed.System.Kind;
            agenda.Add($"following the {kind} curve from {plane.Where(seed.Point.U.AsSpan(^2))}", cancellation =>
            {
                Trace trace = seed.Follow(cancellation);
                return () => Admit(new Curve(kind, Untraced(seed, trace)) { Parent = parent });
            }, new Unclaimed(atlas, agenda, kind, seed.LiesOn).Still);
        }
    }

    /// <summary>Cuts off what a curve shares with one that came from the other side and had to stop.</summary>
    private Trace Untraced(LocusSeed seed, Trace trace)
    {
        List<Mark> rows = trace.Rows;
        Trace[] stopped = [.. atlas.Of(seed.System.Kind).Select(curve => curve.Trace).Where(HadToStop)];
        bool IsShared(Mark row) => row.Type is null && stopped.Any(other => other.Contains(row.Point.Signature, row.Point.U));
        for (int side = 0; side < 2 && stopped.Length > 0; side++, rows.Reverse())
        {
            int start = rows.FindIndex(row => ReferenceEquals(row.Point, seed.Point));
            int known = rows.FindIndex(start + 1, IsShared);
            if (known >= 0)
            {
                rows.RemoveRange(known + 1, rows.Count - known - 1);
                string message = $"the curve goes on as another that ends near {Where(rows[known])}";
                rows[known] = rows[known] with { Ending = new(EndReason.Singular, message) };
            }
        }

        return trace;
    }

    /// <summary>Takes a curve of equilibria into the atlas, and queues the curves that leave it.</summary>
    private void Admit(Curve curve)
    {
        List<Mark> rows = curve.Trace.Rows;
        if (rows.Count < 2)
        {
            if (rows[0].Ending is { Reason: EndReason.Failed or EndReason.Limit } ending)
            {
                (curve.Parent is null ? atlas.Messages : atlas.Gaps)
                    .Add($"No step could be taken along the {curve.Kind} curve at {Where(rows[0])}: {ending.Message}.");
            }

            return;
        }

        atlas.Curves.Add(curve);
        for (int row = 0; row < rows.Count; row++)
        {
            Mark mark = rows[row];
            if (mark.Type is null)
            {
                if (mark.Message is not null)
                {
                    atlas.Doubts.Add((mark.Message, Where(mark)));
                }
            }
            else if (mark.Type == PointType.BT && LocusSeed.IsOnEdge(plane, mark.Point.U) && IsDegenerate(curve, mark))
            {
                // The eigenvalues vanish with a rate whose range ends at zero.
                rows[row] = mark with { Type = null, Ending = mark.Ending is null ? null : new(EndReason.Range) };
            }
            else if (Junction.Is(mark))
            {
                junctions.Add(curve, row);
                SearchAround(mark);
            }
            else if (mark.Type != PointType.UZ && Known(mark.Point.Signature, Sameness, mark.Type) is { } known)
            {
                curve.Sites[row] = known;
            }
            else
            {
                Site site = curve.Sites[row] = new Site(mark with { Point = AugmentedSystem.Whole(mark.Point) }, curve);
                atlas.Sites.Add(site);
                agenda.Now($"leaving the {site.Type} at {Where(mark)}", () => Leave(site));
            }
        }
    }

    /// <summary>The nearest point of codimension two within a distance.</summary>
    private Site? Known(double[] signature, double distance, PointType? type) => atlas.Sites
        .Where(site => IsOrganising(site) && site.Type == (type ?? site.Type)
            && CurvePoint.Distance(site.Mark.Point.Signature, signature) <= distance)
        .MinBy(site => CurvePoint.Distance(site.Mark.Point.Signature, signature));

    /// <summary>Completes a new point, and offers every curve of equilibria that passes through it.</summary>
    private void Leave(Site site)
    {
        Coefficients.InPlane(plane, site);
        double[] u = Equilibrium(site.Mark);
        double[] frequencies = site.Type switch
        {
            PointType.BT => [0],
            PointType.ZH => [site.Coefficients["omega"]],
            PointType.HH => [site.Coefficients["omega1"], site.Coefficients["omega2"]],
            _ => [],
        };
        foreach (double omega in frequencies)
        {
            Follow(LocusSeed.Hopf(plane, u, omega)?.Beside(), site);
        }

        if (site.Type == PointType.BT && IsDegenerate(site.Curve, site.Mark))
        {
            const string Degenerate = "degenerate: it lies on a curve of branch points, so the usual unfolding does not apply";
            site.Mark = site.Mark with { Message = Degenerate };
            SearchAround(site.Mark);
        }
        else if (site.Type is PointType.BT or PointType.ZH)
        {
            Follow(LocusSeed.Fold(plane, u)?.Beside(), site);
        }
    }

    /// <summary>Whether a double zero lies on a curve of branch points.</summary>
    private bool IsDegenerate(Curve curve, Mark mark) =>
        mark.Point.IsSingular || curve.Kind == BranchKind.BP || LocusSeed.Branching(plane, Equilibrium(mark)) is not null;

    /// <summary>The working state and both parameters.</summary>
    private double[] Equilibrium(Mark mark) => [.. mark.Point.U[..plane.Dimension], .. mark.Solution!.Parameters];

    private void SearchAround(Mark mark)
    {
        foreach (FurtherSlice slice in junctions.NewSlicesAround(plane, mark))
        {
            Cut(slice);
        }
    }

    private string Where(Mark mark) => plane.Where([.. mark.Solution!.Parameters]);
}
