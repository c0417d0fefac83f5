using CsCheck;
using static Continuation.Tests.Diagrams.Studies;

namespace Continuation.Tests.Diagrams;

/// <summary>The papers' closed forms for their Hopf points, over random parameters.</summary>
public class PaperFormulaTests
{
    private static readonly Gen<double> Share = Gen.Int[0, 1_000_000].Select(i => i / 1e6);

    [Fact]
    public void Lu_and_Wen() => Sample(s =>
    {
        (double a, double c) = (1 + s[0], 0.4 + s[1]);
        double b = c * (2.2 + (2 * s[2])), u = a * c / (b - c);

        // The Hopf point has a positive harvest and positive predators for 2u < k < a + 2u.
        double k = (2 * u) + (a * (0.15 + (0.7 * s[3])));
        double h0 = a * c * c * ((a * (b + c)) - (k * (b - c))) / (Math.Pow(b - c, 3) * k);
        return (Of("u' = u*(1 - u/k) - u*v/(a + u) - p; v' = v*(b*u/(a + u) - c)", 0, k / 3, ("a", a), ("b", b), ("c", c), ("k", k)), h0);
    });

    [Fact]
    public void Li() => Sample(s =>
    {
        double c = 0.2 + (3 * s[0]);
        return (Of("x' = x*(1 - x) - x^(1/3)*y; y' = -p*y + c*x^(1/3)*y", 0.3 * c, 1.3 * c, ("c", c)), Math.Cbrt(0.4) * c);
    });

    /// <summary>
    /// With F the response, cF(u) = m fixes u. The prey's equation and a vanishing trace are then linear in the per-capita birth
    /// rate R = r/(1 + kv) and in v, and give k.
    /// </summary>
    [Fact]
    public void Liu_and_Shi() => Sample(s =>
    {
        (double r, double d, double a, double g, double m) =
            (0.9 + (0.4 * s[0]), 0.08 + (0.04 * s[1]), 0.04 + (0.02 * s[2]), 0.4 + (0.2 * s[3]), 0.29 + (0.03 * s[4]));
        const double C = 0.5;
        double f = m / C, u = (f + Math.Sqrt((f * f) + (4 * (1 - f) * f * g))) / (2 * (1 - f));
        double slope = u * (u + (2 * g)) / Math.Pow((u * u) + u + g, 2);
        double v = a * u / ((f / u) - slope), k = ((r / (d + (a * u) + (f * v / u))) - 1) / v;
        const string Equations = "u' = r*u/(1 + p*v) - d*u - a*u^2 - u^2*v/(u^2 + u + g); v' = c*u^2*v/(u^2 + u + g) - m*v";
        return (Of(Equations, 0, 2 * k, ("r", r), ("d", d), ("a", a), ("g", g), ("c", C), ("m", m)), k);
    });

    private static void Sample(Func<double[], (Study Study, double Hopf)> make) => Seeded.Check(Share.Array[5], 15, shares =>
    {
        (Study study, double expected) = make(shares);
        Near(expected, Assert.Single(study.Nonnegative().Explore().All(PointType.H)).P(), 1e-9);
    });
}
