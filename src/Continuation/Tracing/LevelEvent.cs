namespace Continuation.Tracing;

/// <summary>One unknown passes a given value: a snapshot, or an edge of the range or the domain.</summary>
internal sealed class LevelEvent : Event
{
    /// <summary>A special point this close to a level, in the unknown's scale, lies on it.</summary>
    private const double Coincidence = 1e-10;

    /// <summary>A curve that cannot be followed this close to an edge has reached it: the equations end there.</summary>
    private const double Reached = 1e-7;

    private readonly Index index;
    private readonly double level;

    /// <summary>Why a curve ends at this level; null for a snapshot, which it passes.</summary>
    private readonly EndReason? reason;

    /// <summary>The sign of (unknown − level) outside an edge.</summary>
    private readonly int outside;

    private LevelEvent(Index index, double level, EndReason? reason, int outside) =>
        (this.index, this.level, this.reason, this.outside) = (index, level, reason, outside);

    /// <summary>The snapshots and the ends of the range of every free parameter; those are the last unknowns.</summary>
    public static IEnumerable<Event> ForParameters(Frame frame)
    {
        for (int i = 0; i < frame.Ranges.Count; i++)
        {
            Index index = ^(frame.Ranges.Count - i);
            foreach (Event watch in frame.Snapshots[i].Select(value => new LevelEvent(index, value, null, 0)))
            {
                yield return watch;
            }

            foreach (Event watch in Edges(index, frame.Ranges[i].Low, frame.Ranges[i].High, EndReason.Range))
            {
                yield return watch;
            }
        }
    }

    public static IEnumerable<Event> Edges(Index index, double low, double high, EndReason reason) =>
        new LevelEvent[] { new(index, low, reason, -1), new(index, high, reason, 1) }.Where(edge => double.IsFinite(edge.level));

    public override double Propose(Segment step, double length)
    {
        // What lies beyond an edge is of no interest, and may be hard to follow.
        double distance = (level - step.To.U[index]) / step.To.Tangent[index];
        return reason is not null && distance > 0 ? Math.Min(length, (1.3 * distance) + (0.2 * length)) : length;
    }

    public override bool Detect(Segment step, List<Mark> marks)
    {
        double first = step.From.U[index] - level, last = step.To.U[index] - level;
        double reach = 2 * step.Length * Math.Max(Math.Abs(step.From.Tangent[index]), Math.Abs(step.To.Tangent[index]));
        return (first * last > 0 && Math.Min(Math.Abs(first), Math.Abs(last)) > reach) || DetectNearby(step, marks, first, last);
    }

    private bool DetectNearby(Segment step, List<Mark> marks, double first, double last)
    {
        double scale = Scale(step.System);
        if (Math.Max(Math.Abs(first), Math.Abs(last)) <= 1e-12 * scale && (reason is not null || step.Length > 1e-3))
        {
            return true; // The curve runs along the level.
        }

        if (step.To.Grid is not null && step.System.Rules.Parameters == 1 && StandsStill(step.From, scale) && StandsStill(step.To, scale))
        {
            // The closed orbits round a centre all lie at the level, and pass it only by their mesh's error.
            if (reason is null && first < 0 != last < 0)
            {
                marks.Add(new Mark(step.To, 1) { Message = "A whole family of neutral cycles lies at a snapshot; none of them is listed" });
            }

            return true;
        }

        if (step.From.IsSingular && Math.Abs(first) <= Coincidence * scale)
        {
            if (reason is not null && last * outside > 0)
            {
                marks.Add(new Mark(step.From, 0) { Ending = new(reason.Value) });
            }

            return true;
        }

        if (marks.Find(m => m.Type is not null && Math.Abs(m.Point.U[index] - level) <= Coincidence * scale) is { } special)
        {
            special.Point.U[index] = level;
            if (reason is null || last * outside > 0)
            {
                marks.Add(new Mark(special.Point, special.Position)
                {
                    Type = reason is null ? PointType.UZ : null,
                    Ending = reason is null ? null : new(reason.Value),
                    Error = special.Error,
                });
            }

            return true;
        }

        (double, CurvePoint) from = (0, step.From), to = (1, step.To);
        if (first * last > 0 && step.From.Tangent[index] * step.To.Tangent[index] < 0 && step.From.Tangent[index] * first < 0)
        {
            // The curve turns back within the step, and may pass the level twice.
            Mark? branching = marks.Find(m => m.Point.IsSingular);
            Root? turn = branching is null ? step.Locate(p => p.Tangent[index]) : new Root(branching.Point, branching.Position, 0);
            if (turn is null)
            {
                return step.IsShortest;
            }

            (double, CurvePoint) apex = (turn.Position, turn.Point);
            return Cross(step, from, apex, marks) && Cross(step, apex, to, marks);
        }

        return Cross(step, from, to, marks);
    }

    public override Mark? Explain(DefiningSystem system, CurvePoint point)
    {
        if (reason != EndReason.Range || Math.Abs(point.U[index] - level) > Reached * Scale(system))
        {
            return null;
        }

        double[] u = [.. point.U];
        u[index] = level;
        return new Mark(point with { U = u }, 0) { Ending = new(EndReason.Range) };
    }

    private bool StandsStill(CurvePoint point, double scale) =>
        Math.Abs(point.U[index] - level) <= 1e-5 * scale && Math.Abs(point.Tangent[index]) <= 1e-4 * scale
        && point.Spectrum is { } spectrum && spectrum.CriticalGrowth(0) <= 3 * spectrum.Noise;

    private double Scale(DefiningSystem system) => 1 / Math.Sqrt(system.Weights[index]);

    private bool Cross(Segment step, (double Position, CurvePoint Point) a, (double Position, CurvePoint Point) b, List<Mark> marks)
    {
        double first = a.Point.U[index] - level, last = b.Point.U[index] - level;
        if (reason is null ? first < 0 == last < 0 : last * outside <= 0)
        {
            return true;
        }

        if (reason is not null && first * outside > 0)
        {
            marks.Add(new Mark(a.Point, a.Position) { Ending = new(reason.Value) });
            return true;
        }

        if (step.Reach(index, level, a, b) is not { } root)
        {
            return false;
        }

        marks.Add(reason is null
            ? Refinement.Snapshot(step, root, index, level)
            : new Mark(root.Point, root.Position) { Ending = new(reason.Value) });
        return true;
    }
}
