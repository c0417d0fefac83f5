using Continuation.Tracing;

namespace Continuation.Cycles;

/// <summary>
/// Ends a branch whose period grows without bound while the parameter settles, and names the limit after the equilibria at which
/// the orbit lingers. The parameter is extrapolated: with r = dp/d ln T and k = −d ln|r|/d ln T, the limit is p + r/k, which is
/// exact for a power law (k = 2 at a fold) and right to first order for the exponential approach to a loop.
/// </summary>
internal sealed class LoopEnd(CycleSystem system, CurvePoint start) : Event
{
    /// <summary>The share of its range that the parameter may still have to go.</summary>
    private const double Near = 1e-6;

    /// <summary>The share of the range within which successive extrapolations must agree.</summary>
    private const double Settled = 2e-8;

    /// <summary>If they still disagree after this many steps near the limit, the mesh's error is all that moves them.</summary>
    private const int Patience = 10;

    /// <summary>A period that has grown by this factor, on an orbit whose logarithm falls below the second number, is beyond any use.</summary>
    public const int Explosion = 200, Vanished = -700;

    /// <summary>A lower k than this is noise, or no convergence at all.</summary>
    private const double LeastOrder = 0.3;

    private readonly Lingering lingering = new(system);
    private readonly double width = system.Frame.Width(0);
    private double shortest = start.U[system.LogPeriod];
    private Limit? last;
    private int closeSteps;
    private double lastChange = double.PositiveInfinity;

    public override double Propose(Segment step, double length)
    {
        Limit? limit = Extrapolate(step);
        (lastChange, last) = (Change(limit), limit);
        closeSteps = limit is { Value: var value } && Math.Abs(value - step.To.U[^1]) <= Near * Scale(value) ? closeSteps + 1 : 0;
        shortest = Math.Min(shortest, step.To.U[system.LogPeriod]);
        return length;
    }

    public override bool Detect(Segment step, List<Mark> marks)
    {
        if (step.To.U[system.LogPeriod] < shortest + 0.2 || marks.Count > 0 || Extrapolate(step) is not { } limit)
        {
            return true;
        }

        double here = step.To.U[^1], scale = Scale(here), change = Math.Max(Change(limit), lastChange / 4);
        double remaining = Math.Abs(limit.Value - here);
        double error = change * Math.Max(1, 1 / (limit.Order * limit.Advance));
        bool exploded = step.To.U[system.LogPeriod] > shortest + Math.Log(Explosion) || system.ShapeOf(step.To).Min.Min() < 30 * Vanished;

        // Where the parameter settles only like a power of the period, the extrapolation is there long before the branch.
        bool foreseen = exploded && limit.Order < 1.5 && error <= 10 * Near * scale && remaining <= 1e-2 * scale;
        if (remaining > 100 * Near * scale && !foreseen)
        {
            marks.AddRange(exploded && error > 0.3 * remaining && Exploded(step.To) is { } ending ? [new Mark(step.To, 1) { Ending = ending }] : []);
            return true;
        }

        bool pending = system.Frame.HasLevelBetween(here, limit.Value + (2 * (limit.Value - here)));
        bool settled = (foreseen && !pending)
            || (remaining <= Near * scale && (closeSteps >= Patience || (change <= Settled * scale && (!pending || remaining <= Settled * scale))));

        // The loop's shape must have settled too, or the orbit is still on its way to a further saddle.
        double reshaping = CurvePoint.Distance(step.From.Signature[..^2], step.To.Signature) / limit.Advance;
        if (!exploded && reshaping > 3e-3 * system.ShapeOf(step.To).Amplitude && limit.Order is not (> 1.7 and < 2.3))
        {
            return true;
        }

        if (End(step.From, step.To, limit, error, settled, 1) is { } end)
        {
            marks.Add(new Mark(step.To, 1));
            marks.Add(end);
        }

        return true;
    }

    /// <summary>A branch that stalls on its way into a loop still ends in it, with a larger error.</summary>
    public override Mark? Explain(DefiningSystem _, CurvePoint point)
    {
        if (last is { } limit && point.U[system.LogPeriod] > shortest + 0.5 && Math.Abs(limit.Value - point.U[^1]) <= 1e-4 * width
            && End(limit.From, point, limit, Math.Abs(limit.Value - point.U[^1]) + Math.Min(lastChange, 1e-4 * width), true, 0) is { } loop)
        {
            return loop;
        }

        string message = $"near {system.Frame.Where(point.U.AsSpan(^1))} the cycle is all but a loop through an equilibrium, and rounding hides its way there";
        return lingering.Corners(point, point, 1e-4).Count > 0 ? new Mark(point, 0) { Ending = new(EndReason.Singular, message) } : null;
    }

    /// <summary>Beside an equilibrium that is not hyperbolic, the period can explode without a loop at any finite parameter.</summary>
    private Ending? Exploded(CurvePoint point)
    {
        double[] least = system.ShapeOf(point).Min;
        int vanished = Enumerable.Range(0, least.Length).FirstOrDefault(v => system.Coordinates.Signs[v] != 0 && least[v] < Vanished, -1);
        return vanished < 0 || system.Frame.Study.Numerics.MaxPeriod is not null
            ? null
            : new Ending(EndReason.Unbounded, $"the period explodes and {system.Frame.NameOf(vanished)} falls below 1e-300, "
                + "with no loop in sight; set max_period under numerics to go on");
    }

