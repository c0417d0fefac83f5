using Continuation.Algebra;

namespace Continuation.Tracing;

/// <summary>Gives a located point its error estimate, and on a mesh locates it again on finer ones until the error is small.</summary>
internal static class Refinement
{
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>
    /// Halving a mesh divides the error by 2^(2·degree) in theory, and by this much even where stiffness lowers the order.
    /// </summary>
    public const double Gain = 16;

    private const string Unconfirmed = "not confirmed on a finer mesh; the error is that of the whole step";

    private const int MostHalvings = 3;

    /// <summary>The relative error at which no further halving is worth its time.</summary>
    private const double Goal = 1e-8;

    /// <summary>
    /// Marks the zero of a test function whose values are uncertain by <paramref name="noise"/>, with its parameter's error.
    /// </summary>
    public static Mark Bifurcation(Segment step, Root root, Func<CurvePoint, double> test, double noise)
    {
        int parameters = step.System.Rules.Parameters;
        double Apart(CurvePoint a, CurvePoint b) => Enumerable.Range(1, parameters).Max(i => Math.Abs(a.U[^i] - b.U[^i]));

        double scale = 1 / Math.Sqrt(step.System.Weights[^1]);
        double floor = (4 * Epsilon * Enumerable.Range(1, parameters).Max(i => Math.Abs(root.Point.U[^i]))) + (Epsilon * scale);
        if (root.Point.Grid is not null)
        {
            (CurvePoint point, double error, string? message) = OnFinerMeshes(step, root, test, Apart, scale);
            return new Mark(point, root.Position) { Error = error + (100 * floor), Message = message };
        }

        // Widen a bracket until the test function's sign is beyond doubt at both ends; this also holds for a multiple zero.
        double width = Math.Max(4 * Epsilon, 2 * (Math.Abs(test(root.Point)) + noise) / Math.Abs(root.Slope)) / step.Length;
        for (; width < 1; width *= 8)
        {
            if (step.At(root.Position - width) is { } a && step.At(root.Position + width) is { } b
                && test(a) * test(b) < 0 && Math.Min(Math.Abs(test(a)), Math.Abs(test(b))) >= noise)
            {
                return new Mark(root.Point, root.Position) { Error = Math.Max(Apart(a, root.Point), Apart(b, root.Point)) + floor };
            }
        }

        return new Mark(root.Point, root.Position) { Error = Math.Max(Apart(step.From, root.Point), Apart(step.To, root.Point)) + floor };
    }

    /// <summary>Marks a snapshot, with the error of its state or period.</summary>
    public static Mark Snapshot(Segment step, Root root, Index index, double level)
    {
        DefiningSystem system = step.System;
        CurvePoint point = root.Point;
        double size = system.Deviation(point, point with { U = system.Combine(1 + 1e-8, point.U, 0, point.U) }) * 1e8;
        double error;
        string? message = null;
        if (point.Grid is not null)
        {
            (point, error, message) = OnFinerMeshes(step, root, p => p.U[index] - level, system.Deviation, size);
            point.U[index] = level;
            error += 100 * Epsilon * size;
        }
        else
        {
            // One more Newton update is pure rounding noise, and a rounding error of the level moves the point along the curve.
            double[] again = [.. point.U];
            bool settles = step.Corrector.Converge(again, Vectors.Axis(again.Length, index), double.PositiveInfinity, out _);
            double slide = Math.Min(Math.Sqrt(Epsilon), Epsilon * Math.Abs(level / point.Tangent[index]));
            double byNewton = settles ? 2 * system.Deviation(point, point with { U = again }) : 0;
            double byLevel = slide > 0
                ? system.Deviation(point, point with { U = Vectors.Combine(1, point.U, 1e6 * slide, point.Tangent) }) / 1e6
                : 0;
            error = (2 * Epsilon * size) + byNewton + byLevel;
        }

        return new Mark(point, root.Position) { Type = PointType.UZ, Error = error, Message = message };
    }

    private static (CurvePoint Point, double Error, string? Message) OnFinerMeshes(
        Segment step, Root root, Func<CurvePoint, double> test, Func<CurvePoint, CurvePoint, double> apart, double scale)
    {
        (DefiningSystem system, CurvePoint point) = (step.System, root.Point);
        double error = double.NaN;
        for (int halving = 0; halving < MostHalvings && !(error <= Goal * scale); halving++)
        {
            if (system.Refine(point) is not var (finer, moved)
                || Relocate(finer, moved[0], test, root.Slope, step.Length) is not var (next, doubt))
            {
                break;
            }

            double byMesh = apart(point, next) / system.Gain;
            double byPosition = apart(next, next with { U = Vectors.Combine(1, next.U, doubt, next.Tangent, into: moved[0].Tangent) });
            error = byMesh + byPosition;
            (system, point) = (finer, next);
        }

        return double.IsNaN(error)
            ? (point, Math.Max(apart(step.From, point), apart(step.To, point)), Unconfirmed)
            : (point, error, null);
    }

    /// <summary>
    /// The secant method along the curve from a guess near the zero, which it overwrites. Also gives the arclength that is still in doubt.
    /// </summary>
    private static (CurvePoint Point, double Doubt)? Relocate(
        DefiningSystem system, CurvePoint guess, Func<CurvePoint, double> test, double slope, double reach)
    {
        const double Located = 1e-11, Straight = 3e-8;
        system.Anchor(guess);
        var corrector = new Corrector(system);
        double[] normal = system.Normal(system.Unit(guess.Tangent));
        CurvePoint? point = corrector.Correct(guess.U, normal, Segment.Sharpness);
        double previous = double.PositiveInfinity;
        for (int iteration = 0; point is not null; iteration++)
        {
            double value = test(point), move = -value / slope;
            if (!(Math.Abs(move) <= Math.Max(2 * reach, 1e-3)))
            {
                return null;
            }

            if (Math.Abs(move) <= Straight && Math.Abs(value) <= 10 * Straight)
            {
                // So short a move is along the tangent to rounding, and uncertain only through the slope.
                Spans.AddScaled(point.U, move / Spans.Dot(normal, point.Tangent), point.Tangent);
                return (point, 0.03 * Math.Abs(move));
            }

            if (Math.Abs(move) <= Located || iteration == 8 || (Math.Abs(move) > previous / 2 && previous < 1e-7))
            {
                return (point, Math.Abs(move));
            }

            Spans.AddScaled(point.U, move / Spans.Dot(normal, point.Tangent), point.Tangent);
            system.Scratch.Return(point.Tangent);
            point = corrector.Correct(point.U, normal, Segment.Sharpness);
            slope = point is not null && Math.Abs(move) > 1e-8 ? (test(point) - value) / move : slope;
            previous = Math.Abs(move);
        }

        return null;
    }
}
