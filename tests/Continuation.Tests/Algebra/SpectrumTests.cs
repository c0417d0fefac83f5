using System.Numerics;
using Continuation.Algebra;

namespace Continuation.Tests.Algebra;

public class SpectrumTests
{
    public static TheoryData<string> Names => [.. Cases.Keys];

    private static Dictionary<string, Func<Chain>> Cases => new()
    {
        ["stable"] = () => Chain.Brusselator(500, 0.3),
        ["oscillating"] = () => Chain.Brusselator(500, 0.95),
        ["many unstable"] = () => Chain.Brusselator(200, 6),
        ["double on a ring"] = () => Chain.Brusselator(200, 1.5, ring: true),
        ["far up the axis"] = () => Chain.Brusselator(200, 0.6).With(new(1e-3, 900)).With(new(-0.01, 41)),
        ["far to the right"] = () => Chain.Brusselator(200, 0.6).With(new(3000, 1)),
        ["threefold"] = () => Chain.Brusselator(200, 0.6).With(new(0.1, 1)).With(new(0.1, 1)).With(new(0.1, 1)),
        ["singular"] = () => new(200, [0, 0, 1, -1], 100, 50, ring: true),
        ["Turing"] = () => new(200, [1, -1, 3, -2], 10, 200),
        ["other units"] = () => new(200, [4.45e-6, 4e-4, -5.45e-8, -4e-6], 4e-4, 2e-4),
    };

    [Theory]
    [MemberData(nameof(Names))]
    public void The_rightmost_eigenvalues_are_those_of_the_closed_form(string name)
    {
        Chain chain = Cases[name]();
        SparsePattern pattern = chain.Pattern;
        var (matrix, search) = (new BalancedSparseMatrix(pattern), new RightmostEigenvalues(pattern));
        Assert.True(matrix.Load(chain.Entries));

        // The second call starts from what the first one learnt.
        for (int call = 0; call < 2; call++)
        {
            Assert.True(search.Compute(matrix));
            int stable = search.Values.Length - chain.Eigenvalues.Count(z => z.Real > -1e-12);
            Assert.InRange(stable, RightmostEigenvalues.Several, RightmostEigenvalues.Several + 1);
            AssertLeading(chain, search.Values, 2e-14 * matrix.Norm);
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(-0.5)]
    public void A_cluster_from_a_species_that_does_not_diffuse_leaves_the_count_right(double growth)
    {
        var chain = new Chain(200, [growth, -1, 0.05, -0.1], 400, 0);
        var spectrum = SpectrumSolver.Create(chain.Pattern);
        Assert.True(spectrum.Compute(chain.Entries));
        Complex[] values = spectrum.Values.ToArray();
        Assert.InRange(values.Length, 1, 20);
        Assert.Equal(chain.Eigenvalues.Count(z => z.Real > 0), values.Count(z => z.Real > 0));
        Assert.All(values, value => Assert.Contains(chain.Eigenvalues, z => (z - value).Magnitude < 1e-10));
    }

    [Fact]
    public void A_spectrum_that_defeats_the_search_is_computed_whole()
    {
        // A hundred uncoupled cells share one unstable pair.
        var chain = new Chain(100, [0.1, 1, -1, 0.1], 0, 0);
        var spectrum = SpectrumSolver.Create(chain.Pattern);
        Assert.IsType<PartialSpectrum>(spectrum);
        Assert.True(spectrum.Compute(chain.Entries));
        Samples.AssertSameSet(chain.Eigenvalues, spectrum.Values.ToArray(), 1e-14);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(150)]
    public void Both_kinds_give_values_and_vectors_and_refuse_NaN(int cells)
    {
        var chain = new Chain(cells, [4.45, 4e5, -5.45e-5, -4], 0.01 * cells * cells, 0.005 * cells * cells);
        var spectrum = SpectrumSolver.Create(chain.Pattern);
        Assert.False(spectrum.Compute([double.NaN, .. chain.Entries[1..]]));
        Assert.True(spectrum.Compute(chain.Entries));
        AssertLeading(chain, spectrum.Values, 1e-10);
        Complex value = spectrum.Values[0];
        foreach ((Complex[] vector, bool transposed) in new[] { (spectrum.Right(value), false), (spectrum.Left(value), true) })
        {
            Assert.Equal(1, vector.Sum(z => z.Magnitude * z.Magnitude), 1e-13);
            Assert.All(chain.Times(vector, transposed).Zip(vector), pair => Assert.Equal(0, (pair.First / pair.Second - value).Magnitude, 1e-8));
        }
    }

    private static void AssertLeading(Chain chain, ReadOnlySpan<Complex> values, double tolerance)
    {
        // Of a double eigenvalue at the end of the list, either copy may have been cut off.
        Complex[] expected = [.. chain.Eigenvalues.OrderByDescending(z => z.Real).Take(values.Length)], actual = values.ToArray();
        Assert.Equal(expected.Select(z => z.Real), actual.Select(z => z.Real), (a, b) => Math.Abs(a - b) <= tolerance);
        Assert.Equal(expected.Select(z => Math.Abs(z.Imaginary)), actual.Select(z => Math.Abs(z.Imaginary)), (a, b) => Math.Abs(a - b) <= tolerance);
        Assert.Equal(0, actual.Sum(z => z.Imaginary));
    }
}
