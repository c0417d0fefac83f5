using System.Numerics;
using Continuation.Expressions;
using MathNet.Numerics;
using static Continuation.Tests.Expressions.Sample;

namespace Continuation.Tests.Expressions;

public class DerivativeTests
{
    public static TheoryData<string> Expressions =>
    [
        "x*y/(a + x^2) - y^5 + x^-3", "x^a*y^1.7 + 2^x + y^x", "exp(a*x*y) - 1", "log(x + y)*log10(a)", "sqrt(x*y) + cbrt(x - 3)",
        "abs(x - 3)*sign(y)*y + heav(x)*a", "min(x*y, a) + max(x^2, y*a)", "sin(x*y) + cos(a*x)*tan(y)", "asin(x*y) + acos(x)*atan(a*y)",
        "atan2(x*a, y - 3)", "sinh(x*y) + cosh(a*x)*tanh(y)", "erf(x*y) + a*erfc(x)", "exprel(a*x - y) + exprel(9*x) + exprel(-19*y)",
        "lgamma(x*y + a) + lgamma(x - 3)", "besselj(0, 3*x)*bessely(1, y + a) + besseli(2, x*y)", "mod(7*x*y, a) + floor(x + 2)*y",
        "if(x < y, x*y*a, log(-x)) + if(x > y, sqrt(-y), y^3)", "a/(1 + exp(x*y))", "(x - y)/(1 - exp((y - x)/a))", "1/(1 + (a/x)^y)",
    ];

    [Theory]
    [MemberData(nameof(Expressions))]
    public void Every_kind_of_derivative_agrees_with_extrapolated_differences(string text)
    {
        EquationSystem system = Model($"x: {text}; y: x", "a: 1").System;
        double[] point = [0.43, 0.71, 1.3], direction = [0.3, -0.5, 0.4];
        var field = new VectorField(system);
        double[] jacobian = system.Jacobian(point[..2], point[2]), bend = new double[field.Rows.Length];
        field.JacobianDerivative(point.AsSpan(0, 2), [point[2]], direction, bend);
        for (int j = 0; j < 3; j++)
        {
            double[] unit = [.. point.Select((_, i) => i == j ? 1.0 : 0)];
            Near(Richardson(unit, at => system.Values(at[..2], at[2])[0]), jacobian[j], 1e-8, 1e-9);
        }

        for (int e = 0; field.Rows[e] == 0; e++)
        {
            Near(Richardson(direction, at => system.Jacobian(at[..2], at[2])[field.Columns[e]]), bend[e], 1e-8, 1e-9);
        }

        // Each Taylor coefficient is the derivative of the one before.
        double[] series = system.Series(point, direction);
        Assert.Equal(system.Values(point[..2], point[2])[0], series[0]);
        for (int k = 1; k <= 5; k++)
        {
            Near(Richardson(direction, at => system.Series(at, direction)[k - 1]) / k, series[k], 1e-7, 1e-9);
        }

        double Richardson(double[] along, Func<double[], double> f)
        {
            double Central(double h) =>
                (f([.. point.Zip(along, (p, d) => p + (h * d))]) - f([.. point.Zip(along, (p, d) => p - (h * d))])) / (2 * h);
            return ((4 * Central(2e-4)) - Central(4e-4)) / 3;
        }
    }

    [Theory]
    [MemberData(nameof(Expressions))]
    public void A_batch_agrees_with_single_points(string text)
    {
        const int Count = 600, Stride = 611;
        var field = new VectorField(Model($"x: {text}; y: x; z: {text}; w: 2*a", "a: 1").System);
        var random = new Random(7);
        double[] special = [0, 1e-9, -2, 300, double.NaN], f = new double[4], entries = new double[field.Rows.Length];
        double[] x = [.. Enumerable.Range(0, 4 * Stride).Select(_ => random.Next(20) == 0 ? special[random.Next(5)] : random.NextDouble())];
        double[] values = new double[4 * Count], all = new double[(4 + entries.Length) * Count];
        foreach (double a in new[] { 1.3, 0.6 })
        {
            field.EvaluateBatch(x, Stride, Count, [a], values);
            field.LineariseBatch(x, Stride, Count, [a], all);
            Assert.Equal(values, all[..values.Length]);
            for (int k = 0; k < Count; k++)
            {
                field.Linearise([x[k], x[Stride + k], 0, 0], [a], f, entries);
                Near([.. f, .. entries], [.. Enumerable.Range(0, 4 + entries.Length).Select(row => all[(row * Count) + k])], 1e-11, 1e-13);
            }
        }
    }

