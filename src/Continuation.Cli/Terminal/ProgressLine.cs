using System.Diagnostics;

namespace Continuation.Cli.Terminal;

/// <summary>A line on the terminal that says what is going on. It appears once the work has lasted a while, and vanishes with it.</summary>
internal sealed class ProgressLine : IDisposable
{
    /// <summary>A line that wrapped could not be erased.</summary>
    private const int LongestLine = 78;

    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(200);

    private readonly Screen screen;
    private readonly Thread painter;
    private readonly ManualResetEventSlim finished = new();
    private volatile string status = "working";

    public ProgressLine(Screen screen, TimeSpan delay)
    {
        this.screen = screen;
        painter = new Thread(() => Paint(delay)) { IsBackground = true };
        painter.Start();
    }

    /// <summary>A channel for one job's messages, which are shown after its name.</summary>
    public IProgress<string> For(string name)
    {
        status = name;
        return new Channel(this, name);
    }

    public void Dispose()
    {
        finished.Set();
        painter.Join();
        finished.Dispose();
    }

    private void Paint(TimeSpan delay)
    {
        long began = Stopwatch.GetTimestamp();
        for (var pause = delay; !finished.Wait(pause); pause = Refresh)
        {
            string line = $"{Stopwatch.GetElapsedTime(began).TotalSeconds:F0} s  {status}";
            while (Ink.Width(line) > LongestLine)
            {
                line = line[..^2] + "…";
            }

            screen.ShowStatus(line);
        }

        screen.ShowStatus(null);
    }

    private sealed class Channel(ProgressLine line, string name) : IProgress<string>
    {
        public void Report(string value) => line.status = $"{name}: {value}";
    }
}
