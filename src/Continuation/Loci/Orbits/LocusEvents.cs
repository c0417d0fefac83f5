using System.Numerics;
using Continuation.Cycles;
using Continuation.Tracing;

namespace Continuation.Loci;

/// <summary>What is watched along a curve of orbits.</summary>
internal static class LocusEvents
{
    /// <summary>A curve that closes in on a degeneracy ends when the parameters have this share of their ranges to go.</summary>
    private const double Near = 2e-4;

    /// <summary>A curve that stalls is taken to have arrived if it is this many times further away.</summary>
    private const double Allowance = 50;

    /// <summary>A loop that lingers within this share of its amplitude from a further equilibrium may be running into it.</summary>
    private const double Close = 0.02;

    public static Event[] For(LocusSystem system, CurvePoint start)
    {
        Event[] own = system switch
        {
            LoopSystem loops => [new Hyperbolicity(loops), new Breaking(loops), new Meeting(loops)],
            CriticalCycleSystem { Kind: BranchKind.NS } => [new Halving(system), new Resonance(system)],
            _ => system.Dimension > 2 ? [new Halving(system)] : [],
        };
        return
        [
            .. LevelEvent.ForParameters(system.Frame), .. CycleEvents.Limits(system), new Shrinking(system), .. own,
            new DyingOut(system), new Slowing(system), new Crawling(system), new ClosureEvent(start),
        ];
    }

    private static Mark Singular(CurvePoint point, double position, string message) =>
        new(point, position) { Ending = new(EndReason.Singular, message) };

    private static Mark Split(LoopSystem system, CurvePoint point) =>
        Singular(point, 1, $"the loop runs into a second equilibrium, or into its own saddle again, near {system.Where(point)}");

    /// <summary>
    /// The critical pair of a torus bifurcation meets the real axis. Beyond lie neutral saddles, which are no bifurcation.
    /// </summary>
    private sealed class Resonance(LocusSystem system) : Event
    {
        public override bool Detect(Segment step, List<Mark> marks)
        {
            static double Cosine(CurvePoint point) => CriticalMultipliers.Pair(point.Spectrum!).Cosine;

            double side = Math.Sign(Cosine(step.To));
            if (Math.Abs(Cosine(step.To)) < 1)
            {
                return true;
            }

            Root? root = side * Cosine(step.From) < 1 ? step.Locate(point => Cosine(point) - side) : null;
            if (root is null && !step.IsShortest)
            {
                return false;
            }

            CurvePoint end = root?.Point ?? step.From;
            string message = $"the critical multipliers meet at {(side > 0 ? "1, a 1:1" : "-1, a 1:2")} resonance, at {system.Where(end)}";
            marks.Add(Singular(end, root?.Position ?? 0, message));
            return true;
        }
    }

    /// <summary>A variable that is held as its logarithm sinks without end: the orbit meets one in an invariant face.</summary>
    private sealed class DyingOut(LocusSystem system) : Event
    {
        public override bool Detect(Segment step, List<Mark> marks)
        {
            (double[] before, double[] now) = (system.ShapeOf(step.From).Max, system.ShapeOf(step.To).Max);
            for (int v = 0; v < system.Dimension; v++)
            {
                bool faint = system.Coordinates.Signs[v] != 0 && now[v] < Extinction.Faint;
                if (faint && system.Apart(step.From, step.To) < Near * (before[v] - now[v]))
                {
                    string name = system.Frame.NameOf(v), where = system.Where(step.To);
                    marks.Add(Singular(step.To, 1, $"{name} dies out near {where}, where the orbit meets one without it"));
                }
            }

            return true;
        }
    }

    /// <summary>
    /// The period grows while the orbit's extent and the parameters settle: the orbit closes in on a further equilibrium.
    /// </summary>
    private sealed class Slowing(LocusSystem system) : Event
    {
        /// <summary>The growth of ln T over which the rest must have settled.</summary>
        private const double Growth = 0.3;

