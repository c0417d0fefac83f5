using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Continuation.Cli.Commands;
using Continuation.Cli.Terminal;
using Continuation.Expressions;

namespace Continuation.Cli;

/// <summary>The command line, callable in-process: arguments and a screen in, an exit status out.</summary>
internal static class App
{
    private const int HelpWidth = 120;

    private static Subcommand[] Subcommands() =>
    [
        new RunCommand(),
        new CheckCommand(),
        new SimulateCommand(),
        new InfoCommand(),
        new ConvertCommand(),
        new NewCommand(),
        new SchemaCommand(),
    ];

    public static int Run(string[] arguments, Screen screen, CancellationToken cancellation = default)
    {
        var report = new Report();
        report.Raise(Dispatch(arguments, screen, cancellation));
        if (screen.OutputFault is { } fault)
        {
            report.Fail(ExitStatus.NotWritten, "standard output", fault);
            screen.Show(report, quiet: false);
        }

        return (int)report.Status;
    }

    private static ExitStatus Dispatch(string[] arguments, Screen screen, CancellationToken cancellation)
    {
        var version = new Option<bool>("--version") { Description = "Show the version and the linear algebra provider." };
        var root = new Command("continuation", "Bifurcation diagrams of differential equations, from one YAML file.")
        {
            new HelpOption { Action = new HelpAction { MaxWidth = HelpWidth } },
            version,
        };
        foreach (var subcommand in Subcommands())
        {
            root.Add(subcommand);
        }

        // A file's name may start with '@'.
        var parsed = root.Parse(
            arguments is [] or ["help"] ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command;
        var report = new Report();
        if (parsed.Action is HelpAction)
        {
            report.Print(Help.Text(parsed));
        }
        else if (parsed.GetResult(version) is { Implicit: false })
        {
            report.Print(Help.Version());
        }
        else if (Complaint(parsed, arguments) is { } complaint)
        {
            string name = command == root ? root.Name : $"{root.Name} {command.Name}";
            report.Fail(ExitStatus.BadInput, name, $"{complaint} See '{name} --help'.");
        }
        else
        {
            report.Guard(root.Name, () => report.Raise(((Subcommand)command).Execute(new Call(parsed, screen, cancellation))));
        }

        screen.Show(report, quiet: false);
        return report.Status;
    }

    private static string? Complaint(ParseResult parsed, string[] arguments)
    {
        static string Unknown(string what, string word, IEnumerable<string> valid) =>
            $"Unknown {what} '{word}'." + (Spelling.Nearest(word, valid) is { } nearest ? $" Did you mean '{nearest}'?" : "");

        var command = parsed.CommandResult.Command;
        if (command is not Subcommand)
        {
            return File.Exists(arguments[0])
                ? $"A command is missing. Did you mean 'continuation run {arguments[0]}'?"
                : Unknown("command", arguments[0], command.Subcommands.Select(known => known.Name));
        }

        // The parser takes a misspelt option for a file's name.
        var stray = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens, (_, token) => token.Value)
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(word => word.StartsWith('-') && !Path.Exists(word));
        return stray is not null ? Unknown("option", stray, command.Options.Select(option => option.Name))
            : parsed.Errors.Count > 0 ? parsed.Errors[0].Message
            : null;
    }
}
