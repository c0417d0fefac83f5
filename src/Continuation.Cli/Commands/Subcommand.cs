using System.CommandLine;

namespace Continuation.Cli.Commands;

/// <summary>One of the program's commands: its arguments, its examples for --help, and its work.</summary>
internal abstract class Subcommand : Command
{
    protected Subcommand(string name, string description, string[] examples, params Option[] options)
        : base(name, description)
    {
        Examples = examples;
        Array.ForEach(options, Add);
    }

    /// <summary>Command lines, without the program's name.</summary>
    public IReadOnlyList<string> Examples { get; }

    public abstract ExitStatus Execute(Call call);
}
