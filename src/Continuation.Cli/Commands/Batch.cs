using Continuation.Cli.Terminal;

namespace Continuation.Cli.Commands;

/// <summary>
/// Works on files side by side within --threads, and shows their reports in the files' order. One fault never stops the rest.
/// </summary>
internal static class Batch
{
    /// <summary>As much as a main thread has, so that a file behaves alike on every thread and system.</summary>
    private const int StackBytes = 8 << 20;

    private static readonly TimeSpan ProgressDelay = TimeSpan.FromSeconds(1);

    /// <summary>Returns the status of each file.</summary>
    public static ExitStatus[] Run(Call call, IReadOnlyList<Input> inputs, Action<Job> work)
    {
        using var progress = call.Screen.ErrorIsTerminal && !call.Quiet ? new ProgressLine(call.Screen, ProgressDelay) : null;
        int workers = Math.Min(call.Threads, inputs.Count);
        var reports = new Report?[inputs.Count];
        var gate = new Lock();
        var spare = new SemaphoreSlim(call.Threads - workers);
        int started = -1;
        int shown = 0;

        // A long file tends to be a long job, and is begun early so that it does not finish alone.
        int[] order = [.. Enumerable.Range(0, inputs.Count).OrderByDescending(i => workers > 1 ? SizeOf(inputs[i].Path) : 0)];

        void Work()
        {
            for (int turn; (turn = Interlocked.Increment(ref started)) < inputs.Count;)
            {
                int i = order[turn];
                string name = Path.GetFileName(inputs[i].Path) + (inputs.Count > 1 ? $" ({i + 1} of {inputs.Count})" : "");
                var job = new Job(call, inputs[i], call.Threads / workers, progress?.For(name)) { SpareCores = spare };
                if (call.Cancellation.IsCancellationRequested)
                {
                    job.Report.Fail(ExitStatus.Interrupted, job.Input.Path, "Interrupted before this file was begun.");
                }
                else
                {
                    job.Report.Guard(job.Input.Path, () => work(job));
                }

                lock (gate)
                {
                    for (reports[i] = job.Report; shown < reports.Length && reports[shown] is { } ready; shown++)
                    {
                        call.Finish(ready);
                    }
                }
            }

            spare.Release();
        }

        Thread[] others = [.. Enumerable.Range(1, workers - 1).Select(_ => new Thread(Work, StackBytes))];
        Array.ForEach(others, thread => thread.Start());
        Work();
        Array.ForEach(others, thread => thread.Join());
        return [.. reports.Select(report => report!.Status)];
    }

    private static long SizeOf(string path) => File.Exists(path) ? new FileInfo(path).Length : 0;
}
