using Continuation.Algebra;
using Continuation.Tracing;

namespace Continuation.Loci;

/// <summary>A further eigenvalue, or pair, reaches the imaginary axis: a BT, ZH or HH, or else a <see cref="Junction"/>.</summary>
internal sealed class SecondCrossing(AugmentedSystem system) : StabilityEvent
{
    protected override PointType Branching => Junction.Type;

    /// <summary>A step in which another curve is crossed belongs to <see cref="Junction"/>.</summary>
    public override bool Detect(Segment step, List<Mark> marks) =>
        step.From.Orientation != step.To.Orientation || marks.Exists(Junction.Is) || base.Detect(step, marks);

    protected override Mark Classify(Segment step, Mark mark, double turn, int together)
    {
        bool pair = turn != 0;
        PointType? type = (system.Kind, pair, together) switch
        {
            (BranchKind.H, true, <= 2) => PointType.HH,
            (BranchKind.LP, true, <= 2) => PointType.ZH,
            (BranchKind.H, false, 1) when !LeavesFace(mark.Point) => PointType.ZH,
            (not BranchKind.H, false, 1) when IsNilpotent(step, mark.Point) => PointType.BT,
            _ => null,
        };
        return type is null ? Junction.At(mark) : mark with { Type = type };
    }

    /// <summary>The left and right null vectors of a Jordan block are orthogonal; those of two separate zeros are not.</summary>
    private static bool IsNilpotent(Segment step, CurvePoint point)
    {
        static double Overlap(CurvePoint at) => Math.Abs(Spans.Dot(Kernel.At(at).Left, Kernel.At(at).Right[0]));

        return Overlap(point) <= 1e-5 * Math.Max(Overlap(step.From), Overlap(step.To));
    }

    private bool LeavesFace(CurvePoint point) =>
        system.Pinned[Blocks.Critical(system.Frame, system.Pinned, system.Equilibrium(point.U), 0)[0]];
}
