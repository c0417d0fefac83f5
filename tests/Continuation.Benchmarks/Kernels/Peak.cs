using System.Numerics;
using Lane = System.Numerics.Vector<double>;

namespace Continuation.Benchmarks.Kernels;

/// <summary>The most that one core can do at the engine's vector width: multiply-adds that wait for neither memory nor each other.</summary>
internal static class Peak
{
    /// <summary>More than the latency of a multiply-add times the number of pipes, and few enough for the registers.</summary>
    private const int Sums = 12;

    private const int Repeats = 1000;

    /// <summary>Read and written, so that the compiler can drop nothing.</summary>
    private static Lane carried;

    public static Kernel Kernel { get; } = new("Multiply-add peak", $"{Lane.Count} lanes", 2.0 * Sums * Repeats * Lane.Count, Run);

    private static void Run()
    {
        Lane x = carried, a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x;
        Lane g = f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            (a, b, c) = (Vector.MultiplyAddEstimate(x, x, a), Vector.MultiplyAddEstimate(x, x, b), Vector.MultiplyAddEstimate(x, x, c));
            (d, e, f) = (Vector.MultiplyAddEstimate(x, x, d), Vector.MultiplyAddEstimate(x, x, e), Vector.MultiplyAddEstimate(x, x, f));
            (g, h, i) = (Vector.MultiplyAddEstimate(x, x, g), Vector.MultiplyAddEstimate(x, x, h), Vector.MultiplyAddEstimate(x, x, i));
            (j, k, l) = (Vector.MultiplyAddEstimate(x, x, j), Vector.MultiplyAddEstimate(x, x, k), Vector.MultiplyAddEstimate(x, x, l));
        }

        carried = a + b + c + d + e + f + g + h + i + j + k + l;
    }
}
