namespace Continuation;

/// <summary>A model or a study is not valid. The message says why, and what to do about it.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(string message, string? section = null, string? name = null, int offset = -1)
        : base(message)
    {
        Section = section;
        Name = name;
        Offset = offset;
    }

    /// <summary>The part at fault, by its key in a run config: equations, definitions, parameters, vary, domain, start, …</summary>
    internal string? Section { get; }

    /// <summary>The entry at fault within that part.</summary>
    internal string? Name { get; }

    /// <summary>The index into the entry's expression at which the fault lies; negative if it is the entry's name or the whole entry.</summary>
    internal int Offset { get; }
}
