namespace Continuation.Files.Input;

/// <summary>A position in a file or in an option's value.</summary>
/// <param name="Source">The file or option.</param>
/// <param name="Index">Into the source's text; negative for the source as a whole.</param>
internal sealed record Place(SourceText Source, int Index = -1)
{
    /// <summary>The number of characters that an excerpt shows on each side of the place.</summary>
    private const int Reach = 70;

    /// <summary>Counted from 1.</summary>
    public int Line => Source.Text.AsSpan(0, Index).Count('\n') + 1;

    /// <summary>Counted from 1.</summary>
    public int Column => Index - Source.LineStart(Index) + 1;

    /// <summary>A file, folder or option that has no text to point into.</summary>
    public static Place Of(string name) => new(SourceText.FromOption(name, ""));

    public InputException Fault(string message) => new(this, message);

    /// <summary>The line around the place, and the position of the place within what is returned.</summary>
    public (string Text, int Position) Excerpt()
    {
        int first = Source.LineStart(Index);
        int last = Source.LineEnd(Index);
        int from = Math.Max(first, Index - Reach);
        int to = Math.Min(last, Index + Reach);
        string before = from > first ? "…" : "";
        return (before + Source.Text[from..to].Replace('\t', ' ') + (to < last ? "…" : ""), before.Length + Index - from);
    }

    /// <summary>FILE:LINE:COLUMN, as editors understand it.</summary>
    public override string ToString() => Index < 0 || !Source.IsFile ? Source.Name : $"{Source.Name}:{Line}:{Column}";
}
