using System.Runtime.InteropServices;
using Continuation.Cli;
using Continuation.Cli.Terminal;

// The first Ctrl-C asks the work to stop and write what it has; the second ends the process at once.
using var interruption = new CancellationTokenSource();
void Interrupt(PosixSignalContext context)
{
    context.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}

using var controlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
LinearAlgebraProvider.PreferMkl();
return App.Run(args, Screen.OfProcess(), interruption.Token);
