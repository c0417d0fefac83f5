using Continuation.Files;
using Continuation.Plots.Figures;
using SkiaSharp;

namespace Continuation.Plots.Export;

/// <summary>Turns a figure into files.</summary>
internal static class FigureExport
{
    /// <summary>Lays the figure out once, and writes NAME.png, NAME.svg, and NAME.pdf if the settings ask for it.</summary>
    public static IReadOnlyList<OutputFile> Render(string name, Figure figure, FigureSettings settings, int threads)
    {
        Page page = FigureLayout.Compose(figure, settings);
        using SKPicture recording = PagePainter.Record(page);
        List<Func<OutputFile>> formats =
        [
            () => new OutputFile(name + ".png", PngFormat.Write(page, recording, threads)),
            () => new OutputFile(name + ".svg", SvgFormat.Write(page, recording)),
        ];
        if (settings.Formats.Contains("pdf", StringComparer.OrdinalIgnoreCase))
        {
            formats.Add(() => new OutputFile(name + ".pdf", PdfFormat.Write(page, recording)));
        }

        return Jobs.Run(formats, threads);
    }
}
