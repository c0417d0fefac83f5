using System.Numerics;
using System.Runtime.CompilerServices;
using Continuation.Cycles;
using Continuation.Tracing;

namespace Continuation.Loci;

/// <summary>
/// Loops through saddles, as closed orbits that stay at each saddle until they lie on its manifolds to nine digits. The period is
/// fixed within a step; between steps, time is added or taken away at the saddles. Nothing here needs the saddles' eigenspaces, so
/// the same equations serve a saddle-focus, a saddle at −∞ in logarithms, and a corner that is not smooth.
/// <para>
/// A loop through several saddles is a curve only if all its connections but one hold by themselves, through a symmetry or an
/// invariant line. Such a connection may lie anywhere in time, so the orbit is left open in it, with both ends on one section
/// (Lin's method). The stays before and after the deciding connection are then adjusted separately.
/// </para>
/// </summary>
internal sealed class LoopSystem : LocusSystem
{
    /// <summary>The <see cref="Passage.Depth"/> that the period aims at.</summary>
    public const double AimedDepth = 22;

    /// <summary>An orbit that is less deep than this is not taken for a loop.</summary>
    public const double LeastDepth = 12;

    /// <summary>The period is adjusted when the depth is further than this from its aim.</summary>
    private const double Leeway = 3;

    /// <summary>How much deeper a refined loop is; its error falls by more than <see cref="Refinement.Gain"/>.</summary>
    private const double Deepening = 4;

    private static readonly ConditionalWeakTable<object, Passage[]> Known = [];

    private readonly Saddles saddles;
    private readonly bool open;
    private Passage[] passages = [];
    private double logPeriod;

    /// <param name="coordinates">Coordinates in the plane.</param>
    /// <param name="open">Whether the orbit is left open at time 0.</param>
    public LoopSystem(OrbitFrame coordinates, bool open)
        : base(coordinates, 1)
    {
        saddles = new Saddles(coordinates);
        this.open = open;
        BoundaryRow(Dimension)[2 * Dimension] = 1;
    }

    public static Passage[] PassagesOf(CurvePoint point) => Known.TryGetValue(point.Analysis!, out Passage[]? found) ? found : [];

    public static double DepthOf(CurvePoint point) => PassagesOf(point).Min(passage => passage.Depth);

    /// <summary>An orbit's signature with the saddles among its extremes, and without the period, which means nothing.</summary>
    public static double[] LoopSignature(double[] orbit, IEnumerable<double[]> saddles)
    {
        double[] signature = [.. orbit];
        signature[^3] = 0;
        foreach (double[] saddle in saddles)
        {
            for (int v = 0; 2 * v < signature.Length - 3; v++)
            {
                double value = Math.Asinh(saddle[v]);
                (signature[2 * v], signature[(2 * v) + 1]) = (Math.Min(signature[2 * v], value), Math.Max(signature[(2 * v) + 1], value));
            }
        }

        return signature;
    }

    /// <summary>A guess, with the saddles that it passes and when.</summary>
    public CurvePoint Passing(CurvePoint guess, Passage[] through)
    {
        OrbitShape shape = ShapeOf(guess with { Analysis = null });
        Known.Add(shape, through);
        return guess with { Analysis = shape };
    }

    /// <summary>How far the orbit's ends are apart in working coordinates, as a share of its amplitude.</summary>
    public double Gap(CurvePoint point)
    {
        var itinerary = new Itinerary(Coordinates, point);
        return itinerary.Distance(0, Coordinates.ToWorking(point.U.AsSpan(Dimension * itinerary.Mesh.Stride)));
    }

