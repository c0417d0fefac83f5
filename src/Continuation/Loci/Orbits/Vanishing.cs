using System.Numerics;
using Continuation.Algebra;
using Continuation.Cycles;
using Continuation.Tracing;

namespace Continuation.Loci;

/// <summary>
/// Ends a curve where a part of the orbit shrinks to nothing. Beyond that place the part would only change its sign, and the same
/// orbits would follow again.
/// </summary>
internal abstract class Vanishing(LocusSystem system) : Event
{
    /// <summary>The curve ends when the part is this small,</summary>
    private const double Small = 1e-2;

    /// <summary>and the parameters have no more than this share of their ranges to go.</summary>
    private const double Near = 2e-5;

    /// <summary>Below this size, rounding is about to swamp the condition that defines the curve.</summary>
    private const double Lost = 3e-5;

    /// <summary>A curve that stalls is taken to have arrived if it is within this many times <see cref="Near"/>.</summary>
    private const double Allowance = 30;

    protected LocusSystem System => system;

    public override double Strain(Segment step) => step.Length / (0.8 * Approach(step.From).Distance);

    public override double Propose(Segment step, double length) => Math.Min(length, 0.55 * Approach(step.To).Distance);

    public override bool Detect(Segment step, List<Mark> marks)
    {
        (double size, double distance) = Approach(step.To);
        double remaining = Remaining(step.To, distance);

        // The mesh's error bends the curve away again where the part is small enough; that is as near as it gets.
        bool near = remaining <= Near || (remaining <= Allowance * Near && remaining > Remaining(step.From, Approach(step.From).Distance));
        if (double.IsFinite(distance)
            && (size <= Lost || (near && (size <= Small || IsLinear(step.To)) && !HasLevelAhead(step.To, distance))))
        {
            marks.Add(new Mark(step.To, 1));
            marks.Add(End(step.To, distance));
        }

        return true;
    }

    public override Mark? Explain(DefiningSystem _, CurvePoint point) =>
        Approach(point) is var (size, distance) && Remaining(point, distance) <= Allowance * Near && (size <= 5 * Small || IsLinear(point))
            ? End(point, distance)
            : null;

    /// <summary>The part at the mesh points, and its rate of change along the tangent.</summary>
    protected abstract (double[] Part, double[] Rate) PartOf(CurvePoint point, Spline orbit, Spline tangent);

    /// <summary>What the part's size is measured against.</summary>
    protected virtual double Unit(CurvePoint point) => 1;

    /// <summary>Whether the part is small by the equations' own measure, whatever the variables' typical sizes.</summary>
    protected virtual bool IsLinear(CurvePoint point) => false;

    /// <summary>The end, which lies the given arclength beyond the point.</summary>
    protected abstract Mark End(CurvePoint point, double distance);

    /// <summary>The part's size, and the arclength after which the tangent would take it to zero; infinite while it grows.</summary>
    private (double Size, double Distance) Approach(CurvePoint point)
    {
        (double[] part, double[] rate) = PartOf(point, system.SplineOf(point), system.SplineOf(point with { U = point.Tangent }));
        double fall = -Spans.Dot(part, rate);
        return (Spans.MaxAbs(part) / Unit(point), fall > 0 ? Spans.Dot(part, part) / fall : double.PositiveInfinity);
    }

    private double Remaining(CurvePoint point, double distance) => distance * system.Share(point.Tangent);

    private bool HasLevelAhead(CurvePoint point, double distance) =>
        system.HasLevelBetween(point.U[^2..], Vectors.Combine(1, point.U[^2..], 1.2 * distance, point.Tangent[^2..]));
}

/// <summary>The orbit shrinks into an equilibrium, which is a point of codimension two.</summary>
internal sealed class Shrinking(LocusSystem system) : Vanishing(system)
{
    protected override (double[] Part, double[] Rate) PartOf(CurvePoint point, Spline orbit, Spline tangent)
    {
        int count = ((Mesh)point.Grid!).Count;
        (double[] swing, double[] rate) = (new double[System.Dimension * count], new double[System.Dimension * count]);
        for (int v = 0; v < System.Dimension; v++)
        {
            // The logarithm of a variable that is zero at a saddle swings as far as ever on the smallest loop.
            bool plain = System is LoopSystem && System.Coordinates.Signs[v] != 0
                && Array.Exists(LoopSystem.PassagesOf(point), passage => passage.State[v] == 0);
            double mean = 0, meanRate = 0;
            for (int k = 0, i = v * count; k < count; k++, i++)
            {
                swing[i] = plain ? Math.Exp(orbit.Value(v, k, 0)) : orbit.Value(v, k, 0);
                rate[i] = tangent.Value(v, k, 0) * (plain ? swing[i] : 1);
                (mean, meanRate) = (mean + (swing[i] / count), meanRate + (rate[i] / count));
            }

            for (int i = v * count; i < (v + 1) * count; i++)
            {
                (swing[i], rate[i]) = (swing[i] - mean, rate[i] - meanRate);
            }
        }

        return (swing, rate);
    }

