using Continuation.Cli.Terminal;
using Continuation.Files.Configs;

namespace Continuation.Cli.Commands;

/// <summary>Prints the JSON Schema of the run config.</summary>
internal sealed class SchemaCommand() : Subcommand(
    "schema", "Print the JSON Schema that gives editors completion for run configs.", [$"schema > {Templates.SchemaName}"])
{
    public override ExitStatus Execute(Call call)
    {
        var report = new Report();
        report.Print(Templates.Schema);
        return call.Finish(report);
    }
}
