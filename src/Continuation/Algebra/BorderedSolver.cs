namespace Continuation.Algebra;

/// <summary>Solves with the square matrix [J f_p; borderᵀ] of one parameter, which is regular at a fold although J is not.</summary>
internal abstract class BorderedSolver
{
    /// <summary>Below this size, or with a band wider than this share of it, dense elimination is the faster.</summary>
    private const int SmallestBanded = 48, WidestShare = 8;

    /// <summary>±1, after a successful factorisation.</summary>
    public abstract int DeterminantSign { get; }

    /// <summary>ln|det|, after a successful factorisation.</summary>
    public abstract double LogDeterminant { get; }

    /// <summary>A dense or a banded solver, whichever suits the pattern. Columns beyond the first parameter's are ignored.</summary>
    public static BorderedSolver Create(SparsePattern pattern) => pattern.Size >= SmallestBanded && pattern.Bandwidth * WidestShare <= pattern.Size
        ? new BandedBorderedSolver(pattern)
        : new DenseBorderedSolver(pattern);

    /// <summary>The border has n + 1 entries. False if the matrix is found singular, or is not finite.</summary>
    public abstract bool Factor(ReadOnlySpan<double> entries, ReadOnlySpan<double> border);

    /// <summary>b ← M⁻¹b, for n + 1 entries.</summary>
    public abstract void Solve(Span<double> b);

    /// <summary>b ← M⁻ᵀb.</summary>
    public abstract void SolveTransposed(Span<double> b);
}
