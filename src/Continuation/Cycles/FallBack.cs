using Continuation.Algebra;
using Continuation.Tracing;

namespace Continuation.Cycles;

/// <summary>Ends a doubled branch that falls back on its parent, where its two turns become the same.</summary>
internal sealed class FallBack(CycleSystem system) : Collapse(system)
{
    /// <summary>A branch point at which the two turns agree to this share of the amplitude lies on the parent.</summary>
    private const double SameTurns = 1e-3;

    protected override double Least => 2 * System.Rules.Departure;

    public override bool Detect(Segment step, List<Mark> marks)
    {
        // On a mesh without the symmetry, the branch passes through its parent, which then looks like a branch point.
        for (int i = 0; i < marks.Count; i++)
        {
            if (marks[i].Type == PointType.BPC && CycleEvents.Repeats(System, marks[i].Point, 2, SameTurns))
            {
                marks[i] = marks[i] with { Type = PointType.PD, Ending = new(EndReason.Point) };
            }
        }

        return base.Detect(step, marks);
    }

    protected override double Size(CurvePoint point)
    {
        OrbitShape shape = System.ShapeOf(point);
        if (System.Dimension < 3 || !((Mesh)point.Grid!).Repeats)
        {
            return double.PositiveInfinity;
        }

        // A small cycle has small turns, and is no nearer to repeating itself for that.
        double size = shape.Asymmetry ??= Spans.MaxAbs(Departure(point));
        return size < 0.5 * shape.Amplitude ? size : double.PositiveInfinity;
    }

    protected override double[] Departure(CurvePoint point)
    {
        var mesh = (Mesh)point.Grid!;
        double[] difference = System.Scratch.Rent(point.U.Length);
        Array.Clear(difference);
        for (int row = 0, half = mesh.Count / 2; row < System.Dimension * mesh.Stride; row += mesh.Slots)
        {
            for (int k = 0; k < half; k++)
            {
                difference[row + mesh.Slot[k]] = point.U[row + mesh.Slot[k]] - point.U[row + mesh.Slot[k + half]];
            }
        }

        return difference;
    }

    protected override bool IsClose(double share, double move) => share <= 0.03 && Math.Abs(move) <= 1e-5 * System.Frame.Width(0);

    protected override Mark End(CurvePoint point, double position) =>
        new(point, position) { Type = PointType.PD, Ending = new(EndReason.Point) };
}
