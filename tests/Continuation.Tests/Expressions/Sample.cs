using System.Globalization;
using Continuation.Expressions;

namespace Continuation.Tests.Expressions;

/// <summary>Models written on one line: "x: a*x; y: -y", with parameters "a: 2".</summary>
internal static class Sample
{
    public static Model Model(string equations, string parameters = "", string definitions = "") => new(
        Entries(equations),
        Entries(parameters).Select(entry => KeyValuePair.Create(entry.Key, ConstantExpression.Evaluate(entry.Value))),
        Entries(definitions));

    public static EquationSystem Bound(this Model model, params int[] free) => model.System.Bind([.. model.Parameters.Values], free);

    public static double[] Values(this EquationSystem system, double[] x, params double[] p)
    {
        var f = new double[system.Count];
        new VectorField(system).Evaluate(x, p, f);
        return f;
    }

    public static double[] Jacobian(this EquationSystem system, double[] x, params double[] p)
    {
        var dense = new double[system.Count * (system.Dimension + system.ParameterCount)];
        new VectorField(system).Jacobian(x, p, new double[system.Count], dense);
        return dense;
    }

    /// <summary>The Taylor coefficients of the first expression along a line through the variables and parameters.</summary>
    public static double[] Series(this EquationSystem system, double[] point, params double[] direction)
    {
        double[] series = new double[point.Length * 6], result = new double[system.Count * 6];
        for (int j = 0; j < point.Length; j++)
        {
            (series[6 * j], series[(6 * j) + 1]) = (point[j], direction[j]);
        }

        new VectorField(system).Taylor(series, 5, result);
        return result[..6];
    }

    public static string Text(double value) => $"({value.ToString("R", CultureInfo.InvariantCulture)})";

    public static void Near(double expected, double actual, double relative, double absolute = 0) => Assert.True(
        expected.Equals(actual) || Math.Abs(expected - actual) <= absolute + (relative * Math.Abs(expected)),
            $"{actual:R} is not {expected:R}");

    public static void Near(double[] expected, double[] actual, double relative, double absolute = 0)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected.Zip(actual), pair => Near(pair.First, pair.Second, relative, absolute));
    }

    /// <summary>Runs on a thread whose stack is 1 MB, the smallest that a host gives.</summary>
    public static void OnSmallStack(Action action)
    {
        Exception failure = null;
        var thread = new Thread(() => failure = Record.Exception(action), 1 << 20);
        thread.Start();
        thread.Join();
        Assert.Null(failure);
    }

    private static IEnumerable<KeyValuePair<string, string>> Entries(string text) => text
        .Split(';', StringSplitOptions.RemoveEmptyEntries)
        .Select(entry => entry.Split(':', 2, StringSplitOptions.TrimEntries))
        .Select(parts => KeyValuePair.Create(parts[0], parts[1]));
}
