using System.Numerics;
using System.Runtime.InteropServices;

namespace Continuation.Tracing;

/// <summary>N equations in N + 1 unknowns, whose solutions form a curve. An instance is a workspace for one thread.</summary>
internal abstract class DefiningSystem
{
    /// <summary>The inner product's weight of each unknown, such that a typical change has length one.</summary>
    public double[] Weights { get; protected set; } = [];

    public int Size => Weights.Length;

    public abstract StepRules Rules { get; }

    /// <summary>Where the system's vectors come from.</summary>
    public Scratch Scratch { get; protected init; } = new();

    /// <summary>The determinant of the last bordered matrix, up to a positive factor that is smooth along the curve.</summary>
    public abstract (int Sign, double Log) Determinant { get; }

    /// <summary>Fills the first N entries of <paramref name="residual"/>; false where the equations are undefined.</summary>
    public abstract bool Residual(ReadOnlySpan<double> u, Span<double> residual);

    /// <summary>As <see cref="Residual"/>, and factors the Jacobian with <paramref name="border"/> as its last row.</summary>
    public abstract bool Linearise(ReadOnlySpan<double> u, ReadOnlySpan<double> border, Span<double> residual);

    /// <summary>Solves with the last factors, in place.</summary>
    public abstract void Solve(Span<double> b);

    /// <summary>Solves for the last unit vector, which gives the tangent.</summary>
    public virtual void SolveForTangent(Span<double> tangent)
    {
        tangent.Clear();
        tangent[^1] = 1;
        Solve(tangent);
    }

    /// <summary>Adds the signature and the stability to the point that was linearised last; null if that cannot be done.</summary>
    public abstract CurvePoint? Analyse(CurvePoint point);

    /// <summary>Takes over the point's mesh, and sets weights, phase and borders for a step that starts there.</summary>
    public abstract void Anchor(CurvePoint point);

    /// <summary>The point on a mesh that suits it better, or the point itself.</summary>
    public virtual CurvePoint Adapt(CurvePoint point) => point;

    /// <summary>A system on a finer mesh, and the given points (which share a mesh) moved to it; null if there is no mesh.</summary>
    public virtual (DefiningSystem System, CurvePoint[] Points)? Refine(params CurvePoint[] points) => null;

    /// <summary>The least factor by which <see cref="Refine"/> divides an error.</summary>
    public virtual double Gain => Refinement.Gain;

    /// <summary>Frees a large workspace. A traced curve keeps its system, but seldom uses it again.</summary>
    public virtual void Trim()
    {
    }

    /// <summary>The whole point in vectors of its own.</summary>
    public virtual CurvePoint Copy(CurvePoint point) =>
        point with { U = [.. point.U], Tangent = [.. point.Tangent], Bend = null, Jerk = null };

    /// <summary>What is to be remembered of an accepted point. A system that recycles its vectors must return a copy.</summary>
    public virtual CurvePoint Keep(CurvePoint point) => point;

    /// <summary>Anchors the system for a step between two points that were kept; null if the step cannot be taken up again.</summary>
    public virtual Segment? Reopen(Corrector corrector, CurvePoint from, CurvePoint to)
    {
        Anchor(from);
        return new Segment(corrector, from, to);
    }

    /// <summary>The part of a step's turn, in radians, that is held against <see cref="StepRules.Turn"/>.</summary>
    public virtual double VisibleTurn(Segment step, double turn) => turn;

    /// <summary>How much two solutions differ in what a snapshot reports: the state, or the period.</summary>
    public abstract double Deviation(CurvePoint a, CurvePoint b);

    /// <summary>Why the curve cannot be followed past the point, if the equations themselves are the cause.</summary>
    public virtual Ending? Obstacle(CurvePoint point) => null;

    /// <summary>The point in the model's own variables.</summary>
    public abstract Solution Describe(CurvePoint point);

    public double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector<double>> x = MemoryMarshal.Cast<double, Vector<double>>(a), y = MemoryMarshal.Cast<double, Vector<double>>(b);
        ReadOnlySpan<Vector<double>> w = MemoryMarshal.Cast<double, Vector<double>>(Weights.AsSpan());
        Vector<double> lanes = default;
        for (int i = 0; i < w.Length; i++)
        {
            lanes += w[i] * x[i] * y[i];
        }

        double sum = Vector.Sum(lanes);
        for (int i = w.Length * Vector<double>.Count; i < Weights.Length; i++)
        {
            sum += Weights[i] * a[i] * b[i];
        }

        return sum;
    }

    public double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    /// <summary>The direction scaled to unit length.</summary>
    public double[] Unit(double[] direction) => Combine(1 / Norm(direction), direction, 0, direction);

    /// <summary>The row whose plain product with a vector is that vector's inner product with <paramref name="direction"/>.</summary>
    public double[] Normal(double[] direction) => Vectors.Multiply(Weights, direction, Scratch.Rent(direction.Length));

    /// <summary>a·x + b·y.</summary>
    public double[] Combine(double a, double[] x, double b, double[] y) => Vectors.Combine(a, x, b, y, Scratch.Rent(x.Length));
}
