using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Continuation.Algebra;

/// <summary>Vector arithmetic on complex spans. The first span sets the length; a second one may be longer.</summary>
internal static class ComplexSpans
{
    /// <summary>The real and imaginary parts, interleaved.</summary>
    public static Span<double> Parts(Span<Complex> z) => MemoryMarshal.Cast<Complex, double>(z);

    /// <summary>Σ conj(a_i)·b_i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex Inner(Span<Complex> a, Span<Complex> b)
    {
        ref double x = ref MemoryMarshal.GetReference(Parts(a));
        ref double y = ref MemoryMarshal.GetReference(Parts(b[..a.Length]));
        Vector256<double> straight = default, crossed = default;
        int i = 0;
        for (; Vector256.IsHardwareAccelerated && i + 2 <= a.Length; i += 2)
        {
            Vector256<double> u = Vector256.LoadUnsafe(ref x, (nuint)(2 * i)), v = Vector256.LoadUnsafe(ref y, (nuint)(2 * i));
            straight += u * v;
            crossed += u * SwapParts(v);
        }

        var sum = new Complex(Vector256.Sum(straight), crossed[0] - crossed[1] + (crossed[2] - crossed[3]));
        for (; i < a.Length; i++)
        {
            sum += Complex.Conjugate(a[i]) * b[i];
        }

        return sum;
    }

    /// <summary>y += a·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<Complex> y, Complex a, Span<Complex> x)
    {
        ref double target = ref MemoryMarshal.GetReference(Parts(y));
        ref double source = ref MemoryMarshal.GetReference(Parts(x[..y.Length]));
        Vector256<double> imaginary = Vector256.Create(-1.0, 1, -1, 1) * a.Imaginary;
        int i = 0;
        for (; Vector256.IsHardwareAccelerated && i + 2 <= y.Length; i += 2)
        {
            Vector256<double> u = Vector256.LoadUnsafe(ref source, (nuint)(2 * i));
            (Vector256.LoadUnsafe(ref target, (nuint)(2 * i)) + (u * a.Real + SwapParts(u) * imaginary)).StoreUnsafe(ref target, (nuint)(2 * i));
        }

        for (; i < y.Length; i++)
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> SwapParts(Vector256<double> pair) => Vector256.Shuffle(pair, Vector256.Create(1L, 0, 3, 2));
}
