using Continuation.Files.Yaml;

namespace Continuation.Files.Configs;

/// <summary>Reads the 'figure' section.</summary>
internal static class FigureReader
{
    // In millimetres: below, the axes leave no room for the curves; above, the bitmap takes hundreds of megabytes.
    public const double SmallestSide = 30;
    public const double LargestSide = 600;

    public static FigureSettings Read(YamlNode? node, RunConfig config, ModelNames names)
    {
        if (node is null)
        {
            return new FigureSettings();
        }

        var fields = node.AsFields(ConfigKeys.Figure);
        HashSet<string> panels = [.. config.Model.Variables, "period"];
        HashSet<string> axes = [.. panels, .. config.Model.Parameters.Keys, .. config.Outputs.Keys, "t"];
        string Panel(YamlNode name) => names.Require(name.AsText("a name"), name.Place, panels, "a variable or 'period'");
        string Axis(YamlNode name) => names.Require(name.AsText("a name"), name.Place, axes, "a variable, a parameter or 'period'");
        string[] List(string key, Func<YamlNode, string> read) => [.. (fields[key]?.Items ?? []).Select(read).Distinct()];

        return new FigureSettings
        {
            Width = Side(fields["width"]),
            Height = Side(fields["height"]),
            Variables = List("variables", Panel),
            Labels = (fields["labels"]?.AsMap("x: prey density", Axis) ?? []).ToDictionary(e => e.Key, e => e.Value.Value.AsText("a label")),
            Log = List("log", Axis),
            Formats = [.. List("formats", format => format.AsChoice(ConfigKeys.Formats, "format")).Except(["png", "svg"])],
        };
    }

    private static double? Side(YamlNode? node) => node?.AsNumber() switch
    {
        < SmallestSide or > LargestSide =>
            throw node.Place.Fault($"A figure's size is in millimetres, from {SmallestSide} to {LargestSide}."),
        var side => side,
    };
}
