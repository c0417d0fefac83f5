namespace Continuation.Benchmarks.Harness;

/// <summary>A program is missing, has failed or has given a wrong answer, so that its time would mean nothing.</summary>
internal sealed class BenchmarkException(string message) : Exception(message)
{
    public static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new BenchmarkException(otherwise);
        }
    }
}
