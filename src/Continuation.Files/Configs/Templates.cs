namespace Continuation.Files.Configs;

/// <summary>The files that help to write a config.</summary>
internal static class Templates
{
    /// <summary>The name by which the starter config refers to the schema.</summary>
    public const string SchemaName = "continuation.schema.json";

    public static string Schema => Read(SchemaName);

    public static string Starter => Read("starter.yaml");

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Templates).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