    /// <summary>
    /// How close the orbit comes, as a share of its amplitude, to an equilibrium at its slowest place outside its stays; infinite if
    /// there is none. That may be a further equilibrium, or its own saddle for a second time.
    /// </summary>
    public double Bystander(CurvePoint point)
    {
        var itinerary = new Itinerary(Coordinates, point);
        double[][] states = itinerary.States;
        Mesh mesh = itinerary.Mesh;
        IEnumerable<int> StayOf(Passage passage) =>
            itinerary.Stay(mesh.IntervalOf(passage.Time), passage.State, 2 * Itinerary.Neighbourhood);
        HashSet<int> own = [.. PassagesOf(point).SelectMany(StayOf)];
        bool IsSlow(int k) => itinerary.Speed(k) < Math.Min(itinerary.Speed(k + mesh.Count - 1), itinerary.Speed(k + 1));

        int slowest = Enumerable.Range(0, mesh.Count).Where(k => !own.Contains(k) && IsSlow(k)).OrderBy(itinerary.Speed).FirstOrDefault(-1);
        return slowest >= 0 && saddles.Near(states[slowest], states[slowest], point.U.AsSpan(^2)) is { } found
            ? Math.Min(itinerary.Distance(slowest, found), itinerary.Distance((slowest + 1) % mesh.Count, found))
            : double.PositiveInfinity;
    }

    public override CurvePoint? Start(CurvePoint guess, Func<CurvePoint, double[]> row) =>
        base.Start(guess, row) is { } point && DepthOf(point) >= LeastDepth ? point : null;

    public override void Anchor(CurvePoint point)
    {
        base.Anchor(point);
        passages = PassagesOf(point);
        logPeriod = point.U[LogPeriod];
    }

    public override CurvePoint? Analyse(CurvePoint point)
    {
        point = Shaped(point);
        if (!double.IsFinite(ShapeOf(point).Error))
        {
            return null;
        }

        var itinerary = new Itinerary(Coordinates, point);
        var found = new Passage[passages.Length];
        for (int i = 0; i < found.Length; i++)
        {
            int k = Mesh.IntervalOf(passages[i].Time);
            if (saddles.Near(itinerary.States[k], passages[i].State, point.U.AsSpan(^2)) is not { } state)
            {
                return null;
            }

            k = itinerary.Closest(k, state);
            Complex[] values = saddles.Eigenvalues(state, point.U.AsSpan(^2));
            double middle = Mesh.Times[k] + (Mesh.Width(k) / 2);
            var passage = new Passage(state, middle, itinerary.Distance(k, state), values) { IsLate = passages[i].IsLate };
            found[i] = passage with { Order = OrderOf(passage) };
        }

        ShapeOf(point).Stiffness = Stays.Stiffness(itinerary, found);
        Known.Add(point.Analysis!, found);
        return point with { Signature = LoopSignature(point.Signature, found.Select(passage => passage.State)) };
    }

    /// <summary>A finer mesh and a longer stay, so that the comparison shows both errors.</summary>
    public override (DefiningSystem System, CurvePoint[] Points)? Refine(params CurvePoint[] points) =>
        base.Refine(points) is (LoopSystem finer, [var moved]) && finer.Deepened(moved) is { } deeper ? (finer, [deeper]) : null;

    public override Solution Describe(CurvePoint point)
    {
        Solution orbit = base.Describe(point);
        double[][] corners = [.. PassagesOf(point).Select(passage => Frame.Lift(passage.State))];
        return orbit with
        {
            Period = double.PositiveInfinity,
            Min = [.. orbit.Min.Select((least, v) => Math.Min(least, corners.Min(corner => corner[v])))],
            Max = [.. orbit.Max.Select((most, v) => Math.Max(most, corners.Max(corner => corner[v])))],
        };
    }

    protected override OrbitSystem Another() => new LoopSystem(Coordinates, open);