    /// <summary>A small cycle turns at the frequency of the equilibrium inside it.</summary>
    protected override bool IsLinear(CurvePoint point)
    {
        const double Detuned = 3e-3;
        double omega = 2 * Math.PI * Math.Exp(-point.U[System.LogPeriod]);
        return System is CriticalCycleSystem
            && Array.Exists(Eigenvalues(point), value => (value - new Complex(0, omega)).Magnitude <= Detuned * omega);
    }

    protected override Mark End(CurvePoint point, double distance)
    {
        if (TypeOf(point, distance) is { } type)
        {
            return new Mark(point, 1) { Type = type, Ending = new(EndReason.Point), Equilibria = [[.. Centre(point), .. point.U[^2..]]] };
        }

        string message = $"the orbit shrinks into a degenerate equilibrium near {System.Where(point)}";
        return new Mark(point, 1) { Ending = new(EndReason.Singular, message) };
    }

    private double[] Centre(CurvePoint point) =>
        System.Coordinates.ToWorking(Vectors.Combine(0.5, System.ShapeOf(point).Min, 0.5, System.ShapeOf(point).Max));

    private Complex[] Eigenvalues(CurvePoint point) =>
        new Saddles(System.Coordinates).Eigenvalues(Centre(point), point.U.AsSpan(^2), whole: true);

    private PointType? TypeOf(CurvePoint point, double distance)
    {
        if (System is not CriticalCycleSystem { Kind: var kind })
        {
            return LoopSystem.PassagesOf(point)[0].Eigenvalues is [var first, var second, ..]
                ? first.Imaginary == 0 && second.Imaginary == 0 ? PointType.BT : PointType.ZH
                : null;
        }

        // At a Hopf point the period settles. It diverges like a power of the amplitude where the frequency vanishes too.
        if (point.Tangent[System.LogPeriod] * distance > 0.2)
        {
            return PointType.BT;
        }

        Complex[] values = Eigenvalues(point);
        return kind == BranchKind.LPC ? PointType.GH
            : values.Length < 3 ? null
            : values[..3].All(value => value.Imaginary != 0) ? PointType.HH
            : kind == BranchKind.NS ? PointType.ZH : null;
    }
}

/// <summary>The two halves of a doubled orbit become the same.</summary>
internal sealed class Halving(LocusSystem system) : Vanishing(system)
{
    protected override (double[] Part, double[] Rate) PartOf(CurvePoint point, Spline orbit, Spline tangent) =>
        (Difference((Mesh)point.Grid!, orbit), Difference((Mesh)point.Grid!, tangent));

    /// <summary>Halves that differ by a hundredth of the amplitude are common enough.</summary>
    protected override double Unit(CurvePoint point) => System.ShapeOf(point).Amplitude / 5;

    protected override Mark End(CurvePoint point, double distance)
    {
        string fate = ((CriticalCycleSystem)System).Kind switch
        {
            BranchKind.LPC => "falls back on its parent at a generalised period doubling",
            BranchKind.NS => "falls back on its parent at a 1:2 resonance",
            _ => "can no longer be told from its parent",
        };
        return new Mark(point, 1) { Ending = new(EndReason.Singular, $"the doubled cycle {fate} near {System.Where(point)}") };
    }

    private double[] Difference(Mesh mesh, Spline orbit)
    {
        int n = System.Dimension;
        double[] difference = new double[n * mesh.Count];
        for (int k = 0; k < mesh.Count; k++)
        {
            orbit.Evaluate((mesh.Times[k] + 0.5) % 1, difference.AsSpan(k * n, n));
            for (int v = 0; v < n; v++)
            {
                difference[(k * n) + v] -= orbit.Value(v, k, 0);
            }
        }

        return difference;
    }
}
