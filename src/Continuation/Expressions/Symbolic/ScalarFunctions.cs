using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Continuation.Expressions;

/// <summary>The meaning of each operation on numbers.</summary>
internal static class ScalarFunctions
{
    /// <summary>Below this, exprel and its slope come from their series; above it, exp(u) − 1 loses under two bits.</summary>
    public const double SeriesRadius = 0.5;

    /// <summary>Bessel functions of a higher order are undefined here; their cost grows with the order.</summary>
    private const int HighestBesselOrder = 10_000;

    /// <summary>1/(k + 1)!, the series of exprel, to rounding error within the radius.</summary>
    public static ReadOnlySpan<double> ExprelSeries =>
    [
        1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800,
        1.0 / 479001600, 1.0 / 6227020800, 1.0 / 87178291200,
    ];

    /// <summary>(k + 1)/(k + 2)!, the series of the derivative of exprel.</summary>
    public static ReadOnlySpan<double> SlopeSeries =>
    [
        1.0 / 2, 2.0 / 6, 3.0 / 24, 4.0 / 120, 5.0 / 720, 6.0 / 5040, 7.0 / 40320, 8.0 / 362880, 9.0 / 3628800, 10.0 / 39916800,
        11.0 / 479001600, 12.0 / 6227020800, 13.0 / 87178291200, 14.0 / 1307674368000,
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Apply(Op op, double a, double b, double c) => op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Negate => -a,
        Op.Chain => Chain(a, b),
        Op.Sqrt => Math.Sqrt(a),
        Op.Exp => Math.Exp(a),
        Op.Log => Math.Log(a),
        Op.Power => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : Math.Pow(a, b),
        Op.PowerBelow => double.IsNormal(c) && a != 0 ? c / a : Math.Pow(a, b - 1),
        Op.Expm1 => Math.Abs(a) < SeriesRadius ? a * Sum(ExprelSeries, a) : Math.Exp(a) - 1,
        Op.Exprel => Math.Abs(a) < SeriesRadius ? Sum(ExprelSeries, a) : (Math.Exp(a) - 1) / a,
        Op.ExprelSlope => Math.Abs(a) < SeriesRadius ? Sum(SlopeSeries, a) : (((a - 1) * b) + 1) / a,
        Op.ExprelDerivative => ExprelDerivative(a, (int)b),
        Op.Fermi => 1 / (1 + Math.Exp(a)),
        Op.Cbrt => Math.Cbrt(a),
        Op.Abs => Math.Abs(a),
        Op.Sign => a > 0 ? 1 : a < 0 ? -1 : a,
        Op.Floor => Math.Floor(a),
        Op.Min => Math.Min(a, b),
        Op.Max => Math.Max(a, b),
        Op.Mod => Mod(a, b),
        Op.Sin => Math.Sin(a),
        Op.Cos => Math.Cos(a),
        Op.Tan => Math.Tan(a),
        Op.Asin => Math.Asin(a),
        Op.Acos => Math.Acos(a),
        Op.Atan => Math.Atan(a),
        Op.Atan2 => Math.Atan2(a, b),
        Op.Sinh => Math.Sinh(a),
        Op.Cosh => Math.Cosh(a),
        Op.Tanh => Math.Tanh(a),
        Op.Erf => SpecialFunctions.Erf(a),
        Op.Erfc => SpecialFunctions.Erfc(a),
        Op.LogGamma => LogGamma(a, (int)b),
        Op.BesselJ or Op.BesselY or Op.BesselI => Bessel(op, a, b),
        Op.Less => a < b ? 1 : a >= b ? 0 : double.NaN,
        Op.LessOrEqual => a <= b ? 1 : a > b ? 0 : double.NaN,
        Op.Equal => a == b ? 1 : a < b || a > b ? 0 : double.NaN,
        Op.Select => a == 0 ? c : double.IsNaN(a) ? a : b,
        _ => throw new ArgumentOutOfRangeException(nameof(op)),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Chain(double a, double b)
    {
        double product = a * b;
        return double.IsNaN(product) && (a == 0 || b == 0) ? 0 : product;
    }

    /// <summary>Horner's rule on the even and the odd terms side by side, which halves its latency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(ReadOnlySpan<double> series, double u)
    {
        double square = u * u, even = 0, odd = 0;
        for (int k = series.Length - 2; k >= 0; k -= 2)
        {
            even = double.MultiplyAddEstimate(even, square, series[k]);
            odd = double.MultiplyAddEstimate(odd, square, series[k + 1]);
        }

        return double.MultiplyAddEstimate(odd, u, even);
    }

    private static double Mod(double a, double b)
    {
        double remainder = a % b;
        return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
    }

    /// <summary>E_k(u) = ∫₀¹ s^k·exp(us) ds.</summary>
    private static double ExprelDerivative(double u, int order)
    {
        if (!(Math.Abs(u) <= order + 2))
        {
            // E_k = (exp(u) − k·E_{k−1})/u is stable upwards where |u| > k.
            double exp = Math.Exp(u), value = (exp - 1) / u;
            for (int k = 1; k <= order && double.IsFinite(value); k++)
            {
                value = (exp - (k * value)) / u;
            }

            return value;
        }

        // Series of positive terms: Σ u^j/(j!·(j + k + 1)) for u > 0, and exp(u)·Σ k!·|u|^j/(j + k + 1)! for u < 0.
        double term = 1.0 / (order + 1), sum = term;
        for (int j = 1; term > Derivatives.UnitRoundoff * sum; j++)
        {
            term *= (u > 0 ? u * (j + order) / j : -u) / (j + order + 1);
            sum += term;
        }

        return u > 0 ? sum : sum * Math.Exp(u);
    }

    private static double LogGamma(double x, int order)
    {
        if (!double.IsFinite(x) || (x <= 0 && double.IsInteger(x)))
        {
            return order == 0 ? Math.Abs(x) + double.PositiveInfinity : double.NaN;
        }

        if (order == 0)
        {
            return x > 0 ? SpecialFunctions.GammaLn(x) : Math.Log(Math.PI / Math.Abs(double.SinPi(x))) - SpecialFunctions.GammaLn(1 - x);
        }

        return order == 1 ? SpecialFunctions.DiGamma(x) : (order % 2 == 0 ? 1 : -1) * SpecialFunctions.Factorial(order - 1) * Zeta(order, x);
    }

    /// <summary>Hurwitz's ζ(s, x) = Σ (x + j)^−s, by the Euler–Maclaurin formula once x is large enough for rounding error.</summary>
    private static double Zeta(int s, double x)
    {
        const double Asymptotic = 25, Lowest = -1e5;
        if (x < Lowest)
        {
            return double.NaN;
        }

        double sum = 0;
        for (; x < Asymptotic; x++)
        {
            sum += Math.Pow(x, -s);
        }

        // B_2j/(2j)!
        ReadOnlySpan<double> bernoulli = [1.0 / 12, -1.0 / 720, 1.0 / 30240, -1.0 / 1209600, 1.0 / 47900160, -691.0 / 1307674368000];
        double tail = (x / (s - 1)) + 0.5, rising = s / x;
        for (int j = 0; j < bernoulli.Length; j++)
        {
            tail += bernoulli[j] * rising;
            rising *= (s + (2 * j) + 1) * (s + (2 * j) + 2) / (x * x);
        }

        return sum + (tail * Math.Pow(x, -s));
    }

    private static double Bessel(Op op, double x, double order)
    {
        double n = Math.Abs(order);
        if (!double.IsInteger(n) || n > HighestBesselOrder || !double.IsFinite(x) || (op == Op.BesselY && x < 0))
        {
            return double.NaN;
        }

        double value = op switch
        {
            Op.BesselJ => SpecialFunctions.BesselJ(n, Math.Abs(x)),
            Op.BesselI => SpecialFunctions.BesselI(n, Math.Abs(x)),
            _ => x == 0 ? double.NegativeInfinity : SpecialFunctions.BesselY(n, x),
        };
        return double.IsOddInteger(n) && (x < 0) != (order < 0 && op != Op.BesselI) ? -value : value;
    }
}
