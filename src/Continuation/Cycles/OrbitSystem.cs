using System.Numerics;
using System.Runtime.CompilerServices;
using Continuation.Algebra;
using Continuation.Expressions;
using Continuation.Tracing;
using Lane = System.Numerics.Vector<double>;

namespace Continuation.Cycles;

/// <summary>
/// A boundary-value problem for an orbit, discretised by Gauss collocation on a mesh that adapts. The field's first variables
/// are the orbit's; a subclass may append more, and says what holds at the boundaries.
/// </summary>
internal abstract class OrbitSystem : DefiningSystem
{
    private OrbitSystem? finer;
    private double phaseLevel;
    private double[] integrals = [];

    /// <param name="coordinates">The coordinates of the orbit.</param>
    /// <param name="field">The equations.</param>
    /// <param name="sibling">A system for the same problem that is never used at the same moment, and shares its workspace.</param>
    protected OrbitSystem(OrbitFrame coordinates, VectorField field, OrbitSystem? sibling = null)
    {
        Coordinates = coordinates;
        Dimension = field.Dimension;
        Scalars = field.ParameterCount + 1;
        Policy = sibling?.Policy ?? new MeshPolicy(coordinates.Frame.Study.Numerics, Dimension);
        Scratch = sibling?.Scratch ?? Scratch;
        Collocation = sibling?.Collocation
            ?? new Collocation(field, Policy.Scheme, [.. coordinates.Pinned, .. new bool[Dimension - coordinates.Dimension]]);
    }

    public OrbitFrame Coordinates { get; }

    public Frame Frame => Coordinates.Frame;

    public MeshPolicy Policy { get; }

    /// <summary>The number of the field's variables.</summary>
    public int Dimension { get; }

    /// <summary>The number of unknowns that are no function of time: ln(period), then the field's parameters.</summary>
    public int Scalars { get; }

    /// <summary>Where ln(period) stands among the unknowns.</summary>
    public Index LogPeriod => ^Scalars;

    public override (int Sign, double Log) Determinant => Collocation.Solver.Determinant;

    protected Collocation Collocation { get; }

    /// <summary>The mesh of the last anchor.</summary>
    protected Mesh Mesh { get; private set; } = null!;

    /// <summary>The number of integral conditions; the first fixes the phase.</summary>
    protected virtual int IntegralCount => 1;

    /// <summary>The boundary conditions' derivatives by the state at 0, the state at 1 and the scalars, row by row.</summary>
    protected abstract ReadOnlySpan<double> Boundary { get; }

    /// <summary>Each working variable's extremes, then ln(period) and the free parameters, which are the first and last scalars.</summary>
    public static double[] SignatureOf(OrbitFrame coordinates, OrbitShape shape, ReadOnlySpan<double> scalars)
    {
        int n = coordinates.Dimension, free = coordinates.Frame.Ranges.Count;
        double[] signature = new double[(2 * n) + 1 + free];
        for (int v = 0; v < n; v++)
        {
            double a = Math.Asinh(coordinates.ToWorking(v, shape.Min[v])), b = Math.Asinh(coordinates.ToWorking(v, shape.Max[v]));
            (signature[2 * v], signature[(2 * v) + 1]) = (Math.Min(a, b), Math.Max(a, b));
        }

        signature[2 * n] = scalars[0];
        for (int k = 0; k < free; k++)
        {
            signature[(2 * n) + 1 + k] = scalars[^(free - k)] / coordinates.Frame.Width(k);
        }

        return signature;
    }

    public override bool Residual(ReadOnlySpan<double> u, Span<double> residual) =>
        Collocation.Residual(Mesh, u, residual) && Tail(u, residual, linearise: false);

    public override bool Linearise(ReadOnlySpan<double> u, ReadOnlySpan<double> border, Span<double> residual) =>
        Collocation.Linearise(Mesh, u, residual)
        && Tail(u, residual, linearise: true)
        && Collocation.Factor(Mesh, Boundary, integrals, border);

    public override void Solve(Span<double> b)
    {
        Collocation.Solver.Solve(b);
        KeepFace(b);
    }

    public override void SolveForTangent(Span<double> tangent)
    {
        Collocation.Solver.SolveForTangent(tangent);
        KeepFace(tangent);
    }

