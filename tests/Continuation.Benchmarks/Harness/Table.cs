using System.Globalization;

namespace Continuation.Benchmarks.Harness;

/// <summary>A Markdown table on standard output. Each row is printed as soon as it is measured.</summary>
internal sealed class Table : IDisposable
{
    private readonly TextWriter output = Console.Out;

    /// <summary>The first column names the row; the others hold figures, and are aligned to the right.</summary>
    public Table(params string[] headings)
    {
        Row(headings);
        output.WriteLine($"|---|{string.Concat(Enumerable.Repeat("--:|", headings.Length - 1))}");
    }

    /// <summary>Three significant digits, or all those before the point.</summary>
    public static string Number(double value) =>
        value.ToString(Math.Abs(value) switch { >= 99.95 => "N0", >= 9.995 => "F1", >= 0.9995 => "F2", _ => "F3" }, CultureInfo.InvariantCulture);

    public static string Time(double seconds) => seconds switch
    {
        >= 1 => $"{Number(seconds)} s",
        >= 1e-3 => $"{Number(seconds * 1e3)} ms",
        >= 1e-6 => $"{Number(seconds * 1e6)} µs",
        _ => $"{Number(seconds * 1e9)} ns",
    };

    public static string Memory(double bytes) => bytes >= 1 << 20 ? $"{Number(bytes / (1 << 20))} MiB" : $"{Number(bytes / (1 << 10))} KiB";

    public static string Ratio(double ratio) => $"{Number(ratio)}×";

    public void Row(params object[] cells) => output.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>A blank line ends the table.</summary>
    public void Dispose() => output.WriteLine();
}
