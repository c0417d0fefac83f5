using SkiaSharp;

namespace Continuation.Plots.Typesetting;

/// <summary>A line of text on the page.</summary>
/// <param name="Text">What is written.</param>
/// <param name="Origin">The start of the baseline.</param>
/// <param name="Size">The font's size in points.</param>
/// <param name="Color">The ink.</param>
/// <param name="Upward">Whether it reads from bottom to top.</param>
internal sealed record PlacedText(Text Text, SKPoint Origin, float Size, SKColor Color, bool Upward = false)
{
    /// <summary>The slope of DejaVu Sans Oblique, which spares us a second font.</summary>
    private const float Slant = 0.194f;

    /// <summary>From the baseline's coordinates, in points, to the page.</summary>
    public SKMatrix Frame => Upward ? new SKMatrix(0, 1, Origin.X, -1, 0, Origin.Y, 0, 0, 1) : SKMatrix.CreateTranslation(Origin.X, Origin.Y);

    /// <summary>The room taken by capitals and digits.</summary>
    public SKRect Bounds => Frame.MapRect(new SKRect(0, -Typeface.CapHeight * Size, Text.Width * Size, 0));

    /// <summary>From a glyph's outline to the page.</summary>
    public SKMatrix Transform(SetGlyph glyph)
    {
        float scale = Size * glyph.Size / Typeface.Em;
        return Frame.PreConcat(new SKMatrix(scale, glyph.Italic ? -Slant * scale : 0, glyph.X * Size, 0, scale, glyph.Y * Size, 0, 0, 1));
    }
}
