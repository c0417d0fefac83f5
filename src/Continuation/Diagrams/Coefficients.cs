using Continuation.NormalForms;
using Continuation.Tracing;

namespace Continuation.Diagrams;

/// <summary>
/// Gives the special points of equilibria their normal-form coefficients. Their unknowns begin with the state and end with the parameters.
/// </summary>
internal static class Coefficients
{
    public static void AtFold(Frame frame, Site site) =>
        Set(site, ("a", Fold.Coefficients(frame.NewField(), State(frame, site), Parameters(frame, site), frame.Length).A));

    public static HopfCoefficients AtHopf(Frame frame, Site site)
    {
        HopfCoefficients hopf = Hopf.Coefficients(
            frame.NewField(), State(frame, site), Parameters(frame, site), site.Mark.Turn ?? Frequencies(site.Mark)[0], frame.Length);
        double l1 = site.Mark.Multiplicity == 1 ? hopf.L1 : double.NaN;
        Set(site, ("omega", hopf.Omega), ("l1", l1), ("l1_over_omega", l1 / hopf.Omega));
        site.Criticality = double.IsNaN(l1) ? Criticality.Degenerate : hopf.Criticality;
        return hopf;
    }

    /// <summary>For a point of codimension two, or a snapshot on a curve in the plane.</summary>
    public static void InPlane(Frame plane, Site site)
    {
        double[] x = State(plane, site), p = Parameters(plane, site);
        double[] omega = Frequencies(site.Mark);
        switch (site.Type)
        {
            case PointType.UZ when site.Curve.Kind == BranchKind.LP:
                AtFold(plane, site);
                break;
            case PointType.UZ when site.Curve.Kind == BranchKind.H && site.Mark.Point.U[plane.Dimension] > 0:
                AtHopf(plane, site);
                break;
            case PointType.CP:
                Set(site, ("c", Cusp.Coefficients(plane.NewField(), x, p, plane.Length).C));
                break;
            case PointType.BT:
                BogdanovTakensCoefficients takens = BogdanovTakens.Coefficients(plane.NewField(), x, p, plane.Length);
                Set(site, ("a", takens.A), ("b", takens.B));
                break;
            case PointType.GH:
                BautinCoefficients bautin = Bautin.Coefficients(plane.NewField(), x, p, omega[0], plane.Length);
                Set(site, ("omega", bautin.Omega), ("l2", bautin.L2));
                break;
            case PointType.ZH:
                ZeroHopfCoefficients zero = ZeroHopf.Coefficients(plane.NewField(), x, p, omega[0], plane.Length);
                Set(site, ("omega", zero.Omega), ("s", zero.S), ("theta", zero.Theta), ("e0", zero.E0));
                break;
            case PointType.HH:
                DoubleHopfCoefficients two = DoubleHopf.Coefficients(plane.NewField(), x, p, omega[0], omega[1], plane.Length);
                Set(site, ("omega1", two.Omega1), ("omega2", two.Omega2),
                    ("p11p22", two.P11P22), ("theta", two.Theta), ("delta", two.Delta));
                break;
        }
    }

    /// <summary>The frequencies of the complex pairs, from the imaginary axis outwards.</summary>
    public static double[] Frequencies(Mark mark)
    {
        Spectrum spectrum = mark.Point.Spectrum!;
        return [.. spectrum.Turn.Zip(spectrum.Growth).Where(value => value.First > 0)
            .OrderBy(value => Math.Abs(value.Second)).Select(value => value.First)];
    }

    private static double[] State(Frame frame, Site site) => site.Mark.Point.U[..frame.Dimension];

    private static double[] Parameters(Frame frame, Site site) => site.Mark.Point.U[^frame.Ranges.Count..];

    private static void Set(Site site, params (string Key, double Value)[] values) =>
        site.Coefficients = new OrderedDictionary<string, double>(values.Select(value => KeyValuePair.Create(value.Key, value.Value)));
}
