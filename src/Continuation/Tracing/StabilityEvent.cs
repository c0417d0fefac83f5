namespace Continuation.Tracing;

/// <summary>
/// Every bifurcation on a branch in one parameter: a growth rate of the <see cref="Spectrum"/> passes zero, or the orientation
/// flips. Subclasses only name what was found.
/// </summary>
internal abstract class StabilityEvent : Event
{
    private const string Unresolved = "Stability changes faster than can be resolved, or the equations are not smooth, so no label is given";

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
            if (step.From.IsSingular ? SpectrumGuard.Change(from, to, 1) > 1 : changes || from.IsOdd(0) != to.IsOdd(0))
            {
                marks.Add(new Mark(step.To, 1) { Message = Unresolved });
            }

            return true;
        }

        return SpectrumGuard.Branches(step) ? AtBranchPoint(step, marks) || (step.IsShortest && AtCrossings(step, marks))
            : !changes || AtCrossings(step, marks);
    }

    /// <summary>Gives the mark its type, when <paramref name="together"/> eigenvalues or multipliers with this turn are neutral.</summary>
    protected abstract Mark Classify(Segment step, Mark mark, double turn, int together);

    /// <summary>A test function that equals the growth rate next to its zero and is straighter further off, if there is one.</summary>
    protected virtual Func<CurvePoint, double>? Smoothed(Root root, int critical) => null;

    private static bool CanShorten(Segment step) => !step.IsShortest && step.Length > Together;

    private static bool Alike(double a, double b) => Math.Abs(Math.Abs(a) - Math.Abs(b)) <= 1e-5 * Math.Max(Math.Abs(a), Math.Abs(b));

    /// <summary>The growth rate, at one end of a step, of the eigenvalue or multiplier that is neutral with this turn within it.</summary>
    private static double GrowthNear(CurvePoint end, double turn) =>
        end.Spectrum!.Growth.Zip(end.Spectrum.Turn).MinBy(value => Math.Abs(value.First) + Math.Abs(Math.Abs(value.Second) - turn)).First;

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
        if (Math.Abs(growth) > (30 * spectrum.Noise) + 1e-4 || system.Refine(point) is not var (finer, moved))
        {
            return Math.Abs(growth) > spectrum.Noise ? Math.Sign(growth) : 0;
        }

        finer.Anchor(moved[0]);
        return new Corrector(finer).Correct(moved[0].U, finer.Normal(moved[0].Tangent), Segment.Sharpness)?.Spectrum is { } fine
            && Math.Abs(fine.Growth[j]) > (3 * Math.Abs(fine.Growth[j] - growth)) + Math.Min(fine.Noise, 1e-7) ? Math.Sign(growth) : 0;
    }

    /// <summary>
    /// The product of the two eigenvalues nearest to zero. Without friction, a pair moves along the imaginary axis into zero and
    /// out along the real one: no growth rate changes sign, but this does.
    /// </summary>
    private static double PairProduct(CurvePoint point) => point.Spectrum!.Growth.Zip(point.Spectrum.Turn, (re, im) => new System.Numerics.Complex(re, im))
        .OrderBy(value => value.Magnitude).Take(2).Aggregate((a, b) => a * b).Real;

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
        int count = marks.Count, crossed = Math.Abs(from.Above(from.Noise) - to.Above(to.Noise)), together = AddNeutral(step, mark, j, band, marks);
        marks[count] = marks[count] with { Type = Branching, Point = marks[count].Point with { IsSingular = true } };
        if (crossed > together && CanShorten(step))
        {
            return false; // Give the other crossing a step of its own.
        }

        marks.AddRange(crossed > together ? [new Mark(step.To, 1) { Message = Unresolved }] : []);
        return true;
    }

    private bool AtCrossings(Segment step, List<Mark> marks)
    {
        (Spectrum from, Spectrum to) = (step.From.Spectrum!, step.To.Spectrum!);
        int first = from.Above(0), last = to.Above(0), end = Math.Min(Math.Max(first, last), Math.Min(from.Growth.Length, to.Growth.Length));
        int earlier = marks.Count;
        for (int j = Math.Min(first, last); j < end;)
        {
            int index = j;
            double Growth(CurvePoint point) => point.Spectrum!.Growth[Math.Min(index, point.Spectrum.Growth.Length - 1)];
            if (!IsSignificant(step, j))
            {
                j++;
                continue;
            }

            Root? root = step.Locate(Growth);
            if (root is null && CanShorten(step))
            {
                return false;
            }

            // Where the corrector is singular at the crossing, the nearer end of a very short step stands for it.
            bool late = Math.Abs(to.Growth[j]) < Math.Abs(from.Growth[j]);
            Mark mark = root is null
                ? new Mark(late ? step.To : step.From, late ? 1 : 0) { Error = Math.Abs(step.To.U[^1] - step.From.U[^1]) }
                : Refinement.Bifurcation(step, root, Smoothed(root, j) ?? Growth, 4 * Refinement.Epsilon * root.Point.Spectrum!.Unit);
            Spectrum there = mark.Point.Spectrum!;
            double left = Math.Abs(there.Growth[j]);
            bool jumps = left > (1e-4 * there.Unit) + there.Noise && left > 0.01 * Math.Min(Math.Abs(from.Growth[j]), Math.Abs(to.Growth[j]));
            if (mark.Message is not null || jumps)
            {
                marks.Add(mark with { Message = Unresolved });
                return mark.Message is not null || step.IsShortest;
            }

            j += AddNeutral(step, mark, j, Math.Max(there.Noise, 1e-6 * Math.Abs(to.Growth[j] - from.Growth[j])) + (4 * left), marks);
        }

        // Next to a double zero, a pair can cross and one of its members cross back. Only the count of real ones shows that.
        bool Accounted(double turn) => marks.Skip(earlier).Where(m => m.Turn == turn).Sum(m => m.Multiplicity) % 2 == 1 == (from.IsOdd(turn) != to.IsOdd(turn));
        if (marks.Count > earlier && !(Accounted(0) && Accounted(Math.PI)) && from.Above(from.Noise) == first && to.Above(to.Noise) == last)
        {
            marks.Add(new Mark(step.To, 1) { Message = Unresolved });
            return step.IsShortest;
        }

        bool splits = marks.Count == earlier && step.To.Grid is null && from.Growth.Length > 1 && from.Above(from.Noise) % 2 != to.Above(to.Noise) % 2
            && Array.Exists([step.From, step.To], point => PairProduct(point) > 0 && Math.Abs(GrowthNear(point, 0)) <= point.Spectrum!.Noise)
            && PairProduct(step.From) * PairProduct(step.To) < 0;
        if (splits && step.Locate(PairProduct) is { } split)
        {
            marks.Add(Classify(step, Refinement.Bifurcation(step, split, PairProduct, 4 * Refinement.Epsilon * from.Unit * from.Unit), 0, 1));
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
        int Unstable(Spectrum spectrum, double turn) =>
            spectrum.Turn.Take(spectrum.Above(0)).Count(other => turn is 0 or Math.PI ? other == turn : other is not (0 or Math.PI));

        // A frequency within the noise is that of a double zero.
        double TurnOf(int j) => mark.Point.Grid is null && Math.Abs(there.Turn[j]) <= there.Noise ? 0 : Math.Abs(there.Turn[j]);

        List<int> neutral = [located, .. Enumerable.Range(0, there.Growth.Length).Where(j => j != located && Math.Abs(there.Growth[j]) <= band)];
        List<(double Turn, int Together)> kinds = [];
        while (neutral is [int j, ..])
        {
            double turn = TurnOf(j), before = GrowthNear(step.From, turn), after = GrowthNear(step.To, turn);
            int members = neutral.RemoveAll(k => Alike(TurnOf(k), turn));
            int together = Math.Min(members, Math.Max(turn is 0 or Math.PI ? 1 : 2, Math.Abs(Unstable(from, turn) - Unstable(to, turn))));
            kinds.AddRange(j == located || (before * after < 0 && Math.Abs(before) > from.Noise && Math.Abs(after) > to.Noise) ? [(turn, together)] : []);
        }

        int count = kinds.Sum(kind => kind.Together);
        there = count > 2 || kinds.Count > 1 || kinds[0] is (0, 2) ? there with { Noise = band } : there.NeutralAt(located);
        marks.AddRange(kinds.Select(kind =>
            Classify(step, mark with { Point = mark.Point with { Spectrum = there } }, kind.Turn, kind.Together) with { Turn = kind.Turn }));
        return count;
    }
}
