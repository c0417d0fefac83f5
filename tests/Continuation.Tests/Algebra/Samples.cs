using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Continuation.Tests.Algebra;

/// <summary>Seeded matrices, and comparisons of spectra.</summary>
internal static class Samples
{
    public static Matrix<double> Dense(Random random, int n) => Matrix<double>.Build.Dense(n, n, (_, _) => 2 * random.NextDouble() - 1);

    public static Matrix<double> Orthogonal(Random random, int n) => Dense(random, n).QR().Q;

    public static double[] Entries(Random random, int n) => [.. Enumerable.Range(0, n).Select(_ => 2 * random.NextDouble() - 1)];

    /// <summary>Powers of ten between 10^−decades and 10^decades.</summary>
    public static double[] Units(Random random, int n, double decades) => [.. Entries(random, n).Select(x => Math.Pow(10, decades * x))];

    public static Matrix<double> InUnits(Matrix<double> a, double[] units) => a.MapIndexed((i, j, x) => x * units[j] / units[i]);

    public static void AssertSameSet(IEnumerable<Complex> expected, IEnumerable<Complex> actual, double tolerance)
    {
        List<Complex> left = [.. actual];
        foreach (Complex value in expected)
        {
            Complex nearest = left.MinBy(z => (z - value).Magnitude);
            Assert.True((nearest - value).Magnitude <= tolerance, $"expected {value}, the nearest is {nearest}");
            left.Remove(nearest);
        }

        Assert.Empty(left);
    }
}
