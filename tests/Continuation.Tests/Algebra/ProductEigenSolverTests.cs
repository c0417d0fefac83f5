using System.Numerics;
using Continuation.Algebra;
using MathNet.Numerics.LinearAlgebra;

namespace Continuation.Tests.Algebra;

public class ProductEigenSolverTests
{
    [Theory]
    [InlineData(1, 200, 6000)]
    [InlineData(2, 50, 1)]
    [InlineData(2, 1000, 7000)]
    [InlineData(3, 50, 30)]
    [InlineData(3, 1000, 7000)]
    [InlineData(4, 1, 2)]
    [InlineData(5, 200, 1000)]
    [InlineData(8, 30, 150)]
    [InlineData(19, 20, 5)]
    [InlineData(19, 20, 100)]
    [InlineData(60, 20, 100)]
    public void Planted_eigenvalues_keep_their_relative_accuracy(int n, int count, double logRange)
    {
        var random = new Random(n + count);
        for (int trial = 0; trial < 1 + 10000 / (n * n * count); trial++)
        {
            // Every other trial has a few tight clusters of moduli.
            double[] centres = Samples.Entries(random, 3);
            Check(random, n, count, () => logRange * (trial % 2 == 0 ? 2 * random.NextDouble() - 1 : centres[random.Next(3)]) + random.NextDouble());
        }
    }

    [Fact]
    public void Growth_that_is_later_undone_costs_no_accuracy()
    {
        // Along a canard the product's condition reaches e^400 halfway, and returns to 1.
        double[] factors = [.. Enumerable.Range(0, 200).SelectMany(k => new[] { 1, 0, 0, 0, Math.Exp(k < 100 ? 4 : -4.01), 0, 0, 0, -1.01 })];
        var (logs, angles) = Solve(factors, 3);
        Samples.AssertSameSet([200 * Math.Log(1.01), 0, -1], logs.Select(x => (Complex)x), 1e-12);
        Assert.Equal([0, 0, 0], angles);
    }

    [Fact]
    public void Products_of_small_integer_matrices_converge_however_singular()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 5000; trial++)
        {
            int n = 2 + trial % 5;
            Matrix<double>[] factors = [.. Enumerable.Range(0, 1 + trial % 4).Select(_ => CreateMatrix.Dense<double>(n, n, (_, _) => random.Next(-1, 2)))];
            Matrix<double> product = factors.Aggregate((p, a) => a * p);
            var (logs, angles) = Solve([.. factors.SelectMany(a => a.ToRowMajorArray())], n);
            Complex[] values = [.. logs.Zip(angles, (log, angle) => Complex.FromPolarCoordinates(Math.Exp(log), angle))];
            Assert.Equal(product.Trace(), values.Sum(z => z.Real), 1e-10);
            Assert.Equal((product * product).Trace(), values.Sum(z => (z * z).Real), 1e-8);
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    public void A_cyclic_permutation_converges(int n)
    {
        var (logs, angles) = Solve(CreateMatrix.Dense<double>(n, n, (i, j) => (j + 1) % n == i ? 1 : 0).ToRowMajorArray(), n);
        Assert.All(logs, log => Assert.Equal(0, log, 1e-13));
        Samples.AssertSameSet(Enumerable.Range(1, n).Select(k => (Complex)(2 * Math.PI * (k - (n + 1) / 2) / n)), angles.Select(x => (Complex)x), 1e-13);
    }

    [Fact]
    public void NaN_is_refused() => Assert.False(new ProductEigenSolver(1).Compute([1, double.NaN], 2, new double[1], new double[1]));

    /// <summary>A_k = Q_{k+1}·T_k·Q_kᵀ with block triangular T_k, whose blocks are scaled rotations or numbers.</summary>
    private static void Check(Random random, int n, int count, Func<double> logModulus)
    {
        List<Complex> logs = [];
        while (logs.Count < n)
        {
            double log = logModulus(), angle = 0.1 + 2.9 * random.NextDouble();
            logs.AddRange(logs.Count + 1 < n && random.Next(3) == 0 ? [new(log, angle), new(log, -angle)] : [new(log, random.Next(2) * Math.PI)]);
        }

        Matrix<double>[] bases = [.. Enumerable.Range(0, count).Select(_ => Samples.Orthogonal(random, n))];
        double[] units = Samples.Units(random, n, 6);
        List<double> factors = [];
        for (int k = 0; k < count; k++)
        {
            double Size(int i) => Math.Exp(logs[i].Real / count);
            var t = CreateMatrix.Dense(n, n, (i, j) => j > i ? Math.Min(Size(i), Size(j)) * (random.NextDouble() - 0.5) / count : 0);
            for (int i = 0; i < n; i++)
            {
                double angle = logs[i].Imaginary;
                bool real = angle is 0 or Math.PI;
                t[i, i] = Size(i) * Math.Cos(real ? (k == 0 ? angle : 0) : angle / count);
                if (!real)
                {
                    t[i, i + Math.Sign(angle)] = Size(i) * Math.Sin(angle / count);
                }
            }

            factors.AddRange(Samples.InUnits(bases[(k + 1) % count] * t * bases[k].Transpose(), units).ToRowMajorArray());
        }

        // Rounding the factors alone moves the smallest eigenvalue by ε times each factor's condition.
        double condition = Math.Exp((logs.Max(z => z.Real) - logs.Min(z => z.Real)) / count);
        var (moduli, angles) = Solve([.. factors], n);
        Samples.AssertSameSet(logs, moduli.Zip(angles, (log, angle) => new Complex(log, angle)), 2e-11 + 2e-15 * count * condition);
        Assert.Equal(logs.Count(z => z.Imaginary is 0 or Math.PI), angles.Count(angle => angle is 0 or Math.PI));
        Assert.Equal(moduli.OrderDescending(), moduli);
        Assert.All(Enumerable.Range(0, n), i => Assert.True(angles[i] >= 0 || angles[i - 1] == -angles[i]));
    }

    private static (double[] Logs, double[] Angles) Solve(double[] factors, int n)
    {
        double[] logs = new double[n], angles = new double[n];
        Assert.True(new ProductEigenSolver(n).Compute(factors, factors.Length / (n * n), logs, angles));
        return (logs, angles);
    }
}