    public override CurvePoint Copy(CurvePoint point) =>
        base.Copy(point) with { Analysis = (point.Analysis as OrbitShape)?.Copy() ?? point.Analysis };

    public override void Trim()
    {
        Collocation.Trim();
        finer?.Trim();
    }

    public OrbitShape ShapeOf(CurvePoint point) =>
        point.Analysis as OrbitShape ?? new OrbitShape((Mesh)point.Grid!, point.U, Dimension, Coordinates.Signs);

    public Spline SplineOf(CurvePoint point) => new((Mesh)point.Grid!, Dimension, point.U);

    public override void Anchor(CurvePoint point)
    {
        Mesh = (Mesh)point.Grid!;
        if (Size != point.U.Length)
        {
            (Weights, integrals) = (new double[point.U.Length], new double[IntegralCount * point.U.Length]);
        }

        // At a Hopf point the orbit has no phase yet, and takes that of its tangent.
        OrbitShape shape = ShapeOf(point);
        for (int v = 0; v < Dimension; v++)
        {
            bool logarithm = v < Coordinates.Dimension && Coordinates.Signs[v] != 0;
            double extent = logarithm
                ? Math.Max((shape.Max[v] - shape.Min[v]) / 3, -shape.Max[v] / 2)
                : Math.Max(-shape.Min[v], shape.Max[v]);
            double size = Math.Max(1, extent);
            Weigh(v, 1 / (size * size * Math.Max(1, Dimension / 4.0)), shape.Amplitude > 0 ? point.U : point.Tangent);
        }

        phaseLevel = Spans.Dot(Integral(0), point.U);
        Weights.AsSpan(^Scalars).Fill(0.5);
        for (int k = 0; k < Frame.Ranges.Count; k++)
        {
            Weights[^(Frame.Ranges.Count - k)] = 1 / Math.Pow(Frame.Width(k), 2);
        }
    }

    public override CurvePoint Adapt(CurvePoint point) =>
        !point.IsSingular && ShapeOf(point) is var shape && shape.Mesh == point.Grid && Policy.Renewed(shape) is { } mesh
            ? Moved(point, mesh)
            : point;

    public override (DefiningSystem System, CurvePoint[] Points)? Refine(params CurvePoint[] points)
    {
        // The last point was analysed on the common mesh; the first may have been moved to it.
        OrbitShape shape = ShapeOf(points[^1]);
        return Policy.Finer(shape.Mesh == points[^1].Grid ? shape : ShapeOf(points[^1] with { Analysis = null })) is { } mesh
            ? (finer ??= Another(), Array.ConvertAll(points, point => Moved(point with { Bend = null }, mesh)))
            : null;
    }

    /// <summary>
    /// Corrects a guess without changing its product with a row, and adapts the mesh until it meets the tolerance; null if
    /// Newton's method fails. The row is made anew for each mesh.
    /// </summary>
    public CurvePoint? Settle(CurvePoint guess, Func<CurvePoint, double[]> row)
    {
        var corrector = new Corrector(this);
        CurvePoint? point = guess;
        for (int round = 0; round < 10; round++)
        {
            Anchor(point);
            point = corrector.Correct([.. point.U], row(point));
            if (point is null || Adapt(point) is var moved && ReferenceEquals(moved, point))
            {
                return point;
            }

            (guess, point) = (point, moved);
        }

        return guess;
    }

    /// <summary>
    /// A sharp front that slides along the mesh turns the tangent, but neither shows in a diagram nor troubles Newton much.
    /// </summary>
    public override double VisibleTurn(Segment step, double turn)
    {
        double square = 0;
        for (int k = 1; k <= Scalars; k++)
        {
            square += Weights[^k] * Math.Pow(step.To.Tangent[^k] - step.From.Tangent[^k], 2);
        }

        // Beside a very unstable orbit lie others that are exponentially close, and only a small turn tells them apart.
        return Math.Max(step.To.Spectrum?.Growth is [> 12, ..] ? turn : 0.45 * turn, 1.5 * Math.Sqrt(square));
    }

    /// <summary>Across a kink, collocation is of low order and converges irregularly.</summary>
    public override double Gain => Frame.IsSmooth ? Refinement.Gain : 1;

    public override Ending? Obstacle(CurvePoint point) => Frame.IsSmooth
        ? null
        : new Ending(EndReason.Singular, "the orbit cannot be followed across a kink or jump of the equations at "
            + Frame.Where(point.U.AsSpan(^Frame.Ranges.Count)));

