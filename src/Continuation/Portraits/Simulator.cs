using Continuation.Expressions;

namespace Continuation.Portraits;

/// <summary>What to simulate.</summary>
/// <param name="Model">The equations and values.</param>
/// <param name="Domain">A variable whose lower bound is zero is held there.</param>
/// <param name="Outputs">Named expressions to record beside the variables.</param>
/// <param name="Starts">At least one state; each gets a run, or a grid of them.</param>
/// <param name="Schedule">With its time set.</param>
internal sealed record Experiment(
    Model Model, IReadOnlyList<Bounds> Domain, IReadOnlyDictionary<string, string> Outputs, IReadOnlyList<double[]> Starts, Schedule Schedule)
{
    /// <summary>The names of the numbers in a row.</summary>
    public IReadOnlyList<string> Columns { get; } = ["t", .. Model.Variables, .. Outputs.Keys];

    /// <summary>Whether the runs differ in their equations, and not only in their starts.</summary>
    public bool SweepsParameter => Schedule.Sweeps.Any(sweep => Model.Parameters.ContainsKey(sweep.Name));

    /// <summary>The position of a variable or an output in a row. A variable may be called t, so the time is not found this way.</summary>
    public int ColumnOf(string name) => Columns.Skip(1).TakeWhile(column => column != name).Count() + 1;
}

/// <summary>The result of an <see cref="Portraits.Experiment"/>.</summary>
/// <param name="Experiment">What was simulated.</param>
/// <param name="First">The run from the first start, with the model's own values.</param>
/// <param name="Runs">One for each start and point of the grid; only <paramref name="First"/> if there is neither a list nor a grid.</param>
/// <param name="Interrupted">Whether the runs were cancelled.</param>
internal sealed record Simulated(Experiment Experiment, Trajectory First, IReadOnlyList<Trajectory> Runs, bool Interrupted);

/// <summary>Runs an experiment. The result does not depend on the number of threads.</summary>
internal static class Simulator
{
    public static Simulated Run(Experiment experiment, int threads, IProgress<string>? progress, CancellationToken cancellation)
    {
        (Model model, IReadOnlyList<Sweep> sweeps) = (experiment.Model, experiment.Schedule.Sweeps);
        List<string> parameters = [.. model.Parameters.Keys];
        string[] swept = [.. sweeps.Select(sweep => sweep.Name).Where(model.Parameters.ContainsKey)];
        int[] free = [.. swept.Select(name => parameters.IndexOf(name))];
        var dynamics = new Dynamics(model, experiment.Domain, free, experiment.Starts[0]);
        EquationSystem? outputs = experiment.Outputs.Count == 0 ? null
            : model.Outputs(experiment.Outputs, "outputs").Bind([.. model.Parameters.Values], free);

        IEnumerable<double[]> grid = sweeps.Aggregate(
            (IEnumerable<double[]>)[[]], (points, sweep) =>
                points.SelectMany(_ => Enumerable.Range(0, sweep.Count), (point, k) => (double[])[.. point, sweep[k]]));
        List<(double[] Start, double[] Point)> jobs = [.. experiment.Starts.SelectMany(_ => grid, (start, point) => (start, point))];
        jobs.InsertRange(0, sweeps.Count > 0 ? [(experiment.Starts[0], [])] : []);

        int rows = Math.Max(Schedule.MostValues / experiment.Columns.Count / jobs.Count, 4);
        var runs = new Trajectory[jobs.Count];
        Parallel.For(0, jobs.Count, new ParallelOptions { MaxDegreeOfParallelism = threads }, job =>
        {
            progress?.Report(jobs.Count > 1 ? $"run {job + 1} of {jobs.Count}" : "integrating");
            (double[] start, double[] point) = jobs[job];
            double Value(string name, double own) =>
                sweeps.Zip(point).Where(pair => pair.First.Name == name).Select(pair => pair.Second).FirstOrDefault(own);
            double[] values = [.. swept.Select(name => Value(name, model.Parameters[name]))];
            runs[job] = new Trajectory(experiment.Columns.Count) { Swept = point };
            new Recorder(experiment, dynamics, outputs, values, runs[job], rows)
                .Follow([.. model.Variables.Select((name, i) => Value(name, start[i]))], cancellation);
        });
        return new Simulated(experiment, runs[0], runs[(sweeps.Count > 0 ? 1 : 0)..], cancellation.IsCancellationRequested);
    }
}
