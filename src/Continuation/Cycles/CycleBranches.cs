using System.Numerics;
using Continuation.Algebra;
using Continuation.Equilibria;
using Continuation.Tracing;

namespace Continuation.Cycles;

/// <summary>The ways in which a branch of cycles is started.</summary>
internal static class CycleBranches
{
    /// <summary>The cycle of zero amplitude at a Hopf point, with the direction in which it grows as its tangent.</summary>
    /// <param name="frame">The working coordinates.</param>
    /// <param name="hopf">The Hopf point.</param>
    /// <param name="omega">Its frequency.</param>
    /// <param name="q">Its eigenvector.</param>
    public static (CycleSystem System, Mark Start) AtHopf(Frame frame, Mark hopf, double omega, Complex[] q)
    {
        int n = frame.Dimension;
        double[] z = hopf.Point.U;
        double largest = q.Max(Complex.Abs), period = 2 * Math.PI / omega;
        var coordinates = OrbitFrame.Around(frame, z, i => q[i].Magnitude > 1e-9 * largest);
        var system = new CycleSystem(coordinates);
        Mesh mesh = system.Policy.ForSine();
        double[] centre = [.. Enumerable.Range(0, n).Select(v => coordinates.FromWorking(v, z[v]))];
        double[] u = mesh.Fill(n, (_, state) => centre.CopyTo(state), [Math.Log(period), z[n]]);
        double[] tangent = mesh.Fill(n, (time, state) =>
        {
            var turn = Complex.FromPolarCoordinates(1 / largest, 2 * Math.PI * time);
            for (int v = 0; v < n; v++)
            {
                state[v] = coordinates.Pinned[v] ? 0 : (q[v] * turn).Real / (coordinates.Signs[v] == 0 ? 1 : z[v]);
            }
        }, [0, 0]);

        // The multipliers are exp(λT); one of the critical pair is the trivial one.
        Spectrum eigenvalues = hopf.Point.Spectrum!;
        int Nearest(double frequency) =>
            Enumerable.Range(0, eigenvalues.Growth.Length).MinBy(j => Math.Abs(eigenvalues.Growth[j]) + Math.Abs(eigenvalues.Turn[j] - frequency));
        (int trivial, int neutral) = (Nearest(-omega), Nearest(omega));
        int[] others = [.. Enumerable.Range(0, eigenvalues.Growth.Length).Where(j => j != trivial)];
        var multipliers = new Spectrum(
            [.. others.Select(j => j == neutral ? 0 : eigenvalues.Growth[j] * period)],
            [.. others.Select(j => j == neutral ? 0 : Math.IEEERemainder(eigenvalues.Turn[j] * period, 2 * Math.PI))],
            eigenvalues.Noise * period,
            1);
        CurvePoint start = system.Singular(mesh, u, tangent, multipliers);
        return (system, new Mark(start, 0) { Type = PointType.H, Ending = new(EndReason.Point), Solution = system.Describe(start) });
    }

    /// <summary>The branch that begins in a singular start.</summary>
    public static Trace From(CycleSystem system, Mark start, CancellationToken cancellation) =>
        Trace.OneWay(Tracer(system, start.Point, cancellation), start);

    /// <summary>The branch through a cycle.</summary>
    public static Trace Through(CycleSystem system, Mark start, CancellationToken cancellation) =>
        Trace.BothWays(point => Tracer(system, point, cancellation), start);

    /// <summary>The branch of twice the period. Run through twice, the cycle is a branch point, and is left like one.</summary>
    public static Trace? Doubled(OrbitFrame coordinates, Mark doubling, CancellationToken cancellation)
    {
        var system = new CycleSystem(coordinates);
        (CurvePoint point, Mesh single) = (doubling.Point, (Mesh)doubling.Point.Grid!);
        Mesh mesh = single.Twice();
        double[] Twice(double[] vector, double addend)
        {
            var spline = new Spline(single, system.Dimension, vector);
            return mesh.Fill(system.Dimension, (time, state) => spline.Evaluate(time < 0.5 ? 2 * time : (2 * time) - 1, state), [vector[^2] + addend, vector[^1]]);
        }

        Spectrum once = point.Spectrum!;
        var squares = new Spectrum([.. once.Growth.Select(g => 2 * g)], [.. once.Turn.Select(t => Math.IEEERemainder(2 * t, 2 * Math.PI))], 2 * once.Noise, 1);
        CurvePoint start = system.Singular(mesh, Twice(point.U, Math.Log(2)), Twice(point.Tangent, 0), squares);
        return BranchPoint.Kernel(system, start) is { } kernel
            ? From(system, new Mark(start with { Tangent = kernel }, 0) { Type = PointType.PD, Ending = new(EndReason.Point) }, cancellation)
            : null;
    }

