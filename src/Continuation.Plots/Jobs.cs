namespace Continuation.Plots;

/// <summary>Runs independent pieces of work side by side.</summary>
internal static class Jobs
{
    /// <summary>Returns the results in the jobs' order. The caller's thread is one of the <paramref name="threads"/>.</summary>
    public static T[] Run<T>(IReadOnlyList<Func<T>> jobs, int threads)
    {
        T[] results = new T[jobs.Count];
        Parallel.For(0, jobs.Count, new ParallelOptions { MaxDegreeOfParallelism = Math.Max(1, threads) }, i => results[i] = jobs[i]());
        return results;
    }
}
