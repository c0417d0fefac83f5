using System.Globalization;
using System.Text;
using Continuation.Expressions;
using Continuation.Files.Configs;
using Continuation.Files.Input;

namespace Continuation.Tests.Files.Configs;

/// <summary>A clean config, and the means to compare what other spellings of it mean.</summary>
internal static class Config
{
    public const string Clean = """
        title: Prey and predator
        equations:
          x1: x1*(1 - x1) - eaten*y
          y: -δ*y + β*x1^2
        definitions:
          eaten: x1/(a + x1)
        parameters: {a: 0.002, β: 0.1, δ: -0.5}
        domain: nonnegative
        start: {x1: 0.3, y: 0.2}
        vary:
          δ: [0.01, 0.25]
        snapshots:
          δ: [0.1, 0.16]
        numerics:
          max_steps: 500

        """;

    public static string Fixture(string name) => File.ReadAllText(Path.Join(AppContext.BaseDirectory, "Files", "Fixtures", name));

    /// <summary>The clean config with one change, which must apply.</summary>
    public static string With(string old, string typed)
    {
        Assert.Contains(old, Clean, StringComparison.Ordinal);
        return Clean.Replace(old, typed);
    }

    public static RunConfig Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    public static RunConfig Read(byte[] bytes) => Overrides.None.Apply(ConfigReader.Read(SourceText.Decode("model.yaml", bytes)));

    /// <summary>All that a config means, with the equations as their values at the start.</summary>
    public static string Meaning(RunConfig config)
    {
        var study = config.ToStudy();
        var rates = new double[study.Model.Variables.Count];
        new VectorField(study.Model.System).Evaluate(config.FirstStart(), [.. study.Model.Parameters.Values], rates);
        object[] parts =
        [
            config.Figure.Title, .. study.Model.Variables, .. study.Model.Parameters, .. study.Vary, .. study.Domain, .. config.FirstStart(),
            .. study.Snapshots.Keys, .. study.Snapshots.Values.SelectMany(values => values), study.Numerics, .. rates,
        ];
        return Names.Normalise(string.Join(" | ", parts.Select(part => Convert.ToString(part, CultureInfo.InvariantCulture))));
    }
}
