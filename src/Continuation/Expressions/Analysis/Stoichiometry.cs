namespace Continuation.Expressions;

/// <summary>Reads equations as linear combinations of terms, as a chemist reads them as stoichiometry times rates.</summary>
internal static class Stoichiometry
{
    /// <summary>The same equations with a variable of its own for each distinct term, in which they are affine.</summary>
    public static EquationSystem InTerms(EquationSystem system)
    {
        Graph source = system.Graph, graph = new();
        var terms = new Dictionary<GraphNode, int>();

        // Each node is a uniform factor times a core, so that 2·k·x·y and k·x·y are seen to share the term x·y.
        var parts = new (int Factor, int Core)[source.Count];
        foreach (int number in source.Schedule(system.Roots))
        {
            GraphNode node = source[number];
            GraphNode whole = node with { A = Whole(node.A), B = Whole(node.B), C = Whole(node.C) };
            parts[number] = node.Op switch
            {
                _ when source.IsUniform(number) => (graph.Make(whole), Graph.One),
                Op.Add or Op.Subtract or Op.Negate => (Graph.One, graph.Make(whole)),
                Op.Multiply or Op.Divide => Product(node, parts[node.A], parts[node.B]),
                _ => (Graph.One, Term(whole)),
            };
        }

        int[] roots = Array.ConvertAll(system.Roots, Whole);
        return new EquationSystem(graph, roots, terms.Count, system.ParameterCount);

        int Whole(int node) => node < 0 ? node : graph.Multiply(parts[node].Factor, parts[node].Core);

        (int, int) Product(GraphNode node, (int Factor, int Core) a, (int Factor, int Core) b) => (
            graph.Apply(node.Op, a.Factor, b.Factor),
            b.Core == Graph.One ? a.Core
            : node.Op == Op.Divide ? Term(node with { A = a.Core, B = b.Core })
            : a.Core == Graph.One ? b.Core
            : Term(node with { A = Math.Min(a.Core, b.Core), B = Math.Max(a.Core, b.Core) }));

        int Term(GraphNode node)
        {
            terms.TryAdd(node, terms.Count);
            return graph.Variable(terms[node]);
        }
    }
}
