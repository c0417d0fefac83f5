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
        Dictionary<Curve, string> ids = NameCurves();
        Site[] sites = InOrder(study);
        Dictionary<Site, string> labels = Label(sites);
        SpecialPoint[] points = [.. sites.Select(site => ToPoint(site, labels[site], ids[site.Curve]))];

        string[] gaps = interrupted ? [] : [.. Gaps, .. faults];
        IEnumerable<string> doubts = Doubts.Distinct().GroupBy(doubt => doubt.What, doubt => doubt.Where).Select(Listed);
        List<string> messages = [.. Messages, .. doubts, .. gaps];
        if (Curves.Count == 0 && !interrupted && gaps.Length == 0)
        {
            messages.Add("No equilibrium and no cycle was found in the domain. If you know of one, give a state near it as start.");
        }

        return new Diagram(study, [.. ids.Select(named => ToBranch(named.Key, named.Value, labels))], points)
        {
            Messages = [.. messages.Distinct()],
            Interrupted = interrupted,
            HasGaps = gaps.Length > 0,
        };
    }

    private Dictionary<Curve, string> NameCurves()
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

        return ids;
    }

    /// <summary>The points from left to right. Twins differ only by rounding there, and keep the order in which they were found.</summary>
    private Site[] InOrder(Study study)
    {
        double Rank(Site site, int k) =>
            k < study.Vary.Count ? Math.Round(site.Mark.Solution!.Parameters[k] / (study.Vary[k].High - study.Vary[k].Low), 7) : 0;

        return [.. Sites.OrderBy(site => site.Type == PointType.UZ).ThenBy(site => Rank(site, 0)).ThenBy(site => Rank(site, 1))];
    }

    private static Dictionary<Site, string> Label(Site[] sites)
    {
        Dictionary<Site, string> labels = [];
        foreach (IGrouping<PointType, Site> type in sites.GroupBy(site => site.Type))
        {
            foreach ((int i, Site site) in type.Index())
            {
                labels[site] = $"{type.Key}{i + 1}";
            }
        }

        return labels;
    }

    private static SpecialPoint ToPoint(Site site, string label, string branch) =>
        new(label, site.Type, branch, site.Curve.Kind, site.Mark.Solution! with { Label = label }, site.Mark.Error)
        {
            Coefficients = site.Coefficients,
            Criticality = site.Criticality,
            Message = site.Mark.Message,
        };

    private static string Listed(IGrouping<string, string> doubt) =>
        $"{doubt.Key}, at {string.Join("; ", doubt.Take(12))}{(doubt.Count() > 12 ? $" and {doubt.Count() - 12} more places" : "")}.";

    private static Branch ToBranch(Curve curve, string id, Dictionary<Site, string> labels)
    {
        List<Mark> rows = curve.Trace.Rows;
        string? LabelOf(int row) => curve.Sites[row] is { } site ? labels[site] : null;
        Solution Labelled(Mark mark, int row) => LabelOf(row) is { } label ? mark.Solution! with { Label = label } : mark.Solution!;
        BranchEnd End(int row)
        {
            Ending ending = rows[row].Ending!;
            bool inPoint = ending.Reason is EndReason.Point or EndReason.Domain && curve.Sites[row] is { Type: not PointType.UZ };
            return inPoint ? new BranchEnd(EndReason.Point, LabelOf(row)) : new BranchEnd(ending.Reason, null, ending.Message);
        }

        Solution[] solutions = [.. rows.Select(Labelled)];
        return new Branch(id, curve.Kind, solutions, [End(0), End(rows.Count - 1)])
        {
            Origin = curve.Parent is null ? curve.Origin : labels[curve.Parent],
            Steps = curve.Trace.Steps,
            Seconds = curve.Trace.Seconds,
        };
    }
}
