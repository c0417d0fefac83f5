using Continuation.Algebra;

namespace Continuation.Simulation;

/// <summary>Finds where the dense output of one step passes through a hyperplane, even if it returns within the step.</summary>
internal readonly ref struct CrossingFinder(Integrator integrator, ReadOnlySpan<double> normal, double level, Span<double> state)
{
    private const int Pieces = 8;

    /// <summary>Each halving quarters the depth of an excursion that could go unseen.</summary>
    private const int Halvings = 16;

    private readonly ReadOnlySpan<double> normal = normal;
    private readonly Span<double> state = state;

    /// <summary>
    /// The first crossing after <paramref name="from"/>, up to and including <paramref name="to"/>. The sign says which way, as the run
    /// goes.
    /// </summary>
    public double? First(double from, double to, int sign)
    {
        Span<double> times = stackalloc double[Pieces + 1], heights = stackalloc double[Pieces + 1];
        double bulge = 0;
        for (int k = 0; k <= Pieces; k++)
        {
            times[k] = k == Pieces ? to : from + (to - from) * k / Pieces;
            heights[k] = Height(times[k]);

            // A curve leaves its chord by an eighth of the second difference; this allows four times as much.
            bulge = k < 2 ? 0 : Math.Max(bulge, Math.Abs(heights[k] - 2 * heights[k - 1] + heights[k - 2]) / 2);
        }

        double? found = null;
        for (int k = 0; k < Pieces && found is null; k++)
        {
            found = Search(times[k], heights[k], times[k + 1], heights[k + 1], sign, bulge, Halvings);
        }

        return found;
    }

    private double Height(double time)
    {
        integrator.Interpolate(time, state);
        return Spans.Dot(state, normal) - level;
    }

    private double? Search(double a, double atA, double b, double atB, int sign, double bulge, int halvings)
    {
        if ((atA < 0 && atB >= 0) || (atA > 0 && atB <= 0))
        {
            return sign * atA <= 0 ? Refine(a, atA, b, atB) : null;
        }

        if (halvings == 0 || !(Math.Min(Math.Abs(atA), Math.Abs(atB)) < bulge) || (atA == 0 && atB == 0))
        {
            return null;
        }

        double middle = (a + b) / 2, height = Height(middle);
        return Search(a, atA, middle, height, sign, bulge / 4, halvings - 1) ?? Search(middle, height, b, atB, sign, bulge / 4, halvings - 1);
    }

    /// <summary>
    /// The Illinois method, down to adjacent times. It returns the far end, so that a search from there does not meet the same crossing.
    /// </summary>
    private double Refine(double a, double atA, double b, double atB)
    {
        bool rising = atA < 0;
        for (int side = 0, iteration = 0; atB != 0 && iteration < 100; iteration++)
        {
            double low = Math.BitIncrement(Math.Min(a, b)), high = Math.BitDecrement(Math.Max(a, b));
            if (low > high)
            {
                break;
            }

            double time = Math.Clamp(a + (b - a) * (atA / (atA - atB)), low, high), height = Height(time);
            if (rising ? height < 0 : height > 0)
            {
                (a, atA, atB, side) = (time, height, side < 0 ? atB / 2 : atB, -1);
            }
            else
            {
                (b, atB, atA, side) = (time, height, side > 0 ? atA / 2 : atA, 1);
            }
        }

        return b;
    }
}
