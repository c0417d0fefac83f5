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
        hasLeft |= Spans.Dot(heading, step.To.Signature) < Spans.Dot(heading, step.From.Signature);
        return length;
    }

    public override bool Detect(Segment step, List<Mark> marks)
    {
        if (hasLeft && Chord.Nearest(step.From, step.To, start.Signature, step.System.Rules.Sameness) is not null)
        {
            Close(step, marks);
        }

        return true;
    }

    private void Close(Segment step, List<Mark> marks)
    {
        // A curve may cross itself at a branch point, in another direction. A coarse step can only tell which side it comes from.
        double[] now = Heading(step);
        if (Spans.Dot(heading, now) <= (start.Grid is null ? 0.9 : 0) * Math.Sqrt(Spans.Dot(heading, heading) * Spans.Dot(now, now)))
        {
            return;
        }

        Mark? back = start.IsSingular
            ? marks.Find(m => m.Point.IsSingular && m.Point.DistanceTo(start) <= 10 * step.System.Rules.Sameness)
            : Chord.Find(step, start.Signature);
        if (back is not null)
        {
            marks.Remove(back);
            marks.Add(back with { Ending = new(EndReason.Closed) });
        }
    }

    private static double[] Heading(Segment step) => Vectors.Combine(1, step.To.Signature, -1, step.From.Signature);
}
