using Continuation.Tracing;

namespace Continuation.Equilibria;

/// <summary>
/// Ends a branch that runs into a point where several eigenvalues vanish together, as under a symmetry. Many branches meet there,
/// and so flatly that double precision cannot keep them apart.
/// </summary>
internal sealed class Confluence(Frame frame) : Event
{
    /// <summary>An eigenvalue that has fallen to this share of its largest size is vanishing.</summary>
    private const double Vanishing = 1e-3;

    /// <summary>The largest that the second-smallest eigenvalue has been, measured as |Re λ| + |Im λ|.</summary>
    private double largest;

    public override double Propose(Segment step, double length)
    {
        double second = Smallest(step.To).Second;
        if (double.IsFinite(second) && second > 1e-6 * step.To.Spectrum!.Unit)
        {
            largest = Math.Max(largest, second);
        }

        return length;
    }

    public override bool Detect(Segment step, List<Mark> marks)
    {
        (double first, double second) = Smallest(step.To);
        bool turning = Math.Abs(step.To.Tangent[^1]) < 0.1 / Math.Sqrt(step.System.Weights[^1]);
        if (marks.Count == 0 && turning && second < Vanishing * largest && second < Smallest(step.From).Second
            && first < 1e5 * step.To.Spectrum!.Noise)
        {
            marks.Add(End(step.To, 1));
        }

        return true;
    }

    public override Mark? Explain(DefiningSystem system, CurvePoint point) =>
        Smallest(point).Second < Vanishing * largest ? End(point, 0) : null;

    private static (double First, double Second) Smallest(CurvePoint point)
    {
        Spectrum spectrum = point.Spectrum!;
        double first = double.PositiveInfinity, second = double.PositiveInfinity;
        for (int j = 0; j < spectrum.Growth.Length; j++)
        {
            double size = Math.Abs(spectrum.Growth[j]) + Math.Abs(spectrum.Turn[j]);
            (first, second) = size < first ? (size, first) : (first, Math.Min(second, size));
        }

        return (first, second);
    }

    private Mark End(CurvePoint point, double position) => new(point, position)
    {
        Ending = new(EndReason.Singular, $"several eigenvalues vanish together near {frame.Where(point.U.AsSpan(^1))}"),
        Multiplicity = 2,
    };
}
