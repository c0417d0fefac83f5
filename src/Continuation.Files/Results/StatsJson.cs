namespace Continuation.Files.Results;

/// <summary>Writes stats.json, which holds the times that result.json must not.</summary>
internal static class StatsJson
{
    public static OutputFile Write(Diagram diagram, TimeSpan elapsed) => new("stats.json", JsonFile.Build(json =>
    {
        json.Number("seconds", elapsed.TotalSeconds);
        json.Objects("branches", diagram.Branches, branch =>
        {
            json.Text("id", branch.Id);
            json.Text("kind", ResultWords.Of(branch.Kind));
            json.Number("steps", branch.Steps);
            json.Number("seconds", branch.Seconds);
        });
    }));
}
