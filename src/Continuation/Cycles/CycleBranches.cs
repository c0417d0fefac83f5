using System.Numerics;
using Continuation.Algebra;
using Continuation.Equilibria;
using Continuation.Tracing;

namespace Continuation.Cycles;

/// <summary>The ways in which a branch of cycles is started.</summary>
internal static class CycleBranches
{
    /// <summary>A variable whose entry in an eigenvector is below this share of the largest takes no part in the motion.</summary>
    public const double Motionless = 1e-9;

    /// <summary>A cycle that repeats to within this share of its amplitude is a shorter one run through several times.</summary>
    private const double Repetition = 1e-4;

    private static readonly int[] BothSides = [1, -1];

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
        var coordinates = OrbitFrame.Around(frame, z, i => q[i].Magnitude > Motionless * largest);
        var system = new CycleSystem(coordinates);
        Mesh mesh = system.Policy.ForSine();
        double[] centre = [.. Enumerable.Range(0, n).Select(v => coordinates.FromWorking(v, z[v]))];
        double[] u = mesh.Fill(n, (_, state) => centre.CopyTo(state), [Math.Log(period), z[n]]);
        double[] tangent = mesh.Fill(n, (time, state) =>
        {
            var turn = Complex.FromPolarCoordinates(1 / largest, 2 * Math.PI * time);
            for (int v = 0; v < n; v++)
            {
                // A logarithm moves by dz / z.
                double unit = coordinates.Signs[v] == 0 ? 1 : z[v];
                state[v] = coordinates.Pinned[v] ? 0 : (q[v] * turn).Real / unit;
            }
        }, [0, 0]);

        CurvePoint start = system.Singular(mesh, u, tangent, HopfMultipliers(hopf.Point.Spectrum!, omega, period));
        return (system, Origin(start, PointType.H) with { Solution = system.Describe(start) });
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
        CurvePoint point = doubling.Point;
        var single = (Mesh)point.Grid!;
        Mesh mesh = single.Twice();
        double[] Twice(double[] vector, double addend)
        {
            var spline = new Spline(single, system.Dimension, vector);
            double[] scalars = [vector[^2] + addend, vector[^1]];
            return mesh.Fill(system.Dimension, (time, state) => spline.Evaluate(time < 0.5 ? 2 * time : (2 * time) - 1, state), scalars);
        }

