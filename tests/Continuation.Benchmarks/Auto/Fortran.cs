using System.Globalization;
using Continuation.Expressions;

namespace Continuation.Benchmarks.Auto;

/// <summary>Writes AUTO's equations file from the expression graph: exact derivatives, and each shared term computed once.</summary>
internal sealed class Fortran
{
    /// <summary>The file in a run's folder that holds the parameter and the state to start from.</summary>
    public const string StartFile = "start";

    private readonly Graph graph = new();
    private readonly HashSet<int> computed = [];

    /// <param name="system">Equations with one parameter.</param>
    public static string Source(EquationSystem system) => new Fortran().Write(system);

    private string Write(EquationSystem system)
    {
        int n = system.Dimension;
        int[] rates = graph.Import(system.Graph, system.Roots);
        (int Row, int Column, int Node)[] entries =
            [.. Derivatives.Gradients(graph, rates, n).SelectMany((gradient, i) => gradient.Select(e => (i + 1, e.Column + 1, e.Node)))];
        return $"""
            subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
            implicit double precision (t)
            integer ndim, icp(*), ijac
            double precision u(ndim), par(*), f(ndim), dfdu(ndim, ndim), dfdp(ndim, *)
            {Assign([.. rates.Select((node, i) => ($"f({i + 1})", node))])}
            if (ijac == 0) return
            dfdu = 0
            {Assign([.. entries.Where(e => e.Column <= n).Select(e => ($"dfdu({e.Row}, {e.Column})", e.Node))])}
            if (ijac == 1) return
            dfdp(:, 1) = 0
            {Assign([.. entries.Where(e => e.Column > n).Select(e => ($"dfdp({e.Row}, 1)", e.Node))])}
            end
            subroutine stpnt(ndim, u, par, t)
            integer ndim, unit
            double precision u(ndim), par(*), t
            open (newunit=unit, file='{StartFile}')
            read (unit, *) par(1), u
            close (unit)
            end
            subroutine bcnd
            end
            subroutine icnd
            end
            subroutine fopt
            end
            subroutine pvls
            end

            """;
    }

    /// <summary>The assignments, after those of their terms that no earlier block has computed.</summary>
    private string Assign((string Target, int Node)[] results)
    {
        IEnumerable<int> terms = graph.Schedule([.. results.Select(result => result.Node)])
            .Where(node => graph[node].Arity > 0 && computed.Add(node));
        return string.Join('\n', terms.Select(node => $"{Name(node)} = {Formula(graph[node])}")
            .Concat(results.Select(result => $"{result.Target} = {Name(result.Node)}")));
    }

    private string Name(int node) => graph[node] switch
    {
        { Op: Op.Constant } leaf => $"({leaf.Value.ToString("E16", CultureInfo.InvariantCulture).Replace('E', 'd')})",
        { Op: Op.Variable } leaf => $"u({leaf.Index + 1})",
        { Op: Op.Parameter } => "par(1)",
        _ => $"t{node}",
    };

    /// <summary>The operations that the timed models use. The exprel forms go back to the plain quotients that a user of AUTO writes.</summary>
    private string Formula(GraphNode node)
    {
        string a = Name(node.A), b = node.Arity > 1 ? Name(node.B) : "";
        return node.Op switch
        {
            Op.Add => $"{a} + {b}",
            Op.Subtract => $"{a} - {b}",
            Op.Multiply or Op.Chain => $"{a}*{b}",
            Op.Divide => $"{a}/{b}",
            Op.Negate => $"-{a}",
            Op.Exp => $"exp({a})",
            Op.Expm1 => $"exp({a}) - 1",
            Op.Exprel => $"(exp({a}) - 1)/{a}",
            Op.ExprelSlope => $"(({a} - 1)*{b} + 1)/{a}",
            Op.Fermi => $"1/(1 + exp({a}))",
            _ => throw new NotSupportedException($"No Fortran is written for {node.Op}."),
        };
    }
}
