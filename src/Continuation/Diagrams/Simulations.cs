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

        foreach (Site fold in atlas.Sites.Where(site => site.Type == PointType.LP).Take(n <= 8 ? 8 : 2).ToList())
        {
            PastFold(fold);
        }

        double[] slices = [.. Enumerable.Range(20, n <= 8 ? 5 : 2).Select(k => Sampling.Parameter(range, k))
            .Concat(frame.Snapshots[0].Take(n <= 8 ? 8 : 1).Select(value => Sampling.Inside(range, value)))];

        // A cycle may reach into the range from beyond an end, or live in a short stretch between two bifurcations of equilibria.
        double[] borders = [.. atlas.Sites.Where(site => site.Type is PointType.LP or PointType.H or PointType.BP).Select(site => site.Mark.Point.U[^1])
            .Append(range.Low).Append(range.High).Order()];
        IEnumerable<double> between = borders.Zip(borders.Skip(1))
            .Where(stretch => stretch.Second - stretch.First > 1e-6 * frame.Width(0) && !slices.Any(value => value > stretch.First && value < stretch.Second))
            .Select(stretch => stretch.First + (0.47 * (stretch.Second - stretch.First)));
        foreach (double value in slices.Concat([Sampling.Inside(range, range.Low), Sampling.Inside(range, range.High)]).Concat(between.Take(n <= 8 ? 8 : 0)))
        {
            CurvePoint[] equilibria = [.. atlas.Of(BranchKind.Equilibrium).SelectMany(curve => curve.Trace.Crossings(^1, value))];
            double[][] sinks = [.. equilibria.Where(e => e.Spectrum!.Growth[0] < 0).Select(e => e.U)];
            double[][] sources = [.. equilibria.Where(e => e.Spectrum!.Growth[^1] > 0).Select(e => e.U)];
            IEnumerable<double[]> far = Enumerable.Range(0, (slices.Contains(value) ? 1 : 0) + (n <= 8 ? 1 : 0))
                .Select(_ => (double[])[.. Sampling.State(frame, drawn++, 0.6), value]);
            IEnumerable<double[]> near = equilibria.Where(e => e.Spectrum!.Growth[0] > 0).OrderBy(e => e.Spectrum!.Turn[0] == 0).Take(2).Select(e => Beside(e.U, drawn++));

            // A cycle within an invariant face, or on which identical cells keep in step, may repel from there. Only a start within finds it.
            IEnumerable<double[]> inFaces = equilibria.Where(e => e.Spectrum!.Above(0) >= 2)
                .Select(e => (e.U, Pinned: faces.Pinned(e.U))).Where(e => e.Pinned.Contains(true) && e.Pinned.Count(held => !held) >= 2).Take(3)
                .Select(e => Beside(e.U, drawn++).Select((z, i) => i < n && e.Pinned[i] ? e.U[i] : z).ToArray());
            foreach (double[] start in inFaces.Concat(equilibria.Where(e => e.Spectrum!.Above(0) >= 2).Select(e => InStep(e.U)).OfType<double[]>().Take(2)))
            {
                Launch(start, 1, SearchSteps, sinks, "simulation", confined: true);
            }

            foreach (double[] start in far.Concat(near).Concat(starts.Take(1).Select(u => (double[])[.. u[..n], value])))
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

    /// <summary>Where a node vanishes in a fold, what was its orbit may close into a cycle. In the plane that also goes for a source.</summary>
    private void PastFold(Site fold)
    {
        (double[] u, Spectrum spectrum, List<Mark> rows) = (fold.Mark.Point.U, fold.Mark.Point.Spectrum!, fold.Curve.Trace.Rows);
        int row = Array.IndexOf(fold.Curve.Sites, fold), direction = spectrum.Above(spectrum.Noise) == 0 ? 1 : frame.Dimension == 2 ? -1 : 0;
        double value = u[^1] + Math.CopySign(5e-4 * frame.Width(0), u[^1] - rows[row > 0 ? row - 1 : 1].Point.U[^1]);
        if (direction != 0 && value > frame.Ranges[0].Low && value < frame.Ranges[0].High)
        {
            Launch([.. u[..^1], value], direction, SearchSteps, [], "simulation");
        }
    }

    /// <summary>A state next to an equilibrium, inside the domain.</summary>
    private double[] Beside(double[] u, int seed) => [.. Vectors.Generic(frame.Dimension, seed).Select((g, i) =>
    {
        double offset = Math.CopySign(0.02 + (0.1 * Math.Abs(g)), g) * Math.Max(Math.Abs(u[i]), u[i] == 0 || frame.Low[i] < 0 ? 0.25 : 0);
        return Math.Clamp(u[i] + offset < frame.Low[i] || u[i] + offset > frame.High[i] ? u[i] - offset : u[i] + offset, frame.Low[i], frame.High[i]);
    }), u[^1]];

    /// <summary>A state next to an equilibrium in which the variables that are equal there are equal still; null if none are.</summary>
    private double[]? InStep(double[] u)
    {
        double[] values = Vectors.Multiply(u[..^1], frame.Scales), beside = Beside(u, 0);
        int[] leaders = [.. values.Select(value => Array.FindIndex(values, other => Math.Abs(other - value) <= 1e-9 * Math.Abs(value)))];
        return leaders.Where((leader, i) => leader != i && values[i] != 0).Any()
            ? [.. leaders.Select((leader, i) => Math.Clamp(beside[leader] * frame.Scales[leader] / frame.Scales[i], frame.Low[i], frame.High[i])), u[^1]]
            : null;
    }

    private void Launch(double[] start, int direction, int steps, double[][] sinks, string origin, bool confined = false)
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

    private bool IsInside(Solution cycle) => frame.Domain.Select((bounds, v) => cycle.Min[v] >= bounds.Low && cycle.Max[v] <= bounds.High).All(inside => inside);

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
