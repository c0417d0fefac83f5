using Continuation.Benchmarks.Cases;
using Continuation.Benchmarks.Harness;

namespace Continuation.Benchmarks.Auto;

/// <summary>A case as a user of Debian's auto-07p works it: compile, follow each equilibrium, then the cycles from its Hopf points.</summary>
internal sealed class AutoJob
{
    private const int MostSteps = 2000;

    /// <summary>A run this short is all start-up, reading and writing; its time is taken off that of the steps.</summary>
    private const int IdleSteps = 2;

    /// <summary>The lower stop lies this far below the start, at which AUTO would otherwise stop at once.</summary>
    private const double StopMargin = 1e-9;

    private readonly Bench bench;
    private readonly Case model;
    private readonly string source;
    private readonly string executable;
    private readonly string[] library;
    private readonly List<AutoRun> equilibria = [];
    private readonly List<(AutoRun Whole, AutoRun Idle)> cycles = [];

    /// <summary>Lays out the runs. Those of equilibria are run once, as the cycles start from their results.</summary>
    public AutoJob(Bench bench, Case model, int mostCycleSteps = MostSteps)
    {
        (this.bench, this.model, source) = (bench, model, bench.NewFile("model.f90", Fortran.Source(model.Bound())));
        executable = Path.ChangeExtension(source, null);
        library = [.. Command.Run(bench.NewFolder(), "dpkg", "-L", "auto-07p").Output.Split('\n').Where(file => Path.GetExtension(file) == ".o")];
        Compile();
        foreach (double[] start in model.Starts)
        {
            AutoRun branch = Prepare("IPS = 1", "IRS = 0", "ICP = [1]", $"NMX = {MostSteps}");
            File.WriteAllText(Path.Combine(branch.Folder, Fortran.StartFile), $"{model.Vary.Low} {string.Join(' ', start)}\n");
            branch.Time();
            equilibria.Add(branch);
            cycles.AddRange(branch.Rows.Where(row => row.IsHopf).Take(model.AutoLastFold is null ? int.MaxValue : 1)
                .Select(hopf => (PrepareCycles(branch, hopf, mostCycleSteps), PrepareCycles(branch, hopf, IdleSteps))));
        }

        BenchmarkException.Require(cycles.Count > 0, $"AUTO finds no Hopf point in {model.Name}.");
    }

    /// <summary>The number of cycle steps, once they have been timed.</summary>
    public int Steps => cycles.Sum(runs => runs.Whole.Rows.Count());

    /// <summary>The period at the snapshot, once the cycles have been timed.</summary>
    public double Period => cycles[0].Whole.Rows.FirstOrDefault(row => row.IsSnapshot)?.Period ?? double.NaN;

    public double TimeStep() => cycles.Sum(runs => runs.Whole.Time() - runs.Idle.Time()) / (Steps - (IdleSteps * cycles.Count));

    public double TimeJob() => Compile() + equilibria.Sum(run => run.Time()) + cycles.Sum(runs => runs.Whole.Time());

    private double Compile() =>
        Command.Run(Path.GetDirectoryName(source)!, ["gfortran", "-O2", "-fopenmp", source, .. library, "-o", executable]).Seconds;

    private AutoRun PrepareCycles(AutoRun parent, AutoRun.Row hopf, int steps)
    {
        string[] stop = model.AutoLastFold is { } fold ? [$"STOP = ['LP{fold}', 'BP1']"] : [];
        AutoRun run = Prepare(["IPS = 2", $"IRS = {hopf.Label}", "ICP = [1, 11]", $"NMX = {steps}", $"UZR = {{1: [{model.Snapshot}]}}", .. stop]);
        File.Copy(Path.Combine(parent.Folder, "fort.8"), Path.Combine(run.Folder, "fort.3"));
        return run;
    }

    /// <summary>Exact Jacobians, detection of every bifurcation, no diagnostics, and whole solutions written at special points only.</summary>
    private AutoRun Prepare(params string[] constants) => new(executable, Path.GetDirectoryName(bench.NewFile("fort.2", $$"""
        NDIM = {{model.Equations.Length}}, NPAR = 36, NBC = 0, NINT = 0, JAC = 1
        NTST = {{model.Intervals}}, NCOL = {{Case.Degree}}, IAD = 3
        ILP = 1, ISP = 2, ISW = 1, MXBF = 10
        EPSL = 1e-7, EPSU = 1e-7, EPSS = 1e-5, ITMX = 20, ITNW = 8, NWTN = 3
        DS = {{model.AutoStep.First}}, DSMIN = 1e-7, DSMAX = {{model.AutoStep.Longest}}, IADS = 1
        IID = 0, IPLT = 0, NPR = 100000
        THL = {11: 0.0}
        UZSTOP = {1: [{{model.Vary.Low - StopMargin}}, {{model.Vary.High}}]}
        {{string.Join('\n', constants)}}

        """))!);
}
