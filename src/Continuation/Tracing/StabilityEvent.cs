namespace Continuation.Tracing;

/// <summary>
/// Every bifurcation on a branch in one parameter: a growth rate of the <see cref="Spectrum"/> passes zero, or the orientation
/// flips. Subclasses only name what was found.
/// </summary>
internal abstract class StabilityEvent : Event
{
    /// <summary>A step may miss its extrapolated growth rates by this share of their distance from zero.</summary>
    private const double Surprise = 0.6;

    private const string Unresolved = "Stability changes faster than can be resolved, or the equations are not smooth, so no label is given";

    /// <summary>Whether the spectrum at the end of the latest step is noise.</summary>
    private bool blind;

    protected abstract PointType Branching { get; }

    public override double Strain(Segment step)
    {
        double strain = Surprises(step);
        blind = (blind || (strain > 1 && step.Length < 2e-3)) && !step.From.IsSingular && step.To.Grid is not null && Jitters(step);
        return blind ? 0 : strain;
    }

    /// <summary>
    /// Whether the leading multipliers change under a mere rounding error of the orbit. Along a long canard, expansion and
    /// contraction can leave them that ill-conditioned; shorter steps would then only chase noise.
    /// </summary>
    private static bool Jitters(Segment step)
    {
        double[] disturbed = Vectors.Combine(1, step.To.U, 1e-13, Vectors.Generic(step.To.U.Length));
        CurvePoint? once = step.Corrector.Correct([.. step.To.U], step.Normal, Segment.Sharpness);
        return once?.Spectrum is { } a && step.Corrector.Correct(disturbed, step.Normal, Segment.Sharpness)?.Spectrum is { } b
            && Enumerable.Range(0, Math.Min(a.Growth.Length, a.Above(0) + 1)).Any(j => Math.Abs(a.Growth[j] - b.Growth[j]) > 0.02 || Math.Abs(a.Turn[j] - b.Turn[j]) > 3);
    }

    private static double Surprises(Segment step)
    {
        if (step.From.Spectrum is not { } from || step.To.Spectrum is not { } to)
        {
            return 0;
        }

        int count = Math.Min(from.Growth.Length, to.Growth.Length), first = from.Above(0), last = to.Above(0);
        bool branches = Branches(step);
        double noise = Math.Max(from.Noise, to.Noise), strain = 0;
        if (step.From.IsSingular)
        {
            // Nothing is detected in a first step, so nothing may happen in it.
            return step.Length > step.System.Rules.Departure ? Math.Sqrt(Change(from, to, 0.02)) : 0;
        }

        if (ChangesSides(from, to))
        {
            return 2;
        }

        // Two crossings in one step cancel. Each rate next to zero must therefore be predictable, relative to its distance from zero.
        if (step.Before is var (point, distance) && point.Spectrum is { } before)
        {
            int exempt = branches ? to.Critical(0) : -1;
            for (int j = Math.Max(0, Math.Min(first, last) - 1); j <= Math.Max(first, last) && j < Math.Min(count, before.Growth.Length); j++)
            {
                double predicted = from.Growth[j] + ((from.Growth[j] - before.Growth[j]) * step.Length / distance);
                double miss = Math.Abs(to.Growth[j] - predicted) * 2 * step.Length / (step.Length + distance);
                double room = (Surprise * Math.Max(Math.Abs(from.Growth[j]), Math.Abs(to.Growth[j]))) + (20 * noise);
                bool leavesTouch = point.IsSingular || (point.Orientation != step.From.Orientation);
                strain = j == exempt || (leavesTouch && j == from.Critical(0)) ? strain : Math.Max(strain, miss / room);
            }
        }

        return Math.Sqrt(strain);
    }

    /// <summary>On the side branch of a pitchfork a growth rate only touches zero. Steps would shrink into it; one strides over.</summary>
    public override double Propose(Segment step, double length)
    {
        if (step.From.Spectrum is not { } from || step.To.Spectrum is not { } to || to.Critical(0) is not (>= 0 and var j) || j >= from.Growth.Length)
        {
            return length;
        }

        double byGrowth = step.Length / (Math.Sqrt(from.Growth[j] / to.Growth[j]) - 1);
        double byParameter = step.Length / ((step.From.Tangent[^1] / step.To.Tangent[^1]) - 1);
        bool touches = byGrowth > 0 && byGrowth < 2.5 * length && Math.Abs((byParameter / byGrowth) - 1) < 0.2;
        return touches ? 1.8 * byGrowth : length;
    }

