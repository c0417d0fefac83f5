using Continuation.Algebra;

namespace Continuation.Tracing;

/// <summary>
/// The curve between two solutions on one mesh. A position on it runs from 0 at <see cref="From"/> to 1 at <see cref="To"/>,
/// measured along the first tangent. The system must be anchored at <see cref="From"/>.
/// </summary>
internal sealed class Segment
{
    /// <summary>Points inside a step decide where a bifurcation lies, so they are corrected more sharply than the step's end.</summary>
    public const double Sharpness = 1e-3;

    private readonly double toRate;

    public Segment(Corrector corrector, CurvePoint from, CurvePoint to, double[]? normal = null)
    {
        Corrector = corrector;
        From = from;
        To = to;
        Normal = normal ?? corrector.System.Normal(from.Tangent);
        Length = Spans.Dot(Normal, to.U) - Spans.Dot(Normal, from.U);
        toRate = 1 / Spans.Dot(Normal, to.Tangent);
    }

    public Corrector Corrector { get; }

    public DefiningSystem System => Corrector.System;

    public CurvePoint From { get; }

    public CurvePoint To { get; }

    public double[] Normal { get; }

    public double Length { get; }

    /// <summary>The point that was accepted before <see cref="From"/>, perhaps on another mesh, and how far back it lies.</summary>
    public (CurvePoint Point, double Length)? Before { get; init; }

    /// <summary>Whether the step is as short as events can ask, so that they must make the best of it.</summary>
    public bool IsShortest { get; init; }

    /// <summary>Hermite's cubic through both ends.</summary>
    public double[] Guess(double position)
    {
        (double rise, double first, double last) = Hermite(position);
        double[] u = System.Combine(1 - rise, From.U, rise, To.U);
        Spans.AddScaled(u, first, From.Tangent);
        Spans.AddScaled(u, last, To.Tangent);
        return u;
    }

    /// <summary>One unknown of <see cref="Guess(double)"/>.</summary>
    public double Guess(double position, Index index)
    {
        (double rise, double first, double last) = Hermite(position);
        return From.U[index] + (rise * (To.U[index] - From.U[index])) + (first * From.Tangent[index]) + (last * To.Tangent[index]);
    }

    /// <summary>The solution at a position, which may lie a little outside the segment; null if the corrector fails.</summary>
    public CurvePoint? At(double position) => Corrector.Correct(Guess(position), Normal, Sharpness);

    public double PositionOf(CurvePoint point) => (Spans.Dot(Normal, point.U) - Spans.Dot(Normal, From.U)) / Length;

    /// <summary>Whether the segment passes through the solution with these unknowns.</summary>
    public bool Passes(double[] u)
    {
        double position = (Spans.Dot(Normal, u) - Spans.Dot(Normal, From.U)) / Length, margin = System.Rules.Sameness / Length;
        bool Meets(double[] other) => System.Norm(Vectors.Combine(1, u, -1, other)) <= System.Rules.Sameness;

        double[] guess = Guess(position);
        return position >= -margin && position <= 1 + margin
            && (Meets(guess) || (Corrector.Converge(guess, Normal, System.Rules.Tolerance, out _) && Meets(guess)));
    }

    /// <summary>The zero of a test function that differs in sign at the two ends; null if the corrector fails on the way.</summary>
    public Root? Locate(Func<CurvePoint, double> test) => Locate(test, (0, From), (1, To));

    public Root? Locate(Func<CurvePoint, double> test, (double Position, CurvePoint Point) a, (double Position, CurvePoint Point) b)
    {
        List<(double Position, double Value, CurvePoint Point)> seen =
            [(a.Position, test(a.Point), a.Point), (b.Position, test(b.Point), b.Point)];
        double Probe(double position)
        {
            CurvePoint? point = At(position);
            if (point is null)
            {
                return double.NaN;
            }

            seen.Add((position, test(point), point));
            return seen[^1].Value;
        }

        // Newton leaves an error of about its tolerance squared, and that is all that a position can mean.
        double tolerance = Math.Max(1e-16, Math.Pow(System.Rules.Tolerance, 2) * 100) / Length;
        double found = Brent.Zero(Probe, a.Position, seen[0].Value, b.Position, seen[1].Value, tolerance);
        if (double.IsNaN(found))
        {
            return null;
        }

        var best = seen.FindLast(s => s.Position == found);
        foreach (CurvePoint spent in seen.Skip(2).Select(s => s.Point).Where(point => !ReferenceEquals(point, best.Point)))
        {
            System.Scratch.Return(spent.U);
            System.Scratch.Return(spent.Tangent);
        }

        var other = seen.Where(s => Math.Abs(s.Position - found) > 1e-5).DefaultIfEmpty(seen[0]).MinBy(s => Math.Abs(s.Position - found));
        return new Root(best.Point, found, (other.Value - best.Value) / ((other.Position - found) * Length));
    }

    /// <summary>The solution between two positions at which one unknown has exactly the given value.</summary>
    public Root? Reach(Index index, double level, (double Position, CurvePoint Point) a, (double Position, CurvePoint Point) b)
    {
        double first = a.Point.U[index] - level, last = b.Point.U[index] - level;
        double position = Brent.Zero(s => Guess(s, index) - level, a.Position, first, b.Position, last, 1e-9);
        double[] u = Guess(position);
        u[index] = level;
        CurvePoint? point = Corrector.Correct(u, Vectors.Axis(u.Length, index), Sharpness);
        if (point is not null && Math.Abs(PositionOf(point) - position) < 0.02 * (b.Position - a.Position))
        {
            point = Spans.Dot(Normal, point.Tangent) < 0 ? point.Reversed() : point;
            position = PositionOf(point);
        }
        else if (Locate(p => p.U[index] - level, a, b) is { } root)
        {
            // Near a fold, holding the unknown fixed is ill-conditioned, while arclength is not.
            (point, position) = (root.Point with { U = [.. root.Point.U] }, root.Position);
        }
        else
        {
            return null;
        }

        point.U[index] = level;
        return new Root(point, position, point.Tangent[index]);
    }

    private (double Rise, double First, double Last) Hermite(double s) =>
        (s * s * (3 - (2 * s)), Length * s * (1 - s) * (1 - s), Length * toRate * s * s * (s - 1));
}

/// <summary>A zero of a test function on a segment.</summary>
/// <param name="Point">The solution there.</param>
/// <param name="Position">Its position on the segment.</param>
/// <param name="Slope">The test function's derivative by arclength.</param>
internal sealed record Root(CurvePoint Point, double Position, double Slope);
