using Continuation.Expressions;
using MathNet.Numerics.LinearAlgebra;
using static Continuation.Tests.Expressions.Sample;

namespace Continuation.Tests.Expressions;

public class AnalysisTests
{
    [Theory]
    [InlineData("S: R/7 - 2*S*I; I: I*(2*S - 0.3); R: 0.3*I - R/7", "1 1 1")]
    [InlineData("E: 3*C - 2*E*S; S: C - 2*E*S; C: 2*E*S - 3*C; P: 2*C", "1 0 1 0; 0 1 1 1")]
    [InlineData("A: 3*(0.7*B - 0.1*A^3); B: 0.1*A^3 - 0.7*B; c: -c", "1 3 0")]
    [InlineData("x: 1/(1 + x*y); y: x*y/(1 + x*y) - 1", "1 1")]
    [InlineData("x: -x*y; y: 0", "0 1")]
    [InlineData("x: y - x; y: x - y + 1e-9*(1 - y)", "")]
    [InlineData("x: y - x; y: x - y + 1e-9", "")]
    [InlineData("x: y - x^3; y: 1e-30*(1 - x)", "")]
    [InlineData("x: y; y: -x", "")]
    [InlineData("x: y - x + sin(t); y: x - y", "")]
    public void Finds_exactly_the_conserved_sums_in_any_units(string equations, string expected)
    {
        EquationSystem system = Model(equations).System;
        double[][] sums = [.. expected.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(row => Array.ConvertAll(row.Split(' '), ConstantExpression.Evaluate))];
        var random = new Random(3);
        double[][] states = States(system.Dimension, random);
        Assert.Equal(sums, system.ConservedSums(states, [[]]));
        for (int trial = 0; trial < 20; trial++)
        {
            double[] scales = [.. states[0].Select(_ => Math.Pow(10, (24 * random.NextDouble()) - 12))];
            double[][] found = system.Scaled(scales).ConservedSums([.. states.Select(x => x.Zip(scales, (a, s) => a / s).ToArray())], [[]]);
            Assert.Equal(sums.Length, found.Length);
            foreach ((double[] sum, double[] w) in sums.Zip(found))
            {
                Near([.. sum.Zip(scales, (a, s) => a * s / scales[Array.IndexOf(sum, 1)])], w, 1e-12);
            }
        }
    }

    [Fact]
    public void A_sum_must_hold_for_every_sampled_parameter()
    {
        EquationSystem system = Model("x: y - x; y: a*(x - y)", "a: 2").System;
        double[][] states = States(2, new Random(1));
        Assert.Equal([[1, 0.5]], system.ConservedSums(states, [[2]]));
        Assert.Empty(system.ConservedSums(states, [[2], [3]]));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1e-9, 0)]
    [InlineData(1, 0)]
    public void A_long_chain_conserves_its_mass_unless_it_leaks(double leak, int count)
    {
        const int N = 1000;
        string chain = string.Join(';', Enumerable.Range(0, N).Select(i => $"u{i}: j{i} - j{i + 1}"));
        string fluxes = $"j0: 0; j{N}: leak*u{N - 1};"
            + string.Join(';', Enumerable.Range(1, N - 1).Select(i => $"j{i}: 0.3*u{i - 1}^2 - 0.7*u{i}"));
        double[][] sums = Model(chain, "leak: 0", fluxes).System.ConservedSums(States(N, new Random(1)), [[leak]]);
        Assert.Equal(count, sums.Length);
        Assert.All(sums.SelectMany(sum => sum), coefficient => Assert.Equal(1, coefficient));
    }

    [Fact]
    public void Random_reaction_networks_conserve_what_their_stoichiometry_does()
    {
        var random = new Random(9);
        for (int trial = 0; trial < 25; trial++)
        {
            int n = random.Next(3, 25), reactions = random.Next(2, n + 3);
            var stoichiometry = Matrix<double>.Build.Dense(n, reactions);
            var rates = new List<string>();
            for (int r = 0; r < reactions; r++)
            {
                int a = random.Next(n), b = random.Next(n), c = random.Next(n);
                stoichiometry[a, r]--;
                stoichiometry[b, r]--;
                stoichiometry[c, r] += random.Next(1, 3);
                rates.Add($"v{r}: {Constant()}*x{a}*x{b}/({r + 1} + x{a}) - {Constant()}*x{c}");
            }

            IEnumerable<string> equations = stoichiometry.EnumerateRows().Select((row, i) =>
                $"x{i}: " + string.Join(" + ", row.Select((entry, r) => entry == 0 ? "0" : $"{Text(entry)}*v{r}")));
            double[][] sums = Model(string.Join(';', equations), "", string.Join(';', rates)).System.ConservedSums(States(n, random), [[]]);
            Assert.Equal(n - stoichiometry.Rank(), sums.Length);
            Assert.All(sums, sum => Near(0, (Vector<double>.Build.Dense(sum) * stoichiometry).InfinityNorm(), 0, 1e-14));
        }

        string Constant() => Text(Math.Pow(10, (6 * random.NextDouble()) - 3));
    }

    [Fact]
    public void Scales_come_from_the_terms_and_the_fallback_decides_the_rest()
    {
        (double[] scales, double rate) =
            Model("N: r*N*(1 - N/K) + z*N^5; y: -r*y", "r: 0.01; K: 5e6; z: 0").System.NaturalScales([0.01, 5e6, 0], [1, 7]);
        Near([5e6, 7, 0.01], [.. scales, rate], 1e-9);
    }

    [Theory]
    [InlineData("X*(1 - X) - X^2*Y/(0.002 + X^2)", "Y*(0.1 - 0.1*Y/X)")]
    [InlineData("90 - 4*(1 + tanh((X + 1.2)/18))*(X - 120) - 8*Y*(X + 84)", "0.04*cosh((X - 2)/60)*(1/(1 + exp((2 - X)/15)) - Y)")]
    [InlineData("0.1*(X + 40)/(1 - exp(-(X + 40)/10)) - Y", "sqrt(X)*Y - Y^1.5")]
    public void Scales_follow_a_change_of_units(string first, string second)
    {
        (double[] scales, double rate) = Model($"X: {first}; Y: {second}").System.NaturalScales([], [1, 1]);
        Model rescaled = Model($"x: 1e-6*1e6*({first}); y: 1e-6*({second})/1e3", "", "X: x/1e6; Y: 1e3*y");
        (double[] otherScales, double otherRate) = rescaled.System.NaturalScales([], [1, 1]);
        Near([scales[0] * 1e6, scales[1] / 1e3, rate * 1e-6], [.. otherScales, otherRate], 1e-7);
    }

    private static double[][] States(int n, Random random) =>
        [.. Enumerable.Range(0, 4).Select(_ => Enumerable.Range(0, n).Select(_ => 0.1 + random.NextDouble()).ToArray())];
}
