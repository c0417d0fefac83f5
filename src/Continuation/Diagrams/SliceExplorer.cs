using Continuation.Cycles;
using Continuation.Equilibria;
using Continuation.NormalForms;
using Continuation.Tracing;

namespace Continuation.Diagrams;

/// <summary>Builds the diagram in one parameter: follows each seed, and switches at every point from which another branch leaves.</summary>
internal sealed class SliceExplorer(Frame frame, Atlas atlas, Agenda agenda)
{
    private const int DefaultDoublings = 3;

    /// <summary>Bounds the work on models with endless solutions, such as a periodic potential on an unbounded domain.</summary>
    private const int MostCurves = 400;

    /// <summary>A step on a branch of cycles costs the cube of the number of variables: at this size, seconds.</summary>
    public const int MostVariablesForCycles = 300;

    private const string NotIsolated = "there are equilibria that are not isolated: they fill a line or more, and are not followed. "
        + "If the equations conserve a quantity, use it to remove a variable.";

    private readonly Meetings meetings = new(frame, atlas);

    /// <summary>How many branches were left out because they lie too many period doublings deep.</summary>
    private int tooDeep;

    public Frame Frame => frame;

    /// <summary>How many period doublings in a row are followed.</summary>
    public int Doublings { get; init; } = frame.Study.Numerics.Doublings ?? DefaultDoublings;

    /// <summary>Whether cycles are followed at all.</summary>
    public bool WithCycles { get; init; } = frame.Dimension is > 1 and <= MostVariablesForCycles;

    /// <param name="seeds">Equilibria: a working state, then the parameter.</param>
    /// <param name="starts">States and parameter values to simulate from.</param>
    public void Explore(IReadOnlyList<double[]> seeds, IReadOnlyList<double[]> starts)
    {
        foreach (double[] seed in seeds)
        {
            agenda.Now("following a branch of equilibria", () => Equilibrium(seed, "search"));
        }

        agenda.Run();
        if (frame.Dimension is > 1 and <= MostVariablesForCycles)
        {
            new Simulations(this, atlas, agenda).Launch(starts);
            agenda.Run();
        }

        foreach (Curve curve in atlas.Of(BranchKind.Equilibrium))
        {
            meetings.LinkEnd(curve, 0);
            meetings.LinkEnd(curve, curve.Sites.Length - 1);
        }

        foreach (Curve curve in atlas.Of(BranchKind.Cycle))
        {
            Centres.Neutralise(frame, curve);
        }

        atlas.Messages.AddRange(Caveats.Of(frame, atlas));
        if (atlas.Curves.Count >= MostCurves)
        {
            atlas.Gaps.Add($"The diagram stops at {MostCurves} branches; narrow the domain or the range to see all that are in it.");
        }
    }

    /// <summary>Follows the branch through an equilibrium, unless it is known.</summary>
    public void Equilibrium(double[] u, string origin)
    {
        double[] signature = EquilibriumSystem.SignatureOf(frame, u);
        if (!HasRoom() || atlas.Of(BranchKind.Equilibrium).Any(curve => curve.Trace.Contains(signature, u)))
        {
            return;
        }

        if (EquilibriumBranches.Through(frame, u, agenda.Cancellation) is { } trace)
        {
            Admit(new Curve(BranchKind.Equilibrium, trace) { Origin = origin });
        }
        else if (!atlas.Messages.Exists(message => message.EndsWith(NotIsolated, StringComparison.Ordinal)))
        {
            atlas.Messages.Add($"At {frame.Where(u.AsSpan(^1))} {NotIsolated}");
        }
    }

    /// <summary>Follows the branch through a cycle, unless it is known.</summary>
    public void Cycle(CycleSystem system, CurvePoint? cycle, string origin)
    {
        if (cycle is not null && HasRoom() && !atlas.Of(BranchKind.Cycle).Any(curve => curve.Trace.Contains(cycle.Signature)))
        {
            Admit(new Curve(BranchKind.Cycle, CycleBranches.Through(system, new Mark(cycle, 0), agenda.Cancellation)) { Origin = origin });
        }
    }

