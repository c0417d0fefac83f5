namespace Continuation.Expressions;

/// <summary>An operation on earlier nodes of a graph (−1 for an absent operand), or a leaf with its value or index.</summary>
internal readonly record struct GraphNode(Op Op, int A, int B, int C, double Value)
{
    /// <summary>Which variable or parameter a leaf is.</summary>
    public int Index => (int)Value;

    public int Arity => A < 0 ? 0 : B < 0 ? 1 : C < 0 ? 2 : 3;

    public int this[int operand] => operand == 0 ? A : operand == 1 ? B : C;

    public override int GetHashCode() =>
        unchecked((((((((int)Op * 486187739) + A) * 486187739) + B) * 486187739) + C) ^ Value.GetHashCode());
}
