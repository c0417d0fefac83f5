using Continuation.Benchmarks.Harness;

namespace Continuation.Benchmarks.Auto;

/// <summary>One branch for AUTO to follow: a folder with its constants and its start.</summary>
internal sealed record AutoRun(string Executable, string Folder)
{
    /// <summary>The rows of fort.7 after a run. Those of branch 0 are its headings.</summary>
    public IEnumerable<Row> Rows => File.ReadLines(Path.Combine(Folder, "fort.7"))
        .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        .Where(cells => cells[0] != "0")
        .Select(cells => new Row(cells));

    public double Time() => Command.Run(Folder, Executable).Seconds;

    /// <summary>Branch, point, type, label, the parameter, measures of the solution, and for a cycle its period.</summary>
    internal sealed record Row(string[] Cells)
    {
        public bool IsHopf => Bench.Parse(Cells[2]) % 10 == 3;

        public bool IsSnapshot => Bench.Parse(Cells[2]) % 10 == -4;

        public string Label => Cells[3];

        public double Period => Bench.Parse(Cells[^1]);
    }
}
