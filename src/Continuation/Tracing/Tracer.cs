using Continuation.Algebra;

namespace Continuation.Tracing;

/// <summary>The one pseudo-arclength loop. It knows nothing of equilibria or cycles.</summary>
internal sealed class Tracer(DefiningSystem system, IReadOnlyList<Event> watched, CancellationToken cancellation)
{
    /// <summary>A step below this share of the rules' resolution means that the curve cannot be followed.</summary>
    private const double Stall = 1e-3;

    /// <summary>The contraction of Newton's first iteration that the step length aims at.</summary>
    private const double Contraction = 0.12;

    /// <summary>Steps aim at this strain, so that few are rejected.</summary>
    private const double AimedStrain = 0.65;

    private readonly Event[] events = [.. watched];
    private readonly List<Mark> marks = [];
    private readonly Corrector corrector = new(system);

    public DefiningSystem System => system;

    /// <summary>
    /// The accepted steps from the start along its tangent. The last mark of the last step has an ending. The marks' points are
    /// the caller's to keep; for the steps' own there is <see cref="DefiningSystem.Keep"/>.
    /// </summary>
    public IEnumerable<Step> Follow(CurvePoint start)
    {
        foreach (Step step in Steps(start))
        {
            yield return system.Scratch.IsOpen && step.Marks.Length > 0
                ? step with { Marks = [.. step.Marks.Select(m => m with { Point = system.Copy(m.Point) })] }
                : step;
        }

        system.Scratch.Close();
    }

    private IEnumerable<Step> Steps(CurvePoint start)
    {
        StepRules rules = system.Rules;
        CurvePoint here = Prepare(start);
        (CurvePoint, double)? before = null;
        double length = rules.First;
        for (int count = 0; ; count++)
        {
            if (rules.Recycles)
            {
                system.Scratch.NextStep();
            }

            if (count >= rules.MaxSteps || cancellation.IsCancellationRequested)
            {
                string why = count < rules.MaxSteps
                    ? "interrupted"
                    : $"stopped after {count} steps; narrow the domain, or raise max_steps under numerics to go on";
                yield return new Step(here, here, [new Mark(here, 0) { Ending = new(EndReason.Limit, why) }]);
                yield break;
            }

            if (Advance(ref here, before, ref length) is not { } segment)
            {
                yield return new Step(here, here, [Explain(here)]);
                yield break;
            }

            yield return new Step(here, segment.To, marks.ToArray());
            if (marks is [.., { Ending: not null }])
            {
                yield break;
            }

            foreach (Event watch in events)
            {
                length = watch.Propose(segment, length);
            }

            CurvePoint next = WithCurvature(segment);
            before = (here, segment.Length);
            system.Scratch.Return(segment.Normal);
            system.Scratch.Return(here.Bend);
            system.Scratch.Return(here.Jerk);
            here = Prepare(next);
            system.Scratch.Return(next.Tangent);
        }
    }

    /// <summary>The step's end with the differences of the last tangents. Each belongs to the middle of the steps that it spans.</summary>
    private CurvePoint WithCurvature(Segment step)
    {
        double[] bend = system.Combine(1 / step.Length, step.To.Tangent, -1 / step.Length, step.From.Tangent);
        double apart = (step.Length + (step.Before?.Length ?? 0)) / 2;
        double[]? jerk = step.From.Bend is { } earlier ? system.Combine(1 / apart, bend, -1 / apart, earlier) : null;
        return step.To with { Bend = bend, Jerk = jerk };
    }

    private CurvePoint Prepare(CurvePoint point)
    {
        CurvePoint adapted = system.Adapt(point);
        system.Anchor(adapted);
        return adapted with { Tangent = system.Unit(adapted.Tangent), Jerk = ReferenceEquals(adapted, point) ? point.Jerk : null };
    }

