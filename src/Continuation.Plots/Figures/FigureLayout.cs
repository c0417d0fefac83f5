using Continuation.Files;
using Continuation.Plots.Typesetting;
using SkiaSharp;

namespace Continuation.Plots.Figures;

/// <summary>Divides the page among the title, the panels with their axes, and the legend.</summary>
internal sealed class FigureLayout
{
    private const float Edge = 6;
    private const float Gap = 8;
    private const float TickLabelOffset = Theme.TickLength + 2;
    private const float AxisTitleRoom = Theme.AxisLabelSize + 5;
    private const float BottomAxisRoom = TickLabelOffset + Theme.TextSize + AxisTitleRoom;

    /// <summary>The least width and height of a frame. The page grows rather than squeeze a panel further.</summary>
    private const float LeastSide = 30;

    private readonly IReadOnlyList<Cell> cells;
    private readonly Page page;
    private readonly int rows;
    private readonly int columns;

    private FigureLayout(Figure figure)
    {
        cells = figure.Cells;
        page = new Page { Title = figure.Title };
        rows = cells.Max(cell => cell.Row + cell.RowSpan);
        columns = cells.Max(cell => cell.Column + cell.ColumnSpan);
    }

    /// <summary>Lays a figure out, at the size that the settings ask for if they do.</summary>
    public static Page Compose(Figure figure, FigureSettings settings)
    {
        float width = (float)(settings.Width ?? figure.Width) * Theme.PointsPerMillimetre;
        return new FigureLayout(figure).Compose(figure, width, (float?)settings.Height * Theme.PointsPerMillimetre);
    }

    /// <summary>
    /// Splits a length into equal tracks, each with its own room before it; the last entry is the room after the last track.
    /// </summary>
    private static (float Start, float End)[] Tracks(float start, float length, float[] room)
    {
        float size = Math.Max(LeastSide, (length - room.Sum()) / (room.Length - 1));
        return [.. room.SkipLast(1).Select((_, i) => start + room.Take(i + 1).Sum() + (i * size)).Select(from => (from, from + size))];
    }

    private Page Compose(Figure figure, float width, float? height)
    {
        float top = Heading(figure, width);
        Legend legend = new([.. cells.Select(cell => cell.Panel)]);
        float body = (float)figure.Height * Theme.PointsPerMillimetre;
        bool legendInGrid = At(rows - 1, columns - 1) is null
            && legend.Height((width / columns) - (2 * Gap)) < (((height - top) ?? body) / rows) - (2 * BottomAxisRoom);
        float legendRoom = legendInGrid ? 0 : legend.Height(width - (2 * Edge)) + Edge;

        float[] above = [.. Enumerable.Range(0, rows + 1).Select(RoomAbove)];
        var rowTracks = Tracks(top, (height - top - legendRoom - Edge) ?? body, above);
        Ticks[] vertical = [.. cells.Select(c => Ticks.For(c.Panel.Y, rowTracks[c.Row + c.RowSpan - 1].End - rowTracks[c.Row].Start, false))];
        float[] beside = [.. Enumerable.Range(0, columns + 1).Select(column => RoomBeside(column, vertical))];
        var columnTracks = Tracks(0, width, beside);
        float bottom = rowTracks[^1].End + above[^1];
        page.Size = new SKSize(columnTracks[^1].End + beside[^1], bottom + legendRoom + Edge);

        for (int i = 0; i < cells.Count; i++)
        {
            (Panel panel, int row, int column, int rowSpan, int columnSpan) = cells[i];
            SKRect box = new(columnTracks[column].Start, rowTracks[row].Start,
                columnTracks[column + columnSpan - 1].End, rowTracks[row + rowSpan - 1].End);
            Frame frame = new(box, Ticks.For(panel.X, box.Width, true), vertical[i]);
            page.Frames.Add(frame);
            LabelLeft(frame, box.Left - beside[column] + Edge + (column > 0 ? Gap : 0),
                cells.Count is > 1 and <= 26 ? $"({(char)('a' + i)})" : "");
            if (ShowsBottomAxis(cells[i]))
            {
                LabelBottom(frame);
            }

            PanelLayout.Fill(page, frame, panel);
        }

        legend.Draw(page, legendInGrid
            ? new SKRect(columnTracks[^1].Start - beside[^2] + (2 * Gap),
                rowTracks[^1].Start + BottomAxisRoom, page.Size.Width - Edge, rowTracks[^1].End)
            : new SKRect(Edge, bottom + Edge, page.Size.Width - Edge, bottom + legendRoom));
        return page;
    }

