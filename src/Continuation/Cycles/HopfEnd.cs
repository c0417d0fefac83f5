using Continuation.Equilibria;
using Continuation.Tracing;

namespace Continuation.Cycles;

/// <summary>Ends a branch that shrinks into a Hopf point.</summary>
internal sealed class HopfEnd(CycleSystem system) : Collapse(system)
{
    protected override double Least => 1e-6;

    protected override double Size(CurvePoint point) => System.ShapeOf(point).Amplitude;

    protected override double[] Departure(CurvePoint point)
    {
        OrbitShape shape = System.ShapeOf(point);
        int stride = ((Mesh)point.Grid!).Stride;
        double[] swing = System.Scratch.Rent(point.U.Length);
        swing.AsSpan(System.Dimension * stride).Clear();
        for (int v = 0; v < System.Dimension; v++)
        {
            double centre = (shape.Min[v] + shape.Max[v]) / 2;
            for (int i = v * stride; i < (v + 1) * stride; i++)
            {
                swing[i] = point.U[i] - centre;
            }
        }

        return swing;
    }

    protected override bool IsClose(double share, double move) => share <= 0.01 && Math.Abs(move) <= 1e-6 * System.Frame.Width(0);

    protected override Mark End(CurvePoint point, double position)
    {
        OrbitShape shape = System.ShapeOf(point);
        double[] centre = [.. System.Coordinates.ToWorking(Vectors.Combine(0.5, shape.Min, 0.5, shape.Max)), point.U[^1]];
        return new Mark(point, position)
        {
            Type = PointType.H,
            Ending = new(EndReason.Point),
            Equilibria = [new EquilibriumSolver(System.Frame).Solve(centre) ?? centre],
        };
    }
}
