using Continuation.Algebra;

namespace Continuation.Tracing;

/// <summary>Ends a curve that comes back to its start, heading the way it set out.</summary>
internal sealed class ClosureEvent(CurvePoint start) : Event
{
    private double[]? heading;
    private bool hasLeft;

    public override double Propose(Segment step, double length)
    {
        heading ??= Heading(step);
        hasLeft |= Spans.Dot(heading, Heading(step)) < 0;
        return length;
    }

    public override bool Detect(Segment step, List<Mark> marks)
    {
        double sameness = step.System.Rules.Sameness;
        if (!hasLeft || Chord.Nearest(step.From, step.To, start.Signature, sameness) is null)
        {
            return true;
        }

        // A curve may cross itself at a branch point, in another direction. A coarse step can only tell which side it comes from.
        double[] now = Heading(step);
        if (Spans.Dot(heading, now) <= (start.Grid is null ? 0.9 : 0) * Math.Sqrt(Spans.Dot(heading, heading) * Spans.Dot(now, now)))
        {
            return true;
        }

        Mark? back = start.IsSingular
            ? marks.Find(m => m.Point.IsSingular && m.Point.DistanceTo(start) <= 10 * sameness)
            : Chord.Find(step, start.Signature);
        if (back is not null)
        {
            marks.Remove(back);
            marks.Add(back with { Ending = new(EndReason.Closed) });
        }

        return true;
    }

    private static double[] Heading(Segment step) => Vectors.Combine(1, step.To.Signature, -1, step.From.Signature);
}
