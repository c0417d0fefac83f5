using Continuation.Diagrams;
using Continuation.Files.Expectations;
using Continuation.Files.Input;

namespace Continuation.Files.Configs;

/// <summary>A model and all that its file says about it. Names are spelled as the model spells them.</summary>
internal sealed record RunConfig
{
    public required Model Model { get; init; }

    /// <summary>Where each part was written.</summary>
    public required SourceMap Places { get; init; }

    /// <summary>Empty if the file is only meant to be simulated.</summary>
    public IReadOnlyList<Bounds> Vary { get; init; } = [];

    public IReadOnlyList<Bounds> Domain { get; init; } = [];

    public IReadOnlyList<IReadOnlyDictionary<string, double>> Starts { get; init; } = [];

    public IReadOnlyDictionary<string, IReadOnlyList<double>> Snapshots { get; init; } = new Dictionary<string, IReadOnlyList<double>>();

    public Numerics Numerics { get; init; } = new();

    /// <summary>The title and source are here too.</summary>
    public FigureSettings Figure { get; init; } = new();

    public Expectation? Expect { get; init; }

    public IReadOnlyList<InputWarning> Warnings { get; init; } = [];

    /// <summary>The first start, in the order of the state; a variable that it leaves out is zero.</summary>
    public double[] FirstStart() => [.. Model.Variables.Select(name => Starts is [var start, ..] ? start.GetValueOrDefault(name) : 0)];

    /// <summary>The study, if it is valid; otherwise an <see cref="InputException"/> that points at the fault.</summary>
    public Study ToStudy() => Places.Locate(() =>
    {
        var study = new Study { Model = Model, Vary = Vary, Domain = Domain, Starts = Starts, Snapshots = Snapshots, Numerics = Numerics };
        StudyRules.Validate(study);
        return study;
    });
}
