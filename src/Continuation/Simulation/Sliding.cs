using Continuation.Algebra;

namespace Continuation.Simulation;

/// <summary>
/// Motion along a discontinuity into which the field points from both sides, as in a thermostat; other methods chatter there in
/// minute steps. Filippov's solution is the mixture of the two sides' rates that stays on the surface. Each Euler substep finds that
/// mixture by bisection, telling the sides apart by their rates alone, and extrapolation in the substep's length raises the order.
/// </summary>
internal sealed class Sliding(Flow flow, TimeSegment segment) : IStepMethod
{
    private const int Levels = 4;

    /// <summary>The share of the tolerance to which the surface is located; extrapolation magnifies it some tens of times.</summary>
    private const double Resolution = 1e-3;

    /// <summary>How many tolerances from the surface a state may lie; chattering leaves it tens away.</summary>
    private const double Reach = 1000;

    private readonly int n = flow.Dimension;

    // The rates on the near and the far side, one after the other: at the step's start, and wherever the surface was last located.
    private readonly double[] startSides = new double[2 * flow.Dimension];
    private readonly double[] sides = new double[2 * flow.Dimension];
    private readonly double[] near = new double[flow.Dimension];
    private readonly double[] far = new double[flow.Dimension];
    private readonly double[] point = new double[flow.Dimension];
    private readonly double[] rates = new double[flow.Dimension];
    private readonly double[] start = new double[flow.Dimension];
    private readonly double[] normal = new double[flow.Dimension];

    // For each level: the end state, the velocity at the start, the velocity at the end.
    private readonly double[] table = new double[Levels * 3 * flow.Dimension];

    public int ErrorOrder => Levels;

    /// <summary>The velocity along the surface at the end of the last step.</summary>
    public ReadOnlySpan<double> EndVelocity => Level(0)[(2 * n)..];

    /// <summary>The time in which the jump of the rates moves the state by one tolerance: the scale of chattering.</summary>
    public double ChatterTime => 1 / flow.Distance(startSides, startSides.AsSpan(n), segment.From);

    /// <summary>Whether the rates jump on the tangent from the segment's start, within this time. If so, the two sides are noted.</summary>
    public bool FindJump(double within)
    {
        // Halve towards the larger change. A smooth change halves too, and a jump stays.
        Span<double> before = startSides.AsSpan(0, n), after = startSides.AsSpan(n);
        double from = 0, to = within;
        segment.FromRates.CopyTo(before);
        RatesOnTangent(to, after);
        double whole = flow.Distance(before, after, segment.From);
        for (int halving = 0; halving < 12; halving++)
        {
            double middle = (from + to) / 2;
            RatesOnTangent(middle, rates);
            bool later = flow.Distance(before, rates, segment.From) < flow.Distance(rates, after, segment.From);
            rates.CopyTo(later ? before : after);
            (from, to) = later ? (middle, to) : (from, middle);
            if (!(flow.Distance(before, after, segment.From) > whole / 4))
            {
                return false;
            }
        }

        // Rounding makes jumps too, but none that the error control would notice.
        return whole * Math.Abs(within) > 1;
    }

    public void Reset()
    {
    }

    public double Attempt()
    {
        for (int level = 0; level < Levels; level++)
        {
            startSides.CopyTo(sides, 0);
            segment.From.CopyTo(start, 0);
            if (!Project(segment.Time, start) || !Euler(level + 1, Level(level)))
            {
                return double.PositiveInfinity;
            }

            // Aitken–Neville in place: afterwards level 0 holds the highest order, and level 1 the next.
            for (int k = level - 1; k >= 0; k--)
            {
                double weight = (level + 1.0) / (level - k);
                Spans.Scale(Level(k), 1 - weight);
                Spans.AddScaled(Level(k), weight, Level(k + 1));
            }
        }

        Level(0)[..n].CopyTo(segment.To);
        return Project(segment.Time + segment.Length, segment.To) && IsMixture(EndVelocity)
            ? flow.Distance(Level(0), Level(1), segment.To)
            : double.PositiveInfinity;
    }