    public override bool Detect(Segment step, List<Mark> marks)
    {
        if (step.From.Spectrum is not { } from || step.To.Spectrum is not { } to)
        {
            return true;
        }

        if (step.From.IsSingular || blind || ChangesSides(from, to))
        {
            if (step.From.IsSingular ? Change(from, to, 1) > 1 : !blind || from.Above(0) != to.Above(0) || from.IsOdd(0) != to.IsOdd(0))
            {
                marks.Add(new Mark(step.To, 1) { Message = Unresolved });
            }

            return true;
        }

        return (from.Above(0) == to.Above(0) && !Branches(step)) || Resolve(step, marks, from, to);
    }

    private bool Resolve(Segment step, List<Mark> marks, Spectrum from, Spectrum to)
    {
        int branching = -1;
        if (Branches(step))
        {
            if (BranchPoint.Locate(step) is { Point.Spectrum: { } there } mark && IsNeutral(there, branching = there.Critical(0), 0.05)
                && (step.IsShortest || Math.Max(Change(there, from, 0.3), Change(there, to, 0.3)) <= 1))
            {
                double band = there.Noise + (1e-6 * step.Length * there.Unit) + (4 * Math.Abs(there.Growth[branching]));
                int together = Math.Max(1, Math.Min(Math.Abs(from.Above(0) - to.Above(0)), there.Above(-band) - there.Above(band)));
                there = together > 1 ? there with { Noise = band } : there.NeutralAt(branching);
                marks.Add(mark with { Type = Branching, Multiplicity = together, Point = mark.Point with { Spectrum = there } });
            }
            else if (!step.IsShortest)
            {
                return false;
            }
            else
            {
                branching = -1;
            }
        }

        int first = from.Above(0), last = to.Above(0), end = Math.Min(Math.Max(first, last), Math.Min(from.Growth.Length, to.Growth.Length));
        if (branching >= 0 && first != last && from.IsOdd(0) != to.IsOdd(0) && Math.Abs(first - last) == marks[^1].Multiplicity)
        {
            return true;
        }

        if (branching >= 0 && first != last && !step.IsShortest && step.Length > 1e-4)
        {
            return false; // Give the other crossing a step of its own, unless it is simultaneous.
        }

        for (int j = Math.Min(first, last); j < end && branching < 0; j++)
        {
            if (!IsSignificant(step, j))
            {
                continue;
            }

            int index = j;
            double Growth(CurvePoint point) => point.Spectrum!.Growth[Math.Min(index, point.Spectrum.Growth.Length - 1)];
            Root? root = step.Locate(Growth);
            if (root is null && !step.IsShortest && step.Length > 1e-4)
            {
                return false;
            }

            Mark mark = root is null ? Unlocated(step, j) : Refinement.Bifurcation(step, root, Smoothed(root, j) ?? Growth, RoundingOf(root.Point.Spectrum!));
            Spectrum there = mark.Point.Spectrum!;
            if (mark.Message is not null)
            {
                marks.Add(mark with { Message = Unresolved });
                break;
            }

            if (!IsNeutral(there, j, 1e-4) && Math.Abs(there.Growth[j]) > 0.01 * Math.Min(Math.Abs(from.Growth[j]), Math.Abs(to.Growth[j])))
            {
                if (!step.IsShortest)
                {
                    return false;
                }

                marks.Add(mark with { Message = Unresolved });
                break;
            }

            // Those that cross together with this one: its conjugate, and under a symmetry its copies.
            int together = 1;
            double band = Math.Max(there.Noise, 1e-6 * Math.Abs(to.Growth[j] - from.Growth[j])) + (4 * Math.Abs(there.Growth[j]));
            while (j + together < end && Math.Abs(there.Growth[j + together]) <= band && Alike(there.Turn[j], there.Turn[j + together]))
            {
                together++;
            }

            marks.Add(Classify(step, mark with { Point = mark.Point with { Spectrum = there.NeutralAt(j + together - 1).NeutralAt(j) } }, j, together));
            j += together - 1;
        }

        return true;
    }

