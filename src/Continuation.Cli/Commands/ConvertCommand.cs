using Continuation.Files.Configs;
using Continuation.Files.Input;
using Continuation.Files.Xpp;

namespace Continuation.Cli.Commands;

/// <summary>Prints an XPP model as a run config.</summary>
internal sealed class ConvertCommand : Subcommand
{
    public ConvertCommand()
        : base(
            "convert",
            "Print an XPP .ode file as a run config.",
            ["convert model.ode > model.yaml", "convert model.ode --vary I=0:300 --use bursting"],
            Shared.Set(),
            Shared.Vary(),
            Shared.Use()) => Add(Shared.File());

    public override ExitStatus Execute(Call call) => Batch.Run(call, [Inputs.One(call)], Convert).Max();

    private static void Convert(Job job) => job.Report.Print(ConfigLoader.IsOde(job.Input.Path)
        ? ConfigWriter.Write(job.Load())
        : throw Place.Of(job.Input.Path).Fault("'convert' takes an XPP file, whose name ends in .ode."));
}