    public double DenseError() => 0;

    public double Accept()
    {
        sides.CopyTo(startSides, 0);
        return 0;
    }

    public void Interpolate(double theta, Span<double> state)
    {
        for (int i = 0; i < n; i++)
        {
            state[i] = segment.Hermite(i, theta, table[n + i], table[2 * n + i]);
        }
    }

    private Span<double> Level(int level) => table.AsSpan(level * 3 * n, 3 * n);

    private void RatesOnTangent(double ahead, Span<double> result)
    {
        segment.From.CopyTo(point, 0);
        Spans.AddScaled(point, ahead, segment.FromRates);
        flow.Rates(segment.Time + ahead, point, result);
    }

    private bool Euler(int substeps, Span<double> result)
    {
        double h = segment.Length / substeps;
        Span<double> state = result[..n];
        start.CopyTo(state);
        for (int k = 1; k <= substeps; k++)
        {
            // Each side's rates lead to the other side.
            for (int i = 0; i < n; i++)
            {
                (near[i], far[i]) = (state[i] + h * sides[n + i], state[i] + h * sides[i]);
            }

            if (!Locate(segment.Time + k * h))
            {
                return false;
            }

            for (int i = 0; i < n; i++)
            {
                result[2 * n + i] = (point[i] - state[i]) / h;
                result[n + i] = k == 1 ? result[2 * n + i] : result[n + i];
                state[i] = point[i];
            }
        }

        return true;
    }

    /// <summary>Moves a state onto the surface, along the jump of the rates.</summary>
    private bool Project(double time, double[] state)
    {
        double reach = flow.Direction * Reach / flow.Distance(sides, sides.AsSpan(n), state);
        for (int i = 0; i < n; i++)
        {
            double offset = reach * (sides[i] - sides[n + i]);
            (near[i], far[i]) = (state[i] - offset, state[i] + offset);
        }

        bool found = Locate(time);
        point.CopyTo(state, 0);
        return found;
    }

    /// <summary>
    /// Bisects between a point on each side, leaving the surface in <see cref="point"/>. False if no jump lies between them.
    /// </summary>
    private bool Locate(double time)
    {
        double jump = flow.Distance(sides, sides.AsSpan(n), near);
        for (int i = 0; i < n; i++)
        {
            // Rates are compared along their jump, in units of the tolerance.
            normal[i] = (sides[n + i] - sides[i]) / flow.Scale(i, near[i]) / jump / flow.Scale(i, near[i]) / jump;
        }

        double threshold = (Spans.Dot(normal, sides) + Spans.Dot(normal, sides.AsSpan(n))) / 2;
        bool seenNear = false, seenFar = false;
        double width = flow.Distance(near, far, near);
        for (int halving = 0; halving < 64 && width > Resolution; halving++, width /= 2)
        {
            for (int i = 0; i < n; i++)
            {
                point[i] = (near[i] + far[i]) / 2;
            }

            flow.Rates(time, point, rates);
            bool isNear = Spans.Dot(normal, rates) < threshold;
            point.CopyTo(isNear ? near : far, 0);
            rates.CopyTo(sides, isNear ? 0 : n);
            (seenNear, seenFar) = (seenNear || isNear, seenFar || !isNear);
        }

        return seenNear && seenFar && flow.Distance(sides, sides.AsSpan(n), point) > jump / 2;
    }

    /// <summary>Whether a velocity lies between the two sides' rates. Where it ceases to, the solution leaves the surface.</summary>
    private bool IsMixture(ReadOnlySpan<double> velocity)
    {
        double position = Spans.Dot(normal, velocity);
        return position >= Spans.Dot(normal, sides) && position <= Spans.Dot(normal, sides.AsSpan(n));
    }
}
