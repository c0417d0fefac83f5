using Continuation.Tracing;

namespace Continuation.Diagrams;

/// <summary>What is known so far: curves, the points where they meet, and messages. Names are given only at the end.</summary>
internal sealed class Atlas
{
    public List<Curve> Curves { get; } = [];

    public List<Site> Sites { get; } = [];

    public List<string> Messages { get; } = [];

    /// <summary>What could not be decided, and where.</summary>
    public List<(string What, string Where)> Doubts { get; } = [];

    /// <summary>Sentences about branches that exist but could not be followed. They make the diagram incomplete.</summary>
    public List<string> Gaps { get; } = [];

    public IEnumerable<Curve> Of(BranchKind kind) => Curves.Where(curve => curve.Kind == kind);

    public Diagram ToDiagram(Study study, bool interrupted, IEnumerable<string> faults)
    {
        Dictionary<Curve, string> ids = [];
        foreach (IGrouping<BranchKind, Curve> kind in Curves.GroupBy(curve => curve.Kind))
        {
            string prefix = kind.Key switch { BranchKind.Equilibrium => "E", BranchKind.Cycle => "C", _ => $"{kind.Key}-" };
            foreach ((int i, Curve curve) in kind.Index())
            {
                ids[curve] = $"{prefix}{i + 1}";
            }
        }

        // Points are numbered from left to right. Twins differ only by rounding there, and keep the order in which they were found.
        double Rank(Site site, int k) => k < study.Vary.Count ? Math.Round(site.Mark.Solution!.Parameters[k] / (study.Vary[k].High - study.Vary[k].Low), 7) : 0;
        Site[] sites = [.. Sites.OrderBy(site => site.Type == PointType.UZ).ThenBy(site => Rank(site, 0)).ThenBy(site => Rank(site, 1))];
        Dictionary<Site, string> labels = [];
        foreach (IGrouping<PointType, Site> type in sites.GroupBy(site => site.Type))
        {
            foreach ((int i, Site site) in type.Index())
            {
                labels[site] = $"{type.Key}{i + 1}";
            }
        }

        SpecialPoint[] points = [.. sites.Select(site =>
            new SpecialPoint(labels[site], site.Type, ids[site.Curve], site.Curve.Kind, site.Mark.Solution! with { Label = labels[site] }, site.Mark.Error)
            {
                Coefficients = site.Coefficients,
                Criticality = site.Criticality,
                Message = site.Mark.Message,
            })];
        string[] gaps = interrupted ? [] : [.. Gaps, .. faults];
        IEnumerable<string> nothing = Curves.Count > 0 || interrupted || gaps.Length > 0 ? [] :
            ["No equilibrium and no cycle was found in the domain. If you know of one, give a state near it as start."];
        return new Diagram(study, [.. ids.Select(named => ToBranch(named.Key, named.Value, labels))], points)
        {
            Messages = [.. Messages.Concat(Doubts.Distinct().GroupBy(doubt => doubt.What, doubt => doubt.Where).Select(Listed)).Concat(gaps).Concat(nothing).Distinct()],
            Interrupted = interrupted,
            HasGaps = gaps.Length > 0,
        };
    }

    private static string Listed(IGrouping<string, string> doubt) =>
        $"{doubt.Key}, at {string.Join("; ", doubt.Take(12))}{(doubt.Count() > 12 ? $" and {doubt.Count() - 12} more places" : "")}.";

    private static Branch ToBranch(Curve curve, string id, Dictionary<Site, string> labels)
    {
        List<Mark> rows = curve.Trace.Rows;
        string? LabelOf(int row) => curve.Sites[row] is { } site ? labels[site] : null;
        BranchEnd End(int row) => rows[row].Ending!.Reason is EndReason.Point or EndReason.Domain && curve.Sites[row] is { Type: not PointType.UZ }
            ? new BranchEnd(EndReason.Point, LabelOf(row))
            : new BranchEnd(rows[row].Ending!.Reason, null, rows[row].Ending!.Message);

        Solution[] solutions = [.. rows.Select((mark, row) => LabelOf(row) is { } label ? mark.Solution! with { Label = label } : mark.Solution!)];
        return new Branch(id, curve.Kind, solutions, [End(0), End(rows.Count - 1)])
        {
            Origin = curve.Parent is null ? curve.Origin : labels[curve.Parent],
            Steps = curve.Trace.Steps,
            Seconds = curve.Trace.Seconds,
        };
    }
}
