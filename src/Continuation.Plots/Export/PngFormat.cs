using System.Buffers;
using Continuation.Plots.Figures;
using SkiaSharp;

namespace Continuation.Plots.Export;

/// <summary>Rasterises a page in horizontal bands, which fit the processor's cache and are painted and compressed side by side.</summary>
internal static class PngFormat
{
    private const float PrintResolution = 300;

    /// <summary>A poster gets fewer dots to the inch, to bound the time and the memory that a viewer needs.</summary>
    private const float MostPixels = 24e6f;

    private const int BandRows = 128;

    public static byte[] Write(Page page, SKPicture recording, int threads)
    {
        float scale = Math.Min(PrintResolution / 72, MathF.Sqrt(MostPixels / (page.Size.Width * page.Size.Height)));
        int width = (int)MathF.Round(page.Size.Width * scale), height = (int)MathF.Round(page.Size.Height * scale);

        unsafe PngEncoder.Band Paint(int top)
        {
            // Touching fresh memory costs more than painting it, so the bands take turns with their buffers.
            SKImageInfo format = new(width, Math.Min(BandRows, height - top), SKImageInfo.PlatformColorType, SKAlphaType.Premul);
            byte[] pixels = ArrayPool<byte>.Shared.Rent(format.RowBytes * BandRows);
            fixed (byte* start = pixels)
            {
                using SKSurface surface = SKSurface.Create(format, (nint)start);
                surface.Canvas.Clear(SKColors.White);
                surface.Canvas.Translate(0, -top);
                surface.Canvas.Scale(scale);
                PagePainter.Paint(surface.Canvas, recording, page);
            }

            PngEncoder.Band band = PngEncoder.Compress(pixels.AsSpan(0, format.BytesSize), width, format.ColorType == SKColorType.Bgra8888);
            ArrayPool<byte>.Shared.Return(pixels);
            return band;
        }

        Func<PngEncoder.Band>[] bands = [.. Enumerable.Range(0, (height + BandRows - 1) / BandRows)
            .Select(Func<PngEncoder.Band> (i) => () => Paint(i * BandRows))];
        return PngEncoder.Join(Jobs.Run(bands, threads), width, height, 72 * scale);
    }
}
