namespace Continuation.Tracing;

/// <summary>Ends a curve where it leaves the domain, given how far inside it is (in typical sizes; negative outside).</summary>
internal sealed class MarginEvent(Func<CurvePoint, double> margin) : Event
{
    /// <summary>A solution that lies along an edge is outside by this much through rounding alone.</summary>
    private const double Slack = 1e-11;

    public override bool Detect(Segment step, List<Mark> marks) => margin(step.To) >= -Slack || Leave(step, marks);

    private bool Leave(Segment step, List<Mark> marks)
    {
        Mark? edge = marks.Find(m => m.Type is not null && Math.Abs(margin(m.Point)) <= 10 * Slack) ?? LocateEdge(step);
        if (edge is not null)
        {
            marks.Add(new Mark(edge.Point, edge.Position) { Ending = new(EndReason.Domain) });
        }

        return edge is not null;
    }

    private Mark? LocateEdge(Segment step)
    {
        if (margin(step.From) <= Slack)
        {
            return new Mark(step.From, 0);
        }

        return step.Locate(margin) is { } root ? new Mark(root.Point, root.Position) : null;
    }
}
