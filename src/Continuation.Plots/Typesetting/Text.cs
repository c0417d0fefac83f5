using System.Globalization;
using System.Text;

namespace Continuation.Plots.Typesetting;

/// <summary>Where characters stand relative to the baseline.</summary>
internal enum Script
{
    Normal,
    Sub,
    Super,
}

/// <summary>Characters that are set alike.</summary>
internal readonly record struct TextRun(string Characters, bool Italic = false, Script Script = Script.Normal);

/// <summary>A glyph in a line of size 1 that starts at the origin; y runs down.</summary>
internal readonly record struct SetGlyph(Glyph Glyph, float X, float Y, float Size, bool Italic);

/// <summary>One line of text, with italics, subscripts and superscripts. A string converts to upright text.</summary>
internal sealed class Text
{
    private const float ScriptSize = 0.72f;
    private const float SubscriptDrop = 0.18f;
    private const float SuperscriptRise = 0.38f;

    private readonly TextRun[] runs;
    private readonly List<SetGlyph> glyphs = [];

    public Text(params TextRun[] runs)
    {
        this.runs = [.. runs.Select(run => run with { Characters = Printable(run.Characters) })];
        foreach (TextRun run in this.runs)
        {
            float size = run.Script == Script.Normal ? 1 : ScriptSize;
            float y = run.Script switch { Script.Sub => SubscriptDrop, Script.Super => -SuperscriptRise, _ => 0 };
            foreach (Rune character in run.Characters.EnumerateRunes())
            {
                Glyph glyph = Typeface.Of(character);
                glyphs.Add(new SetGlyph(glyph, Width, y, size, run.Italic));
                // The scripts that the font lacks are mostly a full em wide, and an SVG viewer needs the room to show them.
                Width += size * (glyph.Missing ? 1 : glyph.Advance / Typeface.Em);
            }
        }
    }

    public IReadOnlyList<SetGlyph> Glyphs => glyphs;

    /// <summary>The width at size 1.</summary>
    public float Width { get; }

    public static implicit operator Text(string plain) => new(new TextRun(plain));

    public static Text operator +(Text left, Text right) => new([.. left.runs, .. right.runs]);

    /// <summary>
    /// Breaks a text at spaces into lines no wider than <paramref name="width"/> ems; what is left over becomes an ellipsis.
    /// </summary>
    public static List<Text> Wrap(string plain, float width, int maxLines)
    {
        List<Text> lines = [];
        string rest = Printable(plain).Trim();
        while (rest.Length > 0 && lines.Count < maxLines - 1)
        {
            int fit = Fitting(rest, width);
            int space = fit < rest.Length ? rest.LastIndexOf(' ', fit) : -1;
            int end = space > 0 ? space : fit;
            lines.Add(rest[..end]);
            rest = rest[end..].TrimStart();
        }

        if (rest.Length > 0)
        {
            lines.Add(Fitting(rest, width) == rest.Length ? rest : rest[..Fitting(rest, width - 1)].TrimEnd() + "…");
        }

        return lines;
    }

    /// <summary>This text, cut short with an ellipsis if it is wider than <paramref name="width"/> ems.</summary>
    public Text Within(float width) => Width <= width || glyphs.Count < 2 ? this : Wrap(ToString(), width, 1).FirstOrDefault("");

    public override string ToString() => string.Concat(runs.Select(run => run.Characters));

    /// <summary>The length of the longest start of a text that fits, and at least one character.</summary>
    private static int Fitting(string plain, float width)
    {
        int length = 0;
        foreach (Rune character in plain.EnumerateRunes())
        {
            width -= new Text(new TextRun(character.ToString())).Width;
            if (width < 0 && length > 0)
            {
                break;
            }

            length += character.Utf16SequenceLength;
        }

        return length;
    }

    /// <summary>Replaces line breaks and whatever else XML cannot hold by spaces.</summary>
    private static string Printable(string plain)
    {
        StringBuilder printable = new(plain.Length);
        foreach (Rune character in plain.EnumerateRunes())
        {
            bool blank = Rune.GetUnicodeCategory(character) is UnicodeCategory.Control or UnicodeCategory.OtherNotAssigned;
            printable.Append(blank ? " " : character.ToString());
        }

        return printable.ToString();
    }
}
