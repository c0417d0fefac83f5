using System.Numerics;
using System.Runtime.CompilerServices;
using Continuation.Algebra;

namespace Continuation.Simulation;

/// <summary>The explicit Runge–Kutta method of order 8. The dense output costs three more stages, paid only when it is used.</summary>
internal sealed class DormandPrince(Flow flow, TimeSegment segment) : IStepMethod
{
    private const int Stages = 12, DenseStages = 16, DenseTerms = 4;

    /// <summary>The method damps a mode with eigenvalue λ while |hλ| is below this.</summary>
    private const double StabilityLimit = 6;

    /// <summary>The largest value of θ⁴(1 − θ)³, which multiplies the dense output's last term.</summary>
    private const double LastTermWeight = 0.0084;

    private readonly int n = flow.Dimension;
    private readonly double[] rates = new double[DenseStages * flow.Dimension];
    private readonly double[] terms = new double[DenseTerms * flow.Dimension];
    private readonly double[] point = new double[flow.Dimension];
    private readonly double[] error = new double[flow.Dimension];
    private readonly double[] origin = new double[flow.Dimension];
    private double stiffness;
    private bool hasTerms;

    public int ErrorOrder => 8;

    public void Reset() => hasTerms = false;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Attempt()
    {
        segment.FromRates.CopyTo(Rates(0));
        EvaluateStages(1, Stages);
        Combine(segment.From, Weights(Stages), segment.To);
        Combine(origin, DormandPrinceTableau.FifthOrderError, error);
        double fifth = flow.Norm(error, segment.From, segment.To);
        Combine(origin, DormandPrinceTableau.ThirdOrderError, error);
        double ratio = flow.Norm(error, segment.From, segment.To) / fifth;

        // The errors go as h⁶ and h⁴, so fifth²/third goes as h⁸.
        return fifth == 0 ? 0 : fifth / Math.Sqrt(1 + 0.01 * ratio * ratio);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double DenseError()
    {
        // The last stage and the end lie at the same time, and differ mostly along the fastest direction.
        hasTerms = false;
        double apart = flow.Distance(segment.To, point, segment.To);
        stiffness = apart == 0 ? 0 : Math.Abs(segment.Length) * flow.Distance(segment.ToRates, Rates(Stages - 1), segment.To) / apart;
        if (stiffness <= StabilityLimit)
        {
            return 0;
        }

        // A fast mode that is still too faint to spoil the step is magnified again by the extra stages.
        PrepareTerms();
        return LastTermWeight * flow.Norm(terms.AsSpan((DenseTerms - 1) * n), segment.From, segment.To);
    }

    public double Accept() => stiffness;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interpolate(double theta, Span<double> state)
    {
        if (!hasTerms)
        {
            PrepareTerms();
        }

        for (int i = 0; i < n; i++)
        {
            double beyond = terms[i] + theta * (terms[n + i] + (1 - theta) * (terms[2 * n + i] + theta * terms[3 * n + i]));
            state[i] = segment.Hermite(i, theta, segment.FromRates[i], segment.ToRates[i], beyond);
        }
    }

    private static ReadOnlySpan<double> Weights(int stage) => DormandPrinceTableau.Weights.Slice(stage * (stage - 1) / 2, stage);

    private Span<double> Rates(int stage) => rates.AsSpan(stage * n, n);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PrepareTerms()
    {
        segment.ToRates.CopyTo(Rates(Stages));
        EvaluateStages(Stages + 1, DenseStages);
        for (int k = 0; k < DenseTerms; k++)
        {
            Combine(origin, DormandPrinceTableau.Dense.Slice(k * DenseStages, DenseStages), terms.AsSpan(k * n, n));
        }

        // An extra stage may stray to where the equations are undefined; the cubic remains.
        if (!Spans.AllFinite(terms))
        {
            Array.Clear(terms);
        }

        hasTerms = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateStages(int first, int end)
    {
        for (int stage = first; stage < end; stage++)
        {
            Combine(segment.From, Weights(stage), point);
            flow.Rates(segment.Time + DormandPrinceTableau.Nodes[stage] * segment.Length, point, Rates(stage));
        }
    }

    /// <summary>result = start + h·Σ weight_s·rates_s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Combine(double[] start, ReadOnlySpan<double> weights, Span<double> result)
    {
        double[] k = rates;
        int i = 0;
        for (; i + Vector<double>.Count <= n; i += Vector<double>.Count)
        {
            Vector<double> sum = default;
            for (int s = 0, at = i; s < weights.Length; s++, at += n)
            {
                sum = Vector.MultiplyAddEstimate(new Vector<double>(weights[s]), new Vector<double>(k, at), sum);
            }

            (new Vector<double>(start, i) + sum * segment.Length).CopyTo(result[i..]);
        }

        for (; i < n; i++)
        {
            double sum = 0;
            for (int s = 0, at = i; s < weights.Length; s++, at += n)
            {
                sum = double.MultiplyAddEstimate(weights[s], k[at], sum);
            }

            result[i] = start[i] + sum * segment.Length;
        }
    }
}
