using System.Text.Json.Nodes;

namespace Continuation.Benchmarks.Harness;

/// <summary>A finished run of the product: where its results are, and how long the whole process took.</summary>
internal sealed record Outcome(string Folder, double Seconds)
{
    private const string Result = "result.json";

    public IEnumerable<JsonNode> Points => Items(Result, "points");

    public IEnumerable<JsonNode> Branches => Items(Result, "branches");

    /// <summary>The bytes of every result.json in the folder, in the order of their paths.</summary>
    public byte[] ResultBytes =>
        [.. Directory.GetFiles(Folder, Result, SearchOption.AllDirectories).Order(StringComparer.Ordinal).SelectMany(File.ReadAllBytes)];

    /// <summary>The accepted steps on all branches of a kind and their time, from a run with --stats.</summary>
    public (int Steps, double Seconds) Work(string kind)
    {
        JsonNode[] branches = [.. Items("stats.json", "branches").Where(branch => (string?)branch["kind"] == kind)];
        int steps = branches.Sum(branch => (int)branch["steps"]!);
        int rows = branches.Sum(branch => File.ReadLines(Path.Combine(Folder, "branches", $"{branch["id"]}.csv")).Count());
        BenchmarkException.Require(steps > 0 && steps <= rows, $"stats.json has {steps} steps on {kind} branches, whose files have {rows} rows.");
        return (steps, branches.Sum(branch => (double)branch["seconds"]!));
    }

    /// <summary>The time of one cycle step, from a run with --stats. Steps beyond <paramref name="mostSteps"/> count as none.</summary>
    public double CycleStep(int mostSteps = int.MaxValue)
    {
        (int steps, double seconds) = Work("cycle");
        return seconds / Math.Min(steps, mostSteps);
    }

    private IEnumerable<JsonNode> Items(string file, string key) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, file)))![key]!.AsArray().OfType<JsonNode>();
}
