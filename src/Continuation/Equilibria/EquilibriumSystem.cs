using System.Numerics;
using Continuation.Algebra;
using Continuation.Tracing;

namespace Continuation.Equilibria;

/// <summary>f(z, p) = 0 in one parameter, with the pinned variables held on their invariant face.</summary>
internal sealed class EquilibriumSystem : DefiningSystem
{
    /// <summary>
    /// Stands in for the infinite rate with which a variable leaves or reaches a face where the equations are not smooth.
    /// </summary>
    public const double InfiniteRate = 1e100;

    private static readonly StepRules Defaults = new()
    {
        Tolerance = 1e-9,
        First = 1.0137e-3,
        Longest = 0.05,
        Resolution = 1e-8,
        Turn = 0.12,
        ParameterShare = 0.00971,
        Sameness = 1e-7,
    };

    private readonly int n;
    private readonly FaceJacobian jacobian;
    private readonly double[] rates;
    private readonly double[] blocks;
    private SpectrumSolver? eigenSolver;

    public EquilibriumSystem(Frame frame, bool[] pinned)
    {
        Frame = frame;
        Pinned = pinned;
        n = frame.Dimension;
        jacobian = new FaceJacobian(frame);
        rates = new double[n];
        blocks = new double[jacobian.Entries.Length];
        Weights = new double[n + 1];
        Rules = Defaults.With(frame.Study.Numerics);
    }

    public Frame Frame { get; }

    public bool[] Pinned { get; }

    public override StepRules Rules { get; }

    public override (int Sign, double Log) Determinant => (jacobian.Solver.DeterminantSign, jacobian.Solver.LogDeterminant);

    /// <summary>Variables count by their own size, down to a share of the typical one.</summary>
    public static double SizeOf(double z) => Math.Max(0.25, Math.Abs(z));

    /// <summary>
    /// The change of one of n variables that has length one. In a large model it is the mean change that counts. Far out, steps
    /// lengthen, so that a branch to infinity ends soon.
    /// </summary>
    public static double StepScale(double z, int n) => SizeOf(z) * (Math.Abs(z) > 1e3 ? 4 : 1) * Math.Sqrt(Math.Max(1, n / 4.0));

    /// <summary>The signature of the equilibrium whose unknowns are given.</summary>
    public static double[] SignatureOf(Frame frame, ReadOnlySpan<double> u)
    {
        double[] signature = new double[u.Length];
        for (int i = 0; i < u.Length; i++)
        {
            signature[i] = i < frame.Dimension ? Math.Asinh(u[i]) : u[i] / frame.Width(i - frame.Dimension);
        }

        return signature;
    }

    public override bool Residual(ReadOnlySpan<double> u, Span<double> residual)
    {
        jacobian.Field.Evaluate(u[..n], u[n..], residual[..n]);
        return Spans.AllFinite(residual[..n]);
    }

    public override bool Linearise(ReadOnlySpan<double> u, ReadOnlySpan<double> border, Span<double> residual) =>
        jacobian.Linearise(u, residual) && jacobian.Factor(Pinned, border);

    public override void Solve(Span<double> b)
    {
        jacobian.Solver.Solve(b);
        for (int i = 0; i < n; i++)
        {
            b[i] = Pinned[i] ? 0 : b[i];
        }
    }

    public override void Anchor(CurvePoint point)
    {
        for (int i = 0; i <= n; i++)
        {
            double scale = i < n ? StepScale(point.U[i], n) : Frame.ScaleAt(0, point.U[n]);
            Weights[i] = 1 / (scale * scale);
        }
    }

    public override CurvePoint? Analyse(CurvePoint point)
    {
        (double[] entries, int[] rows, int[] columns) = (jacobian.Entries, Frame.Pattern.Rows, Frame.Pattern.Columns);
        bool defined = jacobian.Linearise(point.U, rates);
        double pull = 0;
        for (int e = 0; e < entries.Length; e++)
        {
            // The Jacobian is block triangular on a face, so the block that couples it to the rest has no bearing on eigenvalues.
            (int row, int column) = (rows[e], columns[e]);
            double entry = column == n || Pinned[row] != Pinned[column] ? 0 : entries[e];
            blocks[e] = Pinned[row] ? Math.Clamp(entry, -InfiniteRate, InfiniteRate) : entry;
            pull = column == n && double.IsFinite(entries[e]) ? Math.Max(pull, Math.Abs(entries[e]) / SizeOf(point.U[row])) : pull;
        }

        eigenSolver ??= SpectrumSolver.Create(Frame.Pattern);
        if (!defined || !eigenSolver.Compute(blocks))
        {
            return null;
        }

        // Where all eigenvalues vanish together, as in one dimension, the parameter's pull is the only rate left to compare with.
        ReadOnlySpan<Complex> values = eigenSolver.Values;
        (double[] growth, double[] turn) = (new double[values.Length], new double[values.Length]);
        double unit = Math.Max(eigenSolver.Norm < InfiniteRate / 2 ? eigenSolver.Norm : 0, 1e-2 * pull / Math.Sqrt(Weights[n]));
        for (int j = 0; j < values.Length; j++)
        {
            (growth[j], turn[j]) = (values[j].Real, values[j].Imaginary);
            unit = Math.Abs(growth[j]) < InfiniteRate / 2 ? Math.Max(unit, Math.Abs(growth[j])) : unit;
        }

        // Rounding splits a double zero eigenvalue with one eigenvector into ±√noise.
        double noise = 500 * Refinement.Epsilon * unit, split = Math.Sqrt(noise * unit);
        for (int j = 1; j < values.Length; j++)
        {
            if (Math.Abs(growth[j] + growth[j - 1]) <= noise && Math.Abs(growth[j]) + Math.Abs(turn[j]) < split)
            {
                noise = split;
                break;
            }
        }

        var spectrum = new Spectrum(growth, turn, noise, unit);
        return point with { Signature = SignatureOf(Frame, point.U), Spectrum = spectrum };
    }

    public override double Deviation(CurvePoint a, CurvePoint b) => CurvePoint.Distance(Frame.Lift(a.U), Frame.Lift(b.U));

    public override Ending? Obstacle(CurvePoint point) => Smoothness.Obstacle(Frame, point.U, point.Tangent);

    public override Solution Describe(CurvePoint point)
    {
        Spectrum spectrum = point.Spectrum!;
        double[] state = Frame.Lift(point.U);
        for (int v = 0; v < state.Length; v++)
        {
            state[v] = Math.Clamp(state[v], Frame.Domain[v].Low, Frame.Domain[v].High);
        }

        var eigenvalues = new Complex[spectrum.Growth.Length];
        for (int j = 0; j < eigenvalues.Length; j++)
        {
            double real = spectrum.Growth[j];
            eigenvalues[j] = new Complex(Math.Abs(real) < InfiniteRate / 2 ? real : real * double.PositiveInfinity, spectrum.Turn[j]);
        }

        return new Solution
        {
            Parameters = Frame.Varied(point.U.AsSpan(n)),
            State = state,
            Eigenvalues = eigenvalues,
            Unstable = spectrum.Above(spectrum.Noise),
            Stable = spectrum.Growth[0] < -spectrum.Noise,
        };
    }
}
