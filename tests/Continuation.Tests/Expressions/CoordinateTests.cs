using Continuation.Expressions;
using static Continuation.Tests.Expressions.Sample;

namespace Continuation.Tests.Expressions;

public class CoordinateTests
{
    [Theory]
    [InlineData("x*(1 - x) - x^2*y/(0.002 + x^2)", -2000, 0, 1)]
    [InlineData("x*(1 - x) - x^(1/3)*y", -3000, -2000, 0)]
    [InlineData("x*(1 - x) - sqrt(x)*y/(1 + sqrt(x))", -3000, -1500, 0)]
    [InlineData("2*x - x^g*y", -4000, -3000, 1)]
    [InlineData("x*(3 - y/x)", -2000, -2000, 2)]
    [InlineData("x*y/(x + y)", -2000, -2000, 0.5)]
    [InlineData("x*y^g/(x + y^g)", -1000, -4000, 0.5)]
    [InlineData("y*(1 - exp(-3*x))", -2000, 0, 3)]
    [InlineData("y*tanh(3*x)", -2000, 0, 3)]
    [InlineData("x*log(2/x)", -2000, 0, 2000.69314718056)]
    [InlineData("(x - x^2)*(x - 0.25)", -2000, 0, -0.25)]
    [InlineData("min(2*x, x*y) + if(y > 2, x, 4*x)", -2000, 0, 5)]
    public void Logarithms_cancel_the_factor_before_it_underflows(string text, double u, double v, double rate)
    {
        EquationSystem system = Model($"x: {text}; y: y", "g: 0.25").System.InLogarithms([true, true]);
        Near([rate, 1], system.Values([u, v], 0.25), 1e-12, 1e-12);
        Assert.All(system.Jacobian([u, v], 0.25), entry => Assert.True(double.IsFinite(entry)));
    }

    [Fact]
    public void Changes_of_coordinates_keep_the_values_and_derivatives_of_random_expressions()
    {
        var random = new Random(11);
        string[] leaves = ["x", "x", "y", "y", "a", "1", "2", "0.3"];
        string[] forms =
        [
            "(# + #)", "(# - #)", "#*#", "#*#", "#/(#)", "(-#)", "(#)^2", "abs(#)^a", "cbrt(#)", "(1 - exp(-(#)))", "tanh(#)", "max(#, #)",
            "1/(1 + exp(#))", "log(3 + abs(#))", "x/(exp(a*x) - 1)",
        ];
        for (int trial = 0; trial < 400; trial++)
        {
            string text = Expression(4);
            Model model = Model($"x: {text}; y: x - y", "a: 0.7");
            double x = 0.5 + random.NextDouble(), y = 0.5 + random.NextDouble();
            string numbers = text.Replace("exp", "E").Replace("max", "M").Replace("tanh", "T").Replace("abs", "B")
                .Replace("x", Text(x)).Replace("y", Text(y)).Replace("a", "0.7")
                .Replace("E", "exp").Replace("M", "max").Replace("T", "tanh").Replace("B", "abs");
            double[] f = model.Bound().Values([x, y]), j = model.Bound().Jacobian([x, y]);
            if (!(Math.Abs(f[0]) + Math.Abs(j[0]) + Math.Abs(j[1]) < 1e4)
                || Record.Exception(() => ConstantExpression.Evaluate(numbers)) is not null)
            {
                continue;
            }

            Near(ConstantExpression.Evaluate(numbers), f[0], 1e-10, 1e-12);
            EquationSystem changed = model.System.Scaled([4, 1e3]).InLogarithms([true, trial % 2 == 0]).Bind([0.7], []);
            double[] state = [Math.Log(x / 4), trial % 2 == 0 ? Math.Log(y / 1e3) : y / 1e3];
            Assert.True(Math.Abs((f[0] / x) - changed.Values(state)[0]) < 1e-9, text);
            Assert.True(Math.Abs(j[0] - (f[0] / x) - changed.Jacobian(state)[0]) < 1e-8, text);
        }

        string Expression(int depth) => depth == 0 || random.Next(6) == 0
            ? leaves[random.Next(leaves.Length)]
            : string.Concat(forms[random.Next(forms.Length)].Select(letter => letter == '#' ? Expression(depth - 1) : letter.ToString()));
    }

    [Fact]
    public void Binding_reorders_parameters_and_restriction_substitutes()
    {
        Model model = Model("S: -b*S*I + w*R; I: b*S*I - g*I; R: g*I - w*R", "b: 2; g: 3; w: 5");
        Assert.Equal(model.System.Values([1, 2, 3], 7, 3, 11), model.Bound(2, 0).Values([1, 2, 3], 11, 7));
        EquationSystem reduced = model.Bound().Restricted([1, 2], [[-1, -1], [1, 0], [0, 1]], [6, 0, 0]);
        Assert.Equal([-2, -9], reduced.Values([2, 3]));
        Assert.Equal([-5, -4, 3, -5], reduced.Jacobian([2, 3]));
    }
}
