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

    /// <summary>Time is stretched where the orbit is within this factor of its least distance from a saddle.</summary>
    private const double Plateau = 300;

    /// <summary>A distance below this share of the amplitude is rounding.</summary>
    private const double Resting = 1e-14;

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
        (saddles, this.open) = (new Saddles(coordinates), open);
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

    /// <summary>The equilibrium at the orbit's slowest place away from its own saddles, with its distance from that place; null if there is none.</summary>
    public (double[] State, double Distance)? Bystander(CurvePoint point)
    {
        var itinerary = new Itinerary(Coordinates, point);
        (double[][] states, Mesh mesh, Passage[] own) = (itinerary.States, itinerary.Mesh, PassagesOf(point));
        bool IsAway(double[] state) => own.All(passage => CurvePoint.Distance(state, passage.State) > Itinerary.Neighbourhood * itinerary.Amplitude);
        Func<int, double> speed = itinerary.Speed;

        int[] slow = [.. Enumerable.Range(1, mesh.Count).Where(k => speed(k) < Math.Min(speed(k - 1), speed(k + 1)) && IsAway(states[k % mesh.Count]))];
        int slowest = slow.Length == 0 ? -1 : slow.MinBy(speed) % mesh.Count;
        return slowest >= 0 && saddles.Near(states[slowest], states[slowest], point.U.AsSpan(^2)) is { } found && IsAway(found)
            ? (found, itinerary.Distance(slowest, found))
            : null;
    }

    public override CurvePoint? Start(CurvePoint guess, Func<CurvePoint, double[]> row) =>
        base.Start(guess, row) is { } point && DepthOf(point) >= LeastDepth ? point : null;

    public override void Anchor(CurvePoint point)
    {
        base.Anchor(point);
        (passages, logPeriod) = (PassagesOf(point), point.U[LogPeriod]);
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
            var passage = new Passage(state, Mesh.Times[k] + (Mesh.Width(k) / 2), itinerary.Distance(k, state), values) { IsLate = passages[i].IsLate };
            found[i] = passage with { Order = OrderOf(passage) };
        }

        ShapeOf(point).Stiffness = Stiffness(itinerary, found);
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
        double miss = PassagesOf(point).Max(passage => Math.Abs(Guide(point, passage).Depth - AimedDepth));
        double[] shares = miss > Leeway ? [1, 0.3, 0.1] : [];
        return shares.Select(share => Stretched(point, _ => AimedDepth, share));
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

    /// <summary>
    /// Twice |λ|·h·T for the rate at which the orbit approaches or leaves a saddle. On longer intervals Gauss collocation stops
    /// damping, so that more time would bring the orbit no closer, and the estimate of the error does not see it.
    /// </summary>
    private static double[] Stiffness(Itinerary itinerary, Passage[] through)
    {
        Mesh mesh = itinerary.Mesh;
        double[] stiffness = new double[mesh.Slots];
        foreach (Passage passage in through)
        {
            foreach (int k in itinerary.Stay(mesh.IntervalOf(passage.Time), passage.State, Itinerary.Neighbourhood))
            {
                bool approaches = itinerary.Distance((k + 1) % mesh.Count, passage.State) < itinerary.Distance(k, passage.State);
                stiffness[mesh.Slot[k]] = 2 * (approaches ? passage.Stable : passage.Unstable).Magnitude * mesh.Width(k) * itinerary.Period;
            }
        }

        return stiffness;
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
                point = Corrected(Stretched(point, depth => depth + Deepening, 1.0 / parts), Place);
            }
        }

        return point;
    }

    /// <summary>Stays on one side of the deciding connection keep their proportions, so the shallowest decides for all.</summary>
    private static Passage Guide(CurvePoint point, Passage passage) =>
        PassagesOf(point).Where(other => other.IsLate == passage.IsLate).MinBy(other => other.Depth)!;

    /// <summary>On an invariant face a corner may have a Jacobian and yet not be smooth, so no credit is taken there.</summary>
    private double OrderOf(Passage passage)
    {
        (double stable, double unstable) = (-passage.Stable.Real, passage.Unstable.Real);
        bool onFace = Enumerable.Range(0, Dimension).Any(v => Coordinates.Signs[v] != 0 && passage.State[v] == 0);
        return onFace || stable * unstable == 0 ? 1 : 1 + (Math.Min(stable, unstable) / Math.Max(stable, unstable));
    }

    /// <summary>
    /// The same values on a mesh whose intervals at the saddles last longer or shorter. The orbit hardly moves in them, so this is
    /// nearly a solution; its distance falls by the factor <see cref="Plateau"/> for each time that they last.
    /// </summary>
    private CurvePoint Stretched(CurvePoint point, Func<double, double> aim, double share)
    {
        var itinerary = new Itinerary(Coordinates, point);
        (Mesh mesh, Passage[] through) = (itinerary.Mesh, PassagesOf(point));
        double[] widths = [.. Enumerable.Range(0, mesh.Count).Select(mesh.Width)];
        foreach (Passage passage in through)
        {
            Passage guide = Guide(point, passage);
            double least = Math.Max(guide.Distance, Refinement.Epsilon);
            double radius = Math.Max(3 * least, Math.Min(Plateau * Math.Max(least, Resting), Itinerary.Neighbourhood));
            double factor = 1 + (share * Math.Clamp((aim(guide.Depth) - guide.Depth) / (guide.Order * Math.Log(radius / least)), -0.4, 0.6));

            // A slice may hand over an orbit that rests on its saddle, to rounding, for any time at all.
            double longest = least < Resting && guide.Eigenvalues is [var weakest, ..] ? 1 / Math.Abs(weakest.Real * itinerary.Period) : 1;
            foreach (int k in itinerary.Stay(itinerary.Closest(mesh.IntervalOf(passage.Time), passage.State), passage.State, radius))
            {
                widths[k] = Math.Min(mesh.Width(k) * factor, longest);
            }
        }

        double total = widths.Sum(), elapsed = 0;
        var stretched = new Mesh(mesh.Scheme, [0, .. widths[..^1].Select(width => (elapsed += width) / total), 1]);
        double[] u = [.. point.U];
        u[LogPeriod] += Math.Log(total);
        for (int v = 0; open && v < Dimension; v++)
        {
            if (Coordinates.Signs[v] != 0 && through.MinBy(passage => passage.Time)!.State[v] == 0 && through.MaxBy(passage => passage.Time)!.State[v] == 0)
            {
                Ramp(u, v, mesh, widths);
            }
        }

        double Middle(int k) => stretched.Times[k] + (stretched.Width(k) / 2);
        return Passing(point with { U = u, Grid = stretched }, [.. through.Select(passage => passage with { Time = Middle(mesh.IntervalOf(passage.Time)) })]);
    }

    /// <summary>A logarithm that is far down at the opening goes on falling for as long as the stays last; its peak stays as it is.</summary>
    private void Ramp(double[] u, int v, Mesh mesh, double[] widths)
    {
        var old = new Spline(mesh, Dimension, [.. u]);
        int end = (Dimension * mesh.Stride) + v, peak = Enumerable.Range(0, mesh.Count).MaxBy(k => old.Value(v, k, 0));
        double[] offsets = new double[mesh.Count + 1];
        for (int k = 0; k < mesh.Count; k++)
        {
            double rise = (k + 1 < mesh.Count ? old.Value(v, k + 1, 0) : u[end]) - old.Value(v, k, 0);
            offsets[k + 1] = offsets[k] + (((widths[k] / mesh.Width(k)) - 1) * rise);
        }

        u[end] += offsets[^1] - offsets[peak];
        for (int k = 0; k < mesh.Slots; k++)
        {
            (double first, double last) = (offsets[Math.Min(k, mesh.Count)], offsets[Math.Min(k + 1, mesh.Count)]);
            for (int j = 0; j <= mesh.Scheme.Degree; j++)
            {
                u[(v * mesh.Stride) + (j * mesh.Slots) + mesh.Slot[k]] += first + ((last - first) * mesh.Scheme.Nodes[j]) - offsets[peak];
            }
        }
    }
}
