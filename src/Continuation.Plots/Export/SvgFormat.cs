using System.Globalization;
using System.Security;
using System.Text;
using Continuation.Plots.Figures;
using Continuation.Plots.Typesetting;
using SkiaSharp;

namespace Continuation.Plots.Export;

/// <summary>
/// Writes a page as SVG. Text is drawn as outlines, which look the same in every viewer, under an invisible copy that can be searched
/// and selected.
/// </summary>
internal static class SvgFormat
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static byte[] Write(Page page, SKPicture recording)
    {
        (float width, float height) = (page.Size.Width, page.Size.Height);
        StringBuilder svg = new("""<?xml version="1.0" encoding="utf-8"?>""" + "\n");
        svg.Append("""<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" """);
        svg.Append(Invariant,
            $"width=\"{width / Theme.PointsPerMillimetre:0.##}mm\" height=\"{height / Theme.PointsPerMillimetre:0.##}mm\" ");
        svg.Append(Invariant, $"viewBox=\"0 0 {width:0.##} {height:0.##}\">\n");
        if (page.Title is not null)
        {
            svg.Append(Invariant, $"<title>{Escape(page.Title)}</title>\n");
        }

        svg.Append("<rect width=\"100%\" height=\"100%\" fill=\"white\"/>").Append(Graphics(page, recording)).Append("<defs>\n");
        foreach (Glyph glyph in page.Texts.SelectMany(text => text.Text.Glyphs).Select(set => set.Glyph).Where(Visible).Distinct())
        {
            svg.Append(Invariant, $"<path id=\"g{glyph.Id}\" d=\"{glyph.Outline.ToSvgPathData()}\"/>\n");
        }

        svg.Append(Invariant, $"</defs>\n<g font-family=\"{Typeface.Family}, sans-serif\">\n");
        foreach (PlacedText text in page.Texts)
        {
            Append(svg, text);
        }

        return Encoding.UTF8.GetBytes(svg.Append("</g>\n</svg>\n").ToString());
    }

    /// <summary>The elements that Skia writes, without its root element, which has no physical size.</summary>
    private static string Graphics(Page page, SKPicture recording)
    {
        using SKDynamicMemoryWStream stream = new();
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(page.Size), stream))
        {
            canvas.DrawPicture(recording);
        }

        using SKData data = stream.DetachAsData();
        string document = Encoding.UTF8.GetString(data.AsSpan());
        int start = document.IndexOf('>', document.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        return NumberClips(document[start..document.LastIndexOf("</svg>", StringComparison.Ordinal)]);
    }

    /// <summary>
    /// Skia names clips from a counter of the whole process. Numbering them afresh makes the bytes depend on the figure alone.
    /// </summary>
    private static string NumberClips(string graphics)
    {
        const string Prefix = "cl_";
        string[] parts = graphics.Split(Prefix);
        Dictionary<string, int> numbers = [];
        StringBuilder renamed = new(parts[0]);
        foreach (string part in parts.Skip(1))
        {
            int end = part.AsSpan().IndexOfAny('"', ')');
            numbers.TryAdd(part[..end], numbers.Count);
            renamed.Append(Prefix).Append(numbers[part[..end]]).Append(part.AsSpan(end));
        }

        return renamed.ToString();
    }

    private static void Append(StringBuilder svg, PlacedText text)
    {
        // Characters that the font lacks are left to the viewer's fonts, and the rest of their line with them.
        bool outlined = !text.Text.Glyphs.Any(set => set.Glyph.Missing);
        svg.Append(Invariant, $"<g fill=\"#{(uint)text.Color & 0xFFFFFF:x6}\">");
        foreach (SetGlyph set in text.Text.Glyphs.Where(set => outlined && Visible(set.Glyph)))
        {
            svg.Append(Invariant, $"<use xlink:href=\"#g{set.Glyph.Id}\" transform=\"{Matrix(text.Transform(set))}\"/>");
        }

        svg.Append(Invariant,
            $"<text transform=\"{Matrix(text.Frame)}\" font-size=\"{text.Size:0.##}\"{(outlined ? " fill-opacity=\"0\"" : "")}>");
        svg.Append(Escape(text.Text)).Append("</text></g>\n");
    }

    private static bool Visible(Glyph glyph) => !glyph.Missing && !glyph.Outline.IsEmpty;

    private static string Escape(Text text) => SecurityElement.Escape(text.ToString());

    private static string Matrix(SKMatrix m) =>
        string.Create(Invariant, $"matrix({m.ScaleX:G4} {m.SkewY:G4} {m.SkewX:G4} {m.ScaleY:G4} {m.TransX:F2} {m.TransY:F2})");
}
