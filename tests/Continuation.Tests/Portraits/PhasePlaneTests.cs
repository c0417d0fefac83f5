using Continuation.Files.Configs;
using Continuation.Plots.Portraits;
using Continuation.Portraits;
using Continuation.Tests.Diagrams;

namespace Continuation.Tests.Portraits;

public class PhasePlaneTests
{
    private static readonly double[] Grid = [.. Enumerable.Range(0, 40).Select(k => -2.01 + (k * 0.1))];

    [Fact]
    public void A_nullcline_is_one_closed_line_on_the_zeros()
    {
        var line = Assert.Single(Nullclines.Find((x, y) => (x * x) + (y * y) - 1, Grid, Grid));
        Assert.Equal(line[0], line[^1]);
        Assert.All(line, point => Assert.Equal(1, double.Hypot(point.X, point.Y), 1e-5));
    }

    [Fact]
    public void A_pole_or_a_jump_is_no_nullcline() =>
        Assert.Empty(Nullclines.Find((x, y) => (1 + (y * y)) / x, Grid, Grid).Concat(Nullclines.Find((x, y) => x > y ? 1 : -1, Grid, Grid)));

    [Theory]
    [InlineData("x: -x, y: -2*y", "StableNode")]
    [InlineData("x: x, y: 2*y", "UnstableNode")]
    [InlineData("x: -x - y, y: x - y", "StableFocus")]
    [InlineData("x: x - y, y: x + y", "UnstableFocus")]
    [InlineData("x: y, y: x", "Saddle")]
    [InlineData("x: y, y: -x - x^3", "Centre")]
    [InlineData("x: y - x^3, y: -x", "WeakFocus")]
    public void An_equilibrium_is_told_by_its_type(string equations, string type)
    {
        var (plane, landmarks) = Explore(equations);
        Assert.Equal(type, plane.TypeOf(Assert.Single(landmarks.Equilibria)).ToString());
    }

    [Fact]
    public void A_saddles_manifolds_follow_their_closed_forms()
    {
        // The unstable manifold is y = x²/3, and the stable one is x = 0.
        var (plane, landmarks) = Explore("x: x, y: x^2 - y");
        var unstable = plane.Manifold(landmarks.Equilibria[0], 1, 5).ToList();
        Assert.Equal([-1, 1], unstable.Select(half => Math.Sign(half[^1].X)).Order());
        Assert.All(unstable.SelectMany(half => half).Where(p => Math.Abs(p.X) < 2), p => Assert.Equal(p.X * p.X / 3, p.Y, 1e-5));
        Assert.Equal([0.0], plane.Manifold(landmarks.Equilibria[0], -1, 5).SelectMany(half => half).Select(p => p.X).Distinct());
    }

    [Fact]
    public void An_unstable_cycle_is_found_without_a_range_to_vary()
    {
        Solution cycle = Assert.Single(Explore("x: -y + x*(x^2 + y^2 - 1), y: x + y*(x^2 + y^2 - 1)").Landmarks.Cycles);
        Assert.False(cycle.Stable);
        Assert.Equal(1, cycle.Max[0], 1e-6);
    }

    [Theory]
    [InlineData("hassell-varley-orbits", "stable focus", "stable cycle")]
    [InlineData("hassell-varley-cycle", "stable cycle", "unstable cycle")]
    [InlineData("harvest-stable-cycle", "stable cycle", "unstable cycle")]
    [InlineData("harvest-unstable-cycle", "unstable cycle", "stable cycle")]
    [InlineData("herd-cycle", "stable cycle", "unstable cycle")]
    [InlineData("holling3-stable-state", "stable focus", "stable cycle")]
    [InlineData("holling3-closed-orbits", "centre", "unstable cycle")]
    public void A_papers_figure_shows_what_is_there(string name, string shown, string absent)
    {
        RunConfig config = ReferenceCaseTests.Load(Path.Join("figures", name + ".yaml"));
        Simulated simulated = Simulator.Run(SimulateOptions.ToExperiment(config), 1, null, CancellationToken.None);
        Landmarks landmarks = Landmarks.Near(simulated, config.Vary, config.Simulate.View, 1, CancellationToken.None);
        var panel = new SimulationFigures(simulated, config, landmarks).Portrait().Cells[0].Panel;
        string[] names = [.. panel.Curves.Select(c => c.Stroke.Name?.ToString()), .. panel.Marks.Select(m => m.Symbol.Name?.ToString())];
        Assert.Contains(shown, names);
        Assert.DoesNotContain(absent, names);
        Assert.Equal(simulated.Runs.Count, names.Count(each => each == "orbit"));
    }

    private static (PhasePlane Plane, Landmarks Landmarks) Explore(string equations)
    {
        Simulated simulated = SimulatorTests.Simulate($"equations: {{{equations}}}\nstart: {{x: 0.5, y: 0.5}}\nsimulate: {{time: 1}}");
        Landmarks landmarks = Landmarks.Near(simulated, [], [], 1, CancellationToken.None);
        return (new PhasePlane(simulated.Experiment.Model, [], landmarks.Equilibria, [(-2, 2), (-2, 2)]), landmarks);
    }
}
