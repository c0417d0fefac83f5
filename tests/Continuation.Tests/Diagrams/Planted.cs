using System.Text.RegularExpressions;
using static Continuation.Tests.Diagrams.Studies;

namespace Continuation.Tests.Diagrams;

/// <summary>A model with known special points, and the means to disguise it.</summary>
/// <param name="Equations">"x' = …; y' = …" in the parameter p, with variables of one letter.</param>
/// <param name="Low">The lower end of p's range.</param>
/// <param name="High">The upper end.</param>
/// <param name="Points">The special points from left to right.</param>
internal sealed record Planted(string Equations, double Low, double High, params (PointType Type, double At)[] Points)
{
    /// <summary>
    /// The same flow in other coordinates w, where x = A·v + b and v_i = w_i + c_i·sin w_(i−1), so that no equation is simple and no
    /// solution lies on an axis.
    /// </summary>
    public Study Disguised(Random random)
    {
        string[][] sides = [.. Equations.Split(';', StringSplitOptions.TrimEntries).Select(line => line.Split("' = "))];
        int n = sides.Length;
        var mix = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build
            .Dense(n, n, (i, j) => (i == j ? 1 : 0) + random.Between(-0.7, 0.7) / n);
        var unmix = mix.Inverse();
        double[] bend = [.. sides.Select(_ => random.Between(-0.15, 0.15))], offset = [.. sides.Select(_ => random.Between(-0.5, 0.5))];
        string Sum(Func<int, string> term) => string.Join(" + ", Enumerable.Range(0, n).Select(term));

        List<KeyValuePair<string, string>> definitions = [];
        for (int i = 0; i < n; i++)
        {
            definitions.Add(new($"v{i}", i == 0 ? "w0" : $"w{i} + {Text(bend[i])}*sin(w{i - 1})"));
            definitions.Add(new(sides[i][0], $"{Sum(j => $"{Text(mix[i, j])}*v{j}")} + {Text(offset[i])}"));
            definitions.Add(new($"f{i}", sides[i][1]));
            string bending = i == 0 ? "" : $" - {Text(bend[i])}*cos(w{i - 1})*rate{i - 1}";
            definitions.Add(new($"rate{i}", Sum(j => $"{Text(unmix[i, j])}*f{j}") + bending));
        }

        var model = new Model(sides.Select((_, i) => KeyValuePair.Create($"w{i}", $"rate{i}")), [new("p", (Low + High) / 2)], definitions);
        return new Study { Model = model, Vary = [new("p", Low, High)] }.Within(-12, 12);
    }

    /// <summary>
    /// The study with each variable, time and the first varied parameter in other units, and the equations in another order.
    /// </summary>
    public static (Study Study, double Parameter, double Time) Rescaled(Study study, Random random)
    {
        double Unit() => Math.Pow(10, random.Between(-6, 6));
        (Model model, string varied, double time) = (study.Model, study.Vary[0].Name, Unit());
        Dictionary<string, double> units = model.Variables.Append(varied).ToDictionary(name => name, _ => Unit());
        string InUnits(Match name) => units.TryGetValue(name.Value, out double unit) ? $"({name.Value}/{Text(unit)})" : name.Value;
        string Substituted(string text) => Regex.Replace(text, @"(?<![\w.])[^\W\d]\w*", InUnits);
        Bounds Scaled(Bounds bounds) => new(bounds.Name, bounds.Low * units[bounds.Name], bounds.High * units[bounds.Name]);

        string[] order = [.. model.Variables];
        random.Shuffle(order);
        var rescaled = new Model(
            order.Select(name => KeyValuePair.Create(name, $"{Text(units[name] / time)}*({Substituted(model.Equations[name])})")),
            model.Parameters.Select(p => KeyValuePair.Create(p.Key, p.Value * units.GetValueOrDefault(p.Key, 1))),
            model.Definitions.Select(d => KeyValuePair.Create(d.Key, Substituted(d.Value))));
        return (study with
        {
            Model = rescaled,
            Vary = [Scaled(study.Vary[0])],
            Domain = [.. study.Domain.Select(Scaled)],
            Starts = [.. study.Starts.Select(start => start.ToDictionary(x => x.Key, x => x.Value * units[x.Key]))],
            Snapshots = study.Snapshots.ToDictionary(
                s => s.Key, s => (IReadOnlyList<double>)[.. s.Value.Select(value => value * units[s.Key])]),
        }, units[varied], time);
    }
}
