using System.Numerics;
using Continuation.Algebra;
using MathNet.Numerics.LinearAlgebra;

namespace Continuation.Tests.Algebra;

public class EigenSolverTests
{
    public static TheoryData<int> Sizes => [1, 2, 3, 4, 5, 8, 20, 61];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Eigenvalues_agree_with_MathNet_in_any_units(int n)
    {
        var random = new Random(n);
        for (int trial = 0; trial < 1 + 200 / n / n; trial++)
        {
            Matrix<double> a = Samples.Dense(random, n);
            double rate = Samples.Units(random, 1, 200)[0];
            Complex[] values = Eigenvalues(Samples.InUnits(a, Samples.Units(random, n, 12)) * rate);
            Samples.AssertSameSet(a.Evd().EigenValues, values.Select(z => z / rate), 1e-11);
            for (int i = 0; i < n; i++)
            {
                Assert.True(i == 0 || values[i].Real <= values[i - 1].Real);
                Assert.True(values[i].Imaginary <= 0 || values[i + 1] == Complex.Conjugate(values[i]));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void A_permuted_triangular_matrix_gives_its_diagonal_exactly(int n)
    {
        var random = new Random(n);
        int[] order = [.. Enumerable.Range(0, n)];
        random.Shuffle(order);
        Matrix<double> a = Samples.Dense(random, n).MapIndexed((i, j, x) => order[i] > order[j] ? 0 : x);
        Samples.AssertSameSet(a.Diagonal().Select(x => (Complex)x), Eigenvalues(a), 0);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(12)]
    [InlineData(50)]
    public void Rings_have_their_roots_of_unity_and_double_eigenvalues(int n)
    {
        var shift = CreateMatrix.Dense<double>(n, n, (i, j) => (i + 1) % n == j ? 1 : 0);
        Complex[] roots = [.. Enumerable.Range(0, n).Select(k => Complex.FromPolarCoordinates(1, 2 * Math.PI * k / n))];
        Samples.AssertSameSet(roots, Eigenvalues(shift), 1e-13);
        Samples.AssertSameSet(roots.Select(z => (Complex)(2 * z.Real)), Eigenvalues(shift + shift.Transpose()), 1e-13);
        Samples.AssertSameSet([n, .. new Complex[n - 1]], Eigenvalues(CreateMatrix.Dense(n, n, 1.0)), 1e-12);
    }

    [Fact]
    public void Small_integer_matrices_converge_however_defective()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 5000; trial++)
        {
            var a = CreateMatrix.Dense<double>(3 + trial % 4, 3 + trial % 4, (_, _) => random.Next(2) * random.Next(-1, 2));
            Complex[] values = Eigenvalues(a);
            Assert.Equal(a.Trace(), values.Sum(z => z.Real), 1e-12);
            Assert.Equal((a * a * a).Trace(), values.Sum(z => (z * z * z).Real), 1e-11);
        }
    }

    [Fact]
    public void A_slow_eigenvalue_of_a_planar_system_does_not_cancel()
    {
        // λ² + 10¹²λ + 1 = 0.
        Assert.Equal(-1e-12, Eigenvalues(CreateMatrix.DenseOfArray(new[,] { { 0, 1 }, { -1, -1e12 } }))[0].Real, 1e-27);
    }

    [Fact]
    public void NaN_is_refused_but_only_inside_the_matrix()
    {
        var values = new Complex[2];
        Assert.False(new EigenSolver(2).Compute([1, 0, double.NaN, 2], 2, values));
        Assert.True(new EigenSolver(2).Compute([1, 0, double.NaN, 0, 2, double.NaN], 3, values));
        Assert.Equal([2, 1], values);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(12)]
    public void Eigenvectors_solve_their_equations_in_any_units(int n)
    {
        var random = new Random(n);
        Matrix<double> a = Samples.Dense(random, n);
        double[] units = Samples.Units(random, n, 8), scaled = Samples.InUnits(a, units).ToRowMajorArray();
        foreach (Complex value in Eigenvalues(a))
        {
            Complex[] right = Eigenvectors.Right(scaled, n, n, value), left = Eigenvectors.Left(scaled, n, n, value);
            var (v, w) = (CreateVector.Dense(n, i => right[i] * units[i]), CreateVector.Dense(n, i => left[i] / units[i]));
            Assert.Equal(1, CreateVector.Dense(right).L2Norm(), 1e-14);
            Assert.True((a.ToComplex() * v - value * v).L2Norm() < 1e-12 * v.L2Norm());
            Assert.True((a.Transpose().ToComplex() * w - value * w).L2Norm() < 1e-12 * w.L2Norm());
            Assert.True(value.Imaginary != 0 || right.All(z => z.Imaginary == 0));
        }
    }

    [Fact]
    public void An_exact_or_defective_eigenvalue_still_has_a_vector()
    {
        Assert.Equal(1, Eigenvectors.Right([0], 1, 1, 0)[0].Real, 1e-15);
        Assert.Equal(0, Eigenvectors.Right([0, 1, 0, 0], 2, 2, 0)[1].Magnitude, 1e-15);
        Assert.Equal(0, Eigenvectors.Left([0, 1, 0, 0], 2, 2, 0)[0].Magnitude, 1e-15);
        Complex[] circle = Eigenvectors.Right([0, -1, 1, 0], 2, 2, Complex.ImaginaryOne);
        Assert.Equal(0, (circle[0] / circle[1] - Complex.ImaginaryOne).Magnitude, 1e-15);
    }

    private static Complex[] Eigenvalues(Matrix<double> a)
    {
        var values = new Complex[a.RowCount];
        Assert.True(new EigenSolver(a.RowCount).Compute(a.ToRowMajorArray(), a.RowCount, values));
        return values;
    }
}
