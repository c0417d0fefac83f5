using Continuation.Algebra;

namespace Continuation.Tests.Algebra;

public class SpansTests
{
    [Fact]
    public void Kernels_agree_with_plain_loops_at_every_length()
    {
        var random = new Random(1);
        for (int n = 1; n <= 40; n++)
        {
            double[] a = Samples.Entries(random, n), b = Samples.Entries(random, n), y = [.. a, 7];
            Assert.Equal(a.Zip(b, (u, v) => u * v).Sum(), Spans.Dot(a, b), 1e-14);
            Assert.Equal(a.Max(Math.Abs), Spans.MaxAbs(a));
            Spans.AddScaled(y.AsSpan(0, n), 3, b);
            Spans.Scale(y.AsSpan(0, n), 2);
            Assert.All(Enumerable.Range(0, n), i => Assert.Equal(2 * (a[i] + 3 * b[i]), y[i], 1e-14));
            Assert.Equal(7, y[n]);

            var (left, right) = (Samples.Dense(random, n), Samples.Dense(random, n));
            double[] product = new double[n * n];
            Matrices.Multiply(left.ToRowMajorArray(), right.ToRowMajorArray(), product, n);
            Assert.True((left * right).ToRowMajorArray().Zip(product, (u, v) => Math.Abs(u - v)).Max() < 1e-13);
        }
    }

    [Fact]
    public void NaN_is_seen_in_any_position()
    {
        for (int i = 0; i < 21; i++)
        {
            double[] a = [.. Enumerable.Repeat(double.NegativeInfinity, 21)];
            a[i] = double.NaN;
            Assert.True(double.IsNaN(Spans.MaxAbs(a)));
            Assert.False(Spans.AllFinite(a));
        }
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void The_norm_survives_extreme_sizes(double unit) => Assert.Equal(5, Spans.Norm([3 * unit, -4 * unit]) / unit, 1e-14);
}
