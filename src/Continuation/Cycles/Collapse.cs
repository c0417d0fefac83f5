using Continuation.Tracing;

namespace Continuation.Cycles;

/// <summary>
/// Ends a branch whose cycles collapse onto a simpler solution. Beyond that point the same cycles would follow again, half a
/// period later, and at the point Newton's method is singular; so steps close in on it geometrically and stop just short.
/// </summary>
internal abstract class Collapse(CycleSystem system) : Event
{
    /// <summary>A multiplier is nearly one if the logarithm of its modulus is within this of zero.</summary>
    private const double NearlyNeutral = 0.02;

    private double largest;

    protected CycleSystem System => system;

    public override double Strain(Segment step)
    {
        if (step.From.IsSingular || step.IsShortest || !(Size(step.From) + Size(step.To) < 12 * step.Length))
        {
            return 0;
        }

        (double[] before, double[] after) = (Departure(step.From), Departure(step.To));
        bool passed = system.Dot(before, after) < 0;
        system.Scratch.Return(before);
        system.Scratch.Return(after);
        return passed ? double.PositiveInfinity : 0;
    }

    public override double Propose(Segment step, double length)
    {
        largest = Math.Max(largest, Math.Min(Size(step.To), system.ShapeOf(step.To).Amplitude));
        return Remaining(step) is > 0 and var distance ? Math.Min(length, 0.7 * distance) : length;
    }

    public override bool Detect(Segment step, List<Mark> marks)
    {
        double distance = Remaining(step), size = Size(step.To), here = step.To.U[^1];
        if (!(distance >= 0) || step.From.IsSingular)
        {
            return true;
        }

        // The parameter is quadratic in the size.
        double move = step.To.Tangent[^1] * distance / 2;
        bool arrived = size <= Least
            || (IsClose(size / largest, move) && IsCritical(step.To) && !system.Frame.HasLevelBetween(here, here + (1.2 * move)));
        if (arrived)
        {
            marks.Add(new Mark(step.To, 1));
            marks.Add(End(step.To, 1));
        }

        return true;
    }

    public override Mark? Explain(DefiningSystem _, CurvePoint point) =>
        Size(point) < Math.Min(3e-3, 0.05 * largest) ? End(point, 0) : null;

    /// <summary>Below this size the branch has arrived in any case.</summary>
    protected abstract double Least { get; }

    /// <summary>How far the cycle is from the simpler solution; infinite if it is nowhere near.</summary>
    protected abstract double Size(CurvePoint point);

    /// <summary>The cycle less the simpler solution. It changes sign where the branch passes through that solution.</summary>
    protected abstract double[] Departure(CurvePoint point);

    /// <summary>Whether nothing can happen any more, given the size as a share of the largest and the parameter's remaining move.</summary>
    protected abstract bool IsClose(double share, double move);

    /// <summary>The explorer replaces this mark by the located point on the simpler solution's branch.</summary>
    protected abstract Mark End(CurvePoint point, double position);

    /// <summary>
    /// Next to the simpler solution a multiplier is nearly one. A canard also shrinks at a constant parameter, but has none.
    /// </summary>
    private static bool IsCritical(CurvePoint point) => point.Spectrum!.CriticalGrowth(0) < NearlyNeutral;

    /// <summary>The arclength to size zero; negative or NaN while the size grows.</summary>
    private double Remaining(Segment step) =>
        Size(step.From) is var before && double.IsFinite(before) ? step.Length * Size(step.To) / (before - Size(step.To)) : double.NaN;
}
