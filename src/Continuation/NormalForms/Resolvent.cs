using System.Numerics;
using Continuation.Algebra;
using Continuation.Expressions;

namespace Continuation.NormalForms;

/// <summary>
/// All the linear algebra that normal forms need of a Jacobian A. It is the only class here that knows how A is stored.
/// A singular or undefined system gives NaN.
/// </summary>
internal sealed class Resolvent
{
    private readonly int n;
    private readonly SparsePattern pattern;
    private readonly double[] entries;
    private readonly ShiftedSolver<Complex> solver;
    private Complex factoredShift = Complex.NaN;
    private bool regular;

    private Resolvent(SparsePattern pattern, double[] entries)
    {
        n = pattern.Size;
        this.pattern = pattern;
        this.entries = entries;
        solver = new(pattern);
    }

    public static Resolvent At(VectorField field, ReadOnlySpan<double> x, ReadOnlySpan<double> p)
    {
        var entries = new double[field.Rows.Length];
        field.Linearise(x, p, new double[field.Dimension], entries);
        return new Resolvent(new SparsePattern(field.Dimension, field.Rows, field.Columns), entries);
    }

    /// <summary>The resolvent of a matrix with the same pattern.</summary>
    public Resolvent With(double[] otherEntries) => new(pattern, otherEntries);

    /// <summary>The right and left eigenvectors of the eigenvalue nearest to a shift, each of unit length: Av = λv and Aᵀw = λw.</summary>
    public (Complex[] Right, Complex[] Left) Eigenvectors(Complex shift)
    {
        double rate = Rate(shift);
        double[] ones = [.. Enumerable.Repeat(1.0, n)];
        return (
            Algebra.Eigenvectors.Iterate(Factor, v => solver.Solve(v), shift, rate, ones),
            Algebra.Eigenvectors.Iterate(Factor, w => solver.Solve(w, transposed: true), shift, rate, ones));
    }

    /// <summary>wᵀMv, where M is A, or a matrix of A's pattern with the given entries.</summary>
    public Complex Form(Complex[] w, Complex[] v, double[]? matrix = null)
    {
        Complex sum = 0;
        ForEach(matrix ?? entries, (i, j, entry) => sum += w[i] * entry * v[j]);
        return sum;
    }

    /// <summary>Solves (A − shift)h = b.</summary>
    public Complex[] Solve(Complex shift, Complex[] b)
    {
        if (!Factor(shift))
        {
            return Undefined();
        }

        Complex[] h = [.. b];
        solver.Solve(h);
        return h;
    }

    /// <summary>
    /// Solves (A − shift)h + s·column = b with rowᵀh = level, which is regular although the shift is an eigenvalue. Transposed, it
    /// solves the same with Aᵀ. The bordered matrix is dense; only points of codimension two need it.
    /// </summary>
    public Complex[] SolveBordered(Complex shift, Complex[] column, Complex[] row, Complex[] b, double level = 0, bool transposed = false)
    {
        int size = n + 1;
        var bordered = new ComplexLu(size);
        ForEach(entries, (i, j, entry) => bordered.Matrix[transposed ? (j * size) + i : (i * size) + j] = entry);

        // The column takes the size of A, lest it decide the equilibration of the rows.
        double weight = Rate(shift);
        for (int i = 0; i < n; i++)
        {
            bordered.Matrix[(i * size) + i] -= shift;
            bordered.Matrix[(i * size) + n] = weight * column[i];
            bordered.Matrix[(n * size) + i] = row[i];
        }

        Complex[] h = [.. b, level];
        if (!bordered.Factor())
        {
            return Undefined();
        }

        bordered.Solve(h);
        return h[..n];
    }

    private Complex[] Undefined() => [.. Enumerable.Repeat(Complex.NaN, n)];

    /// <summary>A size for A that does not depend on the units of the variables.</summary>
    private double Rate(Complex shift)
    {
        double rate = shift.Magnitude;
        ForEach(entries, (i, j, entry) => rate = Math.Max(rate, i == j ? Math.Abs(entry) : 0));
        return rate > 0 ? rate : 1;
    }

    private void ForEach(double[] matrix, Action<int, int, double> visit)
    {
        for (int e = 0; e < matrix.Length; e++)
        {
            if (pattern.Columns[e] < n)
            {
                visit(pattern.Rows[e], pattern.Columns[e], matrix[e]);
            }
        }
    }

    private bool Factor(Complex shift)
    {
        if (shift != factoredShift)
        {
            (factoredShift, regular) = (shift, solver.Factor(entries, shift));
        }

        return regular;
    }
}
