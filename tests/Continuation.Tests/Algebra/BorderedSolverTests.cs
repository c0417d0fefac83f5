using System.Numerics;
using Continuation.Algebra;
using MathNet.Numerics.LinearAlgebra;

namespace Continuation.Tests.Algebra;

public class BorderedSolverTests
{
    [Theory]
    [InlineData(5, "regular")]
    [InlineData(40, "regular")]
    [InlineData(5, "fold")]
    [InlineData(40, "fold")]
    [InlineData(40, "near a fold")]
    [InlineData(40, "empty row")]
    [InlineData(40, "tiny row")]
    public void Solutions_and_determinants_agree_with_MathNet_even_where_J_is_singular(int cells, string kind)
    {
        var random = new Random(cells);
        Chain chain = kind.Contains("fold", StringComparison.Ordinal)
            ? new(cells, [kind == "fold" ? 0 : 1e-11, 0, 1, -1], 1, 2, ring: true)
            : new(cells, [1, 3, -2, -1], 1, 0.5);
        int n = chain.Size;
        for (int i = 0; i < n; i++)
        {
            chain[i, n] = 1 + random.NextDouble();
            if (chain[7, i] != 0)
            {
                chain[7, i] *= kind == "empty row" ? 0 : kind == "tiny row" ? 1e-100 : 1;
            }
        }

        double[] border = [.. Samples.Entries(random, n + 1).Select(x => x + 1)], b = Samples.Entries(random, n + 1), x = [.. b], y = [.. b];
        var matrix = CreateMatrix.Dense(n + 1, n + 1, (i, j) => i < n ? chain[i, j] : border[j]);
        var solver = BorderedSolver.Create(chain.Pattern);
        Assert.Equal(cells > 5, solver is BandedBorderedSolver);
        Assert.False(solver.Factor(chain.Entries, new double[n + 1]));
        Assert.True(solver.Factor(chain.Entries, border));
        solver.Solve(x);
        solver.SolveTransposed(y);
        Assert.True((matrix.Solve(CreateVector.Dense(b)) - CreateVector.Dense(x)).InfinityNorm() < 1e-12 * x.Max(Math.Abs));
        Assert.True((matrix.Transpose().Solve(CreateVector.Dense(b)) - CreateVector.Dense(y)).InfinityNorm() < 1e-12 * y.Max(Math.Abs));
        Assert.Equal(Math.Sign(matrix.Determinant()), solver.DeterminantSign);
        Assert.Equal(Math.Log(Math.Abs(matrix.Determinant())), solver.LogDeterminant, 1e-10);
    }

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(9, 0, 2)]
    [InlineData(9, 3, 0)]
    [InlineData(9, 4, 3)]
    [InlineData(30, 2, 5)]
    public void A_band_of_any_shape_is_solved_with_pivoting(int n, int lower, int upper)
    {
        var random = new Random(n + lower);
        Matrix<double> a = Samples.Dense(random, n).MapIndexed((i, j, v) => i - j > lower || j - i > upper ? 0 : v);
        var lu = new BandedLu<double>(n, lower, upper);
        foreach ((int i, int j, double v) in a.EnumerateIndexed().Where(entry => entry.Item3 != 0))
        {
            lu.Matrix[lu.Index(i, j)] = v;
        }

        double[] b = Samples.Entries(random, n), x = [.. b], y = [.. b];
        Assert.True(lu.Factor());
        lu.Solve(x);
        lu.SolveTransposed(y);
        Assert.True((a * CreateVector.Dense(x) - CreateVector.Dense(b)).InfinityNorm() < 1e-14 * x.Max(Math.Abs));
        Assert.True((CreateVector.Dense(y) * a - CreateVector.Dense(b)).InfinityNorm() < 1e-14 * y.Max(Math.Abs));
        Assert.Equal(1, lu.DeterminantSign * Math.Exp(lu.LogDeterminant) / a.Determinant(), 1e-10);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_complex_shift_is_solved_in_the_reordered_band(bool transposed)
    {
        Chain chain = Chain.Brusselator(30, 1);
        Complex shift = new(0.3, 2);
        Complex[] b = [.. Samples.Entries(new Random(1), 60).Select(v => new Complex(v, v * v))], x = [.. b];
        var solver = new ShiftedSolver<Complex>(chain.Pattern);
        Assert.Equal(2, chain.Pattern.Bandwidth);
        Assert.True(solver.Factor(chain.Entries, shift));
        solver.Solve(x, transposed);
        Assert.Equal(b, chain.Times(x, transposed).Zip(x, (jx, v) => jx - shift * v), (u, v) => (u - v).Magnitude < 1e-13);
    }
}
