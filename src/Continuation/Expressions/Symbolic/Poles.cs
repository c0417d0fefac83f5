namespace Continuation.Expressions;

/// <summary>
/// Makes quotients such as 1/(1 + K/x) fit to differentiate. At x = 0 the value is 0 and the slope is 1/K, but the chain rule meets
/// 0·∞. Where the divisor is that large, the derivatives come from the same quotient with its fractions cleared, x/(x + K).
/// </summary>
internal static class Poles
{
    /// <summary>Below this, the powers of a divisor that five derivatives need are still numbers.</summary>
    private const double HugeDivisor = 1e50;

    /// <summary>No more of a divisor is searched for fractions, which keeps the pass linear.</summary>
    private const int MostNodes = 64;

    /// <summary>Expressions with the same values wherever both are defined, added to the same graph.</summary>
    public static int[] Clear(Graph graph, int[] roots) =>
        graph.Schedule(roots).Exists(node => IsFraction(graph, graph[node])) ? graph.Import(graph, roots, node => Rewrite(graph, node)) : roots;

    private static bool IsFraction(Graph graph, GraphNode node) => node.Op == Op.Divide && !graph.IsUniform(node.B);

    private static int Rewrite(Graph graph, GraphNode quotient)
    {
        int plain = graph.Make(quotient), budget = MostNodes;
        if (!IsFraction(graph, quotient) || Split(quotient.B) is not (int top, int bottom and not Graph.One))
        {
            return plain;
        }

        int huge = graph.Apply(Op.Less, graph.Constant(HugeDivisor), graph.Apply(Op.Abs, quotient.B));
        return graph.Apply(Op.Select, huge, graph.Divide(graph.Multiply(quotient.A, bottom), top), plain);

        (int Top, int Bottom) Split(int number)
        {
            GraphNode node = graph[number];
            if (--budget < 0 || graph.IsUniform(number) || node.Op is not (Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Power))
            {
                return (number, Graph.One);
            }

            // A fraction whose divisor is a sum, as in x/(K + x), has no pole where a variable vanishes.
            ((int a, int b), (int c, int d)) = (Split(node.A), Split(node.B));
            return node.Op switch
            {
                Op.Divide when IsFraction(graph, node) && graph[node.B].Op != Op.Add => (graph.Multiply(a, d), graph.Multiply(b, c)),
                _ when b == Graph.One && d == Graph.One => (number, Graph.One),
                Op.Divide => (graph.Divide(a, node.B), b),
                Op.Multiply => (graph.Multiply(a, c), graph.Multiply(b, d)),
                Op.Power => b == Graph.One ? (number, b) : (Graph.One, graph.Power(graph.Divide(b, a), node.B)),
                _ when b == d => (graph.Apply(node.Op, a, c), b),
                _ => (graph.Apply(node.Op, graph.Multiply(a, d), graph.Multiply(c, b)), graph.Multiply(b, d)),
            };
        }
    }
}
