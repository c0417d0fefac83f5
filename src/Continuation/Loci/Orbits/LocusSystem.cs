using Continuation.Cycles;
using Continuation.Tracing;

namespace Continuation.Loci;

/// <summary>Closed orbits in two parameters form a surface. A subclass adds the one condition that cuts a curve out of it.</summary>
internal abstract class LocusSystem : OrbitSystem
{
    /// <summary>The share of their ranges by which a new discretisation may move the parameters. No event sees that move.</summary>
    private const double Slide = 2e-3;

    /// <summary>How often the discretisation is improved in a row. At a kink in the equations no mesh ever quite serves.</summary>
    private const int RoundsInStep = 3, RoundsAtStart = 16;

    private static readonly StepRules Defaults = new()
    {
        Tolerance = 1e-6,
        First = 4.0371e-3,
        Longest = 0.15,
        Resolution = 1e-5,
        Turn = 0.2,
        ParameterShare = 0.0243,
        Parameters = 2,
        Sameness = 1e-3,
        MaxSteps = 2000,
    };

    private readonly double[] boundary;
    private readonly StepRules rules;

    /// <param name="coordinates">Coordinates in the plane.</param>
    /// <param name="extraRows">The number of boundary conditions after those that close the orbit.</param>
    protected LocusSystem(OrbitFrame coordinates, int extraRows)
        : base(coordinates, coordinates.NewField())
    {
        boundary = new double[(Dimension + extraRows) * ((2 * Dimension) + Scalars)];
        for (int v = 0; v < Dimension; v++)
        {
            (BoundaryRow(v)[v], BoundaryRow(v)[Dimension + v]) = (-1, 1);
        }

        rules = Defaults.With(Frame.Study.Numerics);
    }

    public override StepRules Rules => rules;

    protected override ReadOnlySpan<double> Boundary => boundary;

    /// <summary>What a snapshot of a curve locates is the other parameter.</summary>
    public override double Deviation(CurvePoint a, CurvePoint b) => CurvePoint.Distance(a.U[^2..], b.U[^2..]);

    /// <summary>Each mesh has a curve of its own, so a point that is moved to a new mesh is corrected there.</summary>
    public override CurvePoint Adapt(CurvePoint point) =>
        Suited(point, Place, RoundsInStep, better => Apart(point, better) <= Slide && !HasLevelBetween(point.U[^2..], better.U[^2..]));

    /// <summary>The solution near a guess with the same product with a row, on a mesh that suits it; null if there is none.</summary>
    public virtual CurvePoint? Start(CurvePoint guess, Func<CurvePoint, double[]> row) =>
        Corrected(guess, row) is { } point ? Suited(point, row, RoundsAtStart, _ => true) : null;

    /// <summary>The row that holds a point's place along its tangent.</summary>
    public double[] Across(CurvePoint point) => Normal(point.Tangent);

    /// <summary>The size of a change in the parameters, which are a vector's last entries, as a share of their ranges.</summary>
    public double Share(double[] change) => Math.Max(Math.Abs(change[^2]) / Frame.Width(0), Math.Abs(change[^1]) / Frame.Width(1));

    /// <summary>How far the parameters of two points are apart, as a share of their ranges.</summary>
    public double Apart(CurvePoint a, CurvePoint b) => Share([a.U[^2] - b.U[^2], a.U[^1] - b.U[^1]]);

    /// <summary>Whether a snapshot or an end of a range lies between two pairs of parameter values.</summary>
    public bool HasLevelBetween(double[] a, double[] b) => Enumerable.Range(0, 2).Any(i =>
        Frame.Snapshots[i].Append(Frame.Ranges[i].Low).Append(Frame.Ranges[i].High).Any(level => (level - a[i]) * (level - b[i]) < 0));

    public string Where(CurvePoint point) => Frame.Where(point.U.AsSpan(^2));

    protected CurvePoint? Corrected(CurvePoint guess, Func<CurvePoint, double[]> row)
    {
        Anchor(guess);
        return new Corrector(this).Correct([.. guess.U], row(guess)) is { } point ? point with { Bend = guess.Bend } : null;
    }

    /// <summary>The row that holds a point's place on the curve while its discretisation changes.</summary>
    protected virtual double[] Place(CurvePoint point) => Across(point);

    /// <summary>Guesses for the same solution that improve something other than the mesh, the best first.</summary>
    protected virtual IEnumerable<CurvePoint> Adjustments(CurvePoint point) => [];

    /// <summary>A boundary condition's derivatives by the state at 0, the state at 1 and the scalars.</summary>
    protected Span<double> BoundaryRow(int row) => boundary.AsSpan(row * ((2 * Dimension) + Scalars), (2 * Dimension) + Scalars);

    protected override bool Conditions(ReadOnlySpan<double> u, Span<double> residuals, bool linearise)
    {
        ReadOnlySpan<double> end = u.Slice(Dimension * Mesh.Stride, Dimension);
        for (int v = 0; v < end.Length; v++)
        {
            residuals[v] = end[v] - u[v * Mesh.Stride];
        }

        return true;
    }

    private CurvePoint Suited(CurvePoint point, Func<CurvePoint, double[]> row, int rounds, Func<CurvePoint, bool> allowed)
    {
        bool Take(IEnumerable<CurvePoint> guesses)
        {
            CurvePoint? better = guesses.Select(guess => Corrected(guess, row))
                .FirstOrDefault(found => found is not null && allowed(found));
            point = better ?? point;
            return better is not null;
        }

        bool changed = true;
        for (int round = 0; round < rounds && changed; round++)
        {
            changed = base.Adapt(point) is var moved && !ReferenceEquals(moved, point) && Take([moved]);
            changed |= Take(Adjustments(point));
        }

        return point;
    }
}
