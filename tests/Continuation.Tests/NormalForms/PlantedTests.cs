using System.Numerics;
using Continuation.NormalForms;
using static Continuation.Tests.Expressions.Sample;

namespace Continuation.Tests.NormalForms;

/// <summary>With a unit eigenvector, the complex coordinate of a plane rotation has |w|² = (w0² + w1²)/2.</summary>
public class PlantedTests
{
    private const string R = "(w0^2 + w1^2)/2";

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Fold_and_cusp(int seed)
    {
        var random = new Random(seed);
        double a = Coefficient(random);
        var fold = new Planted(random, $"{Text(a)}*w0^2 + w0^3");
        FoldCoefficients found = Fold.Coefficients(fold.Field, fold.Point, [0], fold.Norm);
        Near(a * fold.Orientation(found.Q), found.A, 1e-12);

        var cusp = new Planted(random, $"{Text(a)}*w0^3");
        Near(a, Cusp.Coefficients(cusp.Field, cusp.Point, [0], cusp.Norm).C, 1e-12);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Hopf_with_an_honest_error(int seed)
    {
        var random = new Random(seed);
        foreach (double l1 in new[] { Coefficient(random), 1e-9, -1e-9, 0 })
        {
            var planted = new Planted(random, Planted.Rotation(0, $"mu + {Text(l1)}*{R}", $"1.7 + 0.4*{R}"));
            HopfCoefficients found = Hopf.Coefficients(planted.Field, planted.Point, [0], 1.7, planted.Norm);
            Near(l1, found.L1, 0, found.L1Error);
            Assert.InRange(found.L1Error, 0, 1e-10);
            Assert.Equal(l1 == 0 ? Criticality.Degenerate : l1 < 0 ? Criticality.Supercritical : Criticality.Subcritical, found.Criticality);
            Near(1, planted.Norm(found.Q), 1e-14);
            Near(0, (found.P.Zip(found.Q, (p, q) => Complex.Conjugate(p) * q).Aggregate(Complex.Add) - 1).Magnitude, 0, 1e-14);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Bautin_point(int seed)
    {
        var random = new Random(seed);
        double l2 = Coefficient(random);
        var planted = new Planted(random, Planted.Rotation(0, $"{Text(l2)}*({R})^2", $"0.8 + 0.6*{R}"));
        Near(l2, Bautin.Coefficients(planted.Field, planted.Point, [0], 0.8, planted.Norm).L2, 1e-10);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Bogdanov_Takens_point(int seed)
    {
        var random = new Random(seed);
        double a = Coefficient(random), b = Coefficient(random);
        var planted = new Planted(random, "w1", $"{Text(a)}*w0^2 + {Text(b)}*w0*w1");
        BogdanovTakensCoefficients found = BogdanovTakens.Coefficients(planted.Field, planted.Point, [0], planted.Norm);
        int sign = planted.Orientation(found.Q0);
        Near([sign * a, sign * b], [found.A, found.B], 1e-11);

        double[][] rows = [.. planted.Field.System.Jacobian(planted.Point, 0).Chunk(5)];
        Near(found.Q0, [.. rows.Select(row => Dot(row, found.Q1))], 0, 1e-12);
        Near(found.P1, [.. found.P1.Select((_, j) => Dot([.. rows.Select(row => row[j])], found.P0))], 0, 1e-12);
        Near([1, 0, 0, 1], [Dot(found.P0, found.Q0), Dot(found.P0, found.Q1), Dot(found.P1, found.Q0), Dot(found.P1, found.Q1)], 0, 1e-12);
        Near(1, planted.Norm([.. found.Q1.Select(entry => (Complex)entry)]), 1e-12);

        static double Dot(double[] u, double[] v) => u.Zip(v, (s, t) => s * t).Sum();
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Zero_Hopf_point_whatever_the_clock(int seed)
    {
        var random = new Random(seed);
        double f200 = Coefficient(random), f011 = Coefficient(random), g110 = Coefficient(random), e = Coefficient(random);
        string[] form =
            [$"{Text(f200)}*w0^2 + {Text(f011)}*(w1^2 + w2^2)/2", .. Planted.Rotation(1, $"{Text(g110)}*w0 + {Text(e)}*w0^2", "1.1")];
        var planted = new Planted(random, [.. form.Select(rate => $"(1 + 0.3*w0)*({rate})")]);
        ZeroHopfCoefficients found = ZeroHopf.Coefficients(planted.Field, planted.Point, [0], 1.1, planted.Norm);
        int sign = planted.Orientation(found.Q0);
        Near([2 * sign * f200, sign * f011, sign * g110, e], [found.G200, found.G011, found.H110.Real, found.E], 1e-10);
        Near([Math.Sign(f200 * f011), g110 / f200 / 2, Math.Sign(e)], [found.S, found.Theta, found.E0], 1e-10);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Double_Hopf_point(int seed)
    {
        const string S = "(w2^2 + w3^2)/2";
        var random = new Random(seed);
        double[] p = [Coefficient(random), Coefficient(random), Coefficient(random), Coefficient(random)];
        var planted = new Planted(random, [
            .. Planted.Rotation(0, $"{Text(p[0])}*{R} + {Text(p[1])}*{S}", $"1.5 + 0.3*{S}"),
            .. Planted.Rotation(2, $"{Text(p[2])}*{R} + {Text(p[3])}*{S}", "0.9")]);
        DoubleHopfCoefficients found = DoubleHopf.Coefficients(planted.Field, planted.Point, [0], 0.9, 1.5, planted.Norm);
        Near([.. p, 0.3], [found.G2100.Real, found.G1011.Real, found.G1110.Real, found.G0021.Real, found.G1011.Imaginary], 1e-10);
        Near([Math.Sign(p[0] * p[3]), p[1] / p[3], p[2] / p[0]], [found.P11P22, found.Theta, found.Delta], 1e-10);
    }

    private static double Coefficient(Random random) => (0.3 + random.NextDouble()) * (random.Next(2) == 0 ? 1 : -1);
}
