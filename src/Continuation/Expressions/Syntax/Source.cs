namespace Continuation.Expressions;

/// <summary>The text of an expression, and the entry of the run config that it belongs to.</summary>
internal sealed record Source(string Text, string? Section = null, string? Name = null)
{
    public ModelException Error(int offset, string message) => new(message, Section, Name, offset);
}