    /// <summary>A new stay moves the orbit's parts in time, so its place is held by what that leaves alone.</summary>
    protected override double[] Place(CurvePoint point)
    {
        // The parameters count most, then the extremes for where those stand still, as along a canard, and last all the rest.
        const double Lesser = 1e-3;
        double[] row = Across(point);
        Algebra.Spans.Scale(row.AsSpan(..^2), Lesser * Lesser);
        for (int v = 0; v < Dimension; v++)
        {
            IEnumerable<int> nodes = Enumerable.Range(v * Mesh.Stride, Mesh.Stride);
            foreach (int i in (ReadOnlySpan<int>)[nodes.MinBy(i => point.U[i]), nodes.MaxBy(i => point.U[i])])
            {
                double z = Coordinates.ToWorking(v, point.U[i]);
                row[i] += Lesser * point.Tangent[i] * (Coordinates.Signs[v] == 0 ? 1 : z * z) / (1 + (z * z));
            }
        }

        return row;
    }

    protected override IEnumerable<CurvePoint> Adjustments(CurvePoint point)
    {
        double miss = PassagesOf(point).Max(passage => Math.Abs(Stays.Guide(point, passage).Depth - AimedDepth));
        double[] shares = miss > Leeway ? [1, 0.3, 0.1] : [];
        return shares.Select(share => Stays.Stretched(this, point, _ => AimedDepth, share));
    }

    protected override bool Conditions(ReadOnlySpan<double> u, Span<double> residuals, bool linearise)
    {
        base.Conditions(u, residuals, linearise);
        residuals[Dimension] = u[LogPeriod] - logPeriod;
        return !open || Section(u, residuals);
    }

    /// <summary>Puts both ends of a planar orbit midway between the saddles a and b of the open connection: |z − a|² = |z − b|².</summary>
    private bool Section(ReadOnlySpan<double> u, Span<double> residuals)
    {
        (Passage first, Passage last) = (passages.MinBy(passage => passage.Time)!, passages.MaxBy(passage => passage.Time)!);
        if (saddles.Near(first.State, first.State, u[^2..]) is not { } a || saddles.Drift() is not { } aDrift
            || saddles.Near(last.State, last.State, u[^2..]) is not { } b || saddles.Drift() is not { } bDrift)
        {
            return false;
        }

        for (int end = 0; end < 2; end++)
        {
            Span<double> row = BoundaryRow(end);
            row.Clear();
            residuals[end] = 0;
            for (int v = 0; v < Dimension; v++)
            {
                double z = Coordinates.ToWorking(v, u[end == 0 ? v * Mesh.Stride : (Dimension * Mesh.Stride) + v]);
                residuals[end] += (b[v] - a[v]) * (z - ((a[v] + b[v]) / 2));
                row[(end * Dimension) + v] = (b[v] - a[v]) * (Coordinates.Signs[v] == 0 ? 1 : z);
                for (int j = 0; j < 2; j++)
                {
                    row[^(2 - j)] += ((z - b[v]) * bDrift[j][v]) - ((z - a[v]) * aDrift[j][v]);
                }
            }
        }

        return true;
    }

    /// <summary>The loop with every stay lengthened by <see cref="Deepening"/>, in as many parts as Newton's method needs.</summary>
    private CurvePoint? Deepened(CurvePoint guess)
    {
        CurvePoint? start = Corrected(guess, Place), point = null;
        for (int parts = 1; start is not null && point is null && parts <= 16; parts *= 4)
        {
            point = start;
            for (int part = 0; point is not null && part < parts; part++)
            {
                point = Corrected(Stays.Stretched(this, point, depth => depth + Deepening, 1.0 / parts), Place);
            }
        }

        return point;
    }

    /// <summary>On an invariant face a corner may have a Jacobian and yet not be smooth, so no credit is taken there.</summary>
    private double OrderOf(Passage passage)
    {
        (double stable, double unstable) = (-passage.Stable.Real, passage.Unstable.Real);
        bool onFace = Enumerable.Range(0, Dimension).Any(v => Coordinates.Signs[v] != 0 && passage.State[v] == 0);
        return onFace || stable * unstable == 0 ? 1 : 1 + (Math.Min(stable, unstable) / Math.Max(stable, unstable));
    }
}
