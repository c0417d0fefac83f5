using System.Numerics;
using Continuation.Tracing;

namespace Continuation.Cycles;

/// <summary>Turns a computed orbit into a solution in the model's own variables.</summary>
internal static class OrbitReport
{
    /// <summary>About this many samples draw any orbit smoothly, since the mesh already follows its shape.</summary>
    private const int Samples = 240;

    /// <param name="coordinates">The coordinates of the first variables.</param>
    /// <param name="point">The orbit.</param>
    /// <param name="shape">Its extent.</param>
    /// <param name="dimension">The number of variables among its unknowns.</param>
    public static Solution Describe(OrbitFrame coordinates, CurvePoint point, OrbitShape shape, int dimension)
    {
        Frame frame = coordinates.Frame;
        var mesh = (Mesh)point.Grid!;
        var spline = new Spline(mesh, dimension, point.U);
        (double[] min, double[] max) = Extremes(coordinates, mesh, point.U, shape);
        double period = Math.Exp(spline.Scalars[0]);
        double[] growth = point.Spectrum?.Growth ?? [];
        var multipliers = new Complex[growth.Length];
        for (int j = 0; j < growth.Length; j++)
        {
            (double modulus, double turn) = (Math.Exp(growth[j]), point.Spectrum!.Turn[j]);
            multipliers[j] = turn == 0 ? modulus : turn == Math.PI ? -modulus : Complex.FromPolarCoordinates(modulus, turn);
        }

        return new Solution
        {
            Parameters = frame.Varied(spline.Scalars[^frame.Ranges.Count..]),
            Period = period,
            Min = min,
            Max = max,
            Multipliers = multipliers,
            LogMultipliers = growth,
            Unstable = point.Spectrum?.Above(point.Spectrum.Noise) ?? 0,
            Stable = point.Spectrum?.Growth[0] < -point.Spectrum?.Noise,
            OrbitSource = () => Sample(coordinates, mesh, spline, dimension, period),
        };
    }

    /// <summary>The least and the greatest value of each of the model's variables.</summary>
    public static (double[] Min, double[] Max) Extremes(OrbitFrame coordinates, Mesh mesh, double[] u, OrbitShape shape)
    {
        Frame frame = coordinates.Frame;
        (double[] min, double[] max) = (new double[frame.Domain.Count], new double[frame.Domain.Count]);
        for (int v = 0; v < frame.Dimension; v++)
        {
            (double a, double b) = (frame.Scales[v] * coordinates.ToWorking(v, shape.Min[v]), frame.Scales[v] * coordinates.ToWorking(v, shape.Max[v]));
            (min[frame.Kept[v]], max[frame.Kept[v]]) = (Math.Min(a, b), Math.Max(a, b));
        }

        if (frame.Dependent.Length > 0)
        {
            double[][] states = [.. Enumerable.Range(0, mesh.Stride).Select(node =>
                frame.Lift([.. Enumerable.Range(0, frame.Dimension).Select(v => coordinates.ToWorking(v, u[(v * mesh.Stride) + node]))]))];
            foreach (int v in frame.Dependent)
            {
                (min[v], max[v]) = new Spline(mesh, 1, Array.ConvertAll(states, state => state[v])).Extremes(0);
            }
        }

        return (min, max);
    }

    private static Orbit Sample(OrbitFrame coordinates, Mesh mesh, Spline spline, int dimension, double period)
    {
        double[] times = mesh.Split(_ => (Samples + mesh.Count - 1) / mesh.Count).Times, state = new double[dimension];
        double[][] states = Array.ConvertAll(times, time =>
        {
            spline.Evaluate(time, state);
            return coordinates.Frame.Lift(coordinates.ToWorking(state));
        });
        return new Orbit(Array.ConvertAll(times, time => time * period), states);
    }
}
