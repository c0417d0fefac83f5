using SkiaSharp;

namespace Continuation.Plots.Figures;

/// <summary>
/// Cuts the lines of one stroke into dashes. Where lines coincide, as mirror images do, only the first is kept: dashes out of step
/// would fill each other's gaps, and an unstable branch would look stable.
/// </summary>
internal sealed class Dasher(float[] pattern)
{
    /// <summary>Lines in the same or neighbouring squares of this side, in points, cannot be told apart.</summary>
    private const float Square = 0.4f;

    /// <summary>Lines that stay together for fewer steps than this merely cross.</summary>
    private const int CrossingSteps = 10;

    private readonly Dictionary<int, int> firstVisits = [];
    private int steps;

    public List<List<SKPoint>> Cut(List<SKPoint> line) => pattern.Length == 0 ? [line] : [.. Uncovered(line).SelectMany(Dashes)];

    private IEnumerable<List<SKPoint>> Uncovered(List<SKPoint> line)
    {
        List<SKPoint> walk = [.. Polylines.Walk(line, Square)];
        int start = 0, covered = 0;
        steps += CrossingSteps;
        for (int i = 0; i <= walk.Count; i++)
        {
            if (i < walk.Count && Visit(walk[i]))
            {
                covered++;
                continue;
            }

            if (covered >= CrossingSteps)
            {
                if (i - covered > start)
                {
                    yield return walk[start..(i - covered + 1)];
                }

                start = i;
            }

            covered = 0;
        }

        if (start < walk.Count - 1)
        {
            yield return walk[start..];
        }
    }

    /// <summary>Records a step, and tells whether a line has passed there before.</summary>
    private bool Visit(SKPoint point)
    {
        const int Row = 40_009;
        int square = ((int)(point.Y / Square) * Row) + (int)(point.X / Square);
        steps++;
        for (int k = 0; k < 9; k++)
        {
            if (firstVisits.TryGetValue(square + (((k / 3) - 1) * Row) + (k % 3) - 1, out int step) && steps - step >= CrossingSteps)
            {
                return true;
            }
        }

        firstVisits.TryAdd(square, steps);
        return false;
    }

    /// <summary>Stretches the pattern to start and end with half a gap, so that a solid line is seen to stop exactly where it does.</summary>
    private IEnumerable<List<SKPoint>> Dashes(List<SKPoint> line)
    {
        float length = Polylines.Length(line), period = pattern.Sum();
        if (length < Square)
        {
            yield break;
        }

        float stretch = length / (period * Math.Max(1, MathF.Round(length / period)));
        int part = pattern.Length - 1;
        float left = stretch * pattern[part] / 2;
        List<SKPoint> piece = [];
        for (int i = 1; i < line.Count; i++)
        {
            float segment = SKPoint.Distance(line[i - 1], line[i]);
            while (left < segment)
            {
                SKPoint cut = Polylines.Between(line[i - 1], line[i], left / segment);
                if (part % 2 == 0)
                {
                    yield return Polylines.Thin([.. piece, cut]);
                }

                piece = [cut];
                part = (part + 1) % pattern.Length;
                left += stretch * pattern[part];
            }

            left -= segment;
            piece.Add(line[i]);
        }
    }
}
