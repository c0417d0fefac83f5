using System.Numerics;
using Continuation.Algebra;
using Continuation.Cycles;
using Continuation.Expressions;
using Continuation.NormalForms;
using Continuation.Tracing;

namespace Continuation.Loci;

/// <summary>
/// The first orbits of the curves that leave a point of codimension two. Each is predicted to leading order and corrected at a fixed
/// amplitude, with both parameters free.
/// </summary>
internal static class SmallOrbits
{
    /// <summary>
    /// Amplitudes in typical sizes. The largest that is near enough is taken, since rounding swamps a small orbit's condition.
    /// </summary>
    private static readonly double[] Amplitudes = [2, 0.4, 0.1, 2e-2, 4e-3, 8e-4, 1.6e-4, 3e-5];

    /// <summary>
    /// The first orbit should lie within this share of the parameters' ranges from the point, so that no stretch is skipped.
    /// </summary>
    private const double Beside = 5e-4;

    /// <summary>The critical cycle that grows from the eigenvalues ±iω; null if there is none.</summary>
    public static (LocusSystem System, CurvePoint Point)? Cycle(Frame plane, double[] z, double[] p, double omega, BranchKind kind)
    {
        int n = plane.Dimension;
        Complex[] q = Resolvent.At(plane.NewField(), z, p).Eigenvectors(new Complex(0, omega)).Right;
        double largest = q.Max(Complex.Abs);
        var coordinates = OrbitFrame.Around(plane, z, v => q[v].Magnitude > CycleBranches.Motionless * largest);
        var system = new CriticalCycleSystem(coordinates, kind);
        double[] Wave(double time, double size) =>
            [.. q.Select(entry => (entry * Complex.FromPolarCoordinates(size, 2 * Math.PI * time)).Real)];

        double unit = Unit(system.Coordinates, z, v => q[v].Magnitude);
        return Nearest(system, p, amplitude =>
        {
            double[] scalars = [Math.Log(2 * Math.PI / omega), .. p];
            CurvePoint guess = Around(system, system.Policy.ForSine(), z, time => Wave(time, amplitude * unit), scalars);
            return system.OnSurface(guess) is { } cycle ? system.Start(cycle, system.Across) : null;
        });
    }

    /// <summary>
    /// The loop that grows from a Bogdanov–Takens point. Seen from a saddle whose eigenvalues have the product −λ² and the sum τ, the
    /// normal form is y″ = λ²y + ay² + (τ + by)y′. Without the last term it has the loop y = −(3λ²/2a)·sech²(λt/2), and by Melnikov's
    /// integral that persists for τ = (6b/7a)·λ².
    /// </summary>
    public static (LocusSystem System, CurvePoint Point)? Loop(Frame plane, double[] z, double[] p, BogdanovTakensCoefficients form)
    {
        const int Intervals = 48;
        double largest = Spans.MaxAbs(form.Q0), longest = Spans.MaxAbs(form.Q1);
        bool Moves(int v) =>
            Math.Abs(form.Q0[v]) > CycleBranches.Motionless * largest || Math.Abs(form.Q1[v]) > CycleBranches.Motionless * longest;
        var system = new LoopSystem(OrbitFrame.Around(plane, z, Moves), open: false);
        double unit = Unit(system.Coordinates, z, v => Math.Abs(form.Q0[v])), span = LoopSystem.AimedDepth + 2;
        return Nearest(system, p, amplitude =>
        {
            double height = -Math.CopySign(amplitude * unit, form.A), rate = Math.Sqrt(-2 * form.A * height / 3);
            if (Saddle(system.Coordinates, [.. z, .. p], form, rate * rate) is not { } saddle)
            {
                return null;
            }

            double[] Pulse(double time)
            {
                double phase = span * (time - 0.5) / 2, y = height / Math.Pow(Math.Cosh(phase), 2);
                return Vectors.Combine(y, form.Q0, -rate * y * Math.Tanh(phase), form.Q1);
            }

            double[] scalars = [Math.Log(span / rate), .. saddle[^2..]];
            CurvePoint guess = Around(system, Mesh.Uniform(system.Policy.Scheme, Intervals), saddle[..^2], Pulse, scalars);
            return system.Start(system.Passing(guess, [new Passage(saddle[..^2], 0, 0, [])]), system.Across);
        });
    }

