using System.Text;
using ScottPlot;
using SkiaSharp;

namespace Continuation.Plots.Typesetting;

/// <summary>A character's shape in a font of size <see cref="Typeface.Em"/>, with its baseline at y = 0.</summary>
internal sealed record Glyph(int Id, SKPath Outline, float Advance)
{
    /// <summary>Whether the font lacks the character, so that the outline is an empty box.</summary>
    public bool Missing => Id == 0;
}

/// <summary>The embedded DejaVu Sans. Figures use no other font, so they are the same on every machine.</summary>
internal sealed class Typeface : IFontResolver
{
    /// <summary>The font's own units to the em, at which its outlines have whole coordinates.</summary>
    public const float Em = 2048;

    /// <summary>The height of capitals and digits, as a fraction of the size.</summary>
    public const float CapHeight = 0.73f;

    public const string Family = "DejaVu Sans";

    private static readonly SKTypeface Face = Load();
    private static readonly SKFont Font = new(Face, Em) { Hinting = SKFontHinting.None, LinearMetrics = true, Subpixel = true };
    private static readonly Dictionary<Rune, Glyph> Glyphs = [];

    public static Glyph Of(Rune character)
    {
        lock (Glyphs)
        {
            if (!Glyphs.TryGetValue(character, out Glyph? glyph))
            {
                ushort id = Font.GetGlyph(character.Value);
                Glyphs[character] = glyph = new Glyph(id, Font.GetGlyphPath(id) ?? new SKPath(), Font.MeasureText([id]));
            }

            return glyph;
        }
    }

    public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => Face;

    public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) => Face;

    private static unsafe SKTypeface Load()
    {
        // A resource lies in the mapped assembly for good, so Skia can read in place the few pages that it needs.
        using Stream stream = Resources.Open("DejaVuSans.ttf");
        using SKData data = stream is UnmanagedMemoryStream mapped
            ? SKData.Create((nint)mapped.PositionPointer, (int)mapped.Length)
            : SKData.Create(stream);
        Fonts.FontResolvers.Insert(0, new Typeface());
        return SKTypeface.FromData(data);
    }
}