    /// <summary>In a very narrow range, the mesh's own error in the parameter is the finest thing there is to see.</summary>
    private double Scale(double parameter) => Math.Max(width, 0.05 * Math.Abs(parameter));

    private double Change(Limit? limit) => limit is { } now && last is { } before ? Math.Abs(now.Value - before.Value) : double.PositiveInfinity;

    private Limit? Extrapolate(Segment step)
    {
        Index period = system.LogPeriod;
        double advance = step.To.U[period] - step.From.U[period];
        if (!(advance > 0 && step.From.Tangent[period] > 0 && step.To.Tangent[period] > 0))
        {
            return null;
        }

        double before = step.From.Tangent[^1] / step.From.Tangent[period], rate = step.To.Tangent[^1] / step.To.Tangent[period];
        double order = Math.Log(Math.Abs(before / rate)) / advance;
        order = order > LeastOrder ? Math.Min(order, 100) : LeastOrder;
        return new Limit(step.To.U[^1] + (rate / order), order, advance, step.From);
    }

    private Mark? End(CurvePoint earlier, CurvePoint point, Limit limit, double error, bool settled, double position)
    {
        Frame frame = system.Frame;
        Solution cycle = system.Describe(point);
        Mark Loop(PointType type, double value, double doubt, IReadOnlyList<double[]> equilibria) => new(point, position)
        {
            Type = type,
            Ending = new(EndReason.Point),
            Error = doubt + (4 * Refinement.Epsilon * (Math.Abs(value) + width)),
            Equilibria = equilibria,
            Solution = cycle with
            {
                Min = [.. cycle.Min.Select((least, v) => equilibria.Select(u => frame.Lift(u)[v]).Append(least).Min())],
                Max = [.. cycle.Max.Select((greatest, v) => equilibria.Select(u => frame.Lift(u)[v]).Append(greatest).Max())],
                Parameters = frame.Varied([Math.Clamp(value, frame.Ranges[0].Low, frame.Ranges[0].High)]),
                Period = double.PositiveInfinity,
                Multipliers = [],
                LogMultipliers = [],
            },
        };

        double remaining = Math.Abs(limit.Value - point.U[^1]);
        if (limit.Order is > 1.7 and < 2.3 && remaining <= 10 * Near * width
            && lingering.Folds(point).FirstOrDefault(u => Math.Abs(u[^1] - limit.Value) <= 0.05 * remaining) is { } fold && !frame.HasLevelBetween(point.U[^1], fold[^1]))
        {
            return Loop(PointType.SNIC, fold[^1], 100 * Refinement.Epsilon * width, [fold]);
        }

        // An orbit that touches its saddle within rounding cannot get closer, whether or not the extrapolations agree.
        List<Corner> corners = lingering.Corners(earlier, point);
        double nearest = corners.Count == 0 ? 1 : corners.Min(corner => corner.Distance);
        bool near = remaining <= Near * width || point.U[system.LogPeriod] > shortest + Math.Log(300);
        if (!settled && !(nearest < Lingering.Touching && near && corners.TrueForAll(corner => corner.Distance < 1e-4)))
        {
            return null;
        }

        string where = frame.Where([limit.Value]);
        if (!corners.Exists(corner => corner.IsReached && corner.Distance < 1e-3))
        {
            return point.U[system.LogPeriod] > shortest + Math.Log(corners.Count == 0 ? 1e3 : 1e5) && limit.Order is > 0.4 and < 4
                ? new Mark(point, position) { Ending = new(EndReason.Unbounded, $"the period grows without bound near {where}") }
                : null;
        }

        if (corners.Exists(corner => !corner.IsEquilibrium))
        {
            string message = $"near {where} the cycle grows into a loop through a state at which the equations are undefined";
            return new Mark(point, position) { Ending = new(EndReason.Singular, message) };
        }

        // An orbit off an invariant face cannot both leave a saddle in that face and come back to it: there is more to the loop.
        if (corners is [var only] && only.State[..^1].Where((z, v) => z == 0 && system.Coordinates.Signs[v] != 0).Any())
        {
            string message = $"near {where} the cycle grows into a loop through an equilibrium on the boundary, whose other corners could not be told";
            bool hopeless = position == 0 || point.U[system.LogPeriod] > shortest + Math.Log(Explosion);
            return hopeless ? new Mark(point, position) { Ending = new(EndReason.Singular, message) } : null;
        }

        double shift = MeshShift(point);
        return Loop(
            corners.Count == 1 ? PointType.HOM : PointType.HET,
            (limit.Order > LeastOrder ? limit.Value : point.U[^1]) + shift,
            Math.Min(error, remaining + (Settled * width)) + (Math.Abs(shift) / system.Gain),
            [.. corners.Select(corner => corner.State)]);
    }

    /// <summary>How far the parameter moves when the orbit is computed again, with the same period, on a finer mesh.</summary>
    private double MeshShift(CurvePoint point)
    {
        if (system.Refine(point) is not var (finer, moved))
        {
            return 0;
        }

        finer.Anchor(moved[0]);
        double[] u = [.. moved[0].U];
        return new Corrector(finer).Converge(u, Vectors.Axis(u.Length, system.LogPeriod), 1e-8, out _) ? u[^1] - point.U[^1] : 0;
    }

    /// <param name="Value">The parameter's limit.</param>
    /// <param name="Order">k.</param>
    /// <param name="Advance">The step's change of ln T.</param>
    /// <param name="From">The step's first point.</param>
    private readonly record struct Limit(double Value, double Order, double Advance, CurvePoint From);
}