    /// <summary>Gives the mark its type, when <paramref name="together"/> growth rates from <paramref name="critical"/> on are zero.</summary>
    protected abstract Mark Classify(Segment step, Mark mark, int critical, int together);

    /// <summary>
    /// How much the spectrum has changed from that at a singular point. Up to one, nothing has crossed zero but what was neutral,
    /// and that has moved by no more than a share of the unit.
    /// </summary>
    private static double Change(Spectrum singular, Spectrum other, double share)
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

    /// <summary>Whether a multiplier went from below −1 to above 1, or back, which takes two bifurcations.</summary>
    private static bool ChangesSides(Spectrum from, Spectrum to) =>
        from.IsOdd(Math.PI) != to.IsOdd(Math.PI) && from.IsOdd(0) != to.IsOdd(0) && Math.Abs(from.Above(0) - to.Above(0)) < 2;

    /// <summary>
    /// Whether the step passes a branch point. A mesh too coarse for a stiff, repelling stretch can flip the orientation too, but
    /// then no multiplier is anywhere near one.
    /// </summary>
    private static bool Branches(Segment step) =>
        step.From.Orientation != step.To.Orientation
        && Array.Exists([step.From.Spectrum!, step.To.Spectrum!], s => s.Growth.Any(growth => Math.Abs(growth) < 10 * s.Unit));

    /// <summary>A test function that equals the growth rate next to its zero and is straighter further off, if there is one.</summary>
    protected virtual Func<CurvePoint, double>? Smoothed(Root root, int critical) => null;

    private static double RoundingOf(Spectrum spectrum) => 4 * Refinement.Epsilon * spectrum.Unit;

    private static bool Alike(double a, double b) => Math.Abs(Math.Abs(a) - Math.Abs(b)) <= 1e-5 * Math.Max(1, Math.Abs(a));

    private static bool IsNeutral(Spectrum spectrum, int j, double share) =>
        j >= 0 && Math.Abs(spectrum.Growth[j]) <= (share * spectrum.Unit) + spectrum.Noise;

    /// <summary>A crossing at which the corrector is singular, in a step that is already very short.</summary>
    private static Mark Unlocated(Segment step, int j)
    {
        bool nearerEnd = Math.Abs(step.To.Spectrum!.Growth[j]) < Math.Abs(step.From.Spectrum!.Growth[j]);
        return new Mark(nearerEnd ? step.To : step.From, nearerEnd ? 1 : 0) { Error = Math.Abs(step.To.U[^1] - step.From.U[^1]) };
    }

    /// <summary>Whether the rate passes zero by more than its own error. An end that is close to zero is judged by a point beyond it.</summary>
    private static bool IsSignificant(Segment step, int j)
    {
        (double first, double last) = (step.From.Spectrum!.Growth[j], step.To.Spectrum!.Growth[j]);
        int Sign(CurvePoint end, double beyond) =>
            SignOf(step.System, end, j) is not 0 and var sign ? sign
            : Math.Abs(end.Spectrum!.Growth[j]) < 0.3 * Math.Abs(last - first) && step.At(beyond) is { } point ? SignOf(step.System, point, j) : 0;

        return Sign(step.From, -0.5) is not 0 and var before && before * Sign(step.To, 1.5) < 0;
    }

    /// <summary>The sign of a growth rate, or 0 if it is in doubt. On a mesh, a small rate must stay what it is on a finer one.</summary>
    private static int SignOf(DefiningSystem system, CurvePoint point, int j)
    {
        Spectrum spectrum = point.Spectrum!;
        double growth = j < spectrum.Growth.Length ? spectrum.Growth[j] : 0;
        if (Math.Abs(growth) > (100 * spectrum.Noise) + 1e-4 || system.Refine(point) is not var (finer, moved))
        {
            return Math.Abs(growth) > spectrum.Noise ? Math.Sign(growth) : 0;
        }

        finer.Anchor(moved[0]);
        return new Corrector(finer).Correct(moved[0].U, finer.Normal(moved[0].Tangent), Segment.Sharpness)?.Spectrum is { } fine
            && Math.Abs(fine.Growth[j]) > (3 * Math.Abs(fine.Growth[j] - growth)) + Math.Min(fine.Noise, 1e-7) ? Math.Sign(growth) : 0;
    }
}
