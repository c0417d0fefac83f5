namespace Continuation.Expressions;

/// <summary>A short expression multiplied out, to tell that 0.1·V + 4 is a multiple of (V + 40)/k.</summary>
internal static class Polynomial
{
    /// <summary>Larger or deeper expressions are left whole: an exponent in a rate law has a handful of terms.</summary>
    private const int MostTerms = 16, MostNodes = 200;

    /// <summary>Coefficients that were typed as equal decimals differ by a few roundings at most.</summary>
    private const double CoefficientTolerance = 16 * Derivatives.UnitRoundoff;

    /// <summary>The node r with a = r·b, where a and b are sums and r is a single product; −1 if there is none.</summary>
    public static int Ratio(Graph graph, int a, int b)
    {
        List<Term> top = Expand(graph, a), bottom = Expand(graph, b);
        if (top.Count != bottom.Count || top.Count < 2)
        {
            return -1;
        }

        foreach (Term candidate in top)
        {
            Term ratio = candidate.Times(bottom[0], -1);
            if (bottom.TrueForAll(term => top.Exists(term.Times(ratio, 1).Matches)))
            {
                int product = graph.Constant(ratio.Coefficient);
                foreach ((int atom, int power) in ratio.Powers)
                {
                    product = graph.Apply(power > 0 ? Op.Multiply : Op.Divide, product, graph.Power(atom, graph.Constant(Math.Abs(power))));
                }

                return product;
            }
        }

        return -1;
    }

    private static List<Term> Expand(Graph graph, int root)
    {
        int budget = MostNodes;
        return Terms(root);

        List<Term> Terms(int number)
        {
            GraphNode node = graph[number];
            List<Term>? terms = --budget < 0 ? null : node.Op switch
            {
                Op.Constant => [new Term(node.Value, [])],
                Op.Negate => Negated(node.A),
                Op.Add => [.. Terms(node.A), .. Terms(node.B)],
                Op.Subtract => [.. Terms(node.A), .. Negated(node.B)],
                Op.Multiply => Product(Terms(node.A), Terms(node.B), 1),
                Op.Divide => Product(Terms(node.A), Terms(node.B) is [Term single] ? [single] : Atom(node.B), -1),
                _ => null,
            };
            return terms is null || terms.Count > MostTerms ? Atom(number) : Collect(terms);
        }

        List<Term> Negated(int number) => Terms(number).ConvertAll(term => term with { Coefficient = -term.Coefficient });
    }

    private static List<Term> Atom(int node) => [new Term(1, new() { [node] = 1 })];

    private static List<Term> Product(List<Term> left, List<Term> right, int power) =>
        [.. left.SelectMany(a => right.Select(b => a.Times(b, power)))];

    private static List<Term> Collect(List<Term> terms)
    {
        var sum = new List<Term>();
        foreach (Term term in terms)
        {
            int like = sum.FindIndex(term.IsLike);
            if (like < 0)
            {
                sum.Add(term);
            }
            else
            {
                sum[like] = term with { Coefficient = term.Coefficient + sum[like].Coefficient };
            }
        }

        return sum.FindAll(term => term.Coefficient != 0);
    }

    private sealed record Term(double Coefficient, Dictionary<int, int> Powers)
    {
        /// <summary>The product with another term (power 1), or the quotient (power −1).</summary>
        public Term Times(Term other, int power)
        {
            var powers = new Dictionary<int, int>(Powers);
            foreach ((int atom, int own) in other.Powers)
            {
                if ((powers[atom] = powers.GetValueOrDefault(atom) + (power * own)) == 0)
                {
                    powers.Remove(atom);
                }
            }

            return new Term(power > 0 ? Coefficient * other.Coefficient : Coefficient / other.Coefficient, powers);
        }

        public bool IsLike(Term other) =>
            Powers.Count == other.Powers.Count && Powers.All(entry => other.Powers.GetValueOrDefault(entry.Key) == entry.Value);

        public bool Matches(Term other) =>
            IsLike(other) && Math.Abs(Coefficient - other.Coefficient) <= CoefficientTolerance * Math.Abs(Coefficient);
    }
}
