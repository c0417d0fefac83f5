using Continuation.Plots.Figures;
using SkiaSharp;

namespace Continuation.Plots.Export;

/// <summary>Writes a page as a PDF of exactly its size, without a date.</summary>
internal static class PdfFormat
{
    /// <summary>Skia rounds the page's size to whole dots, and by default a dot is a point.</summary>
    private const float DotsPerInch = 720;

    public static byte[] Write(Page page, SKPicture recording)
    {
        using SKDynamicMemoryWStream stream = new();
        SKDocumentPdfMetadata metadata = new(DotsPerInch) { Title = page.Title, Creator = "Continuation" };
        using (SKDocument document = SKDocument.CreatePdf(stream, metadata))
        {
            PagePainter.Paint(document.BeginPage(page.Size.Width, page.Size.Height), recording, page);
            document.EndPage();
            document.Close();
        }

        using SKData data = stream.DetachAsData();
        return data.ToArray();
    }
}
