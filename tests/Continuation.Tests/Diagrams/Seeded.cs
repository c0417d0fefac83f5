using CsCheck;

namespace Continuation.Tests.Diagrams;

internal static class Seeded
{
    /// <summary>Checks the same samples on every run. CsCheck's own seed fixes only the first.</summary>
    public static void Check<T>(Gen<T> generator, int count, Action<T> property)
    {
        var random = new PCG(7, 2024);
        for (int i = 0; i < count; i++)
        {
            property(generator.Generate(random, null, out _));
        }
    }
}
