using System.Runtime.CompilerServices;
using Continuation.Algebra;

namespace Continuation.Simulation;

/// <summary>
/// The implicit, L-stable Radau IIA method of order 2s − 1, for stiff stretches. Its dense output is the collocation polynomial.
/// </summary>
internal sealed class Radau : IStepMethod
{
    private const int NewtonLimit = 10;

    /// <summary>The share of the tolerance that Newton's method may leave.</summary>
    private const double NewtonTolerance = 0.01;

    /// <summary>An update below this share of the tolerance ends the iteration even before a contraction is known.</summary>
    private const double NegligibleUpdate = 1e-6;

    /// <summary>The last polynomial predicts a step up to this many times as long as its own; further out it magnifies noise.</summary>
    private const double PredictionReach = 2.5;

    private readonly Flow flow;
    private readonly TimeSegment segment;
    private readonly RadauTableau tableau;
    private readonly StageSolver solver;
    private readonly int n, stages;
    private readonly double[] changes, residual, point, error, lastChanges, lastFrom;
    private double lastLength;
    private int attempts;
    private bool predictable;

    public Radau(Flow flow, TimeSegment segment, int stages)
    {
        (this.flow, this.segment, this.stages, n) = (flow, segment, stages, flow.Dimension);
        tableau = new(stages);
        solver = new(flow, tableau);
        (changes, residual, lastChanges) = (new double[stages * n], new double[stages * n], new double[stages * n]);
        (point, error, lastFrom) = (new double[n], new double[n], new double[n]);
    }

    public int ErrorOrder => stages + 1;

    public void Reset()
    {
        (lastLength, attempts, predictable) = (0, 0, false);
        solver.Reset();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Attempt()
    {
        if (attempts++ == 0)
        {
            solver.Linearise(segment);
        }

        Predict();
        double failure = solver.Factor(segment.Length) ? Iterate() : double.PositiveInfinity;
        predictable &= failure == 0;
        return failure == 0 ? StepError() : failure;
    }

    /// <summary>
    /// A stiff variable is right at the nodes however long the step, so the defect says nothing of the dense output.
    /// The polynomial's miss at the previous step's start does.
    /// </summary>
    public double DenseError()
    {
        if (lastLength == 0)
        {
            return 0;
        }

        double theta = -lastLength / segment.Length;
        Interpolate(theta, error);
        Spans.AddScaled(error, -1, lastFrom);
        return flow.Norm(error, segment.From, segment.To) * tableau.LargestNodePolynomial / Math.Abs(tableau.NodePolynomial(theta));
    }

    public double Accept()
    {
        changes.CopyTo(lastChanges, 0);
        segment.From.CopyTo(lastFrom, 0);
        (lastLength, attempts, predictable) = (segment.Length, 0, true);
        return Math.Abs(segment.Length) * solver.SpectralRadius();
    }

    public void Interpolate(double theta, Span<double> state) => Evaluate(segment.From, changes, theta, state);

    private Span<double> Stage(double[] all, int j) => all.AsSpan(j * n, n);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(double[] start, double[] nodal, double theta, Span<double> state)
    {
        start.CopyTo(state);
        for (int j = 0; j < stages; j++)
        {
            Spans.AddScaled(state[..n], tableau.Basis(j, theta), Stage(nodal, j));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict()
    {
        double ratio = segment.Length / lastLength;
        Array.Clear(changes);
        for (int j = 0; j < stages && predictable && ratio <= PredictionReach; j++)
        {
            Evaluate(lastFrom, lastChanges, 1 + tableau.Nodes[j] * ratio, Stage(changes, j));
            Spans.AddScaled(Stage(changes, j), -1, segment.From);
        }
    }

    /// <summary>Simplified Newton on D·Z/h = F(Z). Returns 0, or the error that stands for its failure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Iterate()
    {
        double rounding = 10 * Floating.Epsilon / flow.Tolerance, previous = 0;
        for (int iteration = 0; iteration < NewtonLimit; iteration++)
        {
            for (int i = 0; i < stages; i++)
            {
                Move(point, Stage(changes, i));
                flow.Rates(segment.Time + tableau.Nodes[i] * segment.Length, point, Stage(residual, i));
                for (int j = 0; j < stages; j++)
                {
                    Spans.AddScaled(Stage(residual, i), -tableau.Derivative[i * stages + j] / segment.Length, Stage(changes, j));
                }
            }

            if (!Spans.AllFinite(residual))
            {
                return double.NaN;
            }

            solver.Solve(residual);
            Spans.AddScaled(changes, 1, residual);
            Move(segment.To, Stage(changes, stages - 1));
            double update = 0;
            for (int j = 0; j < stages; j++)
            {
                update = Math.Max(update, flow.Norm(Stage(residual, j), segment.From, segment.To));
            }

            // A contraction by q leaves q/(1 − q) of the update. The first q flatters, so the second update must be small in itself.
            double contraction = iteration == 0 ? 1 : update / previous, trusted = iteration == 1 ? Math.Max(contraction, 0.1) : contraction;
            if (update <= Math.Max(NegligibleUpdate, rounding) || update * trusted <= (1 - trusted) * Math.Max(NewtonTolerance, rounding))
            {
                return 0;
            }

            if (iteration > 1 && !(contraction < 1))
            {
                break;
            }

            previous = update;
        }

        return double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(double[] target, ReadOnlySpan<double> change)
    {
        for (int i = 0; i < n; i++)
        {
            target[i] = segment.From[i] + change[i];
        }
    }

    /// <summary>
    /// The polynomial's defect at the start, through (γ/h − J)⁻¹ so that stiff components count only as far as they survive.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double StepError()
    {
        segment.FromRates.CopyTo(error, 0);
        double norm = FilteredDefect();
        if (norm > 1 && attempts > 1)
        {
            // A start slightly off the slow manifold gives an estimate that no shorter step reduces. Take the rates on the manifold.
            Move(point, error);
            flow.Rates(segment.Time, point, error);
            norm = double.MinNumber(norm, FilteredDefect());
        }

        return norm;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FilteredDefect()
    {
        for (int j = 0; j < stages; j++)
        {
            Spans.AddScaled(error, -tableau.InitialSlope[j] / segment.Length, Stage(changes, j));
        }

        solver.Filter(error);
        return flow.Norm(error, segment.From, segment.To);
    }
}
