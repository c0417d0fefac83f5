using System.Runtime.CompilerServices;

namespace Continuation.Tests.Diagrams;

public class LibraryExampleTests
{
    [Fact]
    public void The_program_in_the_docs_finds_the_Hopf_point_of_the_Brusselator()
    {
        // Stands in for the class of that name, so that the lines below are the docs' own.
        using var Console = new StringWriter();

        var model = new Model(
            equations: [new("x", "a - (b + 1)*x + x^2*y"), new("y", "b*x - x^2*y")],
            parameters: [new("a", 1), new("b", 1)]);
        var diagram = Explorer.Explore(new Study { Model = model, Vary = [new Bounds("b", 1, 3)] });
        foreach (var point in diagram.Points)
        {
            Console.WriteLine($"{point.Label} at b = {point.Solution.Parameters[0]:F6}, {point.Criticality}");
        }

        // The Hopf point lies at b = 1 + a².
        Assert.Equal("H1 at b = 2.000000, Supercritical", Console.ToString().Trim());

        string page = File.ReadAllText(Path.Join(Path.GetDirectoryName(ThisFile()), "../../../docs/install.md"));
        string program = page.Split("```csharp\nusing Continuation;\n")[1].Split("```")[0];
        Assert.Contains(Unindented(program), Unindented(File.ReadAllText(ThisFile())), StringComparison.Ordinal);
    }

    private static string ThisFile([CallerFilePath] string path = "") => path;

    private static string Unindented(string text) => string.Join('\n', text.Split('\n', StringSplitOptions.TrimEntries));
}
