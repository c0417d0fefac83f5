using Continuation.Equilibria;
using Continuation.Tracing;

namespace Continuation.Loci;

/// <summary>What is watched along a curve of LP, H or BP points. Each event reads the marks of those before it.</summary>
internal static class AugmentedEvents
{
    public static Event[] For(AugmentedSystem system, CurvePoint start) =>
    [
        new Junction(system),
        new SecondCrossing(system),
        .. OfKind(system),
        .. LevelEvent.ForParameters(system.Frame),
        .. EquilibriumEvents.Ends(system.Frame, system.Pinned).Select(end => new UnlessAtJunction(end)),
        new ClosureEvent(start),
    ];

    private static Event[] OfKind(AugmentedSystem system) => system switch
    {
        HopfSystem hopf =>
        [
            new FrequencyVanishes(hopf),
            new CoefficientEvent(PointType.GH, hopf.FirstLyapunov, hopf.LyapunovNoise, mark => mark.Type != PointType.HH),
        ],
        FoldSystem { Kind: BranchKind.LP } fold => [new CoefficientEvent(PointType.CP, fold.Quadratic, fold.QuadraticNoise, Junction.Is)],
        BranchingSystem branching => [new BranchesPart(branching)],
        _ => [],
    };

    /// <summary>Ends a Hopf curve where ω = 0. Beyond lie neutral saddles.</summary>
    private sealed class FrequencyVanishes(HopfSystem system) : Event
    {
        private double largest;

        public override double Propose(Segment step, double length)
        {
            largest = Math.Max(largest, step.From.U[system.Extra]);
            return length;
        }

        public override bool Detect(Segment step, List<Mark> marks)
        {
            double Kappa(CurvePoint point) => point.U[system.Extra];
            double size = Math.Max(Kappa(step.From), Math.Abs(Kappa(step.To)));

            // Under a symmetry κ only touches zero. On an edge of the plane it is a rate that vanishes, and the range ends the curve.
            int junction = marks.FindIndex(mark => Junction.Is(mark) && Math.Abs(Kappa(mark.Point)) <= 1e-5 * size);
            if (junction >= 0)
            {
                marks[junction] = LocusSeed.IsOnEdge(system.Frame, marks[junction].Point.U) ? marks[junction] : End(marks[junction]);
                return true;
            }

            if (Kappa(step.To) > 0)
            {
                return true;
            }

            if (step.Locate(Kappa) is not { } root)
            {
                return false;
            }

            marks.Add(End(Refinement.Bifurcation(step, root, Kappa, 4 * Refinement.Epsilon * size)));
            return true;
        }

        public override Mark? Explain(DefiningSystem _, CurvePoint point)
        {
            string message = $"the frequency falls to zero at a degenerate point near {system.Frame.Where(point.U.AsSpan(^2))}";
            return point.U[system.Extra] < 1e-6 * largest && !LocusSeed.IsOnEdge(system.Frame, point.U)
                ? Junction.At(new Mark(point, 0)) with { Ending = new(EndReason.Singular, message) }
                : null;
        }

        private Mark End(Mark mark)
        {
            double[] exact = [.. mark.Point.U];
            exact[system.Extra] = 0;
            CurvePoint point = system.Analyse(mark.Point with { U = exact }) ?? mark.Point;
            return mark with { Type = PointType.BT, Ending = new(EndReason.Point), Point = point };
        }
    }

    /// <summary>Ends a curve of branch points where the model stops having them, as one that is defined piece by piece can.</summary>
    private sealed class BranchesPart(BranchingSystem system) : Event
    {
        public override bool Detect(Segment step, List<Mark> marks)
        {
            if (!system.Persists(step.To))
            {
                string message = $"the branches no longer meet beyond {system.Frame.Where(step.From.U.AsSpan(^2))}";
                marks.Add(new Mark(step.From, 0) { Ending = new(EndReason.Singular, message) });
            }

            return true;
        }
    }

    /// <summary>
    /// Spares an event the search for an edge that a junction has already reached, and at which the corrector is singular.
    /// </summary>
    private sealed class UnlessAtJunction(Event end) : Event
    {
        public override double Propose(Segment step, double length) => end.Propose(step, length);

        public override bool Detect(Segment step, List<Mark> marks) =>
            marks.Exists(mark => mark is { Point.IsSingular: true, Ending: not null }) || end.Detect(step, marks);

        public override Mark? Explain(DefiningSystem system, CurvePoint point) => end.Explain(system, point);
    }
}
