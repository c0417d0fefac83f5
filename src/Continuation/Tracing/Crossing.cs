using System.Numerics;

namespace Continuation.Tracing;

/// <summary>Judges whether an eigenvalue or a multiplier really passes the border of stability within a step.</summary>
internal static class Crossing
{
    /// <summary>
    /// Whether the rate passes zero by more than its own error. An end that is close to zero is judged by a point beyond it.
    /// </summary>
    public static bool IsSignificant(Segment step, int j)
    {
        double change = Math.Abs(step.To.Spectrum!.Growth[j] - step.From.Spectrum!.Growth[j]);
        int Sign(CurvePoint end, double beyond)
        {
            int sign = SignOf(step.System, end, j);
            bool isClose = sign == 0 && Math.Abs(end.Spectrum!.Growth[j]) < 0.3 * change;
            return isClose && step.At(beyond) is { } point ? SignOf(step.System, point, j) : sign;
        }

        int before = Sign(step.From, -0.5);
        return before != 0 && before * Sign(step.To, 1.5) < 0;
    }

    /// <summary>The growth rate, at one end of a step, of the eigenvalue or multiplier that is neutral with this turn within it.</summary>
    public static double GrowthNear(CurvePoint end, double turn) => end.Spectrum!.Growth.Zip(end.Spectrum.Turn)
        .MinBy(value => Math.Abs(value.First) + Math.Abs(Math.Abs(value.Second) - turn)).First;

    /// <summary>
    /// The product of the two eigenvalues nearest to zero. Without friction, a pair moves along the imaginary axis into zero and
    /// out along the real one: no growth rate changes sign, but this does.
    /// </summary>
    public static double PairProduct(CurvePoint point) => point.Spectrum!.Growth.Zip(point.Spectrum.Turn, (re, im) => new Complex(re, im))
        .OrderBy(value => value.Magnitude).Take(2).Aggregate((a, b) => a * b).Real;

    /// <summary>Whether an equilibrium's pair is imaginary at one end and real at the other; see <see cref="PairProduct"/>.</summary>
    public static bool PairSplits(Segment step)
    {
        static bool IsCentre(CurvePoint point) => PairProduct(point) > 0 && Math.Abs(GrowthNear(point, 0)) <= point.Spectrum!.Noise;

        (Spectrum from, Spectrum to) = (step.From.Spectrum!, step.To.Spectrum!);
        return step.To.Grid is null && from.Growth.Length > 1
            && from.Above(from.Noise) % 2 != to.Above(to.Noise) % 2
            && (IsCentre(step.From) || IsCentre(step.To))
            && PairProduct(step.From) * PairProduct(step.To) < 0;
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
        Spectrum? fine = new Corrector(finer).Correct(moved[0].U, finer.Normal(moved[0].Tangent), Segment.Sharpness)?.Spectrum;
        bool stays = fine is not null && Math.Abs(fine.Growth[j]) > (3 * Math.Abs(fine.Growth[j] - growth)) + Math.Min(fine.Noise, 1e-7);
        return stays ? Math.Sign(growth) : 0;
    }
}
