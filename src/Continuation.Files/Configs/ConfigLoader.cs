using Continuation.Files.Input;
using Continuation.Files.Xpp;

namespace Continuation.Files.Configs;

/// <summary>Chooses a file's reader by its extension.</summary>
internal static class ConfigLoader
{
    private const string Ode = ".ode";

    /// <summary>The extensions of the files that are taken from a folder.</summary>
    public static IReadOnlyList<string> Extensions { get; } = [".yaml", ".yml", Ode];

    public static bool Recognises(string path) => Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    public static bool IsOde(string path) => Path.GetExtension(path).Equals(Ode, StringComparison.OrdinalIgnoreCase);

    /// <summary>Reads a file; one with an unknown extension is taken for a run config.</summary>
    public static RunConfig Load(string path, Overrides overrides) => overrides.Apply(
        IsOde(path) ? OdeReader.Read(SourceText.Read(path), overrides.NamedSet)
        : overrides.NamedSet is null ? ConfigReader.Read(SourceText.Read(path))
        : throw Place.Of(path).Fault("--use names a set of an .ode file. In a run config, change parameters with --set."));
}
