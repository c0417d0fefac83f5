using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Continuation.Algebra;

/// <summary>What kernels written once for double and <see cref="Complex"/> need. The type tests vanish in compilation.</summary>
internal static class Scalars<T>
    where T : unmanaged, INumberBase<T>
{
    private static bool IsReal => typeof(T) == typeof(double);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T From(Complex z) => IsReal ? (T)(object)z.Real : (T)(object)z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex ToComplex(T x) => IsReal ? (double)(object)x : (Complex)(object)x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Size(T x) => IsReal ? Math.Abs((double)(object)x) : Floating.Size((Complex)(object)x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Times(T x, double a) => IsReal ? (T)(object)((double)(object)x * a) : (T)(object)((Complex)(object)x * a);

    /// <summary>The doubles that make up the span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Parts(Span<T> x) => MemoryMarshal.Cast<T, double>(x);

    /// <summary>y += a·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<T> y, T a, Span<T> x)
    {
        if (IsReal)
        {
            Spans.AddScaled(Parts(y), (double)(object)a, Parts(x));
        }
        else
        {
            ComplexSpans.AddScaled(MemoryMarshal.Cast<T, Complex>(y), (Complex)(object)a, MemoryMarshal.Cast<T, Complex>(x));
        }
    }

    /// <summary>Σ conj(a_i)·b_i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Inner(Span<T> a, Span<T> b) => IsReal
        ? (T)(object)Spans.Dot(Parts(a), Parts(b))
        : (T)(object)ComplexSpans.Inner(MemoryMarshal.Cast<T, Complex>(a), MemoryMarshal.Cast<T, Complex>(b));
}
