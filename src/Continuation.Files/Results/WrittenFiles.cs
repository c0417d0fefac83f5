using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace Continuation.Files.Results;

/// <summary>
/// The record of the files that we wrote into a folder: for each, the command that wrote it and a fingerprint of its content.
/// A file is ours only while it still has that content. The record is not trusted: a line that could lead elsewhere is ignored.
/// </summary>
internal sealed class WrittenFiles
{
    public const string FileName = ".continuation-files";

    private const string Header = "# What continuation wrote here, and may replace or remove: command, size and checksum, path.";
    private const int LargestRecord = 16 << 20;

    private readonly Dictionary<string, Line> lines;

    private WrittenFiles(Dictionary<string, Line> lines) => this.lines = lines;

    public static WrittenFiles Read(string folder)
    {
        var record = new WrittenFiles([]);
        if (new FileInfo(Path.Join(folder, FileName)) is { Exists: true, LinkTarget: null, Length: > 0 and <= LargestRecord } file)
        {
            foreach (string line in File.ReadLines(file.FullName))
            {
                if (line.Split(' ') is [var command, var fingerprint, var path] && IsResultPath(path))
                {
                    record.lines[path] = new Line(command, fingerprint);
                }
            }
        }

        return record;
    }

    /// <summary>Whether a path is one that we could write: a plain name with one of our extensions, at most one folder down.</summary>
    public static bool IsResultPath(string path) =>
        Path.GetExtension(path) is ".csv" or ".json" or ".png" or ".svg" or ".pdf" or ".html"
        && path.Split('/') is { Length: <= 2 } parts
        && parts.All(part => part is [not '.', ..] && part.All(c => char.IsLetterOrDigit(c) || c is '.' or '-' or '_'));

    /// <summary>Guards against accidents and not against forgery, so a checksum is enough.</summary>
    public static string Fingerprint(ReadOnlySpan<byte> content)
    {
        uint sum = uint.MaxValue;
        int i = 0;
        for (; i + sizeof(ulong) <= content.Length; i += sizeof(ulong))
        {
            sum = BitOperations.Crc32C(sum, BinaryPrimitives.ReadUInt64LittleEndian(content[i..]));
        }

        for (; i < content.Length; i++)
        {
            sum = BitOperations.Crc32C(sum, content[i]);
        }

        return $"{content.Length}:{~sum:x8}";
    }

    /// <summary>Whether a file is a plain one with this fingerprint. It is read only if its length fits.</summary>
    public static bool Matches(FileInfo file, string? fingerprint) =>
        file is { Exists: true, LinkTarget: null, Length: > 0 and < int.MaxValue }
        && fingerprint?.StartsWith($"{file.Length}:", StringComparison.Ordinal) == true
        && Fingerprint(File.ReadAllBytes(file.FullName)) == fingerprint;

    public WrittenFiles Copy() => new(new Dictionary<string, Line>(lines));

    public string? FingerprintOf(string path) => lines.GetValueOrDefault(path)?.Fingerprint;

    public string[] PathsOf(string command) => [.. lines.Where(line => line.Value.Command == command).Select(line => line.Key)];

    public void Set(string path, string command, string fingerprint) => lines[path] = new Line(command, fingerprint);

    public void Remove(string path) => lines.Remove(path);

    public byte[] ToBytes() => Encoding.UTF8.GetBytes(Header + "\n" + string.Concat(
        lines.Keys.Order(StringComparer.Ordinal).Select(path => $"{lines[path].Command} {lines[path].Fingerprint} {path}\n")));

    private sealed record Line(string Command, string Fingerprint);
}
