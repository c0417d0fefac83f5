using System.Runtime.CompilerServices;

namespace Continuation.Algebra;

/// <summary>mantissa·2^exponent: a double whose long products neither overflow nor underflow.</summary>
internal readonly struct WideDouble
{
    // The product of two mantissas in this range is a normal double.
    private const double SmallestMantissa = 1e-120, LargestMantissa = 1e120;

    private readonly double mantissa;
    private readonly int exponent;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideDouble(double mantissa, int exponent)
    {
        (this.mantissa, this.exponent) = Math.Abs(mantissa) is > SmallestMantissa and < LargestMantissa
            ? (mantissa, exponent)
            : Normalise(mantissa, exponent);
    }

    public int Sign => mantissa > 0 ? 1 : mantissa < 0 ? -1 : 0;

    /// <summary>ln of the magnitude.</summary>
    public double Log => Math.Log(Math.Abs(mantissa)) + exponent * Math.Log(2);

    public WideDouble Abs => new(Math.Abs(mantissa), exponent);

    /// <summary>The square root of the magnitude.</summary>
    public WideDouble Root => new(Math.Sqrt(Math.Abs(mantissa) * (1 + (exponent & 1))), exponent >> 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator WideDouble(double value) => new(value, 0);

    public static explicit operator double(WideDouble value) => Math.ScaleB(value.mantissa, value.exponent);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDouble operator *(WideDouble a, WideDouble b) => new(a.mantissa * b.mantissa, a.exponent + b.exponent);

    public static WideDouble operator /(WideDouble a, WideDouble b) => new(a.mantissa / b.mantissa, a.exponent - b.exponent);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDouble operator +(WideDouble a, WideDouble b) =>
        a.exponent == b.exponent ? new(a.mantissa + b.mantissa, a.exponent) : AlignAndAdd(a, b);

    public static WideDouble operator -(WideDouble a, WideDouble b) => a + new WideDouble(-b.mantissa, b.exponent);

    private static WideDouble AlignAndAdd(WideDouble a, WideDouble b)
    {
        if (a.mantissa == 0 || b.mantissa == 0)
        {
            return a.mantissa == 0 ? b : a;
        }

        int common = Math.Max(a.exponent, b.exponent);
        return new(Math.ScaleB(a.mantissa, a.exponent - common) + Math.ScaleB(b.mantissa, b.exponent - common), common);
    }

    private static (double Mantissa, int Exponent) Normalise(double mantissa, int exponent)
    {
        if (mantissa == 0 || !double.IsFinite(mantissa))
        {
            return (mantissa, 0);
        }

        int shift = Math.ILogB(mantissa);
        return (Math.ScaleB(mantissa, -shift), exponent + shift);
    }
}
