using System.Diagnostics;

namespace Continuation.Tracing;

/// <summary>A whole curve as it was followed: its rows in order, why it ends, and its steps.</summary>
internal sealed class Trace
{
    private readonly List<Step> steps = [];

    private Trace(DefiningSystem system) => System = system;

    public DefiningSystem System { get; }

    /// <summary>A mark for every accepted point and every event, each with its solution. The first and the last have an ending.</summary>
    public List<Mark> Rows { get; } = [];

    public int Steps => steps.Count;

    public double Seconds { get; private set; }

    /// <summary>Follows a curve that begins at <paramref name="start"/>, which must have an ending.</summary>
    public static Trace OneWay(Tracer tracer, Mark start)
    {
        var trace = new Trace(tracer.System);
        trace.Rows.Add(trace.Described(start));
        trace.Extend(tracer, start.Point);
        return trace;
    }

    /// <summary>Follows the curve through <paramref name="start"/> both ways; each way gets events of its own.</summary>
    public static Trace BothWays(Func<CurvePoint, Tracer> tracerFrom, Mark start)
    {
        Tracer tracer = tracerFrom(start.Point);
        Trace trace = OneWay(tracer, start);
        if (trace.Rows[^1].Ending is { Reason: EndReason.Closed } closed)
        {
            trace.Rows[0] = trace.Rows[0] with { Ending = closed };
            return trace;
        }

        trace.Rows.Reverse();
        CurvePoint back = start.Point.Reversed();
        trace.Extend(tracerFrom(back), back);
        trace.Rows.Reverse();
        return trace;
    }

    /// <summary>
    /// The solutions on the curve at which an unknown has the given value, among steps that <paramref name="near"/> admits.
    /// </summary>
    public IEnumerable<CurvePoint> Crossings(Index index, double level, Func<Step, bool>? near = null)
    {
        var corrector = new Corrector(System);
        foreach (Step step in steps.Where(s => near?.Invoke(s) ?? true))
        {
            if (step.From.U[index] < level != step.To.U[index] < level
                && System.Reopen(corrector, step.From, step.To) is { } segment
                && segment.Reach(index, level, (0, segment.From), (1, segment.To)) is { } root)
            {
                yield return root.Point;
            }
        }
    }

    /// <summary>Whether the solution with this signature lies on the curve.</summary>
    /// <param name="signature">The solution's signature.</param>
    /// <param name="u">Its unknowns, if those are unique (no mesh, no phase); they make the test cheaper.</param>
    public bool Contains(double[] signature, double[]? u = null)
    {
        var corrector = new Corrector(System);
        foreach (Step step in steps)
        {
            if (Chord.Nearest(step.From, step.To, signature, System.Rules.Sameness) is not null)
            {
                // A step that cannot be taken up again is a very short one, and being near it is all that can be asked.
                Segment? segment = System.Reopen(corrector, step.From, step.To);
                if (segment is null || (u is null ? Chord.Find(segment, signature) is not null : segment.Passes(u)))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private void Extend(Tracer tracer, CurvePoint start)
    {
        long began = Stopwatch.GetTimestamp();
        CurvePoint kept = start;
        foreach (Step step in tracer.Follow(start))
        {
            if (!ReferenceEquals(step.From, step.To))
            {
                CurvePoint earlier = kept;
                kept = System.Keep(step.To);
                steps.Add(ReferenceEquals(kept, step.To) ? step : new Step(earlier, kept, []));
            }

            Mark? previous = null;
            foreach (Mark mark in step.Marks)
            {
                if (previous is { Type: not (null or PointType.UZ) } && mark.Type is not null && mark.Position > previous.Position
                    && Midway(step, previous, mark) is { } between)
                {
                    // Stability is read from plain rows, so every stretch between special points needs one.
                    Rows.Add(Described(new Mark(System.Keep(between), 0)));
                }

                Append(mark);
                previous = mark;
            }

            if (previous?.Ending is null)
            {
                Rows.Add(Described(new Mark(kept, 1)));
            }
        }

        System.Trim();
        Seconds += Stopwatch.GetElapsedTime(began).TotalSeconds;
    }

    private CurvePoint? Midway(Step step, Mark a, Mark b) =>
        new Segment(new Corrector(System), step.From, step.To).At((a.Position + b.Position) / 2);

    private void Append(Mark mark)
    {
        bool repeats = mark is { Type: null, Ending: not null } && Rows[^1].Ending is null
            && mark.Point.DistanceTo(Rows[^1].Point) <= 1e-12;
        if (repeats && (Rows[^1].Type is not null || mark.Ending!.Reason is not (EndReason.Range or EndReason.Domain)))
        {
            Rows[^1] = Rows[^1] with { Ending = mark.Ending };
        }
        else
        {
            Rows.Add(Described(mark));
        }
    }

    private Mark Described(Mark mark) => mark.Solution is null ? mark with { Solution = System.Describe(mark.Point) } : mark;
}
