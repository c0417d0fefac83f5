using Continuation.Benchmarks.Auto;
using Continuation.Benchmarks.Cases;
using Continuation.Benchmarks.Harness;
using static Continuation.Benchmarks.Harness.Table;

namespace Continuation.Benchmarks;

/// <summary>How the cost grows with the mesh and the number of variables, and falls with a second core.</summary>
internal static class GrowthBenchmark
{
    /// <summary>At 100 variables AUTO's whole branch would take minutes.</summary>
    private const int AutoSteps = 8;

    /// <summary>Far above the rounding error of a located Hopf point, and below what one more cell moves it by.</summary>
    private const double SameHopf = 1e-9;

    public static void Run(Bench bench)
    {
        int variables = bench.Quick ? 20 : 100;
        Meshes(bench);
        Chains(bench, variables);
        ChainStep(bench, variables);
        Threads(bench);
    }

    private static void Meshes(Bench bench)
    {
        // Without a Hopf point in the range no cycle is computed, which leaves the memory of the process itself.
        Case idle = Models.Lorenz with { Vary = Models.Lorenz.Vary with { High = Models.Lorenz.Snapshot } };
        double floor = bench.RunWithMemory(idle.OnFixedMesh(bench)).PeakBytes;
        using var table = new Table("Intervals", "Cycle steps", "Time per step", "Growth", "Peak memory", "Memory per step", "Growth");
        (double Time, double Memory)? coarser = null;
        foreach (int intervals in bench.Quick ? (int[])[100, 1000] : [100, 1000, 10_000])
        {
            string[] arguments = (Models.Lorenz with { Intervals = intervals }).OnFixedMesh(bench);
            (Outcome outcome, double peak) = bench.RunWithMemory(arguments);
            int steps = outcome.Work("cycle").Steps;
            double time = bench.Best(() => bench.Run(arguments).CycleStep())[0], memory = (peak - floor) / steps;
            table.Row($"{intervals:N0}", steps, Time(time), Over(time, coarser?.Time), Memory(peak), Memory(memory), Over(memory, coarser?.Memory));
            coarser = (time, memory);
        }
    }

    private static void Chains(Bench bench, int fewest)
    {
        using var table = new Table("Variables", "Whole job", "Peak memory", "Cycle branches", "Equilibrium steps", "Their time", "Growth");
        double? shorter = null;
        foreach (int variables in (int[])[fewest, bench.Quick ? 2 * fewest : 10 * fewest])
        {
            Case chain = Models.Chain(variables);
            (Outcome outcome, double peak) = bench.RunWithMemory([.. chain.AtDefaults(bench), "--no-plots", "--stats"]);
            double hopf = Models.ChainHopf(variables);
            BenchmarkException.Require(
                outcome.Points.Any(point => (string?)point["type"] == "H"
                    && Math.Abs((double)point["parameters"]![chain.Vary.Name]! - hopf) < SameHopf),
                $"{chain.Name} lacks its Hopf point at {hopf}.");
            (int steps, double seconds) = outcome.Work("equilibrium");
            int cycles = outcome.Branches.Count(branch => (string?)branch["kind"] == "cycle");
            table.Row($"{variables:N0}", Time(outcome.Seconds), Memory(peak), cycles, steps, Time(seconds), Over(seconds, shorter));
            shorter = seconds;
        }
    }

    private static void ChainStep(Bench bench, int variables)
    {
        Case chain = Models.Chain(variables);
        var auto = new AutoJob(bench, chain, AutoSteps);
        using var table = new Table("Variables", "Intervals", "AUTO's cycle step", "Our cycle step", "Speed-up");
        double theirs = auto.TimeStep(), ours = bench.Run(chain.OnFixedMesh(bench)).CycleStep();
        table.Row(variables, chain.Intervals, Time(theirs), Time(ours), Ratio(theirs / ours));
    }

    private static void Threads(Bench bench)
    {
        const string Branching = "configs/classics/brusselator-chain-10.yaml";
        string folder = bench.Quick ? "configs/papers" : "configs/classics";
        using var table = new Table("Job", "One thread", "Two threads", "Share of the time", "`result.json`");
        Compare($"The folder `{folder}`", folder, "--no-plots");
        Compare("The same with figures", folder);
        Compare($"One diagram, `{Path.GetFileName(Branching)}`", Branching, "--no-plots");

        void Compare(string name, string input, params string[] options)
        {
            byte[]? first = null;
            double On(int threads)
            {
                Outcome outcome = bench.Run(["run", Bench.Shipped(input), "--threads", $"{threads}", .. options]);
                byte[] bytes = outcome.ResultBytes;
                BenchmarkException.Require(bytes.Length > 0 && bytes.SequenceEqual(first ??= bytes), $"result.json of {input} differs between runs.");
                return outcome.Seconds;
            }

            double[] best = bench.Best(() => On(1), () => On(2));
            table.Row(name, Time(best[0]), Time(best[1]), $"{best[1] / best[0]:F2}", "same bytes");
        }
    }

    private static string Over(double value, double? earlier) => earlier is { } before ? Ratio(value / before) : "";
}
