using SkiaSharp;

namespace Continuation.Plots.Figures;

/// <summary>Geometry of lines on the page.</summary>
internal static class Polylines
{
    /// <summary>How far a thinned line may stray, in points: a fifth of a pixel at 300 dpi.</summary>
    private const float Tolerance = 0.05f;

    /// <summary>The parts of a line inside a rectangle. A NaN breaks the line.</summary>
    public static List<List<SKPoint>> Clip(IEnumerable<SKPoint> points, SKRect box)
    {
        List<List<SKPoint>> parts = [];
        SKPoint from = new(float.NaN, float.NaN);
        bool joined = false;
        foreach (SKPoint to in points)
        {
            (float enter, float leave) = Inside(from, to, box);
            if (enter <= leave)
            {
                if (!joined)
                {
                    parts.Add([Between(from, to, enter)]);
                }

                parts[^1].Add(Between(from, to, leave));
            }

            joined = enter <= leave && leave == 1;
            from = to;
        }

        return parts;
    }

    public static bool Crosses(SKPoint from, SKPoint to, SKRect box) => Inside(from, to, box) is var (enter, leave) && enter <= leave;

    /// <summary>Drops the points that make no visible difference (Douglas and Peucker).</summary>
    public static List<SKPoint> Thin(List<SKPoint> line)
    {
        List<SKPoint> kept = [line[0]];
        Stack<int> ends = new([line.Count - 1]);
        for (int start = 0; ends.TryPeek(out int end);)
        {
            (int farthest, float most) = (-1, Tolerance);
            for (int i = start + 1; i < end; i++)
            {
                float distance = Distance(line[i], line[start], line[end]);
                (farthest, most) = distance > most ? (i, distance) : (farthest, most);
            }

            if (farthest < 0)
            {
                kept.Add(line[start = ends.Pop()]);
            }
            else
            {
                ends.Push(farthest);
            }
        }

        return kept;
    }

    /// <summary>The line with points added, so that none is more than <paramref name="step"/> from the next.</summary>
    public static IEnumerable<SKPoint> Walk(IReadOnlyList<SKPoint> line, float step)
    {
        yield return line[0];
        for (int i = 1; i < line.Count; i++)
        {
            int pieces = (int)MathF.Ceiling(SKPoint.Distance(line[i - 1], line[i]) / step);
            for (int k = 1; k <= pieces; k++)
            {
                yield return Between(line[i - 1], line[i], (float)k / pieces);
            }
        }
    }

    public static float Length(IReadOnlyList<SKPoint> line) => line.Skip(1).Select((to, i) => SKPoint.Distance(line[i], to)).Sum();

    public static SKPoint Between(SKPoint from, SKPoint to, float t) => new(from.X + (t * (to.X - from.X)), from.Y + (t * (to.Y - from.Y)));

    private static float Distance(SKPoint point, SKPoint from, SKPoint to)
    {
        SKPoint along = to - from, offset = point - from;
        float t = along.LengthSquared > 0 ? ((offset.X * along.X) + (offset.Y * along.Y)) / along.LengthSquared : 0;
        return SKPoint.Distance(point, Between(from, to, Math.Clamp(t, 0, 1)));
    }

    /// <summary>
    /// The fractions of a segment between which it is inside (Liang and Barsky); they are out of order or NaN if it never is.
    /// </summary>
    private static (float Enter, float Leave) Inside(SKPoint from, SKPoint to, SKRect box)
    {
        (float enterX, float leaveX) = Inside(from.X, to.X, box.Left, box.Right);
        (float enterY, float leaveY) = Inside(from.Y, to.Y, box.Top, box.Bottom);
        return (Math.Max(0, Math.Max(enterX, enterY)), Math.Min(1, Math.Min(leaveX, leaveY)));
    }

    private static (float Enter, float Leave) Inside(float from, float to, float low, float high)
    {
        if (from == to)
        {
            return from >= low && from <= high ? (0, 1) : (1, 0);
        }

        float atLow = (low - from) / (to - from), atHigh = (high - from) / (to - from);
        return (Math.Min(atLow, atHigh), Math.Max(atLow, atHigh));
    }
}