    private bool HasRoom() => atlas.Curves.Count < MostCurves && !agenda.Cancellation.IsCancellationRequested;

    /// <summary>Takes a traced curve into the atlas, and queues the branches that leave it.</summary>
    private void Admit(Curve curve)
    {
        List<Mark> rows = curve.Trace.Rows;
        if (rows.TrueForAll(row => row.Point.DistanceTo(rows[0].Point) <= 1e-12))
        {
            if (rows.Select(row => row.Ending).FirstOrDefault(end => end?.Reason is EndReason.Failed or EndReason.Limit) is { } ending)
            {
                atlas.Gaps.Add($"No step could be taken along a branch at {frame.Where(rows[0])}: {ending.Message}.");
            }

            return;
        }

        Bounds range = frame.Ranges[0];
        bool LiesAt(double edge) => rows.TrueForAll(row => Math.Abs(row.Point.U[^1] - edge) <= 1e-9 * frame.Width(0));
        if (curve.Kind == BranchKind.Equilibrium && (LiesAt(range.Low) || LiesAt(range.High)))
        {
            atlas.Messages.Add($"At {frame.Where(rows[0])}, the edge of the range, there is a whole line of equilibria; it is not drawn.");
            return;
        }

        // An end on another branch may lead to one that is not known yet, which may in turn lead back to this one.
        int deepBefore = tooDeep;
        Site?[] ends = [Meeting(curve, 0), Meeting(curve, rows.Count - 1)];
        curve.Doublings = curve.Parent is { } parent
            ? parent.Curve.Doublings + (parent.Type == PointType.PD ? 1 : 0)
            : ends.Max(site => site?.Type == PointType.PD ? site.Curve.Doublings + 1 : 0);
        if (curve.Doublings > Doublings || (curve.Parent is null && tooDeep > deepBefore))
        {
            tooDeep++;
            return;
        }

        if (curve.Parent is not { Type: PointType.H, Visits: 1 } && meetings.IsKnown(curve))
        {
            return;
        }

        atlas.Curves.Add(curve);
        AddSites(curve, ends[0], ends[1]);
        foreach (double[] equilibrium in rows[0].Equilibria.Concat(rows[^1].Equilibria))
        {
            Equilibrium(equilibrium, "search");
        }
    }

    /// <summary>Gives each special row its site, a known one or a new one. The sites in which the curve ends may be given.</summary>
    private void AddSites(Curve curve, Site? first, Site? last)
    {
        List<Mark> rows = curve.Trace.Rows;
        for (int row = 0; row < rows.Count; row++)
        {
            Mark mark = rows[row];
            Site? end = row == rows.Count - 1 ? last : null;
            if (mark.Type is null)
            {
                if (mark.Message is not null)
                {
                    atlas.Doubts.Add((mark.Message, frame.Where(mark)));
                }
            }
            else if (((row == 0 ? first : end) ?? meetings.Twin(curve, mark)) is { } known)
            {
                // A closed curve is back where it began, which is one visit.
                known.Visits += row > 0 && mark.Ending?.Reason == EndReason.Closed ? 0 : 1;
                curve.Sites[row] = known;
            }
            else
            {
                atlas.Sites.Add(curve.Sites[row] = new Site(mark, curve));
                Leave(curve.Sites[row]!);
            }
        }
    }

