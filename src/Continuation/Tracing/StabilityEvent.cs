namespace Continuation.Tracing;

/// <summary>
/// Every bifurcation on a branch in one parameter: a growth rate of the <see cref="Spectrum"/> passes zero, or the orientation
/// flips. Subclasses only name what was found.
/// </summary>
internal abstract class StabilityEvent : Event
{
    private const string Unresolved =
        "Stability changes faster than can be resolved, or the equations are not smooth, so no label is given";

    /// <summary>Two things that still share a step this short happen at once, as far as locating them goes.</summary>
    private const double Together = 1e-4;

    private readonly SpectrumGuard guard = new();

    protected abstract PointType Branching { get; }

    public override double Strain(Segment step) => guard.Strain(step);

    public override double Propose(Segment step, double length) => SpectrumGuard.Propose(step, length);

    public override bool Detect(Segment step, List<Mark> marks)
    {
        if (step.From.Spectrum is not { } from || step.To.Spectrum is not { } to)
        {
            return true;
        }

        bool changes = from.Above(0) != to.Above(0);
        if (step.From.IsSingular || guard.IsBlind || SpectrumGuard.ChangesSides(from, to))
        {
            // Nothing can be located in such a step, so whatever happened in it is only reported.
            bool missed = step.From.IsSingular ? SpectrumGuard.Change(from, to, 1) > 1 : changes || from.IsOdd(0) != to.IsOdd(0);
            if (missed)
            {
                marks.Add(UnresolvedIn(step));
            }

            return true;
        }

        if (SpectrumGuard.Branches(step))
        {
            return AtBranchPoint(step, marks) || (step.IsShortest && AtCrossings(step, marks));
        }

        return !changes || AtCrossings(step, marks);
    }

    /// <summary>Gives the mark its type, when <paramref name="together"/> eigenvalues or multipliers with this turn are neutral.</summary>
    protected abstract Mark Classify(Segment step, Mark mark, double turn, int together);

    /// <summary>A test function that equals the growth rate next to its zero and is straighter further off, if there is one.</summary>
    protected virtual Func<CurvePoint, double>? Smoothed(Root root, int critical) => null;

    private static bool CanShorten(Segment step) => !step.IsShortest && step.Length > Together;

    private static Mark UnresolvedIn(Segment step) => new(step.To, 1) { Message = Unresolved };

    private static bool Alike(double a, double b) => Math.Abs(Math.Abs(a) - Math.Abs(b)) <= 1e-5 * Math.Max(Math.Abs(a), Math.Abs(b));

    /// <summary>Whether the turn is that of a real eigenvalue or multiplier.</summary>
    private static bool IsReal(double turn) => turn is 0 or Math.PI;

    /// <summary>The number of unstable directions with this turn if it is real, and otherwise of all complex ones.</summary>
    private static int Unstable(Spectrum spectrum, double turn) =>
        spectrum.Turn.Take(spectrum.Above(0)).Count(other => IsReal(turn) ? other == turn : !IsReal(other));

    /// <summary>Where the corrector is singular at a crossing, the nearer end of a very short step stands for it.</summary>
    private static Mark NearerEnd(Segment step, int j)
    {
        bool late = Math.Abs(step.To.Spectrum!.Growth[j]) < Math.Abs(step.From.Spectrum!.Growth[j]);
        return new Mark(late ? step.To : step.From, late ? 1 : 0) { Error = Math.Abs(step.To.U[^1] - step.From.U[^1]) };
    }

    /// <summary>Whether the marks with this real turn explain the step's change in the parity of such unstable directions.</summary>
    private static bool AccountFor(IEnumerable<Mark> found, Segment step, double turn)
    {
        bool oddFound = found.Where(m => m.Turn == turn).Sum(m => m.Multiplicity) % 2 == 1;
        bool oddChange = step.From.Spectrum!.IsOdd(turn) != step.To.Spectrum!.IsOdd(turn);
        return oddFound == oddChange;
    }

    private bool AtBranchPoint(Segment step, List<Mark> marks)
    {
        (Spectrum from, Spectrum to) = (step.From.Spectrum!, step.To.Spectrum!);
        if (BranchPoint.Locate(step) is not { Point.Spectrum: { } there } mark || there.Critical(0) is not (>= 0 and var j)
            || Math.Abs(there.Growth[j]) > (0.05 * there.Unit) + there.Noise
            || (!step.IsShortest && Math.Max(SpectrumGuard.Change(there, from, 0.3), SpectrumGuard.Change(there, to, 0.3)) > 1))
        {
            return false;
        }

        double band = there.Noise + (1e-6 * step.Length * there.Unit) + (4 * Math.Abs(there.Growth[j]));
        int crossed = Math.Abs(from.Above(from.Noise) - to.Above(to.Noise));
        int own = marks.Count;
        int together = AddNeutral(step, mark, j, band, marks);
        marks[own] = marks[own] with { Type = Branching, Point = marks[own].Point with { IsSingular = true } };
        if (crossed > together && CanShorten(step))
        {
            return false; // Give the other crossing a step of its own.
        }

        if (crossed > together)
        {
            marks.Add(UnresolvedIn(step));
        }

        return true;
    }

