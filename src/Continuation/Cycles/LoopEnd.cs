using Continuation.Tracing;

namespace Continuation.Cycles;

/// <summary>
/// Ends a branch whose period grows without bound while the parameter settles. Each step extrapolates the parameter
/// (<see cref="ParameterLimit"/>); this event decides whether it has settled, and <see cref="LoopNaming"/> names the ending.
/// </summary>
internal sealed class LoopEnd : Event
{
    /// <summary>The share of its range that the parameter may still have to go.</summary>
    public const double Near = 1e-6;

    /// <summary>The share of the range within which successive extrapolations must agree.</summary>
    public const double Settled = 2e-8;

    /// <summary>A period that has grown by this factor has exploded.</summary>
    public const int Explosion = 200;

    /// <summary>A variable whose logarithm is below this is about to underflow.</summary>
    public const int Vanished = -700;

    /// <summary>If extrapolations still disagree after this many steps near the limit, the mesh's error is all that moves them.</summary>
    private const int Patience = 10;

    /// <summary>No end is looked for until ln T is this far above its least value on the branch.</summary>
    private const double LeastGrowth = 0.2;

    /// <summary>What stands for <see cref="LeastGrowth"/> and <see cref="Near"/> on a branch that has stalled.</summary>
    private const double StalledGrowth = 0.5, StalledNear = 1e-4;

    /// <summary>A corner within this share of the orbit's amplitude is all but touched.</summary>
    private const double AlmostTouching = 1e-4;

    /// <summary>The extremes of a loop that has its final shape move by at most this share of its amplitude per unit of ln T.</summary>
    private const double Reshaping = 3e-3;

    private readonly CycleSystem system;
    private readonly Lingering lingering;
    private readonly LoopNaming naming;
    private readonly double width;

    /// <summary>The least ln T so far.</summary>
    private double shortest;
    private ParameterLimit? last;
    private double lastChange = double.PositiveInfinity;
    private int closeSteps;

    public LoopEnd(CycleSystem system, CurvePoint start)
    {
        this.system = system;
        lingering = new Lingering(system);
        naming = new LoopNaming(system, lingering);
        width = system.Frame.Width(0);
        shortest = start.U[system.LogPeriod];
    }

    public override double Propose(Segment step, double length)
    {
        ParameterLimit? limit = ParameterLimit.Extrapolate(step, system.LogPeriod);
        lastChange = Change(limit);
        last = limit;
        bool close = limit is { } found && found.Remaining(step.To) <= Near * Scale(found.Value);
        closeSteps = close ? closeSteps + 1 : 0;
        shortest = Math.Min(shortest, step.To.U[system.LogPeriod]);
        return length;
    }

    public override bool Detect(Segment step, List<Mark> marks)
    {
        CurvePoint point = step.To;
        if (point.U[system.LogPeriod] < shortest + LeastGrowth || marks.Count > 0
            || ParameterLimit.Extrapolate(step, system.LogPeriod) is not { } limit)
        {
            return true;
        }

        double scale = Scale(point.U[^1]), remaining = limit.Remaining(point);
        double change = Math.Max(Change(limit), lastChange / 4);
        double error = change * Math.Max(1, 1 / (limit.Order * limit.Advance));
        bool exploded = HasGrown(point, Explosion) || system.ShapeOf(point).Min.Min() < 30 * Vanished;

        // Where the parameter settles only like a power of the period, the extrapolation is there long before the branch.
        bool foreseen = exploded && limit.Order < 1.5 && error <= 10 * Near * scale && remaining <= 1e-2 * scale;
        if (remaining > 100 * Near * scale && !foreseen)
        {
            if (exploded && error > 0.3 * remaining && naming.WithoutLoop(point) is { } ending)
            {
                marks.Add(new Mark(point, 1) { Ending = ending });
            }

            return true;
        }

        // The loop's shape must have settled too, or the orbit is still on its way to a further saddle.
        if (!exploded && IsReshaping(step, limit) && !limit.SuggestsFold)
        {
            return true;
        }

        if (End(new LoopCandidate(point, limit, error, shortest, Stalled: false), HasSettled(point, limit, change, foreseen)) is { } end)
        {
            marks.Add(new Mark(point, 1));
            marks.Add(end);
        }

        return true;
    }

    /// <summary>A branch that stalls on its way into a loop still ends in it, with a larger error.</summary>
    public override Mark? Explain(DefiningSystem _, CurvePoint point)
    {
        if (last is { } limit && point.U[system.LogPeriod] > shortest + StalledGrowth && limit.Remaining(point) <= StalledNear * width)
        {
            double error = limit.Remaining(point) + Math.Min(lastChange, StalledNear * width);
            if (End(new LoopCandidate(point, limit, error, shortest, Stalled: true), settled: true) is { } loop)
            {
                return loop;
            }
        }

        return lingering.Corners(point, point, AlmostTouching).Count > 0 ? naming.HiddenByRounding(point) : null;
    }

    /// <summary>In a very narrow range, the mesh's own error in the parameter is the finest thing there is to see.</summary>
    private double Scale(double parameter) => Math.Max(width, 0.05 * Math.Abs(parameter));

    /// <summary>How far the extrapolation has moved since the last step.</summary>
    private double Change(ParameterLimit? limit) =>
        limit is { } now && last is { } before ? Math.Abs(now.Value - before.Value) : double.PositiveInfinity;

    private bool HasGrown(CurvePoint point, double factor) => point.U[system.LogPeriod] > shortest + Math.Log(factor);

    private bool IsReshaping(Segment step, ParameterLimit limit) =>
        CurvePoint.Distance(step.From.Signature[..^2], step.To.Signature) / limit.Advance > Reshaping * system.ShapeOf(step.To).Amplitude;

    /// <summary>Whether further steps would tell no more. A level that the branch may yet reach is worth going on for.</summary>
    private bool HasSettled(CurvePoint point, ParameterLimit limit, double change, bool foreseen)
    {
        double here = point.U[^1], scale = Scale(here), remaining = limit.Remaining(point);
        bool levelAhead = system.Frame.HasLevelBetween(here, limit.Value + (2 * (limit.Value - here)));
        if (foreseen && !levelAhead)
        {
            return true;
        }

        bool agreed = change <= Settled * scale && (!levelAhead || remaining <= Settled * scale);
        return remaining <= Near * scale && (agreed || closeSteps >= Patience);
    }

    /// <summary>An orbit that touches its saddle within rounding cannot get closer, whether or not the extrapolations agree.</summary>
    private bool CannotGetCloser(LoopCandidate candidate, List<Corner> corners) =>
        corners.Count > 0
        && corners.Min(corner => corner.Distance) < Lingering.Touching
        && corners.TrueForAll(corner => corner.Distance < AlmostTouching)
        && (candidate.Remaining <= Near * width || HasGrown(candidate.Point, 300));

    /// <summary>The branch's last mark, or null if it should go on. A fold is located directly, so nothing need settle for it.</summary>
    private Mark? End(LoopCandidate candidate, bool settled)
    {
        if (naming.AtFold(candidate) is { } snic)
        {
            return snic;
        }

        List<Corner> corners = lingering.Corners(candidate.Limit.From, candidate.Point);
        return settled || CannotGetCloser(candidate, corners) ? naming.AtCorners(candidate, corners) : null;
    }
}
