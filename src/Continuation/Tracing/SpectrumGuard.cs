namespace Continuation.Tracing;

/// <summary>Keeps steps short enough that no change of stability can hide in one.</summary>
internal sealed class SpectrumGuard
{
    /// <summary>A step may miss its extrapolated growth rates by this share of their distance from zero.</summary>
    private const double Surprise = 0.6;

    /// <summary>Whether the spectrum at the end of the latest step is noise.</summary>
    public bool IsBlind { get; private set; }

    /// <summary>
    /// Whether the step passes a branch point. A mesh too coarse for a stiff, repelling stretch can flip the orientation too, but
    /// then no multiplier is anywhere near one.
    /// </summary>
    public static bool Branches(Segment step) =>
        step.From.Orientation != step.To.Orientation
        && Array.Exists([step.From.Spectrum!, step.To.Spectrum!], s => s.Growth.Any(growth => Math.Abs(growth) < 10 * s.Unit));

    /// <summary>Whether a multiplier went from below −1 to above 1, or back, which takes two bifurcations.</summary>
    public static bool ChangesSides(Spectrum from, Spectrum to) =>
        from.IsOdd(Math.PI) != to.IsOdd(Math.PI) && from.IsOdd(0) != to.IsOdd(0) && Math.Abs(from.Above(0) - to.Above(0)) < 2;

    /// <summary>
    /// How much the spectrum has changed from that at a singular point. Up to one, nothing has crossed zero but what was neutral,
    /// and that has moved by no more than a share of the unit.
    /// </summary>
    public static double Change(Spectrum singular, Spectrum other, double share)
    {
        double change = singular.IsOdd(Math.PI) != other.IsOdd(Math.PI) ? 2 : 0;
        for (int j = 0; j < Math.Min(singular.Growth.Length, other.Growth.Length); j++)
        {
            // How strongly a stiff direction is damped is of no consequence, and a coarse mesh does not know it.
            double before = Math.Max(singular.Growth[j], -8 * singular.Unit), after = Math.Max(other.Growth[j], -8 * singular.Unit);
            change = Math.Max(change, Math.Abs(after - before) / ((share * singular.Unit) + (0.5 * Math.Abs(before)) + singular.Noise));
        }

        return change;
    }

    /// <summary>On the side branch of a pitchfork a growth rate only touches zero. Steps would shrink into it; one strides over.</summary>
    public static double Propose(Segment step, double length)
    {
        if (step.From.Spectrum is not { } from || step.To.Spectrum is not { } to
            || to.Critical(0) is not (>= 0 and var j) || j >= from.Growth.Length)
        {
            return length;
        }

        double byGrowth = step.Length / (Math.Sqrt(from.Growth[j] / to.Growth[j]) - 1);
        double byParameter = step.Length / ((step.From.Tangent[^1] / step.To.Tangent[^1]) - 1);
        bool touches = byGrowth > 0 && byGrowth < 2.5 * length && Math.Abs((byParameter / byGrowth) - 1) < 0.2;
        return touches ? 1.8 * byGrowth : length;
    }

    /// <inheritdoc cref="Event.Strain"/>
    public double Strain(Segment step)
    {
        double strain = Surprises(step);
        IsBlind = (IsBlind || (strain > 1 && step.Length < 2e-3)) && !step.From.IsSingular && step.To.Grid is not null && Jitters(step);
        return IsBlind ? 0 : strain;
    }

    /// <summary>
    /// Whether the leading multipliers change under a mere rounding error of the orbit. Along a long canard, expansion and
    /// contraction can leave them that ill-conditioned; shorter steps would then only chase noise.
    /// </summary>
    private static bool Jitters(Segment step)
    {
        Spectrum? Disturbed(double size)
        {
            double[] u = step.System.Combine(1, step.To.U, size, step.To.Tangent);
            CurvePoint? point = step.Corrector.Correct(u, step.Normal, Segment.Sharpness);
            step.System.Scratch.Return(u);
            step.System.Scratch.Return(point?.Tangent);
            return point?.Spectrum;
        }

        return Disturbed(0) is { } a && Disturbed(1e-13) is { } b && Enumerable.Range(0, Math.Min(a.Growth.Length, a.Above(0) + 1))
            .Any(j => Math.Abs(a.Growth[j] - b.Growth[j]) > 0.02 || Math.Abs(a.Turn[j] - b.Turn[j]) > 3);
    }

    private static double Surprises(Segment step)
    {
        if (step.From.Spectrum is not { } from || step.To.Spectrum is not { } to)
        {
            return 0;
        }

        if (step.From.IsSingular)
        {
            // Nothing is detected in a first step, so nothing may happen in it.
            return step.Length > step.System.Rules.Departure ? Math.Sqrt(Change(from, to, 0.02)) : 0;
        }

        if (ChangesSides(from, to))
        {
            return 2;
        }

        if (step.Before is not var (point, distance) || point.Spectrum is not { } before)
        {
            return 0;
        }

        // Two crossings in one step cancel. Each rate next to zero must therefore be predictable, relative to its distance from zero.
        int count = Math.Min(before.Growth.Length, Math.Min(from.Growth.Length, to.Growth.Length));
        int first = from.Above(0), last = to.Above(0);

        // The rate that vanishes at a branch point, in this step or the one before, is exempt.
        int arriving = Branches(step) ? to.Critical(0) : -1;
        int leaving = point.IsSingular || point.Orientation != step.From.Orientation ? from.Critical(0) : -1;
        double noise = Math.Max(from.Noise, to.Noise), strain = 0;
        for (int j = Math.Max(0, Math.Min(first, last) - 1); j <= Math.Max(first, last) && j < count; j++)
        {
            double predicted = from.Growth[j] + ((from.Growth[j] - before.Growth[j]) * step.Length / distance);
            double miss = Math.Abs(to.Growth[j] - predicted) * 2 * step.Length / (step.Length + distance);
            double room = (Surprise * Math.Max(Math.Abs(from.Growth[j]), Math.Abs(to.Growth[j]))) + (20 * noise) + double.Epsilon;
            strain = j == arriving || j == leaving ? strain : Math.Max(strain, miss / room);
        }

        return Math.Sqrt(strain);
    }
}