        CurvePoint start = system.Singular(mesh, Twice(point.U, Math.Log(2)), Twice(point.Tangent, 0), Squared(point.Spectrum!));
        return BranchPoint.Kernel(system, start) is { } kernel
            ? From(system, Origin(start with { Tangent = kernel }, PointType.PD), cancellation)
            : null;
    }

    /// <summary>The other branches through a branch point of cycles; null stands for one that could not be started.</summary>
    public static IEnumerable<Trace?> Across(OrbitFrame coordinates, Mark branching, CancellationToken cancellation)
    {
        Frame frame = coordinates.Frame;
        CurvePoint point = branching.Point;
        int stride = ((Mesh)point.Grid!).Stride;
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
            bool HasRoom(int sign) => sign > 0 ? frame.High[invader] > 0 : frame.Low[invader] < 0;
            OrbitFrame OnSide(int sign) => new(frame, [.. coordinates.Signs.Select((s, v) => v == invader ? sign : s)], pinned);
            return BothSides.Where(HasRoom).Select(sign => Invaded(OnSide(sign), invader, branching, cancellation));
        }

        var system = new CycleSystem(new OrbitFrame(frame, coordinates.Signs, pinned));
        for (int v = 0; v < frame.Dimension; v++)
        {
            if (pinned[v])
            {
                kernel.AsSpan(v * stride, stride).Clear();
                kernel[(frame.Dimension * stride) + v] *= 0;
            }
        }

        // Planes across the kernel's direction cut only the other branch, and a chord between two of them gives its tangent.
        system.Anchor(point);
        double[][] sides = [.. BothSides.Select(sign => Vectors.Combine(1, point.U, sign * system.Rules.First, kernel))];
        bool Converges(double[] side) => new Corrector(system).Converge(side, system.Normal(kernel), system.Rules.Tolerance, out _);
        double[] tangent = Array.TrueForAll(sides, Converges) ? Vectors.Combine(1, sides[0], -1, sides[1]) : kernel;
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

        int turns = Array.Find([2, 3, 5, 7], k => CycleEvents.Repeats(system, cycle, k, Repetition));
        return turns == 0 ? cycle : Near(system, Shortened(system, cycle, turns, cycle.U[^1]));
    }

    /// <summary>A guess for a cycle that <paramref name="cycle"/> runs through several times, at the given parameter value.</summary>
    public static CurvePoint Shortened(CycleSystem system, CurvePoint cycle, int turns, double parameter)
    {
        var whole = (Mesh)cycle.Grid!;
        var mesh = new Mesh(whole.Scheme, [.. whole.Times.Select(t => t * turns).TakeWhile(t => t < 1 - 1e-6), 1]);
        Spline spline = system.SplineOf(cycle);
        double logPeriod = cycle.U[^2] - Math.Log(turns);
        double[] u = mesh.Fill(system.Dimension, (time, state) => spline.Evaluate(time / turns, state), [logPeriod, parameter]);
        return new CurvePoint(u, u) { Grid = mesh };
    }

    /// <summary>A guess for the cycle on which the variables that are all but extinct on <paramref name="cycle"/> are so exactly.</summary>
    public static (CycleSystem System, CurvePoint Guess) OnFace(CycleSystem system, CurvePoint cycle, double parameter)
    {
        OrbitFrame old = system.Coordinates;
        OrbitShape shape = system.ShapeOf(cycle);
        int stride = ((Mesh)cycle.Grid!).Stride;
        int[] signs = [.. old.Signs];
        bool[] pinned = [.. old.Pinned];
        double[] u = [.. cycle.U[..^1], parameter];
        foreach (int v in Enumerable.Range(0, old.Dimension).Where(v => old.Signs[v] != 0 && shape.Max[v] < Extinction.Faint))
        {
            signs[v] = 0;
            pinned[v] = true;
            u[(old.Dimension * stride) + v] = 0;
            u.AsSpan(v * stride, stride).Clear();
        }

        return (new CycleSystem(new OrbitFrame(old.Frame, signs, pinned)), new CurvePoint(u, u) { Grid = cycle.Grid });
    }

    /// <summary>The multipliers are exp(λT); one of the critical pair is the trivial one.</summary>
    private static Spectrum HopfMultipliers(Spectrum eigenvalues, double omega, double period)
    {
        IEnumerable<int> all = Enumerable.Range(0, eigenvalues.Growth.Length);
        int Nearest(double frequency) => all.MinBy(j => Math.Abs(eigenvalues.Growth[j]) + Math.Abs(eigenvalues.Turn[j] - frequency));
        int trivial = Nearest(-omega), neutral = Nearest(omega);
        int[] others = [.. all.Where(j => j != trivial)];
        return new Spectrum(
            [.. others.Select(j => j == neutral ? 0 : eigenvalues.Growth[j] * period)],
            [.. others.Select(j => j == neutral ? 0 : Math.IEEERemainder(eigenvalues.Turn[j] * period, 2 * Math.PI))],
            eigenvalues.Noise * period,
            1);
    }

    /// <summary>The multipliers of a cycle that is run through twice.</summary>
    private static Spectrum Squared(Spectrum once) => new(
        [.. once.Growth.Select(growth => 2 * growth)],
        [.. once.Turn.Select(turn => Math.IEEERemainder(2 * turn, 2 * Math.PI))],
        2 * once.Noise,
        1);

    /// <summary>The mark with which a branch begins at a special point.</summary>
    private static Mark Origin(CurvePoint point, PointType type) => new(point, 0) { Type = type, Ending = new(EndReason.Point) };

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
            double[] u = [.. point.U];
            int stride = ((Mesh)point.Grid!).Stride;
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

        return From(system, Origin(faint, PointType.BPC) with { Solution = branching.Solution }, cancellation);
    }
}
