using Continuation.Benchmarks.Harness;
using static Continuation.Benchmarks.Harness.Table;

namespace Continuation.Benchmarks.Simulation;

/// <summary><c>simulate</c> beside <c>xppaut -silent</c>, each at the loosest tolerance that gives the same accuracy.</summary>
internal sealed class XppautBenchmark(Bench bench, string model, double duration)
{
    /// <summary>XPPAUT writes single precision, so a much smaller error could not be seen.</summary>
    private const double Accuracy = 1e-5;

    private const double ReferenceTolerance = 1e-13;

    /// <summary>XPPAUT ends a step at every row. With few rows it is the tolerance that sets its steps.</summary>
    private const int Intervals = 100;

    /// <summary>From 1e-2 to 1e-12 by half decades.</summary>
    private static readonly double[] Tolerances = [.. Enumerable.Range(4, 21).Select(k => Math.Pow(10, -k / 2.0))];

    private readonly string file = Bench.Shipped($"Simulation/{model}.ode");

    public static void Run(Bench bench)
    {
        using var table = new Table("Model", "Program", "Tolerance", "Error", "Time", "Against ours");
        new XppautBenchmark(bench, "predator-prey", bench.Quick ? 200 : 5000).Compare(table, "83dp", "5dp", "qualrk", "cvode");
        new XppautBenchmark(bench, "van-der-pol", bench.Quick ? 2000 : 20_000).Compare(table, "cvode", "stiff");
    }

    /// <summary>The largest error in any row, relative to the variable's largest size; infinite if rows are missing.</summary>
    private static double Error(double[][] rows, double[][] reference) => rows.Length != reference.Length
        ? double.PositiveInfinity
        : Enumerable.Range(0, reference[0].Length).Select(c =>
            rows.Zip(reference, (row, exact) => Math.Abs(row[c] - exact[c])).Aggregate(Math.Max) / reference.Max(exact => Math.Abs(exact[c])))
            .Aggregate(Math.Max);

    private static double[][] Read(IEnumerable<string> lines, char separator) =>
        [.. lines.Select(line => line.Split(separator, StringSplitOptions.RemoveEmptyEntries).Select(Bench.Parse).ToArray())];

    private void Compare(Table table, params string[] methods)
    {
        double[][] reference = Ours(ReferenceTolerance).Rows;
        Entrant[] entrants =
        [
            Tune("`simulate`", Ours, reference),
            .. methods.Select(method => Tune($"XPPAUT, `{method}`", tolerance => Theirs(method, tolerance), reference)),
        ];

        // The reference is our own, and counts only because an independent program converges to it.
        BenchmarkException.Require(entrants[0].Error <= Accuracy, $"simulate does not converge on {model}.");
        BenchmarkException.Require(
            entrants.Skip(1).Any(entrant => entrant.Error <= Accuracy), $"No method of XPPAUT confirms our solution of {model}.");
        double[] best = bench.Best([.. entrants.Select(entrant => entrant.Time)]);
        foreach ((Entrant entrant, double seconds) in entrants.Zip(best))
        {
            string against = entrant.Error <= Accuracy ? Ratio(seconds / best[0]) : "not accurate enough";
            table.Row(model, entrant.Name, $"{entrant.Tolerance:0e0}", $"{entrant.Error:0.0e0}", Time(seconds), against);
        }
    }

    /// <summary>A program at the loosest tolerance that is accurate enough, or failing that at its most accurate one.</summary>
    private static Entrant Tune(string name, Func<double, Trajectory> integrate, double[][] reference)
    {
        List<Entrant> tried = [];
        foreach (double tolerance in Tolerances.TakeWhile(_ => tried is not [.., { Error: <= Accuracy }]))
        {
            tried.Add(new Entrant(name, tolerance, Error(integrate(tolerance).Rows, reference), () => integrate(tolerance).Seconds));
        }

        return tried.MinBy(entrant => double.IsNaN(entrant.Error) ? double.PositiveInfinity : entrant.Error)!;
    }

    private Trajectory Ours(double tolerance)
    {
        Outcome outcome = bench.Run(
            "simulate", file, "--time", $"{duration}", "--interval", $"{duration / Intervals}", "--tolerance", $"{tolerance}", "--no-plots");
        return new Trajectory(Read(File.ReadLines(Path.Combine(outcome.Folder, "trajectory.csv")).Skip(1), ','), outcome.Seconds);
    }

    private Trajectory Theirs(string method, double tolerance)
    {
        string copy = bench.NewFile("model.ode", $"""
            {File.ReadAllText(file)}
            @ total={duration}, dt={duration / Intervals}, maxstor={2 * Intervals}, bound=1e30
            @ meth={method}, toler={tolerance}, atoler={tolerance}, dtmin=1e-14, dtmax={duration}
            done

            """);
        string folder = Path.GetDirectoryName(copy)!, output = Path.Combine(folder, "output.dat");
        double seconds = Command.Run(folder, "xppaut", Path.GetFileName(copy), "-silent").Seconds;
        return new Trajectory(File.Exists(output) ? Read(File.ReadLines(output), ' ') : [], seconds);
    }

    private sealed record Trajectory(double[][] Rows, double Seconds);

    private sealed record Entrant(string Name, double Tolerance, double Error, Func<double> Time);
}
