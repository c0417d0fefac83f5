using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Continuation.Benchmarks.Cases;
using Continuation.Benchmarks.Harness;
using Perfolizer.Horology;
using static Continuation.Benchmarks.Harness.Table;

namespace Continuation.Benchmarks.Kernels;

/// <summary>The hot kernels on one core, beside the processor's peak and, where it has the same routine, MathNet.</summary>
public class KernelsBenchmark
{
    /// <summary>What BenchmarkDotNet is to time.</summary>
    public static IReadOnlyList<Kernel> All { get; private set; } = [];

    [ParamsSource(nameof(All))]
    public Kernel Kernel { get; set; } = null!;

    [Benchmark]
    public void Once() => Kernel.Run();

    internal static void Run(Bench bench)
    {
        MathNet.Numerics.Control.UseSingleThread();
        Case[] models = bench.Quick ? [Models.Lorenz] : [Models.Lorenz, Models.HodgkinHuxley, Models.Chain(20), Models.Chain(100)];
        int[] sizes = bench.Quick ? [20] : [4, 20, 100];
        Kernel[] ours =
        [
            Peak.Kernel,
            .. models.SelectMany(CycleKernels.Of).GroupBy(kernel => kernel.Name).SelectMany(group => group),
            .. sizes.Select(DenseKernels.PeriodicSchur),
            .. sizes.Select(DenseKernels.Lu),
            .. sizes.Select(DenseKernels.Eigenvalues),
        ];
        Dictionary<Kernel, double> seconds = Measure(bench, [.. ours, .. ours.Select(kernel => kernel.Library).OfType<Kernel>()]);
        double Rate(Kernel kernel) => kernel.Operations / seconds[kernel];

        using var table = new Table("Kernel", "Size", "Operations", "Time", "GFLOP/s", "Of the peak", "MathNet", "Speed-up");
        foreach (Kernel kernel in ours)
        {
            string[] beside = kernel.Library is { } library ? [Time(seconds[library]), Ratio(seconds[library] / seconds[kernel])] : ["", ""];
            string share = $"{100 * Rate(kernel) / Rate(Peak.Kernel):F0}%";
            table.Row([kernel.Name, kernel.Size, $"{kernel.Operations:N0}", Time(seconds[kernel]), Number(Rate(kernel) / 1e9), share, .. beside]);
        }
    }

    private static Dictionary<Kernel, double> Measure(Bench bench, Kernel[] kernels)
    {
        // One call outside BenchmarkDotNet compiles each kernel, and reports a failure in our own words.
        Array.ForEach(kernels, kernel => kernel.Run());
        All = kernels;
        Job job = Job.ShortRun.WithToolchain(InProcessNoEmitToolchain.Instance).WithUnrollFactor(1)
            .WithIterationTime(TimeInterval.FromMilliseconds(bench.Quick ? 10 : 150));
        Summary summary = BenchmarkRunner.Run<KernelsBenchmark>(
            ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance).WithArtifactsPath(bench.NewFolder()));
        BenchmarkException.Require(
            summary.Reports.Count(report => report.ResultStatistics is not null) == kernels.Length,
            $"BenchmarkDotNet did not time every kernel. {string.Join(' ', summary.ValidationErrors.Select(error => error.Message))}");
        return summary.Reports.ToDictionary(
            report => (Kernel)report.BenchmarkCase.Parameters[nameof(Kernel)], report => report.ResultStatistics!.Median * 1e-9);
    }
}
