using System.Numerics;
using Continuation.Tracing;

namespace Continuation.Cycles;

/// <summary>Turns a computed orbit into a solution in the model's own variables.</summary>
internal static class OrbitReport
{
    /// <summary>About this many samples draw any orbit smoothly, since the mesh already follows its shape.</summary>
    private const int Samples = 240;

    /// <param name="coordinates">The coordinates of the first variables.</param>
    /// <param name="orbit">The orbit.</param>
    /// <param name="point">The same with its spectrum. Its unknowns are whole, or only their tail.</param>
    public static Solution Describe(OrbitFrame coordinates, StoredOrbit orbit, CurvePoint point)
    {
        Frame frame = coordinates.Frame;
        double[]? whole = point.U != orbit.Tail ? point.U : null;

        // Only the extremes of dependent variables need the unknowns.
        double[] unknowns = frame.Dependent.Length == 0 ? [] : whole ?? orbit.Expand();
        (double[] min, double[] max) = Extremes(coordinates, orbit.Mesh, unknowns, orbit.Min, orbit.Max);
        double period = Math.Exp(orbit.Tail[orbit.Min.Length]);
        double[] growth = point.Spectrum?.Growth ?? [];
        var multipliers = new Complex[growth.Length];
        for (int j = 0; j < growth.Length; j++)
        {
            (double modulus, double turn) = (Math.Exp(growth[j]), point.Spectrum!.Turn[j]);
            multipliers[j] = turn switch
            {
                0 => new Complex(modulus, 0),
                Math.PI => new Complex(-modulus, 0),
                _ => Complex.FromPolarCoordinates(modulus, turn),
            };
        }

        return new Solution
        {
            Parameters = frame.Varied(orbit.Tail.AsSpan(^frame.Ranges.Count)),
            Period = period,
            Min = min,
            Max = max,
            Multipliers = multipliers,
            LogMultipliers = growth,
            Unstable = point.Spectrum?.Above(point.Spectrum.Noise) ?? 0,
            Stable = point.Spectrum?.Growth[0] < -point.Spectrum?.Noise,
            OrbitSource = () => Sample(coordinates, orbit.Mesh, whole ?? orbit.Expand(), orbit.Min.Length, period),
        };
    }

    /// <summary>The least and the greatest value of each of the model's variables, given those of the orbit's coordinates.</summary>
    public static (double[] Min, double[] Max) Extremes(OrbitFrame coordinates, Mesh mesh, double[] u, double[] least, double[] greatest)
    {
        Frame frame = coordinates.Frame;
        (double[] min, double[] max) = (new double[frame.Domain.Count], new double[frame.Domain.Count]);
        for (int v = 0; v < frame.Dimension; v++)
        {
            double a = frame.Scales[v] * coordinates.ToWorking(v, least[v]);
            double b = frame.Scales[v] * coordinates.ToWorking(v, greatest[v]);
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

    private static Orbit Sample(OrbitFrame coordinates, Mesh mesh, double[] u, int dimension, double period)
    {
        var spline = new Spline(mesh, dimension, u);
        double[] times = mesh.Split(_ => (Samples + mesh.Count - 1) / mesh.Count).Times, state = new double[dimension];
        double[][] states = Array.ConvertAll(times, time =>
        {
            spline.Evaluate(time, state);
            return coordinates.Frame.Lift(coordinates.ToWorking(state));
        });
        return new Orbit(Array.ConvertAll(times, time => time * period), states);
    }
}
