using Continuation.Benchmarks.Cases;
using Continuation.Benchmarks.Harness;
using MathNet.Numerics.Statistics;
using static Continuation.Benchmarks.Harness.Table;

namespace Continuation.Benchmarks.Auto;

/// <summary>The product beside AUTO-07p: a cycle step, the whole job, and the job with figures.</summary>
internal static class AutoBenchmark
{
    /// <summary>Periods that agree this well belong to the same cycle; the coarsest fixed mesh is well within it.</summary>
    private const double SamePeriod = 1e-3;

    /// <summary>Many short steps are cheap ones, so we are credited with at most this multiple of AUTO's number.</summary>
    private const int StepAllowance = 2;

    public static void Run(Bench bench)
    {
        using var table = new Table(
            "Model", "AUTO's step", "Our step", "Speed-up", "AUTO's job", "Our job", "Speed-up", "With figures", "Speed-up");
        List<double[]> gains = [];
        foreach (Case model in (Case[])[Models.Fear, Models.Holling, Models.Lorenz, Models.HodgkinHuxley, Models.Chain(bench.Quick ? 6 : 20)])
        {
            var auto = new AutoJob(bench, model);
            string[] onMesh = model.OnFixedMesh(bench), atDefaults = model.AtDefaults(bench);
            Outcome Ours(string[] arguments) => Confirmed(bench.Run(arguments), auto.Period, model);
            double[] best = bench.Best(
                auto.TimeStep,
                () => Ours(onMesh).CycleStep(StepAllowance * auto.Steps),
                auto.TimeJob,
                () => Ours([.. atDefaults, "--no-plots"]).Seconds,
                () => Ours(atDefaults).Seconds);
            double[] gain = [best[0] / best[1], best[2] / best[3], best[2] / best[4]];
            table.Row(
                model.Name, Time(best[0]), Time(best[1]), Ratio(gain[0]),
                Time(best[2]), Time(best[3]), Ratio(gain[1]), Time(best[4]), Ratio(gain[2]));
            gains.Add(gain);
        }

        Summarise("Geometric mean", Statistics.GeometricMean);
        Summarise("Least", Enumerable.Min);

        void Summarise(string name, Func<IEnumerable<double>, double> statistic)
        {
            string Of(int measure) => $"**{Ratio(statistic(gains.Select(gain => gain[measure])))}**";
            table.Row($"**{name}**", "", "", Of(0), "", "", Of(1), "", Of(2));
        }
    }

    private static Outcome Confirmed(Outcome outcome, double period, Case model)
    {
        double[] periods = [.. outcome.Points.Where(point => (string?)point["kind"] == "cycle").Select(point => (double)point["period"]!)];
        BenchmarkException.Require(
            periods.Any(ours => Math.Abs((ours / period) - 1) < SamePeriod),
            $"In {model.Name} at {model.Vary.Name} = {model.Snapshot}, AUTO's period is {period} and ours are [{string.Join(", ", periods)}].");
        return outcome;
    }
}
