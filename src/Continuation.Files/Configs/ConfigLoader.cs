using Continuation.Files.Input;

namespace Continuation.Files.Configs;

/// <summary>Chooses a file's reader by its extension.</summary>
internal static class ConfigLoader
{
    private static readonly Dictionary<string, Func<SourceText, RunConfig>> Readers = new(StringComparer.OrdinalIgnoreCase)
    {
        [".yaml"] = ConfigReader.Read,
        [".yml"] = ConfigReader.Read,
    };

    /// <summary>The extensions of the files that are taken from a folder.</summary>
    public static IEnumerable<string> Extensions => Readers.Keys;

    public static bool Recognises(string path) => Readers.ContainsKey(Path.GetExtension(path));

    /// <summary>Reads a file; one with an unknown extension is taken for a run config.</summary>
    public static RunConfig Load(string path, Overrides overrides) =>
        overrides.Apply(Readers.GetValueOrDefault(Path.GetExtension(path), ConfigReader.Read)(SourceText.Read(path)));
}
