using System.Numerics;
using System.Runtime.CompilerServices;
using V = System.Numerics.Vector<double>;

namespace Continuation.Expressions;

/// <summary>An operation on a vector of points. Each is a type, so that the loop around it is compiled for it alone.</summary>
internal interface IVectorKernel
{
    static abstract V Apply(V a, V b, V c);
}

/// <summary>The vector forms of <see cref="ScalarFunctions"/>. Arithmetic agrees to the bit, and functions to a few roundings.</summary>
internal static class VectorKernels
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Beyond this, tanh is ±1 to rounding.</summary>
    private const double TanhSaturation = 20;

    [MethodImpl(Inline)]
    private static V ZeroWins(V a, V b) => Vector.AndNot(a * b, Vector.Equals<double>(a, V.Zero) | Vector.Equals<double>(b, V.Zero));

    [MethodImpl(Inline)]
    private static bool AllNormal(V a) => Vector.AllWhereAllBitsSet(Vector.IsNormal(a));

    [MethodImpl(Inline)]
    private static V Truth(Vector<long> holds, V a, V b) => (Vector.AsVectorDouble(holds) & V.One) | Vector.IsNaN(a) | Vector.IsNaN(b);

    [MethodImpl(Inline)]
    private static V NearZero(V u, V near, V far) =>
        Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(u), new V(ScalarFunctions.SeriesRadius)), near, far);

    [MethodImpl(Inline)]
    private static V Sum(ReadOnlySpan<double> series, V u)
    {
        V square = u * u, even = V.Zero, odd = V.Zero;
        for (int k = series.Length - 2; k >= 0; k -= 2)
        {
            even = Vector.MultiplyAddEstimate(even, square, new V(series[k]));
            odd = Vector.MultiplyAddEstimate(odd, square, new V(series[k + 1]));
        }

        return Vector.MultiplyAddEstimate(odd, u, even);
    }

    [MethodImpl(Inline)]
    private static V ExpMinusOne(V u) => NearZero(u, u * Sum(ScalarFunctions.ExprelSeries, u), Vector.Exp(u) - V.One);

    [MethodImpl(Inline)]
    private static V HyperbolicSine(V u)
    {
        V m = ExpMinusOne(Vector.Abs(u));
        return Vector.CopySign(m * 0.5 * (V.One + (V.One / (m + V.One))), u);
    }

    [MethodImpl(Inline)]
    private static V HyperbolicCosine(V u)
    {
        V e = Vector.Exp(Vector.Abs(u));
        return (e + (V.One / e)) * 0.5;
    }

    [MethodImpl(Inline)]
    private static V HyperbolicTangent(V u)
    {
        V m = ExpMinusOne(Vector.Min(Vector.Abs(u), new V(TanhSaturation)) * 2);
        return Vector.CopySign(m / (m + new V(2)), u);
    }

    private static V ByLane(Op op, V a, V b, V c)
    {
        Span<double> lanes = stackalloc double[V.Count];
        for (int k = 0; k < lanes.Length; k++)
        {
            lanes[k] = ScalarFunctions.Apply(op, a[k], b[k], c[k]);
        }

        return new V(lanes);
    }

    public readonly struct Add : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => a + b;
    }

    public readonly struct Subtract : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => a - b;
    }

    public readonly struct Multiply : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => a * b;
    }

    public readonly struct Divide : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => a / b;
    }

    public readonly struct Negate : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => -a;
    }

    public readonly struct Chain : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => ZeroWins(a, b);
    }

    public readonly struct Copy : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => a;
    }

    public readonly struct MultiplyAdd : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => (a * b) + c;
    }

    public readonly struct MultiplySubtract : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => (a * b) - c;
    }

    public readonly struct SubtractProduct : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => c - (a * b);
    }

    public readonly struct ChainAdd : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => ZeroWins(a, b) + c;
    }

    public readonly struct ChainSubtract : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => ZeroWins(a, b) - c;
    }

    public readonly struct SubtractChain : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => c - ZeroWins(a, b);
    }

    public readonly struct Sqrt : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => Vector.SquareRoot(a);
    }

    public readonly struct Exp : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => Vector.Exp(a);
    }

    public readonly struct Log : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => Vector.Log(a);
    }

    public readonly struct Power : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) =>
            Vector.GreaterThanAll(a, V.Zero) && AllNormal(a * b) ? Vector.Exp(b * Vector.Log(a)) : ByLane(Op.Power, a, b, c);
    }

    public readonly struct PowerBelow : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => AllNormal(c * a) ? c / a : ByLane(Op.PowerBelow, a, b, c);
    }

    public readonly struct Expm1 : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => ExpMinusOne(a);
    }

    public readonly struct Exprel : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => NearZero(a, Sum(ScalarFunctions.ExprelSeries, a), (Vector.Exp(a) - V.One) / a);
    }

    public readonly struct ExprelSlope : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => NearZero(a, Sum(ScalarFunctions.SlopeSeries, a), (((a - V.One) * b) + V.One) / a);
    }

    public readonly struct Fermi : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => V.One / (V.One + Vector.Exp(a));
    }

    public readonly struct Abs : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => Vector.Abs(a);
    }

    public readonly struct Min : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => Vector.Min(a, b);
    }

    public readonly struct Max : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => Vector.Max(a, b);
    }

    public readonly struct Sin : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => Vector.Sin(a);
    }

    public readonly struct Cos : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => Vector.Cos(a);
    }

    public readonly struct Sinh : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => HyperbolicSine(a);
    }

    public readonly struct Cosh : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => HyperbolicCosine(a);
    }

    public readonly struct Tanh : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => HyperbolicTangent(a);
    }

    public readonly struct Less : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => Truth(Vector.LessThan(a, b), a, b);
    }

    public readonly struct LessOrEqual : IVectorKernel
    {
        [MethodImpl(Inline)]
        public static V Apply(V a, V b, V c) => Truth(Vector.LessThanOrEqual(a, b), a, b);
    }
}
