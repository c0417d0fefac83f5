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
/// Where a planar loop has two connections off the invariant faces, one of them holds by itself, through a symmetry or an
/// invariant line, and nothing fixes its place in time. The orbit is then left open there, with both ends on one section (Lin's method).
/// </para>
/// </summary>
internal sealed class LoopSystem : LocusSystem
{
    /// <summary>The <see cref="Passage.Depth"/> that the period aims at.</summary>
    public const double AimedDepth = 22;

    /// <summary>The period is adjusted when the depth is further than this from its aim.</summary>
    private const double Leeway = 3;

    /// <summary>Time is stretched where the orbit is within this factor of its least distance from a saddle.</summary>
    private const double Plateau = 300;

    /// <summary>How much deeper a refined loop is; its error falls by more than <see cref="Refinement.Gain"/>.</summary>
    private const double Deepening = 4;

    private static readonly ConditionalWeakTable<object, Passage[]> Known = [];

    private readonly Saddles saddles;
    private readonly bool open;
    private Passage[] passages = [];
    private double logPeriod;
    private double sectionLevel;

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

    /// <summary>How far the orbit's ends are apart, as a share of its amplitude.</summary>
    public double Gap(CurvePoint point)
    {
        int stride = ((Mesh)point.Grid!).Stride;
        return Enumerable.Range(0, Dimension).Max(v => Math.Abs(point.U[(Dimension * stride) + v] - point.U[v * stride])) / ShapeOf(point).Amplitude;
    }

    public override void Anchor(CurvePoint point)
    {
        base.Anchor(point);
        (passages, logPeriod) = (PassagesOf(point), point.U[LogPeriod]);
        if (open)
        {
            (double[] start, double[] flow) = ([.. Enumerable.Range(0, Dimension).Select(v => point.U[v * Mesh.Stride])], new double[Dimension]);
            Collocation.Field.Evaluate(start, point.U.AsSpan(^2), flow);
            foreach (int end in (ReadOnlySpan<int>)[0, 1])
            {
                BoundaryRow(end).Clear();
                flow.CopyTo(BoundaryRow(end)[(end * Dimension)..]);
            }

            sectionLevel = Algebra.Spans.Dot(flow, start);
        }
    }

    public override CurvePoint? Analyse(CurvePoint point)
    {
        point = Shaped(point);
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
            found[i] = new Passage(state, Mesh.Times[k] + (Mesh.Width(k) / 2), itinerary.Distance(k, state), values) { Order = OrderOf(state, values) };
        }

        Known.Add(point.Analysis!, found);
        return point with { Signature = LoopSignature(point.Signature, found.Select(passage => passage.State)) };
    }

    /// <summary>A finer mesh and a longer stay, so that the comparison shows both errors.</summary>
    public override (DefiningSystem System, CurvePoint[] Points)? Refine(params CurvePoint[] points) =>
        base.Refine([.. points.Select(point => Stretched(point, DepthOf(points[0]) + Deepening))]);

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

    protected override CurvePoint? Improved(CurvePoint point)
    {
        bool suits = open ? PassagesOf(point).All(passage => Math.Abs(passage.Depth - AimedDepth) <= Leeway) : Math.Abs(DepthOf(point) - AimedDepth) <= Leeway;
        return base.Improved(point) ?? (suits ? null : Stretched(point, AimedDepth));
    }

    protected override bool Conditions(ReadOnlySpan<double> u, Span<double> residuals, bool linearise)
    {
        base.Conditions(u, residuals, linearise);
        residuals[Dimension] = u[LogPeriod] - logPeriod;
        for (int end = 0; open && end < 2; end++)
        {
            residuals[end] = -sectionLevel;
            for (int v = 0; v < Dimension; v++)
            {
                residuals[end] += BoundaryRow(0)[v] * u[end == 0 ? v * Mesh.Stride : (Dimension * Mesh.Stride) + v];
            }
        }

        return true;
    }

    /// <summary>On an invariant face a corner may have a Jacobian and yet not be smooth, so no credit is taken there.</summary>
    private double OrderOf(double[] state, Complex[] values)
    {
        double stable = -Array.Find(values, value => value.Real < 0).Real, unstable = Array.Find(values, value => value.Real > 0).Real;
        bool onFace = Enumerable.Range(0, Dimension).Any(v => Coordinates.Signs[v] != 0 && state[v] == 0);
        return onFace || stable * unstable == 0 ? 1 : 1 + (Math.Min(stable, unstable) / Math.Max(stable, unstable));
    }

    /// <summary>
    /// The same values on a mesh whose intervals at the saddles last longer or shorter. The orbit hardly moves in them, so this is
    /// nearly a solution; its distance falls by the factor <see cref="Plateau"/> for each time that they last.
    /// </summary>
    private CurvePoint Stretched(CurvePoint point, double depth)
    {
        var itinerary = new Itinerary(Coordinates, point);
        (Mesh mesh, Passage[] through) = (itinerary.Mesh, PassagesOf(point));
        double[] widths = [.. Enumerable.Range(0, mesh.Count).Select(mesh.Width)];
        foreach (Passage passage in through)
        {
            // On a closed orbit the stays keep their proportions, so the shallowest decides for all.
            Passage guide = open ? passage : through.MinBy(other => other.Depth)!;
            double least = Math.Max(guide.Distance, Refinement.Epsilon), radius = Math.Max(3 * least, Math.Min(Plateau * least, Itinerary.Neighbourhood));
            double factor = Math.Clamp(1 + ((depth - guide.Depth) / (guide.Order * Math.Log(radius / least))), 0.6, 1.6);
            foreach (int k in itinerary.Stay(itinerary.Closest(mesh.IntervalOf(passage.Time), passage.State), passage.State, radius))
            {
                widths[k] = mesh.Width(k) * factor;
            }
        }

        double total = widths.Sum(), elapsed = 0;
        var stretched = new Mesh(mesh.Scheme, [0, .. widths[..^1].Select(width => (elapsed += width) / total), 1]);
        double[] u = [.. point.U];
        u[LogPeriod] += Math.Log(total);
        return Passing(
            point with { U = u, Grid = stretched },
            [.. through.Select(passage => mesh.IntervalOf(passage.Time) is var k ? passage with { Time = stretched.Times[k] + (stretched.Width(k) / 2) } : passage)]);
    }
}
