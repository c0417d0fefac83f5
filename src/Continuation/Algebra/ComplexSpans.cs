using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Continuation.Algebra;

/// <summary>Vector arithmetic on complex spans. The first span sets the length; a second one may be longer.</summary>
internal static class ComplexSpans
{
    /// <summary>The real and imaginary parts, interleaved.</summary>
    public static Span<double> Parts(Span<Complex> z) => MemoryMarshal.Cast<Complex, double>(z);

    /// <summary>Σ a_i·b_i, without conjugation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Dot(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b)
    {
        Complex sum = default;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>y += a·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<Complex> y, Complex a, ReadOnlySpan<Complex> x)
    {
        for (int i = 0; i < y.Length; i++)
        {
            y[i] += a * x[i];
        }
    }

    /// <summary>Scales to unit length with the largest entry real and positive. False if that is impossible.</summary>
    public static bool Normalise(Span<Complex> z)
    {
        Complex largest = default;
        foreach (Complex entry in z)
        {
            largest = Floating.Size(entry) > Floating.Size(largest) ? entry : largest;
        }

        Complex factor = Complex.Conjugate(largest) / largest.Magnitude / Spans.Norm(Parts(z));
        foreach (ref Complex entry in z)
        {
            entry *= factor;
        }

        return Spans.AllFinite(Parts(z));
    }
}