    /// <summary>Shortens the step until it is accepted, and leaves the length proposed for the next; null if none is accepted.</summary>
    private Segment? Advance(ref CurvePoint here, (CurvePoint, double)? before, ref double length)
    {
        StepRules rules = system.Rules;
        double[] normal = system.Normal(here.Tangent);
        length = Math.Min(length, Longest(here));
        for (int attempt = 0; length >= Stall * rules.Resolution && !cancellation.IsCancellationRequested; attempt++)
        {
            if (attempt == 2 && here.Grid is not null && !here.IsSingular && corrector.Correct([.. here.U], normal) is { } settled)
            {
                // A point that was moved to a new mesh lies beside that mesh's curve, which matters to a short step.
                here = here with { U = settled.U, Tangent = settled.Tangent, Bend = null };
                normal = system.Normal(here.Tangent);
            }

            double[] u = system.Combine(1, here.U, length, here.Tangent);
            if (here.Bend is not null && attempt < 3)
            {
                Spans.AddScaled(u, length * length / 2, here.Bend);
            }

            if (here.Jerk is not null && attempt == 0 && before is var (_, last))
            {
                Spans.AddScaled(u, length * length * ((last / 4) + (length / 6)), here.Jerk);
            }

            // A short step is short because something changes fast, so its end must be accurate in proportion.
            if (corrector.Correct(u, normal, Math.Min(Math.Max(length / rules.First, 1e-4), rules.Slack)) is not { } to)
            {
                length *= 0.35;
                continue;
            }

            var segment = new Segment(corrector, here, to, normal) { Before = before, IsShortest = length <= rules.Resolution };
            double effort = Math.Cbrt(corrector.Contraction / Contraction) * AimedStrain;
            double strain = Strain(segment);
            if ((strain <= 1 || (segment.IsShortest && double.IsFinite(strain))) && Detect(segment))
            {
                length *= Math.Clamp(AimedStrain / Math.Max(strain, effort), segment.IsShortest ? 1 : 0.5, attempt == 0 ? 2 : 1.2);
                return segment;
            }

            length *= strain > 1 ? Math.Clamp(AimedStrain / strain, 0.2, 0.6) : 0.35;
        }

        return null;
    }

    private double Longest(CurvePoint here)
    {
        double longest = system.Rules.Longest;
        for (int i = system.Size - system.Rules.Parameters; i < system.Size; i++)
        {
            longest = Math.Min(longest, system.Rules.ParameterShare / (Math.Abs(here.Tangent[i]) * Math.Sqrt(system.Weights[i])));
        }

        return longest;
    }

    private double Strain(Segment step)
    {
        // On one smooth arc the chord leaves the first tangent by half the turn. If it leaves by more, the step has changed curves.
        double[] difference = system.Combine(1, step.To.U, -1, step.From.U);
        double chord = system.Norm(difference);
        system.Scratch.Return(difference);
        double turn = Math.Acos(Math.Min(1, Spans.Dot(step.Normal, step.To.Tangent))), drift = Math.Acos(Math.Min(1, step.Length / chord));
        if (!(step.Length > 0) || chord > 100 * step.Length)
        {
            return double.PositiveInfinity;
        }

        double strain = AimedStrain * system.VisibleTurn(step, Math.Max(turn, 1.5 * drift)) / system.Rules.Turn;
        foreach (Event watch in events)
        {
            strain = Math.Max(strain, watch.Strain(step));
        }

        return strain;
    }

    /// <summary>Collects the step's marks in order, up to the first that ends the curve.</summary>
    private bool Detect(Segment step)
    {
        marks.Clear();
        foreach (Event watch in events)
        {
            if (!watch.Detect(step, marks))
            {
                return false;
            }
        }

        if (marks.Count > 1)
        {
            Mark[] sorted = [.. marks.OrderBy(m => m.Position).ThenBy(m => m.Ending is not null)];
            int end = Array.FindIndex(sorted, m => m.Ending is not null);
            marks.Clear();
            marks.AddRange(end < 0 ? sorted : sorted[..(end + 1)]);
        }

        return true;
    }

    private Mark Explain(CurvePoint point)
    {
        if (cancellation.IsCancellationRequested)
        {
            return new Mark(point, 0) { Ending = new(EndReason.Limit, "interrupted") };
        }

        const string Advice = "Newton's method stopped converging however short the step; "
            + "check the equations near this point, or give a start beyond it";
        return events.Select(watch => watch.Explain(system, point)).FirstOrDefault(mark => mark is not null)
            ?? new Mark(point, 0) { Ending = system.Obstacle(point) ?? new(EndReason.Failed, Advice) };
    }
}

/// <summary>
/// An accepted step and what happened within it. Its ends share a mesh; they are one point if the curve ends without moving.
/// </summary>
internal sealed record Step(CurvePoint From, CurvePoint To, Mark[] Marks);