    /// <summary>The other branches through a branch point of cycles; null stands for one that could not be started.</summary>
    public static IEnumerable<Trace?> Across(OrbitFrame coordinates, Mark branching, CancellationToken cancellation)
    {
        (Frame frame, CurvePoint point, int stride) = (coordinates.Frame, branching.Point, ((Mesh)branching.Point.Grid!).Stride);
        var whole = new CycleSystem(new OrbitFrame(frame, coordinates.Signs, new bool[frame.Dimension]));
        whole.Anchor(point);
        if (BranchPoint.Kernel(whole, point) is not { } kernel)
        {
            return [null];
        }

        bool Moves(int v) => Spans.MaxAbs(kernel.AsSpan(v * stride, stride)) > 1e-6;
        var faces = new Faces(frame);
        int[] leaving = [.. Enumerable.Range(0, frame.Dimension).Where(v => coordinates.Pinned[v] && Moves(v))];
        bool[] pinned = [.. coordinates.Pinned.Select((held, v) => held && !Moves(v))];
        if (leaving is [int invader] && point.U[invader * stride] == 0 && faces.IsInvariant(invader, 0))
        {
            return ((int[])[1, -1]).Where(sign => sign > 0 ? frame.High[invader] > 0 : frame.Low[invader] < 0)
                .Select(sign => Invaded(new OrbitFrame(frame, [.. coordinates.Signs.Select((s, v) => v == invader ? sign : s)], pinned), invader, branching, cancellation));
        }

        var system = new CycleSystem(new OrbitFrame(frame, coordinates.Signs, pinned));
        for (int v = 0; v < frame.Dimension; v++)
        {
            kernel.AsSpan(v * stride, pinned[v] ? stride : 0).Clear();
            kernel[(frame.Dimension * stride) + v] *= pinned[v] ? 0 : 1;
        }

        // Planes across the kernel's direction cut only the other branch, and a chord between two of them gives its tangent.
        system.Anchor(point);
        double[][] sides = [.. ((int[])[1, -1]).Select(sign => Vectors.Combine(1, point.U, sign * system.Rules.First, kernel))];
        bool cut = Array.TrueForAll(sides, side => new Corrector(system).Converge(side, system.Normal(kernel), system.Rules.Tolerance, out _));
        double[] tangent = cut ? Vectors.Combine(1, sides[0], -1, sides[1]) : kernel;
        return [Through(system, branching with { Point = point with { Tangent = tangent, Bend = null }, Ending = null }, cancellation)];
    }

    /// <summary>The cycle near a guess at the same parameter value, with its least period; null if there is none.</summary>
    public static CurvePoint? Near(CycleSystem system, CurvePoint guess)
    {
        CurvePoint? cycle = system.Settle(guess, point => Vectors.Axis(point.U.Length, ^1));
        if (cycle is null || system.ShapeOf(cycle).Amplitude < Math.Max(1e-7, 0.1 * system.ShapeOf(guess).Amplitude))
        {
            return null;
        }

        int turns = Array.Find([2, 3, 5, 7], k => CycleEvents.Repeats(system, cycle, k, 1e-4));
        return turns == 0 ? cycle : Near(system, Shortened(system, cycle, turns, cycle.U[^1]));
    }

    /// <summary>A guess for a cycle that <paramref name="cycle"/> runs through several times, at the given parameter value.</summary>
    public static CurvePoint Shortened(CycleSystem system, CurvePoint cycle, int turns, double parameter)
    {
        var whole = (Mesh)cycle.Grid!;
        var mesh = new Mesh(whole.Scheme, [.. whole.Times.Select(t => t * turns).TakeWhile(t => t < 1 - 1e-6), 1]);
        Spline spline = system.SplineOf(cycle);
        double[] u = mesh.Fill(system.Dimension, (time, state) => spline.Evaluate(time / turns, state), [cycle.U[^2] - Math.Log(turns), parameter]);
        return new CurvePoint(u, u) { Grid = mesh };
    }

    /// <summary>A guess for the cycle on which the variables that are all but extinct on <paramref name="cycle"/> are so exactly.</summary>
    public static (CycleSystem System, CurvePoint Guess) OnFace(CycleSystem system, CurvePoint cycle, double parameter)
    {
        (OrbitFrame old, OrbitShape shape, int stride) = (system.Coordinates, system.ShapeOf(cycle), ((Mesh)cycle.Grid!).Stride);
        (int[] signs, bool[] pinned, double[] u) = ([.. old.Signs], [.. old.Pinned], [.. cycle.U[..^1], parameter]);
        foreach (int v in Enumerable.Range(0, old.Dimension).Where(v => old.Signs[v] != 0 && shape.Max[v] < Extinction.Faint))
        {
            (signs[v], pinned[v], u[(old.Dimension * stride) + v]) = (0, true, 0);
            u.AsSpan(v * stride, stride).Clear();
        }

        return (new CycleSystem(new OrbitFrame(old.Frame, signs, pinned)), new CurvePoint(u, u) { Grid = cycle.Grid });
    }

    private static Tracer Tracer(CycleSystem system, CurvePoint start, CancellationToken cancellation) =>
        new(system, CycleEvents.For(system, start), cancellation);

    /// <summary>
    /// The branch on which a variable that was extinct grows. While it is negligible its logarithm obeys a linear equation, which
    /// one Newton solve settles; the orbit is then lifted until the variable is just faint.
    /// </summary>
    private static Trace? Invaded(OrbitFrame coordinates, int invader, Mark branching, CancellationToken cancellation)
    {
        const double Negligible = -600;
        var system = new CycleSystem(coordinates);
        CurvePoint Lifted(CurvePoint point, double by)
        {
            (double[] u, int stride) = ([.. point.U], ((Mesh)point.Grid!).Stride);
            foreach (int i in Enumerable.Range(invader * stride, stride).Append((system.Dimension * stride) + invader))
            {
                u[i] += by;
            }

            return new CurvePoint(u, u) { Grid = point.Grid };
        }

        double[] Level(CurvePoint point) => system.Normal(Vectors.Combine(1, Lifted(point, 1).U, -1, point.U));
        CurvePoint? faint = system.Settle(Lifted(branching.Point, Negligible), Level);
        faint = faint is null ? null : system.Settle(Lifted(faint, Extinction.Faint - 2 - system.ShapeOf(faint).Max[invader]), Level);
        if (faint is null)
        {
            return null;
        }

        return From(system, new Mark(faint, 0) { Type = PointType.BPC, Ending = new(EndReason.Point), Solution = branching.Solution }, cancellation);
    }
}
