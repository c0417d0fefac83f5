using Continuation.Files.Configs;
using Continuation.Plots.Figures;
using Continuation.Plots.Typesetting;
using Continuation.Portraits;
using ScottPlot;

namespace Continuation.Plots.Portraits;

/// <summary>Draws a Poincaré section: against the parameter if one is swept, and otherwise in the section and as a return map.</summary>
internal sealed class SectionFigure(Simulated simulated, RunConfig config)
{
    /// <summary>More points than this are drawn as specks.</summary>
    private const int MostMarks = 150;

    private static readonly Symbol Dot = new(MarkerShape.FilledCircle, Theme.Blue, 2.6f) { Edge = Theme.Blue };
    private static readonly Stroke Speck = new(Theme.Blue, 0.8f);

    private readonly Experiment experiment = simulated.Experiment;
    private readonly Section section = simulated.Experiment.Schedule.Section!;

    /// <summary>What the section is, in words.</summary>
    public string Caption => section switch
    {
        { Level: null } => $"{(section.Direction < 0 ? "maxima" : section.Direction > 0 ? "minima" : "extremes")} of {section.Name}",
        { Level: { } period } when experiment.ColumnOf(section.Name) == experiment.Columns.Count =>
            $"once every {PortraitAxes.Number(period)} in t",
        _ => $"{section.Name} = {PortraitAxes.Number(section.Level.Value)}"
            + (section.Direction > 0 ? ", rising" : section.Direction < 0 ? ", falling" : ""),
    };

    public Figure Draw()
    {
        // At its extremes the variable itself is the thing to see; on a level it is the one thing that never changes.
        string[] names =
        [
            .. (section.Level is null ? [section.Name] : Array.Empty<string>())
                .Concat(config.Simulate.Axes.SelectMany(pair => new[] { pair.X, pair.Y })).Concat(experiment.Columns.Skip(1))
                .Where(name => section.Level is null || name != section.Name).Distinct().DefaultIfEmpty(section.Name),
        ];
        Axis AxisOf(string name) => config.ViewAxis(name, simulated.Runs.SelectMany(run => Values(run, name)), Axis.Margin);

        Axis first = AxisOf(names[0]);
        if (experiment.Schedule.Sweeps.Index()
            .FirstOrDefault(s => experiment.Model.Parameters.ContainsKey(s.Item.Name)) is (var index, { } sweep))
        {
            Axis across = config.Figure.AxisFor(sweep.Name, [sweep.From, sweep.To], 0.02);
            return Figure.Grid(
                [Scatter(across, first, 1.5, run => Values(run, names[0]).Select(value => new Coordinates(run.Swept[index], value)))]);
        }

        Axis Numbered(string subscript) => first with { Label = first.Label + new Text(new TextRun(subscript, true, Script.Sub)) };
        Panel map = Scatter(Numbered("n"), Numbered("n+1"), 1,
            run => Values(run, names[0]).Zip(Values(run, names[0]).Skip(1), (a, b) => new Coordinates(a, b)));
        map.Curves.Add(new Curve([new(first.Low, first.Low), new(first.High, first.High)], new Stroke(Theme.LightGrey, 0.5f) { Layer = -1 }));
        if (names.Length < 2)
        {
            return new Figure([new Cell(map, 0, 0)], 100, 90);
        }

        Panel cut = Scatter(
            first, AxisOf(names[1]), 1, run => Values(run, names[0]).Zip(Values(run, names[1]), (x, y) => new Coordinates(x, y)));
        return new Figure([new Cell(cut, 0, 0), new Cell(map, 0, 1)], 180, 80);
    }

    private IEnumerable<double> Values(Trajectory run, string name) => run.Crossings.Column(experiment.ColumnOf(name))
        .Select(value => value - RunCurves.Turns(value, config.Simulate.Wrap.GetValueOrDefault(name)));

    private Panel Scatter(Axis x, Axis y, double aspect, Func<Trajectory, IEnumerable<Coordinates>> of)
    {
        List<Coordinates> points = [.. simulated.Runs.SelectMany(of).Where(point => double.IsFinite(point.X + point.Y))];
        var panel = new Panel(x, y) { Note = points.Count == 0 ? "Too few crossings of the section" : null };
        if (points.Count <= MostMarks)
        {
            panel.Marks.AddRange(points.Select(point => new Mark(point, Dot)));
            return panel;
        }

        // A speck is a line as long as it is wide. Those that would cover each other are drawn once.
        const double Grain = 1500;
        double half = 0.002 / (aspect * aspect);
        IEnumerable<Coordinates> Dash(Coordinates at) =>
            [new(Arrows.ValueAt(x, x.Fraction(at.X) - half), at.Y), new(Arrows.ValueAt(x, x.Fraction(at.X) + half), at.Y), Coordinates.NaN];
        panel.Curves.Add(new Curve(
            [.. points.DistinctBy(at => ((int)(Grain * x.Fraction(at.X)), (int)(Grain * y.Fraction(at.Y)))).SelectMany(Dash)], Speck));
        return panel;
    }
}
