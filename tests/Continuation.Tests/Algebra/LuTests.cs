using System.Numerics;
using Continuation.Algebra;
using MathNet.Numerics.LinearAlgebra;

namespace Continuation.Tests.Algebra;

public class LuTests
{
    public static TheoryData<int> Sizes => [1, 2, 3, 4, 5, 9, 20, 67];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Real_solutions_and_determinants_agree_with_MathNet_whatever_the_rows_units(int n)
    {
        var random = new Random(n);
        var lu = new DenseLu(n);
        for (int trial = 0; trial < 5; trial++)
        {
            Matrix<double> a = Samples.Dense(random, n);
            double[] units = Samples.Units(random, n, 100);
            var b = CreateVector.Dense(Samples.Entries(random, n));
            a.MapIndexed((i, _, v) => v * units[i]).ToRowMajorArray().CopyTo(lu.Matrix);
            Assert.True(lu.Factor());

            double[] x = [.. b.Select((v, i) => v * units[i])], y = b.ToArray(), bound = [.. units];
            lu.Solve(x);
            lu.SolveTransposed(y);
            lu.BoundSolution(bound);
            Assert.True((a.Solve(b) - CreateVector.Dense(x)).InfinityNorm() < 1e-9);
            Assert.True((a.Transpose().Solve(b) - CreateVector.Dense(n, i => y[i] * units[i])).InfinityNorm() < 1e-9);
            Assert.True(bound.Max() >= a.Inverse().InfinityNorm() * (1 - 1e-12));
            Assert.Equal(Math.Sign(a.Determinant()), lu.DeterminantSign);
            Assert.Equal(Math.Log(Math.Abs(a.Determinant())) + units.Sum(Math.Log), lu.LogDeterminant, 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Complex_solutions_agree_with_MathNet(int n)
    {
        var random = new Random(n);
        var a = CreateMatrix.Dense(n, n, (i, _) => (i + 1) * new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5));
        var b = CreateVector.Dense(n, _ => new Complex(random.NextDouble(), random.NextDouble()));
        var lu = new ComplexLu(n);
        a.ToRowMajorArray().CopyTo(lu.Matrix);
        Assert.True(lu.Factor());
        Complex[] x = b.ToArray(), y = b.ToArray();
        lu.Solve(x);
        lu.SolveTransposed(y);
        Assert.True((a.Solve(b) - CreateVector.Dense(x)).InfinityNorm() < 1e-10);
        Assert.True((a.Transpose().Solve(b) - CreateVector.Dense(y)).InfinityNorm() < 1e-10);
    }

    [Theory]
    [InlineData(1, 2, 2, 4)]
    [InlineData(0, 0, 1, 1)]
    [InlineData(1, double.NaN, 0, 1)]
    [InlineData(1, 0, 0, double.PositiveInfinity)]
    public void Singular_and_undefined_matrices_are_refused(double a, double b, double c, double d)
    {
        var (real, complex) = (new DenseLu(2), new ComplexLu(2));
        new[] { a, b, c, d }.CopyTo(real.Matrix);
        new Complex[] { a, b, c, d }.CopyTo(complex.Matrix);
        Assert.False(real.Factor());
        Assert.Equal(0, real.DeterminantSign);
        Assert.False(complex.Factor());
    }
}
