using Continuation.Benchmarks.Harness;
using Continuation.Expressions;

namespace Continuation.Benchmarks.Cases;

/// <summary>A model with one parameter to vary, and what AUTO must be told besides.</summary>
internal sealed record Case(string Name)
{
    /// <summary>Collocation points in an interval, wherever the mesh is fixed.</summary>
    public const int Degree = 4;

    public required (string Variable, string Rate)[] Equations { get; init; }

    public required (string Name, double Low, double High) Vary { get; init; }

    public (string Name, double Value)[] Constants { get; init; } = [];

    /// <summary>As a config writes it.</summary>
    public string? Domain { get; init; }

    /// <summary>The parameter's value at which periods are compared.</summary>
    public required double Snapshot { get; init; }

    public int Intervals { get; init; } = 50;

    /// <summary>The equilibria at the low end of the range. Only AUTO is given them.</summary>
    public required double[][] Starts { get; init; }

    /// <summary>AUTO's DS and DSMAX.</summary>
    public required (double First, double Longest) AutoStep { get; init; }

    /// <summary>
    /// Where one family of cycles joins two Hopf points, AUTO starts from the first only, and would turn round at the second for ever.
    /// This is the number of the fold that it reports there.
    /// </summary>
    public int? AutoLastFold { get; init; }

    /// <summary>The equations with the varied parameter as their only one.</summary>
    public EquationSystem Bound()
    {
        var model = new Model(
            Equations.Select(equation => KeyValuePair.Create(equation.Variable, equation.Rate)),
            Parameters().Select(parameter => KeyValuePair.Create(parameter.Name, parameter.Value)));
        return model.System.Bind([.. model.Parameters.Values], [0]);
    }

    /// <summary>The arguments of a run at the product's defaults, except that it does not switch at period doublings.</summary>
    public string[] AtDefaults(Bench bench) => ["run", Config(bench, "doublings: 0")];

    /// <summary>The arguments of a run that times steps on the fixed mesh.</summary>
    public string[] OnFixedMesh(Bench bench) =>
        ["run", Config(bench, $"doublings: 0, intervals: {Intervals}, degree: {Degree}"), "--no-plots", "--threads", "1", "--stats"];

    private (string Name, double Value)[] Parameters() => [(Vary.Name, Vary.Low), .. Constants];

    private string Config(Bench bench, string numerics) => bench.NewFile($"{Name}.yaml", $$"""
        equations:
        {{string.Join('\n', Equations.Select(equation => $"  {equation.Variable}: {equation.Rate}"))}}
        parameters: {{{string.Join(", ", Parameters().Select(parameter => $"{parameter.Name}: {parameter.Value}"))}}}
        {{(Domain is null ? "" : $"domain: {Domain}")}}
        vary: {{{Vary.Name}}: [{{Vary.Low}}, {{Vary.High}}]}
        snapshots: {{{Vary.Name}}: [{{Snapshot}}]}
        numerics: {{{numerics}}}
        """);
}
