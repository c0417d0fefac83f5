namespace Continuation.Expressions;

/// <summary>A number written as an expression, such as 8/3 or 2*pi.</summary>
internal static class ConstantExpression
{
    /// <summary>The value, which is finite.</summary>
    /// <exception cref="ModelException">The text is no such expression.</exception>
    public static double Evaluate(string text)
    {
        var graph = new Graph();
        var source = new Source(text);
        double value = graph[Parser.Parse(source, new Scope(graph, hasTime: false))].Value;
        return double.IsFinite(value)
            ? value
            : throw source.Error(0, $"The value is {(double.IsNaN(value) ? "undefined" : "infinite")}. Give a finite number.");
    }
}
