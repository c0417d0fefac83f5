using Continuation.Expressions;
using Continuation.Simulation;

namespace Continuation.Tests.Simulation;

internal static class Problems
{
    /// <summary>Equations written as "x = y; y = -x", each giving a variable's rate.</summary>
    public static VectorField Field(string equations) =>
        new(new Model(equations.Split(';').Select(line => line.Split('=')).Select(sides => KeyValuePair.Create(sides[0].Trim(), sides[1])), []).System);

    public static Integrator Start(string equations, double[] state, double tolerance = 1e-9, double? absolute = null, bool nonnegative = false)
    {
        var integrator = new Integrator(Field(equations), tolerance, [.. state.Select(_ => absolute ?? tolerance)], [.. state.Select(_ => nonnegative)]);
        integrator.Start(0, state, []);
        return integrator;
    }

    /// <summary>Steps to the end, showing <paramref name="sample"/> the dense output at five times in each step.</summary>
    public static StepOutcome Run(this Integrator integrator, double until, Action<double, double[]> sample = null)
    {
        double[] state = new double[integrator.State.Length];
        StepOutcome outcome;
        do
        {
            outcome = integrator.Step(until);
            Assert.True(integrator.Steps < 200_000, $"still at t = {integrator.Time}");
            for (int k = 0; k < 5 && sample != null; k++)
            {
                double time = integrator.Time - k * (integrator.Time - integrator.PreviousTime) / 5;
                integrator.Interpolate(time, state);
                sample(time, state);
            }
        }
        while (outcome == StepOutcome.Advanced);
        return outcome;
    }
}
