using Continuation.Cli;
using Continuation.Cli.Terminal;

namespace Continuation.Tests.Cli;

/// <summary>What a call of the command line gave.</summary>
internal sealed record Outcome(int Status, string Out, string Error)
{
    public static Outcome Of(params string[] arguments) => Of(arguments, CancellationToken.None);

    public static Outcome Of(string[] arguments, CancellationToken cancellation, bool terminal = false, bool colour = true)
    {
        using StringWriter output = new(), error = new();
        int status = App.Run(
            arguments, new Screen(output, error) { OutputIsTerminal = terminal, ErrorIsTerminal = terminal, Colour = colour }, cancellation);
        return new Outcome(status, output.ToString(), error.ToString());
    }

    /// <summary>Asserts the exit status, and shows all the output if it is another.</summary>
    public Outcome Ending(int status)
    {
        Assert.True(Status == status, $"Exit status {Status}, not {status}:\n{Out}\n{Error}");
        return this;
    }
}

/// <summary>A temporary folder.</summary>
internal sealed class Sandbox : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("continuation-").FullName;

    /// <summary>The full path of an entry.</summary>
    public string this[string path] => Path.Join(Root, path);

    /// <summary>Writes a file, and returns its full path.</summary>
    public string Write(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[path]));
        File.WriteAllText(this[path], text);
        return this[path];
    }

    public string Read(string path) => File.ReadAllText(this[path]);

    /// <summary>The files at any depth under a folder, hidden ones included, in order.</summary>
    public string[] List(string folder = "") =>
    [
        .. Directory.GetFiles(this[folder], "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(this[folder], path).Replace('\\', '/')).Order(StringComparer.Ordinal),
    ];

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
