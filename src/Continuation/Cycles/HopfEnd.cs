using Continuation.Equilibria;
using Continuation.Tracing;

namespace Continuation.Cycles;

/// <summary>Ends a branch that shrinks into a Hopf point. Beyond it the same cycles would follow again, half a period later.</summary>
internal sealed class HopfEnd(CycleSystem system) : Event
{
    /// <summary>The branch ends when its amplitude is this share of the largest it had,</summary>
    private const double Shrunk = 0.01;

    /// <summary>and the parameter has no more than this share of its range to go.</summary>
    private const double Near = 1e-6;

    private double largest;

    public override double Strain(Segment step)
    {
        if (step.From.IsSingular || Amplitude(step.From) > 20 * step.Length)
        {
            return 0;
        }

        // The orbit has passed through zero amplitude if its swing has changed sides.
        double[] Swing(CurvePoint point)
        {
            (OrbitShape shape, int stride) = (system.ShapeOf(point), ((Mesh)point.Grid!).Stride);
            double[] swing = new double[point.U.Length];
            for (int i = 0; i < system.Dimension * stride; i++)
            {
                swing[i] = point.U[i] - ((shape.Min[i / stride] + shape.Max[i / stride]) / 2);
            }

            return swing;
        }

        return system.Dot(Swing(step.From), Swing(step.To)) > 0 ? 0 : double.PositiveInfinity;
    }

    public override double Propose(Segment step, double length)
    {
        largest = Math.Max(largest, Amplitude(step.To));
        return Remaining(step) is > 0 and var distance ? Math.Min(length, 0.7 * distance) : length;
    }

    public override bool Detect(Segment step, List<Mark> marks)
    {
        double distance = Remaining(step), amplitude = Amplitude(step.To), here = step.To.U[^1];
        if (!(distance > 0) || (amplitude > Shrunk * largest && amplitude > 1e-4))
        {
            return true;
        }

        // The parameter is quadratic in the amplitude.
        double move = step.To.Tangent[^1] * distance / 2;
        if ((Math.Abs(move) <= Near * system.Frame.Width(0) && !system.Frame.HasLevelBetween(here, here + (1.2 * move))) || amplitude < 1e-6)
        {
            marks.Add(new Mark(step.To, 1));
            marks.Add(End(step.To, 1));
        }

        return true;
    }

    public override Mark? Explain(DefiningSystem _, CurvePoint point) => Amplitude(point) < Math.Min(1e-3, Shrunk * largest) ? End(point, 0) : null;

    private double Amplitude(CurvePoint point) => system.ShapeOf(point).Amplitude;

    /// <summary>The arclength to zero amplitude; not positive while the cycle grows.</summary>
    private double Remaining(Segment step) => step.Length * Amplitude(step.To) / (Amplitude(step.From) - Amplitude(step.To));

    /// <summary>The explorer replaces this mark by the Hopf point on the branch of equilibria.</summary>
    private Mark End(CurvePoint point, double position)
    {
        OrbitShape shape = system.ShapeOf(point);
        double[] centre = [.. system.Coordinates.ToWorking(Vectors.Combine(0.5, shape.Min, 0.5, shape.Max)), point.U[^1]];
        return new Mark(point, position)
        {
            Type = PointType.H,
            Ending = new(EndReason.Point),
            Equilibria = [new EquilibriumSolver(system.Frame).Solve(centre) ?? centre],
        };
    }
}
