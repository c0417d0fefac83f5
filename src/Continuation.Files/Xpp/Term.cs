using System.Globalization;
using Continuation.Expressions;

namespace Continuation.Files.Xpp;

/// <summary>How tightly the outermost operation of one of our expressions binds.</summary>
internal enum Binding
{
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Operand,
}

/// <summary>The most changeable thing that an expression holds.</summary>
internal enum Dependence
{
    None,
    Parameters,

    /// <summary>Variables or the time.</summary>
    State,
}

/// <summary>An expression in the syntax of run configs, with no more brackets than it needs, and its value at the start.</summary>
internal sealed record Term(string Text, Binding Binding, Dependence Dependence, double Value)
{
    /// <summary>What XPP divides by in place of zero.</summary>
    public const double TinyDivisor = 2.23e-15;

    /// <summary>A comparison that was typed without brackets of its own.</summary>
    public bool Bare { get; init; }

    public bool IsLiteral => Dependence == Dependence.None;

    public static Term Number(double value) => new(
        double.IsFinite(value) ? Spell(value) : double.IsNaN(value) ? "(0/0)" : $"({Math.Sign(value)}/0)",
        value < 0 ? Binding.Sign : Binding.Operand,
        Dependence.None,
        value);

    /// <summary>The shortest text that reads back to the same double.</summary>
    public static string Spell(double value) =>
        (value + 0.0).ToString(CultureInfo.InvariantCulture).Replace("E+", "e").Replace("E-0", "e-").Replace('E', 'e');

    public static Term Call(string function, double value, params Term[] arguments) =>
        new($"{function}({string.Join(", ", arguments.Select(a => a.Text))})", Binding.Operand, arguments.Max(a => a.Dependence), value);

    public static Term Call(string function, Op op, params Term[] arguments) =>
        Call(function, ScalarFunctions.Apply(op, arguments[0].Value, arguments[^1].Value, 0), arguments);

    public static Term If(Term condition, Term yes, Term no) => Call("if", condition.Value != 0 ? yes.Value : no.Value, condition, yes, no);

    public static Term Sum(IReadOnlyList<Term> terms) => terms switch
    {
        [] => Number(0),
        [var only] => only,
        _ => new(
            string.Join(" + ", terms.Select(term => term.After(Binding.Product))),
            Binding.Sum,
            terms.Max(term => term.Dependence),
            terms.Sum(term => term.Value)),
    };

    public static Term operator +(Term a, Term b) => a.Join(" + ", b, Binding.Sum, a.Value + b.Value);

    public static Term operator -(Term a, Term b) => a.Join(" - ", b, Binding.Sum, a.Value - b.Value);

    public static Term operator *(Term a, Term b) => a.Join("*", b, Binding.Product, a.Value * b.Value);

    public static Term operator /(Term a, Term b) => a.Join("/", b, Binding.Product, a.Value / (b.Value == 0 ? TinyDivisor : b.Value));

    public static Term operator -(Term a) => new("-" + a.Within(Binding.Power), Binding.Sign, a.Dependence, -a.Value);

    public Term Power(Term exponent) => new(
        $"{Within(Binding.Operand)}^{exponent.Within(Binding.Operand)}", Binding.Power, Both(exponent), Math.Pow(Value, exponent.Value));

    public Term Compare(string sign, Term other)
    {
        (double a, double b) = (Value, other.Value);
        bool holds = sign switch { "<" => a < b, "<=" => a <= b, ">" => a > b, ">=" => a >= b, "==" => a == b, _ => a != b };
        return new($"{Within(Binding.Sum)} {sign} {other.Within(Binding.Sum)}", Binding.Comparison, Both(other), holds ? 1 : 0);
    }

    /// <summary>A plain number in place of arithmetic on numbers.</summary>
    public Term Folded() => IsLiteral ? Number(Value) : this;

    private Dependence Both(Term other) => Dependence > other.Dependence ? Dependence : other.Dependence;

    private Term Join(string sign, Term right, Binding binding, double value) =>
        new(Within(binding) + sign + right.After(binding + 1), binding, Both(right), value);

    private string Within(Binding least) => Binding >= least ? Text : $"({Text})";

    private string After(Binding least) => Text[0] == '-' ? $"({Text})" : Within(least);
}
