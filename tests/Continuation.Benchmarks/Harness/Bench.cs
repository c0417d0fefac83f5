using System.Globalization;

namespace Continuation.Benchmarks.Harness;

/// <summary>What the benchmarks share: the executable under test, scratch folders, and the way to repeat a measurement.</summary>
internal sealed class Bench(string product, bool quick) : IDisposable
{
    private const int Rounds = 3;

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("continuation-benchmark-");
    private int folders;

    /// <summary>Whether to run once, at small sizes.</summary>
    public bool Quick => quick;

    /// <summary>A file or folder that the build has put beside this program.</summary>
    public static string Shipped(string path) => Path.Combine(AppContext.BaseDirectory, path);

    public static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    public string NewFolder() => scratch.CreateSubdirectory($"{folders++}").FullName;

    /// <summary>Writes a file into a new folder, and returns its path.</summary>
    public string NewFile(string name, string text)
    {
        string path = Path.Combine(NewFolder(), name);
        File.WriteAllText(path, text);
        return path;
    }

    /// <summary>The least value of each measurement. They take turns, so that a busy spell of the machine falls on all of them.</summary>
    public double[] Best(params Func<double>[] measurements)
    {
        double[] best = [.. measurements.Select(measure => measure())];
        for (int round = 1; round < Rounds && !quick; round++)
        {
            best = [.. best.Zip(measurements, (least, measure) => Math.Min(least, measure()))];
        }

        return best;
    }

    /// <summary>Runs the product, with its results going to a new folder.</summary>
    public Outcome Run(params string[] arguments) => Launch([product, .. arguments]);

    /// <summary>As <see cref="Run"/>, under GNU time. The peak resident set counts native workspace as well as the managed heap.</summary>
    public (Outcome Outcome, double PeakBytes) RunWithMemory(params string[] arguments)
    {
        string report = NewFile("peak", "");
        Outcome outcome = Launch(["time", "--format=%M", $"--output={report}", product, .. arguments]);
        return (outcome, 1024 * Parse(File.ReadAllText(report)));
    }

    public void Dispose() => scratch.Delete(recursive: true);

    private Outcome Launch(string[] words)
    {
        string folder = NewFolder();
        return new Outcome(folder, Command.Run(folder, [.. words, "--out", folder]).Seconds);
    }
}
