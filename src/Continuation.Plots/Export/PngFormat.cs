using Continuation.Plots.Figures;
using SkiaSharp;

namespace Continuation.Plots.Export;

/// <summary>Writes a page as PNG.</summary>
internal static class PngFormat
{
    private const float Scale = 300 / 72f;

    public static byte[] Write(Page page, SKPicture recording)
    {
        using SKBitmap bitmap = new((int)MathF.Round(page.Size.Width * Scale), (int)MathF.Round(page.Size.Height * Scale), isOpaque: true);
        using SKCanvas canvas = new(bitmap);
        canvas.Clear(SKColors.White);
        canvas.Scale(Scale);
        PagePainter.Paint(canvas, recording, page);
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData data = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, 1))!;
        return data.ToArray();
    }
}
