namespace Continuation.Expressions;

/// <summary>
/// Removes the 0/0 from quotients such as x/(1 − exp(−x)). Each product is split into factors. Where expm1(u) stands on one side of
/// the fraction bar and a multiple of a factor of u on the other, expm1(u) becomes u·exprel(u) and the shared factor is cancelled.
/// </summary>
internal sealed class ExprelForms
{
    /// <summary>A longer product counts as one factor, which keeps the pass linear.</summary>
    private const int MostFactors = 48;

    private readonly Graph graph;
    private readonly Dictionary<int, Fraction> fractions = [];

    private ExprelForms(Graph graph) => this.graph = graph;

    /// <summary>The same expressions with those quotients rewritten, added to the same graph.</summary>
    public static int[] Recognise(Graph graph, int[] roots) =>
        graph.Schedule(roots).Exists(node => graph[node].Op == Op.Expm1) ? graph.Import(graph, roots, new ExprelForms(graph).Rewrite) : roots;

    private int Rewrite(GraphNode node)
    {
        int result = graph.Make(node);
        Fraction? fraction = node.Op switch
        {
            Op.Negate => Split(node.A) with { Coefficient = -Split(node.A).Coefficient },
            Op.Multiply => Split(node.A).Times(Split(node.B)),
            Op.Divide => Split(node.A).Times(Split(node.B).Inverse()),
            Op.Add or Op.Subtract => TakeOutCommonFactors(node.Op, Split(node.A), Split(node.B)) ?? Unpack(result),
            _ => null,
        };
        if (fraction is null || fraction.Above.Count + fraction.Below.Count > MostFactors || !double.IsNormal(fraction.Coefficient))
        {
            return result;
        }

        // The factors are remembered as written, because a product around this one may cancel more of them.
        Fraction cancelled = Cancel(Cancel(fraction with { Cancelled = 0 }).Inverse()).Inverse();
        if (cancelled.Cancelled > fraction.Cancelled)
        {
            result = Build(cancelled);
            fraction = fraction with { Cancelled = cancelled.Cancelled };
        }

        fractions.TryAdd(result, fraction);
        return result;
    }

    private Fraction Split(int node) =>
        graph.IsConstant(node) && double.IsNormal(graph[node].Value) ? new(graph[node].Value, [], [])
        : fractions.GetValueOrDefault(node) ?? new(1, [node], []);

    /// <summary>The factors of a sum that the graph has turned into ±k·expm1(u).</summary>
    private Fraction? Unpack(int number) => graph[number] switch
    {
        { Op: Op.Negate } node => Split(graph.Constant(-1)).Times(Unpack(node.A) ?? Split(node.A)),
        { Op: Op.Multiply } node => Split(node.A).Times(Split(node.B)),
        _ => null,
    };

    /// <summary>V·a − V·b = V·(a − b).</summary>
    private Fraction? TakeOutCommonFactors(Op op, Fraction a, Fraction b)
    {
        List<int> common = [], left = [], right = [.. b.Above];
        a.Above.ForEach(factor => (right.Remove(factor) ? common : left).Add(factor));
        if (common.Count == 0 || a.Cancelled + b.Cancelled > 0)
        {
            return null;
        }

        int rest = graph.Apply(op, Build(a with { Above = left }), Build(b with { Above = right }));
        return new Fraction(1, common, []).Times(Unpack(rest) ?? Split(rest));
    }

    /// <summary>Cancels each expm1 above the bar against the factors below it.</summary>
    private Fraction Cancel(Fraction fraction)
    {
        foreach (int factor in fraction.Above.FindAll(factor => graph[factor].Op == Op.Expm1))
        {
            Fraction exponent = Split(graph[factor].A);
            List<int> above = [.. fraction.Above], below = [.. fraction.Below], ratios = [];
            int cancelled = 0;
            foreach (int part in exponent.Above)
            {
                int match = below.FindIndex(other => Ratio(other, part) >= 0);
                if (match < 0)
                {
                    above.Add(part);
                    continue;
                }

                ratios.Add(Ratio(below[match], part));
                below.RemoveAt(match);
                cancelled++;
            }

            if (cancelled > 0)
            {
                above[above.IndexOf(factor)] = graph.Apply(Op.Exprel, graph[factor].A);
                double coefficient = fraction.Coefficient * exponent.Coefficient;
                fraction = new(coefficient, above, [.. below, .. ratios, .. exponent.Below], fraction.Cancelled + cancelled);
            }
        }

        return fraction;
    }

    private int Ratio(int a, int b) => a == b ? Graph.One : Polynomial.Ratio(graph, a, b);

    private int Build(Fraction fraction)
    {
        // Uniform factors come first, so that their product is hoisted.
        int above = Product(graph.Constant(fraction.Coefficient), fraction.Above, true);
        int uniform = graph.Divide(above, Product(Graph.One, fraction.Below, true));
        return graph.Divide(Product(uniform, fraction.Above, false), Product(Graph.One, fraction.Below, false));

        int Product(int first, List<int> factors, bool isUniform) =>
            factors.FindAll(factor => graph.IsUniform(factor) == isUniform).Aggregate(first, graph.Multiply);
    }

    /// <summary>Coefficient·ΠAbove/ΠBelow, with the number of factors that have been cancelled within it.</summary>
    private sealed record Fraction(double Coefficient, List<int> Above, List<int> Below, int Cancelled = 0)
    {
        public Fraction Inverse() => new(1 / Coefficient, Below, Above, Cancelled);

        public Fraction Times(Fraction other) =>
            new(Coefficient * other.Coefficient, [.. Above, .. other.Above], [.. Below, .. other.Below], Cancelled + other.Cancelled);
    }
}