        private readonly List<CurvePoint> history = [];

        public override double Propose(Segment step, double length)
        {
            history.Add(step.From);
            return length;
        }

        public override bool Detect(Segment step, List<Mark> marks)
        {
            if (End(step.To, 1) is { } end)
            {
                marks.Add(end);
            }

            return true;
        }

        public override Mark? Explain(DefiningSystem _, CurvePoint point) => End(point, Allowance);

        private Mark? End(CurvePoint point, double allowance)
        {
            CurvePoint? earlier = history.FindLast(other => other.U[system.LogPeriod] <= point.U[system.LogPeriod] - Growth);
            if (earlier is null || system.Apart(earlier, point) > allowance * Near)
            {
                return null;
            }

            double reshaping = CurvePoint.Distance(earlier.Signature[..^3], point.Signature[..^3]);
            if (reshaping > 10 * allowance * Near * Math.Min(1, system.ShapeOf(point).Amplitude))
            {
                return null;
            }

            // A level ahead is still to be reached, and a shrinking orbit slows down too but has an end of its own.
            bool shrinks = new Itinerary(system.Coordinates, point).Amplitude < 0.9 * new Itinerary(system.Coordinates, earlier).Amplitude;
            if (allowance == 1
                && (shrinks || system.HasLevelBetween(point.U[^2..], Vectors.Combine(4, point.U[^2..], -3, earlier.U[^2..]))))
            {
                return null;
            }

            string where = system.Where(point);
            if (system is not LoopSystem loops)
            {
                return Singular(point, 1, $"the period grows without bound near {where}, as where the cycle runs into a loop");
            }

            return loops.Bystander(point) <= Close
                ? Split(loops, point)
                : Singular(point, 1, $"the loop slows down without bound near {where}, as where a fold or a cycle gets in its way");
        }
    }

    /// <summary>Ends a curve on which steps stay very short, if the system knows why. Noise would let it creep on for long.</summary>
    private sealed class Crawling(LocusSystem system) : Event
    {
        /// <summary>A step below this length is short; an approach to an end takes fewer such steps than <see cref="Patience"/>.</summary>
        private const double Short = 4e-3;

        private const int Patience = 12;

        private int count;

        public override double Propose(Segment step, double length)
        {
            count = step.Length < Short ? count + 1 : Math.Max(0, count - 1);
            return length;
        }

        public override bool Detect(Segment step, List<Mark> marks)
        {
            if (count >= Patience && system.Obstacle(step.To) is { } ending)
            {
                marks.Add(new Mark(step.To, 1) { Ending = ending });
            }

            return true;
        }
    }

    /// <summary>Keeps a loop at its saddles, and ends it where one of them has an eigenvalue on the imaginary axis.</summary>
    private sealed class Hyperbolicity(LoopSystem system) : Event
    {
        /// <summary>The share of its depth that a loop may lose in one step.</summary>
        private const double Loss = 0.35;

        /// <summary>Below this ratio of damping to frequency, a loop winds round its saddle some hundred times.</summary>
        private const double Winding = 0.02;

        /// <summary>An eigenvalue that has fallen to this share of its size has vanished, wherever the parameters are heading.</summary>
        private const double Vanished = 1e-4;

        private (Complex Value, double Remaining)? last;
        private double strongest;

        /// <summary>An eigenvalue is at most halved in a step, so that none passes the imaginary axis unseen.</summary>
        public override double Strain(Segment step) => LoopSystem.PassagesOf(step.From).Zip(LoopSystem.PassagesOf(step.To))
            .Select(pair => pair.First.Index != pair.Second.Index || pair.Second.Depth < LoopSystem.LeastDepth
                ? double.PositiveInfinity
                : 2 * (1 - (1 / Fall(pair.First, pair.Second))))
            .Append((1 - (LoopSystem.DepthOf(step.To) / LoopSystem.DepthOf(step.From))) / Loss).Max();