    private bool AtCrossings(Segment step, List<Mark> marks)
    {
        (Spectrum from, Spectrum to) = (step.From.Spectrum!, step.To.Spectrum!);
        int first = from.Above(0), last = to.Above(0);
        int end = Math.Min(Math.Max(first, last), Math.Min(from.Growth.Length, to.Growth.Length));
        int earlier = marks.Count;
        for (int j = Math.Min(first, last); j < end;)
        {
            int index = j;
            double Growth(CurvePoint point) => point.Spectrum!.Growth[Math.Min(index, point.Spectrum.Growth.Length - 1)];
            if (!Crossing.IsSignificant(step, j))
            {
                j++;
                continue;
            }

            Root? root = step.Locate(Growth);
            if (root is null && CanShorten(step))
            {
                return false;
            }

            Mark mark = root is null
                ? NearerEnd(step, j)
                : Refinement.Bifurcation(step, root, Smoothed(root, j) ?? Growth, 4 * Refinement.Epsilon * root.Point.Spectrum!.Unit);
            Spectrum there = mark.Point.Spectrum!;
            double left = Math.Abs(there.Growth[j]);
            double leastAtEnds = Math.Min(Math.Abs(from.Growth[j]), Math.Abs(to.Growth[j]));
            bool jumps = left > (1e-4 * there.Unit) + there.Noise && left > 0.01 * leastAtEnds;
            if (mark.Message is not null || jumps)
            {
                marks.Add(mark with { Message = Unresolved });
                return mark.Message is not null || step.IsShortest;
            }

            double band = Math.Max(there.Noise, 1e-6 * Math.Abs(to.Growth[j] - from.Growth[j])) + (4 * left);
            j += AddNeutral(step, mark, j, band, marks);
        }

        // Next to a double zero, a pair can cross and one of its members cross back. Only the count of real ones shows that.
        bool Accounted(double turn) => AccountFor(marks.Skip(earlier), step, turn);
        bool endsAreClear = from.Above(from.Noise) == first && to.Above(to.Noise) == last;
        if (marks.Count > earlier && endsAreClear && !(Accounted(0) && Accounted(Math.PI)))
        {
            marks.Add(UnresolvedIn(step));
            return step.IsShortest;
        }

        if (marks.Count == earlier && Crossing.PairSplits(step) && step.Locate(Crossing.PairProduct) is { } split)
        {
            double noise = 4 * Refinement.Epsilon * from.Unit * from.Unit;
            marks.Add(Classify(step, Refinement.Bifurcation(step, split, Crossing.PairProduct, noise), 0, 1));
        }

        return true;
    }

    /// <summary>
    /// Marks the neutral eigenvalue <paramref name="located"/>, and then each other kind that passes zero at the same point.
    /// Returns how many eigenvalues that makes, conjugates and copies under a symmetry included.
    /// </summary>
    private int AddNeutral(Segment step, Mark mark, int located, double band, List<Mark> marks)
    {
        (Spectrum from, Spectrum there, Spectrum to) = (step.From.Spectrum!, mark.Point.Spectrum!, step.To.Spectrum!);

        // A frequency within the noise is that of a double zero.
        double TurnOf(int j) => mark.Point.Grid is null && Math.Abs(there.Turn[j]) <= there.Noise ? 0 : Math.Abs(there.Turn[j]);

        IEnumerable<int> others = Enumerable.Range(0, there.Growth.Length).Where(j => j != located && Math.Abs(there.Growth[j]) <= band);
        List<int> neutral = [located, .. others];
        List<(double Turn, int Together)> kinds = [];
        while (neutral is [int j, ..])
        {
            double turn = TurnOf(j);
            int members = neutral.RemoveAll(k => Alike(TurnOf(k), turn));
            int crossed = Math.Abs(Unstable(from, turn) - Unstable(to, turn));
            double before = Crossing.GrowthNear(step.From, turn), after = Crossing.GrowthNear(step.To, turn);
            bool passesZero = before * after < 0 && Math.Abs(before) > from.Noise && Math.Abs(after) > to.Noise;
            if (j == located || passesZero)
            {
                kinds.Add((turn, Math.Min(members, Math.Max(IsReal(turn) ? 1 : 2, crossed))));
            }
        }

        int count = kinds.Sum(kind => kind.Together);
        there = count > 2 || kinds.Count > 1 || kinds[0] is (0, 2) ? there with { Noise = band } : there.NeutralAt(located);
        foreach ((double turn, int together) in kinds)
        {
            Mark unnamed = mark with { Point = mark.Point with { Spectrum = there } };
            marks.Add(Classify(step, unnamed, turn, together) with { Turn = turn });
        }

        return count;
    }
}
