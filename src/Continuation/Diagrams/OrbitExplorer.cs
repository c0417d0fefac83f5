using Continuation.Loci;
using Continuation.Tracing;

namespace Continuation.Diagrams;

/// <summary>Adds the curves of cycles and loops to a plane whose curves of equilibria are known.</summary>
/// <param name="plane">The coordinates.</param>
/// <param name="atlas">What is known.</param>
/// <param name="agenda">The queue of work.</param>
/// <param name="locate">The point of codimension two in which a curve ends, if it can be found.</param>
internal sealed class OrbitExplorer(Frame plane, Atlas atlas, Agenda agenda, Func<Mark, Site?> locate)
{
    /// <summary>
    /// A branch that winds into a loop has folds and doublings without end. The first of each kind seed curves: so many on the first
    /// slice, and half as many on the others.
    /// </summary>
    private const int MostOfAKind = 6;

    /// <summary>Bounds the work in a chaotic region, where every curve has finer ones beside it.</summary>
    private const int MostCurves = 48;

    /// <summary>Within this share of an edge, a further slice takes a rate that falls to zero there for a loop.</summary>
    private const double Fringe = 1e-3;

    /// <summary>What could not be started, with a test of whether it is still missing; another seed may lead to the same curve.</summary>
    private readonly List<(Func<bool> Missing, string Sentence, bool IsGap)> unstarted = [];

    private readonly List<Unclaimed> passedOver = [];

    private bool HasRoom => atlas.Curves.Count(curve => curve.Trace.System is LocusSystem) < MostCurves;

    /// <summary>Queues the curves through points of slices and from points of codimension two, those that matter most first.</summary>
    /// <param name="seeds">The points of cycles. Only the first slice's are listed in the diagram, and only they leave gaps.</param>
    /// <param name="organising">The points of codimension two.</param>
    public void Queue(List<(Site Site, bool Listed)> seeds, List<Site> organising)
    {
        List<Site> listed = [.. seeds.Where(seed => seed.Listed).Select(seed => seed.Site).OrderBy(site => site.Curve.Doublings)];
        listed.FindAll(site => site.Curve.Doublings == 0).ForEach(site => Through(site, true));
        organising.ForEach(From);
        listed.FindAll(site => site.Curve.Doublings > 0).ForEach(site => Through(site, true));
        seeds.FindAll(seed => !seed.Listed && LocusSeed.Margin(plane, [.. seed.Site.Mark.Solution!.Parameters]) > Fringe)
            .ForEach(seed => Through(seed.Site, false));
    }

    /// <summary>Says which curves are missing, once all work is done.</summary>
    public void Report()
    {
        foreach ((Func<bool> _, string sentence, bool isGap) in unstarted.Where(entry => entry.Missing()))
        {
            (isGap ? atlas.Gaps : atlas.Messages).Add(sentence);
        }

        if (!HasRoom || passedOver.Exists(seed => seed.Still()))
        {
            atlas.Messages.Add($"The plane has more curves of cycles than are followed: at most {MostCurves}, "
                + $"and {MostOfAKind} of a kind from one branch. Narrow the ranges to see others.");
        }
    }

    private void Through(Site site, bool listed)
    {
        string where = plane.Where([.. site.Mark.Solution!.Parameters]);
        if (OrbitCurves.KindOf(site.Type) is not { } kind || !OrbitCurves.Follows(plane, site))
        {
            // A loop through a fold lies on that fold's curve.
            if (listed && site.Type != PointType.SNIC)
            {
                atlas.Messages.Add($"The {site.Type} at {where} is of a kind that is not followed through the plane.");
            }

            return;
        }

        var seed = new Unclaimed(atlas, agenda, kind, curve => OrbitCurves.Contains(plane, curve, site));
        if (!site.Curve.Sites.Where(other => other?.Type == site.Type).Take(listed ? MostOfAKind : MostOfAKind / 2).Contains(site))
        {
            if (listed)
            {
                passedOver.Add(seed);
            }

            return;
        }

        agenda.Add($"following the {kind} curve from {where}", cancellation =>
        {
            Trace? trace = OrbitCurves.Through(plane, site, cancellation);
            return () => Admit(kind, trace, listed ? site : null,
                (seed.Still, $"No {kind} curve could be started from the {kind} at {where}.", listed));
        }, () => HasRoom && seed.Still());
    }

    /// <summary>Queues the curves that leave a point of codimension two, unless they have arrived there.</summary>
    private void From(Site site)
    {
        string where = plane.Where([.. site.Mark.Solution!.Parameters]);
        Mark mark = site.Mark;
        bool Missing() => atlas.Curves.Where(curve => curve.Trace.System is LocusSystem).Sum(curve => curve.Sites.Count(site.Equals))
            < (site.Type == PointType.HH ? 2 : 1);
        agenda.Add($"leaving the {site.Type} at {where}", cancellation =>
        {
            (BranchKind Kind, Trace? Trace)[] curves = [.. OrbitCurves.From(plane, mark, cancellation)];
            string Sentence(BranchKind kind) => $"No {kind} curve could be started from the {site.Type} at {where}.";
            return () => Array.ForEach(curves, curve => Admit(curve.Kind, curve.Trace, site, (Missing, Sentence(curve.Kind), true)));
        }, () => HasRoom && Missing());
    }

    private void Admit(BranchKind kind, Trace? trace, Site? parent, (Func<bool>, string, bool) otherwise)
    {
        if (trace is null || trace.Rows.Count < 2)
        {
            // A curve may also leave the plane at once.
            if (trace?.Rows[0].Ending?.Reason is null or EndReason.Failed or EndReason.Limit)
            {
                unstarted.Add(otherwise);
            }

            return;
        }

        if (atlas.Curves.Exists(other => other.Kind == kind && OrbitCurves.Overlap(other.Trace, trace)))
        {
            return;
        }

        var curve = new Curve(kind, trace) { Parent = parent };
        List<Mark> rows = trace.Rows;
        for (int row = 0; row < rows.Count; row++)
        {
            Mark mark = rows[row];
            if (mark.Type == PointType.UZ)
            {
                atlas.Sites.Add(curve.Sites[row] = new Site(mark, curve));
            }
            else if (mark.Type is not null)
            {
                Site? site = curve.Sites[row] = row == 0 && parent?.Type == mark.Type ? parent : locate(mark);
                string where = plane.Where([.. mark.Solution!.Parameters]);
                string message = $"the orbit shrinks into an equilibrium near {where}, at a point that has no label";
                rows[row] = site is null
                    ? mark with { Type = null, Ending = new(EndReason.Singular, message) }
                    : mark with { Solution = mark.Solution with { Parameters = site.Mark.Solution!.Parameters } };
            }
        }

        atlas.Curves.Add(curve);
    }
}
