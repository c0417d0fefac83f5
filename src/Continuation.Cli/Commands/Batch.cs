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
    public static ExitStatus[] Run(Session session, IReadOnlyList<Input> inputs, Action<Job> work)
    {
        using var progress = session.Screen.ErrorIsTerminal && !session.Quiet ? new ProgressLine(session.Screen, ProgressDelay) : null;
        int workers = Math.Min(session.Threads, inputs.Count);
        var reports = new Report?[inputs.Count];
        var gate = new Lock();
        int started = -1;
        int shown = 0;

        void Work()
        {
            for (int i; (i = Interlocked.Increment(ref started)) < inputs.Count;)
            {
                string name = Path.GetFileName(inputs[i].Path) + (inputs.Count > 1 ? $" ({i + 1} of {inputs.Count})" : "");
                var job = new Job(session, inputs[i], session.Threads / workers, progress?.For(name));
                if (session.Cancellation.IsCancellationRequested)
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
                        session.Finish(ready);
                    }
                }
            }
        }

        Thread[] others = [.. Enumerable.Range(1, workers - 1).Select(_ => new Thread(Work, StackBytes))];
        Array.ForEach(others, thread => thread.Start());
        Work();
        Array.ForEach(others, thread => thread.Join());
        return [.. reports.Select(report => report!.Status)];
    }
}