        public override bool Detect(Segment step, List<Mark> marks)
        {
            last = Weakening(step);
            strongest = Math.Max(strongest, Math.Abs(last?.Value.Real ?? 0));
            if (last is var (value, remaining)
                && (remaining <= Near || Math.Abs(value.Real) < Math.Max(Winding * Math.Abs(value.Imaginary), Vanished * strongest)))
            {
                marks.Add(End(step.To, value));
            }

            return true;
        }

        public override Mark? Explain(DefiningSystem _, CurvePoint point) =>
            last is var (value, remaining) && remaining <= Allowance * Near ? End(point, value) : null;

        /// <summary>The factor by which the least rate of a saddle has fallen.</summary>
        private static double Fall(Passage from, Passage to) =>
            from.Eigenvalues is [var before, ..] && to.Eigenvalues is [{ Real: not 0 } now, ..] ? Math.Abs(before.Real / now.Real) : 1;

        private Mark End(CurvePoint point, Complex value) => Singular(point, 1, value.Imaginary == 0
            ? $"the loop's saddle meets another equilibrium in a fold or branch point near {system.Where(point)}"
            : $"the loop's saddle nears a Hopf bifurcation at {system.Where(point)}, and the loop winds round it ever more often");

        /// <summary>The eigenvalue that will reach the imaginary axis first, and how far the parameters have to go until then.</summary>
        private (Complex Value, double Remaining)? Weakening(Segment step)
        {
            (Complex, double Remaining)? soonest = null;
            double earlierAmplitude = new Itinerary(system.Coordinates, step.From).Amplitude;
            double shrinking = Math.Log(earlierAmplitude / new Itinerary(system.Coordinates, step.To).Amplitude);
            foreach ((Passage from, Passage to) in LoopSystem.PassagesOf(step.From).Zip(LoopSystem.PassagesOf(step.To)))
            {
                // Where the whole loop shrinks its eigenvalues do too, and that is another end.
                double ratio = Fall(from, to);
                double remaining = system.Apart(step.From, step.To) / (ratio - 1);
                double change = CurvePoint.Distance(step.From.Signature, step.To.Signature) / (ratio - 1);
                if (ratio > 1 && shrinking < 0.3 * Math.Log(ratio) && !(Math.Max(remaining, change / 100) >= soonest?.Remaining))
                {
                    soonest = (to.Eigenvalues[0], Math.Max(remaining, change / 100));
                }
            }

            return soonest;
        }
    }

    /// <summary>The loop closes in on a second equilibrium, and the parameters have all but stopped.</summary>
    private sealed class Meeting(LoopSystem system) : Event
    {
        /// <summary>
        /// The fall of ln(distance) over which the parameters are judged. In one step, the mesh's error may move them more.
        /// </summary>
        private const double Approach = 0.4;

        private (CurvePoint Point, double Distance)? earlier;

        public override bool Detect(Segment step, List<Mark> marks)
        {
            double distance = system.Bystander(step.To);
            if (distance > Close)
            {
                earlier = null;
                return true;
            }

            earlier ??= (step.To, distance);
            if (Math.Log(earlier.Value.Distance / distance) is >= Approach and var approach)
            {
                if (system.Apart(earlier.Value.Point, step.To) < Near * approach)
                {
                    marks.Add(Split(system, step.To));
                }

                earlier = (step.To, distance);
            }

            return true;
        }
    }

    /// <summary>The connection that was left open does not hold by itself after all.</summary>
    private sealed class Breaking(LoopSystem system) : Event
    {
        public override bool Detect(Segment step, List<Mark> marks)
        {
            if (system.Gap(step.To) > 10 * system.Policy.Tolerance)
            {
                string message = $"the loop breaks beyond {system.Where(step.From)}: its connections do not persist together";
                marks.Add(Singular(step.From, 0, message));
            }

            return true;
        }
    }
}
