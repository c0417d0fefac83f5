using System.ComponentModel;
using System.Diagnostics;

namespace Continuation.Benchmarks.Harness;

/// <summary>Runs another program to its end.</summary>
internal static class Command
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    /// <summary>The wall time from start to exit, and the standard output. Any exit status but 0 is a fault.</summary>
    public static (double Seconds, string Output) Run(string folder, params string[] words)
    {
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // AUTO keeps to one thread, and XPPAUT reads nobody's .xpprc.
            Environment = { ["OMP_NUM_THREADS"] = "1", ["HOME"] = folder },
        };
        long began = Stopwatch.GetTimestamp();
        using Process process = Start(start);
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            throw new BenchmarkException($"`{string.Join(' ', words)}` did not end in {Patience.TotalMinutes} minutes.");
        }

        double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        BenchmarkException.Require(process.ExitCode == 0, $"`{string.Join(' ', words)}` ended with status {process.ExitCode}.\n{errors.Result}");
        return (seconds, output.Result);
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new BenchmarkException($"Cannot start {start.FileName}. docs/performance.md lists what each benchmark needs.");
        }
    }
}
