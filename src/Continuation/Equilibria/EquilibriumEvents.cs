using Continuation.Algebra;
using Continuation.Tracing;

namespace Continuation.Equilibria;

/// <summary>What is watched along a branch of equilibria.</summary>
internal static class EquilibriumEvents
{
    public static Event[] For(EquilibriumSystem system, CurvePoint start) =>
    [
        new Bifurcations(),
        .. LevelEvent.ForParameters(system.Frame),
        .. Ends(system.Frame, system.Pinned),
        new Confluence(system.Frame),
        new ClosureEvent(start),
    ];

    /// <summary>The ends that the state brings about, for any system whose unknowns begin with an equilibrium.</summary>
    public static IEnumerable<Event> Ends(Frame frame, bool[] pinned) =>
        Enumerable.Range(0, frame.Dimension).Where(i => !pinned[i])
            .SelectMany(i => LevelEvent.Edges(i, frame.Low[i], frame.High[i], EndReason.Domain))
            .Concat(frame.Dependent.Length > 0 ? [new MarginEvent(point => frame.DependentMargin(point.U))] : [])
            .Append(new Escape(frame, pinned));

    private sealed class Bifurcations : StabilityEvent
    {
        protected override PointType Branching => PointType.BP;

        protected override Mark Classify(Segment step, Mark mark, double turn, int together)
        {
            if (turn != 0)
            {
                return together <= 2
                    ? mark with { Type = PointType.H }
                    : mark with
                    {
                        Type = PointType.H,
                        Multiplicity = together / 2,
                        Message = $"{together / 2} pairs of eigenvalues cross together, as under a symmetry; "
                            + "l1 does not apply, and only cycles that a simulation finds are followed",
                    };
            }

            // Without a turn, the eigenvalue belongs to a direction that leaves the invariant face.
            bool turns = !mark.Point.IsSingular && step.From.Tangent[^1] * step.To.Tangent[^1] < 0;
            return turns && together == 1
                ? mark with { Type = PointType.LP }
                : mark with
                {
                    Type = PointType.BP,
                    Point = mark.Point with { IsSingular = true },
                    Multiplicity = together,
                };
        }
    }

    /// <summary>Ends a branch that runs off to infinity, or into an edge of the domain beyond which the equations are undefined.</summary>
    private sealed class Escape(Frame frame, bool[] pinned) : Event
    {
        /// <summary>In typical sizes. Beyond this, the rest of the equations is lost in the rounding of the large terms.</summary>
        private const double Infinity = 1e9;

        /// <summary>
        /// In typical sizes. A branch beyond this is unbounded if its parameters stand still, or if it cannot be followed.
        /// </summary>
        private const double Far = 1e4;

        public override bool Detect(Segment step, List<Mark> marks)
        {
            ReadOnlySpan<double> from = step.From.U.AsSpan(0, frame.Dimension), to = step.To.U.AsSpan(0, frame.Dimension);
            double size = Spans.MaxAbs(to), movement = 0;
            for (int k = 1; k <= frame.Ranges.Count; k++)
            {
                movement = Math.Max(movement, Math.Abs(step.To.Tangent[^k]) / frame.Width(frame.Ranges.Count - k));
            }

            // A branch may run into a corner of the domain at which the equations are 0/0. That state is no equilibrium.
            for (int i = 0; i < marks.Count; i++)
            {
                if (marks[i] is { Type: PointType.BP } or { Ending.Reason: EndReason.Domain }
                    && Smoothness.IsUndefinedNextTo(frame, marks[i].Point.U))
                {
                    string message = $"the equations are undefined at the state that the branch reaches at {frame.Where(marks[i])}";
                    marks[i] = new Mark(marks[i].Point, marks[i].Position) { Ending = new(EndReason.Singular, message) };
                }
            }

            if (size > Spans.MaxAbs(from) && (size > Infinity || (size > Far && movement < 1e-6)))
            {
                marks.Add(Unbounded(step.To, 1));
            }

            return true;
        }

        public override Mark? Explain(DefiningSystem system, CurvePoint point)
        {
            if (Spans.MaxAbs(point.U.AsSpan(0, frame.Dimension)) > Far)
            {
                return Unbounded(point, 0);
            }

            double[] u = [.. point.U];
            bool outward = false;
            for (int i = 0; i < frame.Dimension; i++)
            {
                double edge = point.Tangent[i] < 0 ? frame.Low[i] : frame.High[i];
                u[i] = !pinned[i] && Math.Abs(u[i] - edge) < 1e-8 ? edge : u[i];
                outward |= !pinned[i] && u[i] == edge;
            }

            bool reachesEdge = outward && system.Residual(u, new double[u.Length]);
            return reachesEdge ? new Mark(point with { U = u }, 0) { Ending = new(EndReason.Domain) } : null;
        }

        private Mark Unbounded(CurvePoint point, double position)
        {
            int largest = Enumerable.Range(0, frame.Dimension).MaxBy(i => Math.Abs(point.U[i]));
            string message = $"{frame.NameOf(largest)} grows without bound near {frame.Where(point.U.AsSpan(^frame.Ranges.Count))}";
            return new Mark(point, position) { Ending = new(EndReason.Unbounded, message) };
        }
    }
}
