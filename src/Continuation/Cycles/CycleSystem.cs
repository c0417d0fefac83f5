using Continuation.Tracing;

namespace Continuation.Cycles;

/// <summary>Cycles in one parameter: orbits that end where they begin.</summary>
internal sealed class CycleSystem : OrbitSystem
{
    public static readonly StepRules Defaults = new()
    {
        Tolerance = 1e-6,
        First = 2.0371e-3,
        Departure = 1.5e-4,
        Longest = 0.05,
        Resolution = 1e-8,
        Turn = 0.2,
        ParameterShare = 0.00971,
        Sameness = 1e-4,
    };

    /// <summary>
    /// Each collocation point that passes a kink of the equations gives the discrete branch a corner. Steps this long stride over them.
    /// </summary>
    private const double Roughness = 5e-3;

    private readonly double[] boundary;
    private readonly Floquet floquet;

    public CycleSystem(OrbitFrame coordinates)
        : this(coordinates, null)
    {
    }

    private CycleSystem(OrbitFrame coordinates, CycleSystem? sibling)
        : base(coordinates, sibling?.Collocation.Field ?? coordinates.NewField(), sibling)
    {
        int width = (2 * Dimension) + Scalars;
        boundary = new double[Dimension * width];
        for (int v = 0; v < Dimension; v++)
        {
            (boundary[(v * width) + v], boundary[(v * width) + Dimension + v]) = (-1, 1);
        }

        floquet = sibling?.floquet ?? new Floquet(Collocation, Dimension);
        Rules = Defaults.With(Frame.Study.Numerics) with
        {
            Slack = Policy.Tolerance / Defaults.Tolerance,
            Recycles = true,
            Resolution = Frame.IsSmooth ? Defaults.Resolution : Roughness,
        };
    }

    public override StepRules Rules { get; }

    protected override ReadOnlySpan<double> Boundary => boundary;

    public override CurvePoint? Analyse(CurvePoint point)
    {
        if (floquet.Multipliers(Mesh, point.U, point.Accuracy, Scratch) is not { } spectrum)
        {
            return null;
        }

        point = Shaped(point);
        ShapeOf(point).Stiffness = floquet.Stiffness;
        return point with { Spectrum = spectrum };
    }

    public override void Trim()
    {
        base.Trim();
        floquet.Trim();
    }

    public override CurvePoint Keep(CurvePoint point)
    {
        var orbit = new StoredOrbit((Mesh)point.Grid!, point.U, ShapeOf(point));
        return point with { U = orbit.Tail, Tangent = [], Bend = null, Jerk = null, Analysis = orbit };
    }

    /// <summary>Both ends are corrected again, across their chord.</summary>
    public override Segment? Reopen(Corrector corrector, CurvePoint from, CurvePoint to)
    {
        static double[] Whole(CurvePoint point) => (point.Analysis as StoredOrbit)?.Expand() ?? point.U;

        var mesh = (Mesh)to.Grid!;
        double[] first = Spline.Transfer((Mesh)from.Grid!, mesh, Dimension, Whole(from))[0];
        double[] last = Whole(to);
        double[] chord = Vectors.Combine(1, last, -1, first);
        Anchor(new CurvePoint(last, chord) { Grid = mesh });
        double[] normal = Normal(Unit(chord));
        return !from.IsSingular && corrector.Correct(first, normal) is { } a && corrector.Correct(last, normal) is { } b
            ? new Segment(corrector, a, b)
            : null;
    }

    /// <summary>A start at which the corrector is singular, with the signature of the given unknowns.</summary>
    public CurvePoint Singular(Mesh mesh, double[] u, double[] tangent, Spectrum? spectrum)
    {
        var point = new CurvePoint(u, tangent) { Grid = mesh, IsSingular = true, Spectrum = spectrum };
        Anchor(point);
        return Shaped(point);
    }

    protected override OrbitSystem Another() => new CycleSystem(Coordinates, this);

    protected override bool Conditions(ReadOnlySpan<double> u, Span<double> residuals, bool linearise)
    {
        for (int v = 0; v < Dimension; v++)
        {
            residuals[v] = u[(Dimension * Mesh.Stride) + v] - u[v * Mesh.Stride];
        }

        return true;
    }
}