    /// <summary>Writes the title and the subtitle, and returns where they end.</summary>
    private float Heading(Figure figure, float width)
    {
        float y = Edge;
        foreach ((string? text, float size, var color) in new[] { (figure.Title, Theme.TitleSize, Theme.Black),
            (figure.Subtitle, Theme.TextSize, Theme.Grey) })
        {
            foreach (Text line in Text.Wrap(text ?? "", (width - (2 * Edge)) / size, 3))
            {
                page.Write(line, width / 2, y + (size / 2), size, 0.5f, color);
                y += 1.35f * size;
            }
        }

        return y;
    }

    private Cell? At(int row, int column) =>
        cells.FirstOrDefault(c => row >= c.Row && row < c.Row + c.RowSpan && column >= c.Column && column < c.Column + c.ColumnSpan);

    private Cell? Below(Cell cell) => At(cell.Row + cell.RowSpan, cell.Column);

    private bool ShowsBottomAxis(Cell cell) =>
        Below(cell) is not { } below || below.Panel.X != cell.Panel.X || below.ColumnSpan != cell.ColumnSpan;

    private float RoomAbove(int row) =>
        row == 0 ? Edge / 2
        : row == rows ? BottomAxisRoom
        : cells.Any(cell => cell.Row + cell.RowSpan == row && Below(cell) is not null && ShowsBottomAxis(cell)) ? BottomAxisRoom + Gap
        : Gap;

    private float RoomBeside(int column, Ticks[] vertical)
    {
        float[] widths = [.. vertical.Where((_, i) => cells[i].Column == column).Select(ticks => ticks.LabelWidth)];
        return column == columns ? Edge + Gap
            : widths.Length == 0 ? 0
            : (column > 0 ? Gap : 0) + Edge + AxisTitleRoom + 2 + widths.Max() + TickLabelOffset;
    }

    private void LabelLeft(Frame frame, float left, string letter)
    {
        SKRect box = frame.Box;
        foreach (Tick tick in frame.Y.All.Where(tick => tick.Label is not null))
        {
            page.Write(tick.Label!, box.Left - TickLabelOffset, box.Bottom - ((float)tick.Fraction * box.Height), Theme.TextSize, 1);
        }

        if (letter.Length > 0)
        {
            page.Write(letter, left - 1, box.Top + (Theme.TextSize / 2), Theme.TextSize + 1);
        }

        // The panel's letter stands above the title, which stays centred as long as it can.
        float room = box.Height - (letter.Length > 0 ? AxisTitleRoom : 0);
        float size = Math.Clamp(room / frame.Y.Title().Width, Theme.PointLabelSize, Theme.AxisLabelSize);
        Text title = frame.Y.Title((room / size) + 0.01f);
        float start = Math.Max(box.MidY + (title.Width * size / 2), box.Bottom - room + (title.Width * size));
        page.Texts.Add(new PlacedText(title, new SKPoint(left + Theme.AxisLabelSize, start), size, SKColors.Black, Upward: true));
    }

    private void LabelBottom(Frame frame)
    {
        SKRect box = frame.Box;
        float y = box.Bottom + TickLabelOffset + (Theme.TextSize / 2);
        foreach (Tick tick in frame.X.All.Where(tick => tick.Label is not null))
        {
            float last = page.Size.Width - 1 - (tick.Label!.Width * Theme.TextSize / 2);
            page.Write(tick.Label, Math.Min(box.Left + ((float)tick.Fraction * box.Width), last), y, Theme.TextSize, 0.5f);
        }

        page.Write(frame.X.Title(box.Width / Theme.AxisLabelSize), box.MidX, y + AxisTitleRoom - 1, Theme.AxisLabelSize, 0.5f);
    }
}
