using System.Runtime.ExceptionServices;

namespace Continuation.Plots;

/// <summary>Runs short pieces of work side by side, on plain threads, which neither need a pool started nor spin when idle.</summary>
internal static class Jobs
{
    /// <summary>Returns the results in the jobs' order. The caller's thread is one of the <paramref name="threads"/>.</summary>
    public static T[] Run<T>(IReadOnlyList<Func<T>> jobs, int threads)
    {
        T[] results = new T[jobs.Count];
        ExceptionDispatchInfo? fault = null;
        int taken = -1;
        void Work()
        {
            try
            {
                for (int i; fault is null && (i = Interlocked.Increment(ref taken)) < jobs.Count;)
                {
                    results[i] = jobs[i]();
                }
            }
            catch (Exception exception)
            {
                fault = ExceptionDispatchInfo.Capture(exception);
            }
        }

        List<Thread> others = [.. Enumerable.Range(0, Math.Max(0, Math.Min(threads, jobs.Count) - 1)).Select(_ => new Thread(Work))];
        others.ForEach(thread => thread.Start());
        Work();
        others.ForEach(thread => thread.Join());
        fault?.Throw();
        return results;
    }
}
