namespace Continuation.Files;

/// <summary>A result file, ready to be written.</summary>
/// <param name="Path">Relative to the results' folder, with forward slashes.</param>
/// <param name="Content">The file's bytes.</param>
internal sealed record OutputFile(string Path, ReadOnlyMemory<byte> Content);
