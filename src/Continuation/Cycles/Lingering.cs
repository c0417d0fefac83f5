using Continuation.Equilibria;
using Continuation.Tracing;

namespace Continuation.Cycles;

/// <summary>Finds what holds up a cycle of long period: the equilibria that it nearly touches, or the ghost of a fold.</summary>
internal sealed class Lingering(CycleSystem system)
{
    /// <summary>An orbit lingers where it would cover less than this many amplitudes in a period.</summary>
    private const double Slow = 1;

    /// <summary>An equilibrium further from the orbit than this share of its amplitude has no part in a loop.</summary>
    private const double Reach = 0.1;

    private readonly int n = system.Dimension;
    private EquilibriumSolver? solver;

    /// <summary>The states that the orbit is closing in on, judged against an earlier orbit of shorter period.</summary>
    public List<Corner> Corners(CurvePoint earlier, CurvePoint point)
    {
        solver ??= new EquilibriumSolver(system.Frame);
        (double[][] states, double[][] earlierStates) = (States(point), States(earlier));
        double amplitude = Amplitude(point), advance = point.U[system.LogPeriod] - earlier.U[system.LogPeriod];
        List<Corner> corners = [];
        List<double[]> tried = [];
        foreach (int k in SlowPlaces(point, states))
        {
            double[] guess = [.. states[k], point.U[^1]];
            if (tried.Exists(other => CurvePoint.Distance(other, guess) < 1e-4 * amplitude))
            {
                continue;
            }

            tried.Add(guess);
            double[] snapped = solver.Snap(guess, Reach * amplitude / 2);
            double[]? state = new[] { solver.Solve(guess), solver.Solve(snapped), solver.IsDefined(snapped) ? null : snapped }
                .OfType<double[]>().MinBy(found => CurvePoint.Distance(found, guess));
            if (state is null || corners.Exists(corner => CurvePoint.Distance(corner.State, state) < 1e-6 * amplitude))
            {
                continue;
            }

            double distance = Distance(point, states, state) / amplitude;
            if (distance < 1e-6 || (distance < Reach && distance < Distance(earlier, earlierStates, state) / amplitude * Math.Exp(-0.4 * advance)))
            {
                corners.Add(new Corner(state, distance, solver.IsDefined(state)));
            }
        }

        return corners;
    }

    /// <summary>The fold of equilibria (state, then parameter) next to the orbit's slowest place, if there is one.</summary>
    public double[]? Fold(CurvePoint point)
    {
        double[][] states = States(point);
        if (SlowPlaces(point, states) is not [int k, ..])
        {
            return null;
        }

        // The curve of equilibria runs along the orbit there. Its parameter turns where the tangent's last entry is zero.
        var equilibria = new EquilibriumSystem(system.Frame, system.Coordinates.Pinned);
        double[] u = [.. states[k], point.U[^1]], along = [.. Vectors.Combine(1, states[k + 1], -1, states[k]), 0];
        equilibria.Anchor(new CurvePoint(u, u));
        var corrector = new Corrector(equilibria);
        double[] normal = equilibria.Normal(equilibria.Unit(along));
        CurvePoint? here = corrector.Correct(u, normal);
        double move = 1e-5;
        for (int iteration = 0; here is not null && iteration < 12 && Math.Abs(move) < Reach; iteration++)
        {
            if (Math.Abs(move) < 1e-10)
            {
                return CurvePoint.Distance(here.U[..n], states[k]) < Reach * Amplitude(point) ? here.U : null;
            }

            CurvePoint? next = corrector.Correct(Vectors.Combine(1, here.U, move, here.Tangent), normal);
            move *= next is null || next.Tangent[^1] == 0 ? 0 : next.Tangent[^1] / (here.Tangent[^1] - next.Tangent[^1]);
            here = next;
        }

        return null;
    }

    private double Amplitude(CurvePoint point)
    {
        OrbitShape shape = system.ShapeOf(point);
        return CurvePoint.Distance(system.Coordinates.ToWorking(shape.Min), system.Coordinates.ToWorking(shape.Max));
    }

    /// <summary>The working state at each mesh point, the last included.</summary>
    private double[][] States(CurvePoint point)
    {
        (Spline spline, int count) = (system.SplineOf(point), ((Mesh)point.Grid!).Count);
        double[][] states = new double[count + 1][];
        for (int k = 0; k <= count; k++)
        {
            states[k] = new double[n];
            for (int v = 0; v < n; v++)
            {
                states[k][v] = system.Coordinates.ToWorking(v, spline.Value(v, k % count, 0));
            }
        }

        return states;
    }

    /// <summary>The intervals in which the speed is low and least, slowest first.</summary>
    private int[] SlowPlaces(CurvePoint point, double[][] states)
    {
        var mesh = (Mesh)point.Grid!;
        double[] speeds = [.. Enumerable.Range(0, mesh.Count).Select(k => CurvePoint.Distance(states[k], states[k + 1]) / mesh.Width(k))];
        double slow = Slow * Amplitude(point);
        return [.. Enumerable.Range(0, mesh.Count)
            .Where(k => speeds[k] < slow && speeds[k] <= speeds[(k + 1) % mesh.Count] && speeds[k] <= speeds[(k + mesh.Count - 1) % mesh.Count])
            .OrderBy(k => speeds[k])];
    }

    /// <summary>The orbit's least distance from a state.</summary>
    private double Distance(CurvePoint point, double[][] states, double[] state)
    {
        const int Samples = 24;
        var mesh = (Mesh)point.Grid!;
        (Spline spline, double[] sample) = (system.SplineOf(point), new double[n]);
        int nearest = Enumerable.Range(0, mesh.Count).MinBy(k => CurvePoint.Distance(states[k], state));
        double least = double.PositiveInfinity;
        foreach (int k in (int[])[(nearest + mesh.Count - 1) % mesh.Count, nearest])
        {
            for (int i = 0; i < Samples; i++)
            {
                spline.Evaluate(mesh.Times[k] + (mesh.Width(k) * i / Samples), sample);
                least = Math.Min(least, CurvePoint.Distance(system.Coordinates.ToWorking(sample), state));
            }
        }

        return least;
    }
}

/// <summary>A state that an orbit nearly touches.</summary>
/// <param name="State">The working state, then the parameter.</param>
/// <param name="Distance">The orbit's distance from it, as a share of its amplitude.</param>
/// <param name="IsEquilibrium">False if the equations are undefined there.</param>
internal sealed record Corner(double[] State, double Distance, bool IsEquilibrium);
