using Continuation.Plots.Figures;
using SkiaSharp;

namespace Continuation.Plots.Export;

/// <summary>Rasterises a page in horizontal bands, which fit the processor's cache and are painted and compressed side by side.</summary>
internal static class PngFormat
{
    private const float PrintResolution = 300;

    /// <summary>A poster gets fewer dots to the inch, to bound the time and the memory that a viewer needs.</summary>
    private const float MostPixels = 24e6f;

    private const int BandRows = 192;

    public static byte[] Write(Page page, SKPicture recording, int threads)
    {
        float scale = Math.Min(PrintResolution / 72, MathF.Sqrt(MostPixels / (page.Size.Width * page.Size.Height)));
        int width = (int)MathF.Round(page.Size.Width * scale), height = (int)MathF.Round(page.Size.Height * scale);

        PngEncoder.Band Paint(int top)
        {
            using SKBitmap bitmap = new(width, Math.Min(BandRows, height - top), SKImageInfo.PlatformColorType, SKAlphaType.Premul);
            using SKCanvas canvas = new(bitmap);
            canvas.Clear(SKColors.White);
            canvas.Translate(0, -top);
            canvas.Scale(scale);
            PagePainter.Paint(canvas, recording, page);
            return PngEncoder.Compress(bitmap.GetPixelSpan(), width, bitmap.ColorType == SKColorType.Bgra8888);
        }

        Func<PngEncoder.Band>[] bands = [.. Enumerable.Range(0, (height + BandRows - 1) / BandRows)
            .Select(Func<PngEncoder.Band> (i) => () => Paint(i * BandRows))];
        return PngEncoder.Join(Jobs.Run(bands, threads), width, height, 72 * scale);
    }
}
