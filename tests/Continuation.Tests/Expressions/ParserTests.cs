using Continuation.Expressions;
using static Continuation.Tests.Expressions.Sample;

namespace Continuation.Tests.Expressions;

public class ParserTests
{
    [Theory]
    [InlineData("1 + 2*3 - 8/4/2", 6)]
    [InlineData("-2^2", -4)]
    [InlineData("2^3**2", 512)]
    [InlineData("2^-1*4", 2)]
    [InlineData("1.5e3 + .5 + 2. + 1E−1", 1502.6)]
    [InlineData("2×3 − 4÷2 + 1·2⋅3∗1 – 1", 9)]
    [InlineData("3² + 2⁻¹ + 10⁺¹ - 2¹⁰", -1004.5)]
    [InlineData("√4*3 + √(7 + 9)", 10)]
    [InlineData("[1\u00A0+\u20092]*\u200B(3)", 9)]
    [InlineData("cos(π) + ln(e) + log(e^2) + log10(1000) + cbrt(-8)", 3)]
    [InlineData("(1 + 1 < 3) + (2 <= 2) + (2 > 2) + (2 ≥ 3) + (1 == 1) + (1 != 1)", 3)]
    [InlineData("and(2, 3) + 2*or(0, 0) + 4*not(0) + 8*and(0, 1/0 - 1/0)", 5)]
    [InlineData("heav(0) + sign(-3) + sign(0) + floor(-1.5) + ceil(1.5) + min(1, 2) + max(1, 2)", 3)]
    [InlineData("mod(-1, 3) + 10*mod(1, -3)", -18)]
    [InlineData("exp(lgamma(5)) + erf(0.3) + erfc(0.3) + exprel(0)", 26)]
    [InlineData("lgamma(-0.5)", 1.2655121234846454)]
    [InlineData("besselj(0, 1)", 0.7651976865579666)]
    [InlineData("besselj(1, -2)", -0.5767248077568734)]
    [InlineData("bessely(-1, 1)", 0.7812128213002887)]
    [InlineData("besseli(1, -1)", -0.565159103992485)]
    public void Reads_the_grammar(string text, double value) => Near(value, ConstantExpression.Evaluate(text), 1e-13);

    [Theory]
    [InlineData("alpah*x", 0, "Did you mean 'alpha'?")]
    [InlineData("1 + α", 4, "Did you mean 'alpha'?")]
    [InlineData("X", 0, "Did you mean 'x'?")]
    [InlineData("1 - ax", 4, "write a*x")]
    [InlineData("aexp(x)", 0, "write a*exp(…)")]
    [InlineData("q", 0, "Add it under parameters")]
    [InlineData("2x", 1, "write 2*x")]
    [InlineData("a(x + 1)", 1, "write a*(…)")]
    [InlineData("(a)(x)", 3, "write (a)*(…)")]
    [InlineData("x²a", 2, "write x²*a")]
    [InlineData("0,5*x", 1, "0.5")]
    [InlineData("exp(0,5*x)", 5, "0.5")]
    [InlineData("a*(x + 1", 2, "never closed")]
    [InlineData("x + 1)", 5, "closes nothing")]
    [InlineData("[x + 1)", 6, "Write ']'")]
    [InlineData("max(x)", 0, "takes 2 arguments, but has 1")]
    [InlineData("sin x", 0, "write sin(x)")]
    [InlineData("sqr(x)", 0, "Did you mean 'sqrt'?")]
    [InlineData("x +", 3, "ends after '+'")]
    [InlineData("x * / a", 4, "missing before '/'")]
    [InlineData("", 0, "empty")]
    [InlineData("0 < x < 1", 6, "and(")]
    [InlineData("x = 1", 2, "==")]
    [InlineData("1e999", 0, "too large")]
    [InlineData("besselj(0.5, x)", 0, "whole number")]
    public void Names_the_cause_the_place_and_the_fix(string text, int offset, string advice)
    {
        ModelException error = Assert.Throws<ModelException>(() => Model($"x: {text}", "a: 1; alpha: 2"));
        Assert.Contains(advice, error.Message);
        Assert.Equal(("equations", "x", offset), (error.Section, error.Name, error.Offset));
    }

    [Theory]
    [InlineData("x: u", "", "u: 1 + v; v: w; w: 2*u", "definitions", "u → v → w → u")]
    [InlineData("x: 1", "", "u: u", "definitions", "refers to itself")]
    [InlineData("x: 1", "", "u: nothing", "definitions", "Unknown name")]
    [InlineData("x: 1", "x: 1", "", "parameters", "already under equations")]
    [InlineData("x₁: 1; x1: 2", "", "", "equations", "as 'x₁'")]
    [InlineData("x: 1; x: 2", "", "", "equations", "defined twice")]
    [InlineData("x: 1", "2a: 1", "", "parameters", "cannot be a name")]
    [InlineData("", "", "", "equations", "no equations")]
    public void Refuses_faulty_models(string equations, string parameters, string definitions, string section, string cause)
    {
        ModelException error = Assert.Throws<ModelException>(() => Model(equations, parameters, definitions));
        Assert.Contains(cause, error.Message);
        Assert.Equal(section, error.Section);
    }

