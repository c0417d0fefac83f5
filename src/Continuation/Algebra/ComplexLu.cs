using System.Numerics;
using System.Runtime.CompilerServices;

namespace Continuation.Algebra;

/// <summary>LU of a complex matrix, with equilibrated rows and partial pivoting.</summary>
internal sealed class ComplexLu(int n)
{
    private readonly Complex[] lu = new Complex[n * n];
    private readonly double[] rowScales = new double[n];
    private readonly int[] pivots = new int[n];

    /// <summary>Row-major. Fill it, then call <see cref="Factor"/>, which overwrites it.</summary>
    public Span<Complex> Matrix => lu;

    /// <summary>False if the matrix is exactly singular or not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor()
    {
        if (!Spans.AllFinite(ComplexSpans.Parts(lu)))
        {
            return false;
        }

        for (int i = 0; i < n; i++)
        {
            Span<double> row = ComplexSpans.Parts(Tail(i, 0));
            Spans.Scale(row, rowScales[i] = Floating.InverseScale(Spans.MaxAbs(row)));
        }

        for (int k = 0; k < n; k++)
        {
            int best = k;
            for (int i = k + 1; i < n; i++)
            {
                best = Floating.Size(lu[i * n + k]) > Floating.Size(lu[best * n + k]) ? i : best;
            }

            // The multipliers stay in the rows where they arose, and the diagonal holds the inverse pivots.
            pivots[k] = best;
            Spans.Swap(Tail(k, k), Tail(best, k));
            Complex inverse = lu[k * n + k] = Complex.One / lu[k * n + k];
            if (!Complex.IsFinite(inverse))
            {
                return false;
            }

            for (int i = k + 1; i < n; i++)
            {
                if (lu[i * n + k] != Complex.Zero)
                {
                    ComplexSpans.AddScaled(Tail(i, k + 1), lu[i * n + k] *= -inverse, Tail(k, k + 1));
                }
            }
        }

        return true;
    }

    /// <summary>b ← A⁻¹b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<Complex> b)
    {
        ScaleRows(b);
        for (int k = 0; k < n; k++)
        {
            (b[k], b[pivots[k]]) = (b[pivots[k]], b[k]);
            for (int i = k + 1; i < n; i++)
            {
                b[i] += lu[i * n + k] * b[k];
            }
        }

        for (int k = n - 1; k >= 0; k--)
        {
            b[k] = (b[k] - ComplexSpans.Dot(Tail(k, k + 1), b[(k + 1)..])) * lu[k * n + k];
        }
    }

    /// <summary>b ← A⁻ᵀb: the plain transpose, not conjugated.</summary>
    public void SolveTransposed(Span<Complex> b)
    {
        for (int k = 0; k < n; k++)
        {
            ComplexSpans.AddScaled(b[(k + 1)..n], -(b[k] *= lu[k * n + k]), Tail(k, k + 1));
        }

        for (int k = n - 1; k >= 0; k--)
        {
            for (int i = k + 1; i < n; i++)
            {
                b[k] += lu[i * n + k] * b[i];
            }

            (b[k], b[pivots[k]]) = (b[pivots[k]], b[k]);
        }

        ScaleRows(b);
    }

    private Span<Complex> Tail(int row, int column) => lu.AsSpan(row * n + column, n - column);

    private void ScaleRows(Span<Complex> b)
    {
        for (int i = 0; i < n; i++)
        {
            b[i] *= rowScales[i];
        }
    }
}
