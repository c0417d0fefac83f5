using Continuation.Algebra;
using Continuation.Expressions;
using Continuation.Tracing;

namespace Continuation.Equilibria;

/// <summary>The ways in which a branch of equilibria is started.</summary>
internal static class EquilibriumBranches
{
    /// <summary>The branch through an equilibrium (state, then parameter); null if no single branch passes through it.</summary>
    public static Trace? Through(Frame frame, double[] u, CancellationToken cancellation)
    {
        var system = new EquilibriumSystem(frame, new Faces(frame).Pinned(u));
        system.Anchor(new CurvePoint(u, u));
        var corrector = new Corrector(system);
        CurvePoint? start = corrector.Correct([.. u], Vectors.Axis(u.Length, ^1))
            ?? corrector.Correct([.. u], system.Normal(Vectors.Generic(u.Length)));
        return start is null || IsInSheet(system, start) ? null : Follow(system, new Mark(start, 0), cancellation);
    }

    /// <summary>The other branch through a simple branch point; null if its direction cannot be told.</summary>
    public static Trace? Across(Frame frame, Mark branching, CancellationToken cancellation)
    {
        int n = frame.Dimension;
        var whole = new EquilibriumSystem(frame, new bool[n]);
        whole.Anchor(branching.Point);
        if (BranchPoint.Kernel(whole, branching.Point) is not { } kernel)
        {
            return null;
        }

        // The branching equation: with t the known tangent and φ the kernel's other direction, a·t + b·φ is a tangent if
        // 2a·ψF″(t, φ) + b·ψF″(φ, φ) = 0. A solve with the nearly singular factors multiplies by ψ, up to a common factor.
        VectorField field = frame.NewField();
        double[] u = branching.Point.U, known = whole.Unit(branching.Point.Tangent), second = new double[field.Rows.Length];
        field.JacobianDerivative(u.AsSpan(0, n), u.AsSpan(n), kernel, second);
        double Project(double[] direction)
        {
            double[] b = new double[n + 1];
            for (int e = 0; e < second.Length; e++)
            {
                b[field.Rows[e]] += direction[field.Columns[e]] == 0 ? 0 : second[e] * direction[field.Columns[e]];
            }

            whole.Solve(b);
            return whole.Dot(b, kernel);
        }

        double[] tangent = whole.Unit(Vectors.Combine(-Project(kernel), known, 2 * Project(known), kernel));
        tangent = Spans.AllFinite(tangent) && Math.Abs(whole.Dot(tangent, kernel)) > 1e-7 ? tangent : kernel;

        var faces = new Faces(frame);
        double[] onFace = faces.Snap(u, 1e-10);
        bool[] pinned = faces.Pinned(onFace, i => Math.Abs(tangent[i]) > 1e-6);
        for (int i = 0; i < n; i++)
        {
            tangent[i] = pinned[i] ? 0 : tangent[i];
        }

        var start = branching.Point with { U = onFace, Tangent = tangent, Bend = null, IsSingular = true };
        return Follow(new EquilibriumSystem(frame, pinned), branching with { Point = start, Ending = null }, cancellation);
    }

    /// <summary>Whether the equilibria around the point fill more than a curve, so that no border makes the Jacobian regular.</summary>
    private static bool IsInSheet(EquilibriumSystem system, CurvePoint point)
    {
        Spectrum spectrum = point.Spectrum!;
        if (spectrum.Critical(0) is not (>= 0 and var j) || Math.Abs(spectrum.Growth[j]) > spectrum.Noise)
        {
            return false;
        }

        double[] b = Vectors.Generic(system.Size, 1);
        if (new Corrector(system).Linearise(point.U, Vectors.Generic(system.Size, 2)) is null)
        {
            return true;
        }

        b[^1] = 0;
        system.Solve(b);
        return !(system.Norm(b) * spectrum.Unit < 1e12);
    }

    private static Trace Follow(EquilibriumSystem system, Mark start, CancellationToken cancellation) =>
        Trace.BothWays(point => new Tracer(system, EquilibriumEvents.For(system, point), cancellation), start);
}
