using System.Globalization;

namespace Continuation.Tests.Diagrams;

/// <summary>Short ways to state a study and to read its diagram.</summary>
internal static class Studies
{
    /// <summary>A study of "x' = …; y' = …" in the parameter p.</summary>
    public static Study Of(string equations, double low, double high, params (string Name, double Value)[] parameters) => new()
    {
        Model = new Model(
            equations.Split(';', StringSplitOptions.TrimEntries)
                .Select(line => line.Split("' = ")).Select(sides => KeyValuePair.Create(sides[0], sides[1])),
            parameters.Select(p => KeyValuePair.Create(p.Name, p.Value)).Prepend(KeyValuePair.Create("p", (low + high) / 2))),
        Vary = [new("p", low, high)],
    };

    public static Study Nonnegative(this Study study) => study.Within(0, double.PositiveInfinity);

    public static Study Within(this Study study, double low, double high) =>
        study with { Domain = [.. study.Model.Variables.Select(name => new Bounds(name, low, high))] };

    public static Study At(this Study study, params double[] snapshots) =>
        study with { Snapshots = new Dictionary<string, IReadOnlyList<double>> { [study.Vary[0].Name] = snapshots } };

    public static Study From(this Study study, params double[] state) =>
        study with { Starts = [study.Model.Variables.Zip(state).ToDictionary()] };

    /// <summary>The diagram, which must be complete.</summary>
    public static Diagram Explore(this Study study)
    {
        Diagram diagram = Explorer.Explore(study, new ExploreOptions { Threads = 1 });
        IEnumerable<string?> endings = diagram.Branches.SelectMany(b => b.Ends).Select(e => e.Message);
        Assert.True(diagram.Complete, string.Join(" | ", endings.Concat(diagram.Messages)));
        return diagram;
    }

    public static SpecialPoint[] All(this Diagram diagram, PointType type) => [.. diagram.Points.Where(point => point.Type == type)];

    /// <summary>The types of the bifurcations from left to right.</summary>
    public static string Types(this Diagram diagram) =>
        string.Join(' ', diagram.Points.Where(p => p.Type != PointType.UZ).Select(p => p.Type));

    public static double P(this SpecialPoint point) => point.Solution.Parameters[0];

    /// <summary>A number as the parser reads it back exactly.</summary>
    public static string Text(double value) => $"({value.ToString("R", CultureInfo.InvariantCulture)})";

    public static double Between(this Random random, double low, double high) => low + ((high - low) * random.NextDouble());

    public static void Near(double expected, double actual, double relative) =>
        Assert.True(Math.Abs(actual - expected) <= relative * Math.Abs(expected), $"{actual:R} is not {expected:R} to {relative}");
}