    public override double Deviation(CurvePoint a, CurvePoint b) => Math.Abs(Math.Exp(a.U[LogPeriod]) - Math.Exp(b.U[LogPeriod]));

    public override Solution Describe(CurvePoint point)
    {
        StoredOrbit orbit = point.Analysis as StoredOrbit ?? new StoredOrbit((Mesh)point.Grid!, point.U, ShapeOf(point));
        return OrbitReport.Describe(Coordinates, orbit, point);
    }

    /// <summary>A further workspace for the same problem.</summary>
    protected abstract OrbitSystem Another();

    /// <summary>
    /// Fills the residuals of the boundary conditions and, after a gap of one for the phase, of the further integral conditions.
    /// If asked to linearise, also brings <see cref="Boundary"/> and the further rows of <see cref="Integral"/> up to date.
    /// </summary>
    protected abstract bool Conditions(ReadOnlySpan<double> u, Span<double> residuals, bool linearise);

    /// <summary>The derivative of an integral condition by all unknowns.</summary>
    protected Span<double> Integral(int index) => integrals.AsSpan(index * Size, Size);

    /// <summary>The point with its mesh, its shape and its signature.</summary>
    protected CurvePoint Shaped(CurvePoint point)
    {
        var shape = new OrbitShape(Mesh, point.U, Dimension, Coordinates.Signs, Scratch);
        return point with { Grid = Mesh, Analysis = shape, Signature = SignatureOf(Coordinates, shape, point.U.AsSpan(^Scalars)) };
    }

    private CurvePoint Moved(CurvePoint point, Mesh mesh)
    {
        double[][] vectors = point.Bend is null ? [point.U, point.Tangent] : [point.U, point.Tangent, point.Bend];
        double[][] moved = Spline.Transfer((Mesh)point.Grid!, mesh, Dimension, Scratch, vectors);
        return point with { Grid = mesh, U = moved[0], Tangent = moved[1], Bend = point.Bend is null ? null : moved[2] };
    }

    private bool Tail(ReadOnlySpan<double> u, Span<double> residual, bool linearise)
    {
        Span<double> tail = residual[(Dimension * Mesh.Stride)..^1];
        tail[^IntegralCount] = Spans.Dot(Integral(0), u) - phaseLevel;
        return Conditions(u, tail, linearise);
    }

    private void KeepFace(Span<double> b)
    {
        for (int v = 0; v < Coordinates.Dimension; v++)
        {
            if (Coordinates.Pinned[v])
            {
                b.Slice(v * Mesh.Stride, Mesh.Stride).Clear();
                b[(Dimension * Mesh.Stride) + v] = 0;
            }
        }
    }

    /// <summary>
    /// Sets a variable's weights, and its part of the phase condition ∫⟨u − reference, reference′⟩ dt = 0. Half of the weight
    /// goes by time and half by interval, so that a brief spike counts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Weigh(int variable, double weight, double[] reference)
    {
        int m = Mesh.Scheme.Degree, groups = Mesh.Groups, first = variable * Mesh.Stride;
        Lane even = new(1.0 / Mesh.Count);
        fixed (double* weights = &Weights[first], phase = &integrals[first], values = &reference[first])
        fixed (double* widths = Mesh.Widths, derivative = Mesh.Scheme.Derivative)
        {
            var x = (Lane*)values;
            for (int i = 0; i < m; i++)
            {
                Lane share = new(weight * Mesh.Scheme.Quadrature[i]), phaseShare = variable < Coordinates.Dimension ? share : default;
                for (int g = 0; g < groups; g++)
                {
                    Lane h = ((Lane*)widths)[g], slope = default;
                    for (int j = 0; j < m; j++)
                    {
                        slope = Vector.MultiplyAddEstimate(new Lane(derivative[(i * m) + j]), x[((j + 1) * groups) + g] - x[g], slope);
                    }

                    int node = ((i + 1) * groups) + g;
                    Vector<long> real = Vector.GreaterThan(h, Lane.Zero);
                    ((Lane*)weights)[node] = Vector.ConditionalSelect(real, 0.5 * share * (h + even), Lane.Zero);
                    ((Lane*)phase)[node] = phaseShare * slope;
                }
            }
        }
    }
}
