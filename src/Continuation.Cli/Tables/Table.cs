using System.Text;
using Continuation.Cli.Terminal;

namespace Continuation.Cli.Tables;

/// <summary>Left-aligned columns under a header. A column that is empty throughout is left out.</summary>
internal sealed class Table(params string[] header)
{
    private readonly List<string?[]> rows = [];

    public void Add(params string?[] cells) => rows.Add(cells);

    /// <summary>The table after a blank line; nothing if it has no rows.</summary>
    public override string ToString()
    {
        if (rows.Count == 0)
        {
            return "";
        }

        int[] shown = [.. Enumerable.Range(0, header.Length).Where(c => rows.Any(row => !string.IsNullOrEmpty(row[c])))];
        int[] widths = [.. shown.Select(c => rows.Append(header).Max(row => Ink.Width(row[c] ?? "")))];
        string Line(string?[] row) =>
            string.Concat(shown.Select((c, i) => row[c] + new string(' ', widths[i] + 2 - Ink.Width(row[c] ?? "")))).TrimEnd();

        var text = new StringBuilder($"\n{Ink.Bold(Line(header))}\n");
        foreach (var row in rows)
        {
            text.Append(Line(row)).Append('\n');
        }

        return text.ToString();
    }
}
