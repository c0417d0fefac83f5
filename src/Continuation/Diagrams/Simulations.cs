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
    private readonly Dictionary<string, OrbitFrame> coordinates = [];

    public void Launch(IReadOnlyList<double[]> starts)
    {
        int n = frame.Dimension, drawn = 0;
        (Bounds range, Faces faces) = (frame.Ranges[0], new Faces(frame));
        foreach (double[] start in starts)
        {
            Launch(start, 1, StartSteps, [], "start");
        }

        IEnumerable<double> values = Enumerable.Range(20, n <= 8 ? 6 : 2).Select(k => Sampling.Parameter(range, k))
            .Concat(frame.Snapshots[0].Take(n <= 8 ? 8 : 1).Select(value => Sampling.Inside(range, value)));
        foreach (double value in values)
        {
            CurvePoint[] equilibria = [.. atlas.Curves.Where(curve => curve.Kind == BranchKind.Equilibrium).SelectMany(curve => curve.Trace.Crossings(^1, value))];
            double[][] sinks = [.. equilibria.Where(e => e.Spectrum!.Growth[0] < 0).Select(e => e.U)];
            double[][] sources = [.. equilibria.Where(e => e.Spectrum!.Growth[^1] > 0).Select(e => e.U)];
            IEnumerable<double[]> far = Enumerable.Range(0, n <= 8 ? 2 : 1).Select(_ => (double[])[.. Sampling.State(frame, drawn++, 0.6), value]);
            IEnumerable<double[]> near = equilibria.Where(e => e.Spectrum!.Growth[0] > 0).OrderBy(e => e.Spectrum!.Turn[0] == 0).Take(2).Select(e => Beside(e.U, drawn++));

            // A cycle within an invariant face may repel from it, and then only a start in the face finds it.
            IEnumerable<double[]> inFaces = equilibria.Where(e => e.Spectrum!.Above(0) >= 2)
                .Select(e => (e.U, Pinned: faces.Pinned(e.U))).Where(e => e.Pinned.Contains(true) && e.Pinned.Count(held => !held) >= 2).Take(3)
                .Select(e => Beside(e.U, drawn++).Select((z, i) => i < n && e.Pinned[i] ? e.U[i] : z).ToArray());
            foreach (double[] start in far.Concat(near).Concat(inFaces).Concat(starts.Take(1).Select(u => (double[])[.. u[..n], value])))
            {
                Launch(start, 1, SearchSteps, sinks, "simulation");
            }

            // In the plane an unstable cycle attracts backwards, and has a stable equilibrium or cycle inside.
            foreach (double[] sink in n == 2 ? sinks.Take(3) : [])
            {
                Launch(Beside(sink, drawn++), -1, SearchSteps, sources, "simulation");
            }
        }
    }

    /// <summary>A state next to an equilibrium, inside the domain.</summary>
    private double[] Beside(double[] u, int seed) => [.. Vectors.Generic(frame.Dimension, seed).Select((g, i) =>
    {
        double offset = Math.CopySign(0.02 + (0.1 * Math.Abs(g)), g) * Math.Max(Math.Abs(u[i]), u[i] == 0 || frame.Low[i] < 0 ? 0.25 : 0);
        return Math.Clamp(u[i] + offset < frame.Low[i] || u[i] + offset > frame.High[i] ? u[i] - offset : u[i] + offset, frame.Low[i], frame.High[i]);
    }), u[^1]];

    private void Launch(double[] start, int direction, int steps, double[][] sinks, string origin)
    {
        // Starts with the same signs share their compiled equations.
        string signs = string.Concat(start[..^1].Select((z, i) => z == frame.Low[i] || z == frame.High[i] ? 'b' : z > 0 ? '+' : z < 0 ? '-' : '0'));
        if (!coordinates.TryGetValue(signs, out OrbitFrame? chosen))
        {
            var around = OrbitFrame.Around(frame, start);
            chosen = coordinates[signs] = coordinates.Values.FirstOrDefault(known => known.Signs.SequenceEqual(around.Signs) && known.Pinned.SequenceEqual(around.Pinned)) ?? around;
        }

        agenda.Add($"simulating at {frame.Where(start.AsSpan(^1))}", cancellation =>
        {
            var search = new AttractorSearch(chosen, start);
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
                    Offer(search.Coordinates, search.Turn, direction, origin);
                }
            };
        });
    }

    private void Offer(OrbitFrame simulated, CurvePoint guess, int direction, string origin)
    {
        if (Math.Exp(guess.U[^2]) > frame.Study.Numerics.MaxPeriod || Resembles(simulated, guess))
        {
            return;
        }

        var system = new CycleSystem(simulated);
        OrbitShape shape = system.ShapeOf(guess);
        if (Enumerable.Range(0, frame.Dimension).Any(v => simulated.Signs[v] != 0 && shape.Max[v] < Extinction.Faint))
        {
            (system, guess) = CycleBranches.OnFace(system, guess, guess.U[^1]);
        }

        // A chaotic orbit nearly closes now and then, and the orbits of a conservative system all do. Neither is an attractor.
        CurvePoint? cycle = CycleBranches.Near(system, guess);
        if (cycle?.Spectrum is { } spectrum && direction * spectrum.Growth[0] < -Math.Max(spectrum.Noise, 1e-6) && IsInside(system.Describe(cycle)))
        {
            explorer.Cycle(system, cycle, origin);
        }
    }

    private bool IsInside(Solution cycle) => frame.Domain.Select((bounds, v) => cycle.Min[v] >= bounds.Low && cycle.Max[v] <= bounds.High).All(inside => inside);

    /// <summary>Whether the guess is so close to a known cycle that solving for it would only find that one again.</summary>
    private bool Resembles(OrbitFrame simulated, CurvePoint guess)
    {
        var shape = new OrbitShape((Mesh)guess.Grid!, guess.U, frame.Dimension, simulated.Signs);
        double[] signature = OrbitSystem.SignatureOf(simulated, shape, guess.U.AsSpan(^2));
        double value = signature[^1], tolerance = 0.01 * Math.Min(1, shape.Amplitude);
        return atlas.Curves.Where(curve => curve.Kind == BranchKind.Cycle).Any(curve => curve.Trace.Rows.Zip(curve.Trace.Rows.Skip(1)).Any(pair =>
        {
            (double[] a, double[] b) = (pair.First.Point.Signature, pair.Second.Point.Signature);
            double share = (value - a[^1]) / (b[^1] - a[^1]);
            return share is >= 0 and <= 1 && CurvePoint.Distance(Vectors.Combine(1 - share, a, share, b), signature) <= tolerance;
        }));
    }
}
