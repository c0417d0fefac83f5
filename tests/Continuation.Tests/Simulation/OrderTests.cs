using Continuation.Simulation;

namespace Continuation.Tests.Simulation;

public class OrderTests
{
    /// <summary>One step on a nonlinear, time-dependent pair whose solution is x = 1/(2 − sin t), y = exp(sin t).</summary>
    [Theory]
    [InlineData(0, 0.2, 8, 7)]
    [InlineData(3, 0.05, 5, 3)]
    [InlineData(5, 0.6, 9, 5)]
    public void Steps_and_dense_output_show_their_order(int radauStages, double length, int order, int denseOrder)
    {
        var (coarse, fine) = (Errors(radauStages, length), Errors(radauStages, length / 2));
        Assert.InRange(Math.Log2(coarse.End / fine.End) - 1, order - 0.5, order + 0.9);
        Assert.InRange(Math.Log2(coarse.Dense / fine.Dense) - 1, denseOrder - 0.5, denseOrder + 0.9);
    }

    private static double[] Exact(double t) => [1 / (2 - Math.Sin(t)), Math.Exp(Math.Sin(t))];

    private static (double End, double Dense) Errors(int radauStages, double length)
    {
        const double Start = 0.3;
        const string Equations = "x = (0.9/(2 - sin(t)) + 0.1*x)*cos(t)/(2 - ln(y)); y = exp(sin(t))*cos(t)*(0.9 + 0.1*x*(2 - sin(t)))";
        var flow = new Flow(Problems.Field(Equations), 1e-14, [0, 0], null);
        var segment = new TimeSegment(2) { Time = Start, Length = length };
        IStepMethod method = radauStages == 0 ? new DormandPrince(flow, segment) : new Radau(flow, segment, radauStages);
        Exact(Start).CopyTo(segment.From, 0);
        flow.Rates(Start, segment.From, segment.FromRates);
        method.Reset();
        Assert.True(double.IsFinite(method.Attempt()));
        flow.Rates(Start + length, segment.To, segment.ToRates);
        method.DenseError();
        method.Accept();
        double[] inside = new double[2];
        method.Interpolate(0.2, inside);
        return (Distance(segment.To, Exact(Start + length)), Distance(inside, Exact(Start + 0.2 * length)));
    }

    private static double Distance(double[] a, double[] b) => double.Hypot(a[0] - b[0], a[1] - b[1]);
}
