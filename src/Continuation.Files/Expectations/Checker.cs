using System.Globalization;
using System.Text.Json;

namespace Continuation.Files.Expectations;

/// <summary>One expected value beside the computed one.</summary>
/// <param name="Point">The label of the point that was compared, its type if there is none, or "count".</param>
/// <param name="Quantity">What was compared.</param>
/// <param name="Expected">As it was written.</param>
/// <param name="Computed">With two digits more than the expected value has.</param>
/// <param name="Met">The verdict.</param>
/// <param name="Remarks">The published value and the note.</param>
internal sealed record Comparison(string Point, string Quantity, string Expected, string Computed, bool Met, Remarks Remarks);

/// <summary>Compares expectations with the text of result.json, so that it judges exactly what a user gets.</summary>
internal static class Checker
{
    private const string Absent = "none";

    public static IReadOnlyList<Comparison> Compare(Expectation expectation, ReadOnlyMemory<byte> resultJson)
    {
        using var result = JsonDocument.Parse(resultJson);
        JsonElement[] points = [.. result.RootElement.GetProperty("points").EnumerateArray()];
        string[] types = [.. points.Select(point => point.GetProperty("type").GetString()!)];
        var comparisons = expectation.Counts.Select(count => CompareCount(count, expectation, types)).ToList();

        IEnumerable<int> OfType(ExpectedPoint entry) => Enumerable.Range(0, points.Length).Where(i => types[i] == entry.Type);
        int Misses(ExpectedPoint entry, int point) => entry.Values.Count(value => !Meets(value, Find(points[point], value.Path)));

        int[] matched = Matching.Maximum(
            [.. expectation.Points.Select(e => OfType(e).Where(i => Misses(e, i) == 0).ToArray())], points.Length);
        var taken = matched.ToHashSet();
        for (int k = 0; k < matched.Length; k++)
        {
            // Beside an entry that nothing meets stands the free point that comes closest.
            var entry = expectation.Points[k];
            int shown = matched[k] >= 0
                ? matched[k]
                : OfType(entry).Where(i => !taken.Contains(i) && HasKind(entry, points[i]))
                    .OrderBy(i => Distance(entry, points[i])).ThenBy(i => Misses(entry, i)).FirstOrDefault(-1);
            taken.Add(shown);
            comparisons.AddRange(ComparePoint(entry, shown < 0 ? null : points[shown]));
        }

        return comparisons;
    }

    private static Comparison CompareCount(ExpectedCount count, Expectation expectation, string[] types)
    {
        bool other = count.Type == ExpectedCount.Other;
        string[] found = [.. types.Where(type => other ? type != "UZ" && expectation.Counts.All(c => c.Type != type) : type == count.Type)];
        string computed = other && found.Length > 0 ? $"{found.Length} ({string.Join(", ", found.Distinct())})" : $"{found.Length}";
        bool met = count.AtLeast ? found.Length >= count.Count : found.Length == count.Count;
        return new Comparison("count", count.Type, $"{count.Count}{(count.AtLeast ? "+" : "")}", computed, met, count.Remarks);
    }

    private static IEnumerable<Comparison> ComparePoint(ExpectedPoint entry, JsonElement? point)
    {
        string label = point?.GetProperty("label").GetString() ?? entry.Type;
        if (point is null || entry.Values.Count == 0)
        {
            yield return new Comparison(label, "type", entry.Type, point is null ? Absent : entry.Type, point is not null, Remarks.None);
        }

        foreach (var value in entry.Values)
        {
            var actual = point is null ? null : Find(point.Value, value.Path);
            bool met = Meets(value, actual);
            if (!met || value.Path[^1] != ExpectedValue.Length)
            {
                yield return new Comparison(label, Describe(value.Path), value.Text, Show(value, actual), met, value.Remarks);
            }
        }
    }

    private static bool HasKind(ExpectedPoint entry, JsonElement point) =>
        entry.Values.All(value => value.Path[0] != "kind" || Meets(value, Find(point, value.Path)));

    private static double Distance(ExpectedPoint entry, JsonElement point) => entry.Values.Sum(value =>
        value is { Path: [ExpectedValue.At, ..], Number: { } number } && Find(point, value.Path) is double actual
            ? Math.Abs(actual - number) / (number == 0 ? 1 : Math.Abs(number))
            : 0);

    private static bool Meets(ExpectedValue value, object? actual) => value.Number is { } number
        ? actual is double computed && Math.Abs(computed - number) <= value.Allowance
        : value.Text.Equals(actual);

    /// <summary>The double at the end of a path, or the text of anything else there; null if the point has no such value.</summary>
    private static object? Find(JsonElement element, IReadOnlyList<string> path)
    {
        if (path[0] == ExpectedValue.At)
        {
            return Find(element, ["parameters", .. path.Skip(1)]) ?? Find(element, ["state", .. path.Skip(1)]);
        }

        foreach (string step in path)
        {
            bool isList = element.ValueKind == JsonValueKind.Array;
            if (isList && step == ExpectedValue.Length)
            {
                return (double)element.GetArrayLength();
            }

            if (isList && int.TryParse(step, CultureInfo.InvariantCulture, out int index) && index < element.GetArrayLength())
            {
                element = element[index];
            }
            else if (element.ValueKind != JsonValueKind.Object || !element.TryGetProperty(step, out element))
            {
                return null;
            }
        }

        return element.ValueKind switch
        {
            JsonValueKind.Number => element.GetDouble(),
            JsonValueKind.String => element.GetString(),
            JsonValueKind.Array => "a list",
            _ => element.GetRawText(),
        };
    }

    private static string Describe(IReadOnlyList<string> path) => string.Concat(path.Select((step, i) => step switch
    {
        ExpectedValue.At when i == 0 => "",
        ExpectedValue.Length => " (length)",
        [>= '0' and <= '9', ..] => $"[{step}]",
        _ => i == 0 ? step : " " + step,
    })).TrimStart();

    private static string Show(ExpectedValue value, object? actual) =>
        actual is double number ? Digits.Within(number, value.Allowance / 100, Digits.All) : actual as string ?? Absent;
}
