using Continuation.Tracing;

namespace Continuation.Diagrams;

/// <summary>What a reader must be told about a finished diagram in one parameter.</summary>
internal static class Caveats
{
    /// <summary>This many neutral rows are a stretch, and no coincidence at a Hopf point.</summary>
    private const int Stretch = 10;

    public static IEnumerable<string> Of(Frame frame, Atlas atlas)
    {
        foreach (Curve curve in atlas.Of(BranchKind.Equilibrium))
        {
            IEnumerable<Mark> plain = curve.Trace.Rows.Where(row => row.Type is null);
            Mark[] centres = [.. plain.Where(row => IsCentre(row.Point.Spectrum!)).OrderBy(row => row.Point.U[^1])];
            if (centres.Length >= Stretch)
            {
                yield return $"From {frame.Where(centres[0])} to {frame.Where(centres[^1])} an equilibrium is a centre as far as its "
                    + "eigenvalues tell, as in a conservative model. Closed orbits around it are not followed.";
            }
        }

        if (!frame.IsSmooth && atlas.Of(BranchKind.Cycle).Any())
        {
            yield return "The equations have a kink or a jump. A cycle that crosses a kink has about three digits in its multipliers; "
                + "one that crosses a jump has multipliers, and so a stability, that cannot be trusted.";
        }

        if (frame.Dimension > SliceExplorer.MostVariablesForCycles)
        {
            yield return $"Cycles are not followed in models of more than {SliceExplorer.MostVariablesForCycles} variables.";
        }
    }

    private static bool IsCentre(Spectrum spectrum) => Math.Abs(spectrum.Growth[0]) <= spectrum.Noise && spectrum.Turn[0] > spectrum.Noise;
}