    [Fact]
    public void An_exact_zero_wins_in_derivatives()
    {
        EquationSystem system = Model("x: y*(x/(x + y^g) - 0.3); y: y^(g + 1) + y*(1 + y^g)/(2 + y^g)", "g: 0.5").System;
        Assert.Equal([0, 0.7, 0, 0, 0.5, 0], system.Jacobian([2, 0], 0.5));
        Assert.Equal([0, 0.7], system.Series([2, 0, 0.5], 1, 1, 1)[..2]);
        Assert.Equal(new double[6], system.Series([2, 0, 0.5], 1, 0, 1));
        Assert.Equal([0, 1, 0, 0, 0, 0], Model("y: y^g", "g: 1").System.Series([0, 1], 1, 0));
    }

    [Theory]
    [InlineData("x^2*y/(a + x^2)")]
    [InlineData("y/x")]
    [InlineData("x/x")]
    [InlineData("a*(y/x)")]
    [InlineData("y/x - y/x")]
    [InlineData("(y/x)^a")]
    [InlineData("a/x")]
    [InlineData("x*log(x)")]
    [InlineData("heav(y/x) + 1")]
    [InlineData("max(y/x, 1)")]
    [InlineData("y/(1 - exp(x))")]
    public void Zero_over_zero_stays_undefined(string text) =>
        Assert.Equal(double.NaN, Model($"x: {text}; y: 0", "a: 0").Bound().Values([0, 0])[0]);

    [Theory]
    [InlineData("1/(1 + K/x)", 0.5)]
    [InlineData("3/(1 + (K/x)^n)", 1.5)]
    [InlineData("1/((1 + K/x + 1/y)*(1 + y))", 0.25)]
    [InlineData("1/(1 + (K/x)^2)", 0)]
    public void A_saturation_written_with_reciprocals_has_its_slope_at_zero(string text, double slope)
    {
        EquationSystem system = Model($"x: {text}; y: 0", "K: 2; n: 1").System;
        Assert.Equal(0, system.Values([0, 1], 2, 1)[0]);
        Near([slope, 0, 0, 0], system.Jacobian([0, 1], 2, 1)[..4], 1e-15);
        Near(slope, system.Series([0, 1, 2, 1], 1, 0, 0, 0)[1], 1e-15);
    }

    [Theory]
    [InlineData("0.1*(V + 40)/(1 - exp(-(V + 40)/10))", -40, 1)]
    [InlineData("(0.1*V + 4)/(1 - exp(-0.1*V - 4))", -40, 1)]
    [InlineData("0.1*(25 - V)/(exp((25 - V)/10) - 1)", 25, 1)]
    [InlineData("-(V - 25)/(-1 + e^(2.5 - V/10))", 25, 10)]
    [InlineData("(V - h)/(1 - exp((h - V)/k))", 7, 10)]
    [InlineData("(k*V - k*h)/(1 - 1/exp(V/k - h/k))", 7, 100)]
    [InlineData("(V - h)/(1 - exp(-(V - 7)/10))", 7, 10)]
    [InlineData("1/gap*shift", 7, 10)]
    [InlineData("h/(1 - exp(-h*V/70))*V", 0, 70)]
    [InlineData("V/(2 - 2*exp(-V/k))", 0, 5)]
    [InlineData("V*exp(V/k)/(exp(V/k) - 1)", 0, 10)]
    [InlineData("h^2*V/k*(3 - 0*exp(-h*V/70))/(1 - exp(-h*V/70))", 0, 147)]
    [InlineData("(3*V - V*exp(-V/k))/(1 - exp(-V/k)) - V", 0, 20)]
    [InlineData("V/(1 - 10^(-V/k/log(10)))", 0, 10)]
    public void Removable_singularities_are_removed(string text, double root, double value)
    {
        // Every case is value·u/(1 − exp(−u)) with u = (V − root)/10, whose series has the Bernoulli numbers.
        double[] series = [.. new[] { 1, 0.5, 1.0 / 12, 0, -1.0 / 720, 0 }.Select(term => value * term)];
        EquationSystem system = Model($"V: {text}", "h: 7; k: 10", "shift: V - h; gap: 1 - exp(-shift/k)").Bound();
        Near(series, system.Series([root], 10), 1e-13, 1e-14 * value);
        Near(value / 20, system.Jacobian([root + 1e-13])[0], 1e-12);
        Near(value / 3, system.Scaled([3]).Values([root / 3])[0], 1e-14);
        Near(value * 2 / (1 - Math.Exp(-2)), system.Values([root + 20])[0], 1e-14);
    }

