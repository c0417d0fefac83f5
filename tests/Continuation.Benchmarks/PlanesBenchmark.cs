using Continuation.Benchmarks.Harness;
using static Continuation.Benchmarks.Harness.Table;

namespace Continuation.Benchmarks;

/// <summary>The time of each two-parameter example.</summary>
internal static class PlanesBenchmark
{
    private const string Folder = "configs/planes";

    public static void Run(Bench bench)
    {
        BenchmarkException.Require(Directory.Exists(Bench.Shipped(Folder)), $"{Folder} is missing.");
        using var table = new Table("Config", "Curves", "Points", "Numbers only", "With figures");
        foreach (string config in Directory.GetFiles(Bench.Shipped(Folder), "*.yaml").Order(StringComparer.Ordinal))
        {
            Outcome last = null!;
            double[] best = bench.Best(() => (last = bench.Run("run", config, "--no-plots")).Seconds, () => bench.Run("run", config).Seconds);
            int curves = last.Branches.Count(branch => (string?)branch["kind"] is not ("equilibrium" or "cycle"));
            table.Row(Path.GetFileNameWithoutExtension(config), curves, last.Points.Count(), Time(best[0]), Time(best[1]));
        }
    }
}
