namespace Continuation.Files.Expectations;

/// <summary>What 'check' compares a result with.</summary>
internal sealed record Expectation(IReadOnlyList<ExpectedCount> Counts, IReadOnlyList<ExpectedPoint> Points);

/// <summary>The number of points of a type, or of all the types that are not named.</summary>
internal sealed record ExpectedCount(string Type, int Count, bool AtLeast, Remarks Remarks)
{
    public const string Other = "other";
}

/// <summary>An entry of 'points', taken apart into single values.</summary>
internal sealed record ExpectedPoint(string Type, IReadOnlyList<ExpectedValue> Values);

/// <summary>One number, word or truth value.</summary>
/// <param name="Path">The keys and list indices that lead to it within a point of result.json.</param>
/// <param name="Text">As it was written.</param>
/// <param name="Remarks">What is shown beside it.</param>
internal sealed record ExpectedValue(IReadOnlyList<string> Path, string Text, Remarks Remarks)
{
    /// <summary>The first step of a path to a parameter or a variable.</summary>
    public const string At = "at";

    /// <summary>The last step of a path to a list's length.</summary>
    public const string Length = "#";

    /// <summary>Null for a word or a truth value.</summary>
    public double? Number { get; init; }

    /// <summary>How far the computed number may lie from <see cref="Number"/>.</summary>
    public double Allowance { get; init; }
}

/// <summary>What a paper prints for a value, and why that differs. Neither is judged.</summary>
internal sealed record Remarks(string? Published = null, string? Note = null)
{
    public static Remarks None { get; } = new();
}