    [Theory]
    [InlineData("inf")]
    [InlineData("1/0")]
    [InlineData("sqrt(-1)")]
    [InlineData("t")]
    public void A_constant_is_finite(string text) => Assert.Throws<ModelException>(() => ConstantExpression.Evaluate(text));

    [Fact]
    public void Own_names_win_and_keep_their_spelling()
    {
        Model model = Model(
            "x₁: e + pi + t + exp*exp(0) + μ*x1 + ñ + 𝑘 + 速度", "e: 1; pi: 2; t: 4; \u00B5: 8; n\u0303: 32; k: 64; 速度: 128", "exp: exp(0)*256");
        Assert.Equal(["x₁"], model.Variables);
        Assert.False(model.System.UsesTime);
        Assert.Equal([503], model.Bound().Values([2]));
        Assert.Equal(3, model.With("μ", 3).Parameters["\u00B5"]);
        Assert.Equal(8, model.Parameters["\u00B5"]);
        Assert.Contains("'pi'", Assert.Throws<ModelException>(() => model.With("Pi", 1)).Message);
        Assert.Equal("k", Assert.Throws<ModelException>(() => model.With("k", double.NaN)).Name);
    }

    [Fact]
    public void Outputs_use_the_names_of_the_model()
    {
        Model model = Model("x: -x", "a: 3", "u: v + 1; v: a*x");
        Assert.Equal([7, 2], model.Outputs([new("one", "u"), new("two", "x")], "aux").Values([2], 3));
        Assert.Equal("aux", Assert.Throws<ModelException>(() => model.Outputs([new("one", "w")], "aux")).Section);
    }

    [Fact]
    public void Long_input_needs_no_stack_and_deep_input_is_refused() => OnSmallStack(() =>
    {
        const int Length = 10_000;
        string chain = string.Join(';', Enumerable.Range(0, Length).Select(i => $"d{i}: {(i == Length - 1 ? "x" : $"d{i + 1} + x")}"));
        Model model = Model("x: d0 + " + string.Join(" + ", Enumerable.Repeat("x", Length)), "", chain);
        Assert.Equal([2 * Length], model.System.Jacobian([1]));
        Assert.Equal([2 * Length], model.System.InLogarithms([true]).Values([-1000]));
        Assert.Equal([1], Model("x: " + Nested("abs(", ModelLimits.Nesting)).System.Jacobian([1]));
        foreach (string opening in new[] { "(", "abs(", "-", "x^", "√" })
        {
            Assert.Contains("nested", Assert.Throws<ModelException>(() => Model("x: " + Nested(opening, 50_000))).Message);
        }

        Assert.Contains("longer",
            Assert.Throws<ModelException>(() => Model("x: " + new string('1', ModelLimits.ExpressionLength + 1))).Message);
        string many = string.Join(';', Enumerable.Range(0, ModelLimits.Variables + 1).Select(i => $"x{i}: 0"));
        Assert.Contains("limit", Assert.Throws<ModelException>(() => Model(many)).Message);

        static string Nested(string opening, int depth) => string.Concat(Enumerable.Repeat(opening, depth)) + "x" + new string(')', depth);
    });

    [Fact]
    public void Random_text_gives_a_model_or_a_proper_error()
    {
        string[] pieces =
        [
            "x", "x", "a", "u", "t", "0", "1", "2.5", "1e308", "+", "-", "*", "/", "^", "(", ")", "[", "]", ",",
            "<", "==", "²", "⁻", "√", "₁", ".", " ", "e", "\uD800", "\0", "\u0301", "𝑥",
            "exp(x)", "if(", "mod(", "lgamma(1e308)", "besselj(", "bessely(2,1e-320)", "besseli(9,1e308)",
            "besselj(9999,1e300)",
        ];
        var random = new Random(5);
        int accepted = 0;
        for (int trial = 0; trial < 4000; trial++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(1, 7)));
            try
            {
                Assert.Equal(2, new Model([new("x", text)], [new("a", 1)], [new("u", "a*x")]).System.Jacobian([0.5], 1).Length);
                accepted++;
            }
            catch (ModelException error)
            {
                Assert.InRange(error.Offset, 0, text.Length);
            }
        }

        Assert.InRange(accepted, 100, 2000);
    }
}
