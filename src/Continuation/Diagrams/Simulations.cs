using Continuation.Cycles;
using Continuation.Equilibria;
using Continuation.Tracing;

namespace Continuation.Diagrams;

/// <summary>Looks for what no branch leads to, by simulating from the user's starts and from states of its own choice.</summary>
internal sealed class Simulations(SliceExplorer explorer, Atlas atlas, Agenda agenda)
{
    /// <summary>The steps that a simulation may take: the user's start is worth a long transient.</summary>
    private const int StartSteps = 40_000, SearchSteps = 700;

    private readonly Frame frame = explorer.Frame;
    private readonly SimulationStarts choose = new(explorer.Frame, atlas);
    private readonly Dictionary<string, OrbitFrame> coordinates = [];

    public void Launch(IReadOnlyList<double[]> starts)
    {
        foreach (double[] start in starts)
        {
            Launch(start, 1, StartSteps, [], "start");
        }

        foreach ((double[] start, int direction) in choose.PastFolds())
        {
            Launch(start, direction, SearchSteps, [], "simulation");
        }

        foreach (double value in choose.ParameterValues())
        {
            LaunchAt(value, starts);
        }
    }

    private void LaunchAt(double value, IReadOnlyList<double[]> starts)
    {
        CurvePoint[] equilibria = [.. atlas.Of(BranchKind.Equilibrium).SelectMany(curve => curve.Trace.Crossings(^1, value))];
        double[][] sinks = [.. equilibria.Where(e => e.Spectrum!.Growth[0] < 0).Select(e => e.U)];
        double[][] sources = [.. equilibria.Where(e => e.Spectrum!.Growth[^1] > 0).Select(e => e.U)];
        foreach (double[] start in choose.Confined(equilibria))
        {
            Launch(start, 1, SearchSteps, sinks, "simulation", confined: true);
        }

        IEnumerable<double[]> given = starts.Take(1).Select(u => (double[])[.. u[..^1], value]);
        foreach (double[] start in choose.Far(value).Concat(choose.NearUnstable(equilibria)).Concat(given))
        {
            Launch(start, 1, SearchSteps, sinks, "simulation");
        }

        // In the plane an unstable cycle attracts backwards, and has a stable equilibrium or cycle inside.
        if (frame.Dimension == 2)
        {
            foreach (double[] sink in sinks.Take(3))
            {
                Launch(choose.Beside(sink), -1, SearchSteps, sources, "simulation");
            }
        }
    }

    /// <summary>The coordinates to simulate in. Starts with the same signs share their compiled equations.</summary>
    private OrbitFrame CoordinatesFor(double[] start)
    {
        char SignOf(double z, int i) => z == frame.Low[i] || z == frame.High[i] ? 'b' : z switch { > 0 => '+', < 0 => '-', _ => '0' };

        string signs = string.Concat(start[..^1].Select(SignOf));
        if (!coordinates.TryGetValue(signs, out OrbitFrame? shared))
        {
            var around = OrbitFrame.Around(frame, start);
            bool IsSame(OrbitFrame known) => known.Signs.SequenceEqual(around.Signs) && known.Pinned.SequenceEqual(around.Pinned);
            shared = coordinates[signs] = coordinates.Values.FirstOrDefault(IsSame) ?? around;
        }

        return shared;
    }

    private void Launch(double[] start, int direction, int steps, double[][] sinks, string origin, bool confined = false)
    {
        OrbitFrame simulated = CoordinatesFor(start);
        agenda.Add($"simulating at {frame.Where(start.AsSpan(^1))}", cancellation =>
        {
            var search = new AttractorSearch(simulated, start);
            search.Run(direction, steps, sinks, cancellation);
            double[]? rest = search.Rest is null ? null : new EquilibriumSolver(frame).Solve(search.Rest);
            return () =>
            {
                if (rest is not null)
                {
                    explorer.Equilibrium(rest, origin);
                }

                if (search.Turn is not null && explorer.WithCycles)
                {
                    Offer(search.Coordinates, search.Turn, direction, origin, confined);
                }
            };
        });
    }

    private void Offer(OrbitFrame simulated, CurvePoint guess, int direction, string origin, bool confined)
    {
        if (Math.Exp(guess.U[^2]) > frame.Study.Numerics.MaxPeriod || Resembles(simulated, guess))
        {
            return;
        }

        var system = new CycleSystem(simulated);
        OrbitShape shape = system.ShapeOf(guess);
        if (shape.Min.Where((_, v) => simulated.Signs[v] != 0).Any(least => least < LoopEnd.Vanished)
            && atlas.Of(BranchKind.Cycle).Any(curve => curve.Trace.Rows.Exists(row => row.Ending?.Reason == EndReason.Unbounded)))
        {
            return; // This lies beyond the place where a branch was given up as unbounded.
        }

        if (Enumerable.Range(0, frame.Dimension).Any(v => simulated.Signs[v] != 0 && shape.Max[v] < Extinction.Faint))
        {
            (system, guess) = CycleBranches.OnFace(system, guess, guess.U[^1]);
        }

        // A chaotic orbit nearly closes now and then, and the orbits of a conservative system all do. Neither is an attractor.
        CurvePoint? cycle = CycleBranches.Near(system, guess);
        if (cycle?.Spectrum is not { } spectrum || spectrum.Growth.Any(growth => Math.Abs(growth) <= Math.Max(spectrum.Noise, 1e-6)))
        {
            return;
        }

        Solution found = system.Describe(cycle);
        if ((direction * spectrum.Growth[0] < 0 || (confined && IsConfined(system, found))) && IsInside(found))
        {
            explorer.Cycle(system, cycle, origin);
        }
    }

    /// <summary>Whether the cycle lies in a face, or has variables that keep in step.</summary>
    private static bool IsConfined(CycleSystem system, Solution cycle) =>
        system.Coordinates.Pinned.Contains(true) || cycle.Max.Select((max, v) => Enumerable.Range(0, v)
            .Any(w => Math.Abs(cycle.Max[w] - max) + Math.Abs(cycle.Min[w] - cycle.Min[v]) <= 1e-8 * (max - cycle.Min[v]))).Contains(true);

    private bool IsInside(Solution cycle) =>
        frame.Domain.Select((bounds, v) => cycle.Min[v] >= bounds.Low && cycle.Max[v] <= bounds.High).All(inside => inside);

    /// <summary>Whether the guess is so close to a known cycle that solving for it would only find that one again.</summary>
    private bool Resembles(OrbitFrame simulated, CurvePoint guess)
    {
        var shape = new OrbitShape((Mesh)guess.Grid!, guess.U, frame.Dimension, simulated.Signs);
        double[] signature = OrbitSystem.SignatureOf(simulated, shape, guess.U.AsSpan(^2));
        double value = signature[^1], tolerance = 0.01 * Math.Min(1, shape.Amplitude);
        return atlas.Of(BranchKind.Cycle).Any(curve => curve.Trace.Rows.Zip(curve.Trace.Rows.Skip(1)).Any(pair =>
        {
            (double[] a, double[] b) = (pair.First.Point.Signature, pair.Second.Point.Signature);
            double share = (value - a[^1]) / (b[^1] - a[^1]);
            return share is >= 0 and <= 1 && CurvePoint.Distance(Vectors.Combine(1 - share, a, share, b), signature) <= tolerance;
        }));
    }
}
