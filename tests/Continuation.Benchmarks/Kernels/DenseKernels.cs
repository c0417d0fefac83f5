using System.Numerics;
using Continuation.Algebra;
using Continuation.Benchmarks.Harness;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace Continuation.Benchmarks.Kernels;

/// <summary>Factorisations and eigenvalues of seeded random matrices. Each time includes a copy of the input.</summary>
internal static class DenseKernels
{
    private const int Factors = 48;

    public static Kernel Lu(int n)
    {
        double[] matrix = Entries(n * n), work = new double[n * n];
        int[] pivots = new int[n];
        var lu = new DenseLu(n);
        var ours = new Kernel("LU", $"n = {n}", 2.0 / 3 * n * n * n, () =>
        {
            matrix.CopyTo(lu.Matrix);
            BenchmarkException.Require(lu.Factor(), "The LU failed.");
        });
        return Beside(ours, () =>
        {
            matrix.CopyTo(work, 0);
            LinearAlgebraControl.Provider.LUFactor(work, n, pivots);
        });
    }

    /// <summary>The count is the textbook estimate for the QR algorithm without vectors. MathNet cannot leave them out.</summary>
    public static Kernel Eigenvalues(int n)
    {
        double[] matrix = Entries(n * n);
        var (solver, values, theirs) = (new EigenSolver(n), new Complex[n], new DenseMatrix(n, n, matrix).Transpose());
        var ours = new Kernel("Eigenvalues", $"n = {n}", 10.0 * n * n * n, () =>
            BenchmarkException.Require(solver.Compute(matrix, n, values), "The QR iteration failed."));
        return Beside(ours, () => theirs.Evd(Symmetricity.Asymmetric));
    }

    /// <summary>
    /// Factors near the identity, as transfer matrices are. The count is a lower bound: the product and the LU that decide whether
    /// two neighbours may be merged.
    /// </summary>
    public static Kernel PeriodicSchur(int n)
    {
        double[] factors = [.. Entries(Factors * n * n).Select((entry, k) => (entry / Math.Sqrt(n)) + (k % (n * n) % (n + 1) == 0 ? 1 : 0))];
        double[] work = new double[factors.Length], logModuli = new double[n], angles = new double[n];
        var solver = new ProductEigenSolver(n);
        return new Kernel("Periodic Schur", $"n = {n}", (Factors - 1) * 8.0 / 3 * n * n * n, () =>
        {
            factors.CopyTo(work, 0);
            BenchmarkException.Require(solver.Compute(work, Factors, logModuli, angles), "The periodic QR iteration failed.");
        });
    }

    private static Kernel Beside(Kernel ours, Action library) => ours with { Library = ours with { Name = $"MathNet's {ours.Name}", Run = library } };

    private static double[] Entries(int count)
    {
        var random = new Random(count);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
    }
}
