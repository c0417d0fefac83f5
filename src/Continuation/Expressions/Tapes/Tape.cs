namespace Continuation.Expressions;

/// <summary>One step of a tape: slot Target = Op(slot A, slot B, slot C). An absent operand repeats A.</summary>
internal readonly record struct Instruction(Op Op, int Target, int A, int B, int C);

/// <summary>
/// Expressions compiled to straight-line code over numbered slots. The slots are, in order: inputs, outputs, parameters, time,
/// constants and hoisted values, and registers. Immutable.
/// </summary>
internal sealed class Tape
{
    /// <summary>Compiles the roots, which become the outputs in their order.</summary>
    /// <param name="graph">The graph that holds the roots.</param>
    /// <param name="roots">The expressions.</param>
    /// <param name="inputs">The number of variables.</param>
    /// <param name="parameters">The number of parameters.</param>
    /// <param name="sequence">The roots in the order in which to compute them, if keeping related ones together frees registers.</param>
    public Tape(Graph graph, int[] roots, int inputs, int parameters, int[]? sequence = null)
    {
        Inputs = inputs;
        Outputs = roots.Length;
        Parameters = parameters;
        UsesTime = Array.Exists(roots, graph.UsesTime);

        List<int> order = graph.Schedule(sequence ?? roots);
        var slots = new int[graph.Count];
        Array.Fill(slots, -1);
        (Prologue, Constants) = Hoist(graph, order, slots);
        FirstRegister = TimeSlot + 1 + Constants.Length;

        // An output is computed in place, unless it is an input, uniform, or the same as an earlier output.
        var copied = new List<int>();
        for (int i = 0; i < roots.Length; i++)
        {
            if (slots[roots[i]] < 0)
            {
                slots[roots[i]] = inputs + i;
            }
            else
            {
                copied.Add(i);
            }
        }

        order.RemoveAll(node => graph.IsUniform(node) || graph[node].Arity == 0);
        List<Instruction> body = AssignRegisters(Fuse(graph, order, slots), slots, FirstRegister, out int registers);
        var fills = new List<Instruction>();
        foreach (int i in copied)
        {
            int source = slots[roots[i]];
            (graph.IsUniform(roots[i]) ? fills : body).Add(new(Op.Copy, inputs + i, source, source, source));
        }

        Registers = registers;
        Body = [.. body];
        Fills = [.. fills];
    }

    public int Inputs { get; }

    public int Outputs { get; }

    public int Parameters { get; }

    public int Registers { get; }

    public bool UsesTime { get; }

    public int FirstParameter => Inputs + Outputs;

    public int TimeSlot => FirstParameter + Parameters;

    public int FirstRegister { get; }

    /// <summary>The starting contents of the slots between time and the registers.</summary>
    public double[] Constants { get; }

    /// <summary>What depends on the parameters and time alone.</summary>
    public Instruction[] Prologue { get; }

    /// <summary>Copies of uniform values to outputs.</summary>
    public Instruction[] Fills { get; }

    /// <summary>What depends on the variables.</summary>
    public Instruction[] Body { get; }

    private static Instruction Plain(int number, GraphNode node) =>
        new(node.Op, number, node.A, node.B < 0 ? node.A : node.B, node.C < 0 ? node.A : node.C);

    /// <summary>The instructions on node numbers, with each product that only one sum uses joined to that sum.</summary>
    private static List<Instruction> Fuse(Graph graph, List<int> order, int[] slots)
    {
        var uses = new int[graph.Count];
        foreach (int number in order)
        {
            for (int k = 0; k < graph[number].Arity; k++)
            {
                uses[graph[number][k]]++;
            }
        }

        var code = new List<Instruction>(order.Count);
        foreach (int number in order)
        {
            GraphNode node = graph[number];
            int side = node.Op is not (Op.Add or Op.Subtract) ? -1 : IsPrivateProduct(node.B) ? 1 : IsPrivateProduct(node.A) ? 0 : -1;
            if (side < 0)
            {
                code.Add(Plain(number, node));
                continue;
            }

            GraphNode product = graph[node[side]];
            Op op = (product.Op, node.Op, side) switch
            {
                (Op.Multiply, Op.Add, _) => Op.MultiplyAdd,
                (Op.Multiply, _, 0) => Op.MultiplySubtract,
                (Op.Multiply, _, _) => Op.SubtractProduct,
                (_, Op.Add, _) => Op.ChainAdd,
                (_, _, 0) => Op.ChainSubtract,
                _ => Op.SubtractChain,
            };
            uses[node[side]] = -1;
            code.Add(new(op, number, product.A, product.B, node[1 - side]));
        }

        code.RemoveAll(step => uses[step.Target] < 0);
        return code;

        bool IsPrivateProduct(int node) => graph[node].Op is Op.Multiply or Op.Chain && uses[node] == 1 && slots[node] < 0;
    }

    /// <summary>Turns node numbers into slots. A register is free again after its last reader; the latest freed is still in cache.</summary>
    private static List<Instruction> AssignRegisters(List<Instruction> code, int[] slots, int first, out int registers)
    {
        var lastReader = new int[slots.Length];
        for (int i = 0; i < code.Count; i++)
        {
            lastReader[code[i].A] = lastReader[code[i].B] = lastReader[code[i].C] = i;
        }

        var free = new Stack<int>();
        registers = 0;
        for (int i = 0; i < code.Count; i++)
        {
            (Op op, int target, int a, int b, int c) = code[i];
            foreach (int operand in (ReadOnlySpan<int>)[a, b, c])
            {
                if (slots[operand] >= first && lastReader[operand] == i)
                {
                    free.Push(slots[operand]);
                    lastReader[operand] = -1;
                }
            }

            if (slots[target] < 0)
            {
                slots[target] = free.Count > 0 ? free.Pop() : first + registers++;
            }

            code[i] = new(op, slots[target], slots[a], slots[b], slots[c]);
        }

        return code;
    }

    /// <summary>Gives slots to the leaves and the uniform nodes, and compiles the latter.</summary>
    private (Instruction[] Prologue, double[] Constants) Hoist(Graph graph, List<int> order, int[] slots)
    {
        var prologue = new List<Instruction>();
        var constants = new List<double>();
        foreach (int number in order)
        {
            GraphNode node = graph[number];
            if (node.Op is Op.Variable or Op.Parameter or Op.Time)
            {
                slots[number] = node.Op == Op.Time ? TimeSlot : node.Index + (node.Op == Op.Parameter ? FirstParameter : 0);
            }
            else if (graph.IsUniform(number))
            {
                constants.Add(node.Value);
                slots[number] = TimeSlot + constants.Count;
                if (node.Arity > 0)
                {
                    Instruction step = Plain(number, node);
                    prologue.Add(new(step.Op, slots[number], slots[step.A], slots[step.B], slots[step.C]));
                }
            }
        }

        return ([.. prologue], [.. constants]);
    }
}