    /// <summary>The point on another branch in which a branch of cycles ends, if it does. That branch is traced if need be.</summary>
    private Site? Meeting(Curve curve, int row)
    {
        Mark end = curve.Trace.Rows[row];
        if (!Meetings.EndsOnAnother(end))
        {
            return null;
        }

        if (row == 0 && curve.Parent is not null)
        {
            return curve.Parent;
        }

        var system = (CycleSystem)curve.Trace.System;
        if (meetings.Match(end) is null)
        {
            double beside = Sampling.Inside(frame.Ranges[0], end.Point.U[^1]);
            if (end.Type == PointType.H)
            {
                Equilibrium(end.Equilibria[0], "search");
            }
            else
            {
                (CycleSystem other, CurvePoint guess) = end.Type == PointType.PD
                    ? (new CycleSystem(system.Coordinates), CycleBranches.Shortened(system, end.Point, 2, beside))
                    : CycleBranches.OnFace(system, end.Point, beside);
                Cycle(other, CycleBranches.Near(other, guess), "search");
            }
        }

        Site? site = meetings.Match(end);
        curve.Trace.Rows[row] = meetings.Arrived(end, site);
        return site;
    }

    /// <summary>Completes a new point, and queues what leaves it.</summary>
    private void Leave(Site site)
    {
        Mark mark = site.Mark;
        switch (site.Type)
        {
            case PointType.LP:
                Coefficients.AtFold(frame, site);
                break;
            case PointType.H:
                HopfCoefficients hopf = meetings.HopfPoints[site] = Coefficients.AtHopf(frame, site);
                Switch(site, BranchKind.Cycle, WithCycles && mark.Multiplicity == 1, cancellation =>
                {
                    (CycleSystem system, Mark start) = CycleBranches.AtHopf(frame, mark, hopf.Omega, hopf.Q);
                    return [CycleBranches.From(system, start, cancellation)];
                });
                break;
            case PointType.BP when mark.Multiplicity == 1:
                Switch(site, BranchKind.Equilibrium, true, cancellation => [EquilibriumBranches.Across(frame, mark, cancellation)]);
                break;
            case PointType.BP:
                site.Mark = mark with
                {
                    Message = $"{mark.Multiplicity} eigenvalues are zero together; the branches that meet here come from a search nearby",
                };
                SearchAround(site);
                break;
            case PointType.PD:
                Switch(site, BranchKind.Cycle, site.Curve.Doublings < Doublings && mark.Multiplicity == 1, cancellation =>
                    [CycleBranches.Doubled(((CycleSystem)site.Curve.Trace.System).Coordinates, mark, cancellation)]);
                break;
            case PointType.BPC:
                Switch(site, BranchKind.Cycle, mark.Multiplicity == 1, cancellation =>
                    [.. CycleBranches.Across(((CycleSystem)site.Curve.Trace.System).Coordinates, mark, cancellation)]);
                break;
        }
    }

    private void Switch(Site site, BranchKind kind, bool wanted, Func<CancellationToken, Trace?[]> follow)
    {
        // Where a cycle leaves an invariant face, each side has a branch of its own, so one visit does not settle the point.
        bool twoSided = site.Type == PointType.BPC
            && site.Curve.Trace.System is CycleSystem system && system.Coordinates.Pinned.Contains(true);
        string what = $"the {(kind == BranchKind.Cycle ? "cycles" : "equilibria")} from the {site.Type} at {frame.Where(site.Mark)}";
        void Receive(Trace? trace)
        {
            if (kind == BranchKind.Equilibrium && (trace is null || trace.Rows.Count < 2))
            {
                SearchAround(site);
            }
            else if (trace is null)
            {
                atlas.Gaps.Add($"No start was found for {what}.");
            }
            else
            {
                Admit(new Curve(kind, trace) { Parent = site });
            }
        }

        if (wanted)
        {
            agenda.Add($"following {what}", cancellation =>
            {
                Trace?[] traces = follow(cancellation);
                return () => Array.ForEach(traces, Receive);
            }, () => (site.Visits < 2 || twoSided) && atlas.Curves.Count < MostCurves);
        }
    }

    /// <summary>Where the branching equation does not tell the other branches, a search next to the point does.</summary>
    private void SearchAround(Site site) => agenda.Add($"searching around the BP at {frame.Where(site.Mark)}", _ =>
    {
        List<double[]> seeds = new EquilibriumSearch(frame).Around(site.Mark.Point.U);
        return () => seeds.ForEach(seed => Equilibrium(seed, "search"));
    });
}
