using Continuation.Cli.Terminal;
using Continuation.Plots;

namespace Continuation.Cli.Commands;

/// <summary>Loads the drawing library and the font on a spare core while the engine computes.</summary>
internal sealed class DrawingWarmUp : IDisposable
{
    // A fault is dropped here, because drawing the real figure meets it again and reports it.
    private readonly Thread thread = new(() => new Report().Guard("", DiagramFigures.WarmUp));

    private DrawingWarmUp() => thread.Start();

    /// <summary>Null if nothing will be drawn, or if the files use every core.</summary>
    public static DrawingWarmUp? Start(Call call, int files) => call.Plots && call.Threads > files ? new DrawingWarmUp() : null;

    /// <summary>The process must not end while native code runs.</summary>
    public void Dispose() => thread.Join();
}
