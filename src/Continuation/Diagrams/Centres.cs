using Continuation.Tracing;

namespace Continuation.Diagrams;

/// <summary>The closed orbits round a centre.</summary>
internal static class Centres
{
    /// <summary>A branch whose parameter moves by less than this share of the range moves only by its mesh's error.</summary>
    private const double Still = 1e-5;

    /// <summary>Next to a loop, that error gives a neutral cycle a growth rate up to about this. A canard's is far larger.</summary>
    private const double Spurious = 0.5;

    /// <summary>If the curve is a family of closed orbits from a degenerate Hopf point, reports all of them as neutral.</summary>
    public static void Neutralise(Frame frame, Curve curve)
    {
        List<Mark> rows = curve.Trace.Rows;
        bool IsNeutral(Mark row) => Math.Abs(row.Point.U[^1] - rows[0].Point.U[^1]) <= Still * frame.Width(0)
            && row.Point.Spectrum!.CriticalGrowth(0) < Spurious;

        if (curve.Parent is not { Criticality: Criticality.Degenerate } || !rows.TrueForAll(IsNeutral))
        {
            return;
        }

        for (int i = 0; i < rows.Count; i++)
        {
            Spectrum spectrum = rows[i].Point.Spectrum!.NeutralAt(rows[i].Point.Spectrum!.Critical(0));
            rows[i] = rows[i] with { Solution = rows[i].Solution! with { Stable = false, Unstable = spectrum.Above(spectrum.Noise) } };
        }
    }
}
