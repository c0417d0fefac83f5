using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Continuation.Algebra;

/// <summary>Vector arithmetic on spans. The first span sets the length; a second one may be longer.</summary>
internal static class Spans
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ref double x = ref MemoryMarshal.GetReference(a);
        ref double y = ref MemoryMarshal.GetReference(b[..a.Length]);
        nuint length = (nuint)a.Length, width = (nuint)Vector<double>.Count, i = 0;
        double sum = 0;
        if (length >= width)
        {
            // Two sums hide the latency of the addition.
            Vector<double> even = default, odd = default;
            for (; i + 2 * width <= length; i += 2 * width)
            {
                even = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i), Vector.LoadUnsafe(ref y, i), even);
                odd = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i + width), Vector.LoadUnsafe(ref y, i + width), odd);
            }

            if (i + width <= length)
            {
                even = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i), Vector.LoadUnsafe(ref y, i), even);
                i += width;
            }

            sum = Vector.Sum(even + odd);
        }

        for (; i < length; i++)
        {
            sum = double.MultiplyAddEstimate(Unsafe.Add(ref x, i), Unsafe.Add(ref y, i), sum);
        }

        return sum;
    }

    /// <summary>y += a·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> y, double a, ReadOnlySpan<double> x)
    {
        ref double target = ref MemoryMarshal.GetReference(y);
        ref double source = ref MemoryMarshal.GetReference(x[..y.Length]);
        nuint length = (nuint)y.Length, width = (nuint)Vector<double>.Count, i = 0;
        var factor = new Vector<double>(a);
        for (; i + width <= length; i += width)
        {
            Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref source, i), Vector.LoadUnsafe(ref target, i)).StoreUnsafe(ref target, i);
        }

        for (; i < length; i++)
        {
            Unsafe.Add(ref target, i) = double.MultiplyAddEstimate(a, Unsafe.Add(ref source, i), Unsafe.Add(ref target, i));
        }
    }

    /// <summary>y *= a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<double> y, double a)
    {
        ref double target = ref MemoryMarshal.GetReference(y);
        nuint length = (nuint)y.Length, width = (nuint)Vector<double>.Count, i = 0;
        for (; i + width <= length; i += width)
        {
            (Vector.LoadUnsafe(ref target, i) * a).StoreUnsafe(ref target, i);
        }

        for (; i < length; i++)
        {
            Unsafe.Add(ref target, i) *= a;
        }
    }

    /// <summary>The largest magnitude; NaN if any entry is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MaxAbs(ReadOnlySpan<double> a)
    {
        // Without the sign bit, doubles order as their bit patterns do, with NaN above infinity.
        ref long bits = ref Unsafe.As<double, long>(ref MemoryMarshal.GetReference(a));
        nuint length = (nuint)a.Length, width = (nuint)Vector<long>.Count, i = 0;
        long largest = 0;
        if (length >= 2 * width)
        {
            Vector<long> lanes = default, mask = new(long.MaxValue);
            for (; i + width <= length; i += width)
            {
                lanes = Vector.Max(lanes, Vector.LoadUnsafe(ref bits, i) & mask);
            }

            for (int lane = 0; lane < Vector<long>.Count; lane++)
            {
                largest = Math.Max(largest, lanes[lane]);
            }
        }

        for (; i < length; i++)
        {
            largest = Math.Max(largest, Unsafe.Add(ref bits, i) & long.MaxValue);
        }

        return BitConverter.Int64BitsToDouble(largest);
    }

    public static bool AllFinite(ReadOnlySpan<double> a) => double.IsFinite(MaxAbs(a));

    /// <summary>The Euclidean length, free of overflow and underflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Norm(ReadOnlySpan<double> a)
    {
        double squares = Dot(a, a);
        if (Floating.IsSafeSquare(squares))
        {
            return Math.Sqrt(squares);
        }

        double scale = Floating.InverseScale(MaxAbs(a));
        squares = 0;
        foreach (double entry in a)
        {
            squares += entry * scale * (entry * scale);
        }

        return Math.Sqrt(squares) / scale;
    }

    /// <summary>Exchanges the contents of two spans.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Swap<T>(Span<T> a, Span<T> b)
    {
        for (int i = 0; i < a.Length; i++)
        {
            (a[i], b[i]) = (b[i], a[i]);
        }
    }
}