    [Fact]
    public void Exprel_forms_hold_with_free_parameters()
    {
        EquationSystem system = Model("x: (1 - exp(-k*x))/x; y: (y - h)/(exp((y - h)/k) - 1); z: 1 - exp(z)", "k: 3; h: 5").System;
        Near([3, 3, -1e-20], system.Values([0, 5, 1e-20], 3, 5), 1e-15);
        Near([-4.5, 0, 0, 1, 0, 0, -0.5, 0, 1, 0.5], system.Jacobian([0, 5, 0], 3, 5)[..10], 1e-15);
    }

    [Fact]
    public void Derivatives_of_exprel_agree_with_quadrature()
    {
        EquationSystem system = Model("x: exprel(x)").System;
        foreach (double u in new[] { -30, -7.01, -6.99, -4, -0.51, -0.49, -1e-9, 0, 0.49, 0.51, 4, 6.99, 7.01, 30 })
        {
            double Integral(int k) => Integrate.GaussLegendre(s => Math.Pow(s, k) * Math.Exp(u * s), 0, 1, 64) / SpecialFunctions.Factorial(k);
            Near([.. Enumerable.Range(0, 6).Select(Integral)], system.Series([u], 1), 3e-14);
        }
    }

    [Theory]
    [InlineData("1/(1 + exp(1000*x))")]
    [InlineData("exp(1000*x)/(1 + exp(1000*x))")]
    [InlineData("tanh(1000*x)")]
    public void Sigmoids_stay_finite(string text)
    {
        EquationSystem system = Model($"x: {text}").System;
        foreach (double x in new[] { -1e9, -0.709, 0.7, 0.709, 0.8, 1e9 })
        {
            Near(new double[6], [.. system.Jacobian([x]), .. system.Series([x], 1)[1..]], 0, 1e-200);
        }
    }

    [Fact]
    public void Time_enters_values_and_its_own_derivative()
    {
        var field = new VectorField(Model("x: x*sin(2*t)").System);
        double[] f = new double[1], batch = new double[Vector<double>.Count];
        foreach (double time in new[] { 0.3, 0.9 })
        {
            field.Time = time;
            field.TimeDerivative([3], [], f);
            Near(6 * Math.Cos(2 * time), f[0], 1e-15);
            field.Clone().EvaluateBatch([.. batch.Select(_ => 3.0)], 0, batch.Length, [], batch);
            Near(3 * Math.Sin(2 * time), batch[^1], 1e-15);
        }
    }

    [Fact]
    public void The_rounding_bound_covers_the_error_and_is_not_far_above_it()
    {
        var field = new VectorField(Model("x: x^3 - 3*x^2 + 3*x - 1").System);
        double[] f = new double[1], bound = new double[1];
        double worst = 0;
        for (double x = 0.999; x < 1.001; x += 1.7e-5)
        {
            field.Evaluate([x], [], f);
            field.RoundingBound([x], [], bound);
            worst = Math.Max(worst, Math.Abs(f[0] - Math.Pow(x - 1, 3)) / bound[0]);
        }

        Assert.InRange(worst, 0.02, 1);
    }

    [Fact]
    public void A_long_chain_stays_sparse_and_allocates_nothing()
    {
        const int N = 1000, Count = 16;
        string chain = string.Join(';', Enumerable.Range(0, N).Select(i => $"u{i}: d*(u{(i + N - 1) % N} - 2*u{i} + u{(i + 1) % N}) + u{i}^3"));
        var field = new VectorField(Model(chain, "d: 2").System);
        Assert.Equal(4 * N, field.Rows.Length);
        Assert.Equal([0, 1, N - 1, N], field.Columns[..4]);
        Assert.InRange(field.System.Compiled.Linearisation.Value.Registers, 1, 8);

        double[] x = [.. Enumerable.Repeat(2.0, N * Count)], output = new double[5 * N * Count], entries = new double[4 * N];
        long allocated = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            allocated = GC.GetAllocatedBytesForCurrentThread();
            field.LineariseBatch(x, Count, Count, x, output);
            field.Linearise(x, x, output, entries);
            allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        }

        Assert.Equal(0, allocated);
        Assert.Equal([8, 2, 2, 0], entries[..4]);
    }
}