    /// <summary>The first orbit found next to the point, or else the nearest of those found.</summary>
    private static (LocusSystem System, CurvePoint Point)? Nearest(LocusSystem system, double[] p, Func<double, CurvePoint?> solve)
    {
        CurvePoint? nearest = null;
        double least = 100 * Beside;
        foreach (double amplitude in Amplitudes.TakeWhile(_ => least > Beside || system.HasLevelBetween(p, nearest!.U[^2..])))
        {
            if (solve(amplitude) is { } orbit && system.Share(Vectors.Combine(1, p, -1, orbit.U[^2..])) is var distance && distance < least)
            {
                (nearest, least) = (orbit, distance);
            }
        }

        return nearest is null ? null : (system, nearest);
    }

    /// <summary>The multiple of a direction that changes no coordinate of the orbit by more than one.</summary>
    private static double Unit(OrbitFrame coordinates, double[] z, Func<int, double> size) =>
        1 / Enumerable.Range(0, z.Length).Max(v => size(v) / (coordinates.Signs[v] == 0 ? 1 : Math.Abs(z[v])));

    /// <summary>The orbit that is offset from a working state by a function of time, with that offset as its tangent.</summary>
    private static CurvePoint Around(LocusSystem system, Mesh mesh, double[] z, Func<double, double[]> offset, double[] scalars)
    {
        OrbitFrame coordinates = system.Coordinates;
        double[] Fill(double share) => mesh.Fill(z.Length, (time, state) =>
        {
            double[] change = offset(time);
            for (int v = 0; v < z.Length; v++)
            {
                state[v] = coordinates.FromWorking(v, z[v] + (coordinates.Pinned[v] ? 0 : share * change[v]));
            }
        }, scalars);

        // Only the swing is held, because the equilibrium itself moves with the parameters.
        double[] u = Fill(1), swing = Vectors.Combine(1, u, -1, Fill(0));
        for (int v = 0; v < z.Length; v++)
        {
            double mean = Enumerable.Range(0, mesh.Count).Average(k => new Spline(mesh, z.Length, swing).Value(v, k, 0));
            foreach (int i in Enumerable.Range(v * mesh.Stride, mesh.Stride).Append((z.Length * mesh.Stride) + v))
            {
                swing[i] -= mean;
            }
        }

        return new CurvePoint(u, swing) { Grid = mesh };
    }

    /// <summary>
    /// The saddle (state, then parameters) for a given λ². To first order in the Jacobian's change δJ, λ² = ⟨p₁, δJ·q₀⟩ and
    /// τ = ⟨p₀, δJ·q₀⟩ + ⟨p₁, δJ·q₁⟩; with f = 0 these are regular equations, solved here by the chord method.
    /// </summary>
    private static double[]? Saddle(OrbitFrame coordinates, double[] point, BogdanovTakensCoefficients form, double square)
    {
        const int Iterations = 8;
        VectorField field = coordinates.Frame.NewField();
        int n = coordinates.Dimension;
        var factors = new DenseLu(n + 2);
        double[] step = new double[n + 2], bend = new double[field.Rows.Length];
        field.Jacobian(point.AsSpan(0, n), point.AsSpan(n), step, factors.Matrix);
        double Form(double[] left, double[] right) =>
            Enumerable.Range(0, bend.Length).Where(e => field.Columns[e] < n)
                .Sum(e => left[field.Rows[e]] * bend[e] * right[field.Columns[e]]);
        for (int j = 0; j < n + 2; j++)
        {
            field.JacobianDerivative(point.AsSpan(0, n), point.AsSpan(n), Vectors.Axis(n + 2, j), bend);
            factors.Matrix[(n * (n + 2)) + j] = Form(form.P1, form.Q0);
            factors.Matrix[((n + 1) * (n + 2)) + j] = Form(form.P0, form.Q0) + Form(form.P1, form.Q1);
        }

        if (!factors.Factor())
        {
            return null;
        }

        double[] u = [.. point];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            field.Evaluate(u.AsSpan(0, n), u.AsSpan(n), step.AsSpan(0, n));
            (step[n], step[n + 1]) = iteration > 0 ? (0, 0) : (-square, -6 * form.B * square / (7 * form.A));
            factors.Solve(step);
            Spans.AddScaled(u, -1, step);
        }

        return Spans.AllFinite(u) ? [.. u.Select((value, v) => v < n && coordinates.Pinned[v] ? point[v] : value)] : null;
    }
}
