using Continuation.NormalForms;
using Continuation.Tracing;

namespace Continuation.Diagrams;

/// <summary>Gives the special points of equilibria their normal-form coefficients.</summary>
internal static class Coefficients
{
    public static void AtFold(Frame frame, Site site)
    {
        (double[] u, int n) = (site.Mark.Point.U, frame.Dimension);
        site.Coefficients = new Dictionary<string, double> { ["a"] = Fold.Coefficients(frame.NewField(), u.AsSpan(0, n), u.AsSpan(n), frame.Length).A };
    }

    public static HopfCoefficients AtHopf(Frame frame, Site site)
    {
        (double[] u, Spectrum spectrum, int n) = (site.Mark.Point.U, site.Mark.Point.Spectrum!, frame.Dimension);
        double omega = spectrum.Turn[Enumerable.Range(0, spectrum.Turn.Length).Where(j => spectrum.Turn[j] > 0).MinBy(j => Math.Abs(spectrum.Growth[j]))];
        HopfCoefficients hopf = Hopf.Coefficients(frame.NewField(), u.AsSpan(0, n), u.AsSpan(n), omega, frame.Length);
        double l1 = site.Mark.Multiplicity == 1 ? hopf.L1 : double.NaN;
        site.Coefficients = new OrderedDictionary<string, double> { ["omega"] = hopf.Omega, ["l1"] = l1, ["l1_over_omega"] = l1 / hopf.Omega };
        site.Criticality = double.IsNaN(l1) ? Criticality.Degenerate : hopf.Criticality;
        return hopf;
    }
}
