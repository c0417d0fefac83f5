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
    private readonly int[] rows, columns;
    private readonly double[] entries, balanced, scales;
    private readonly ComplexLu lu;
    private Complex factoredShift = Complex.NaN;
    private bool regular;

    /// <summary>Takes the entries that <see cref="VectorField.Linearise"/> gives.</summary>
    public Resolvent(VectorField field, double[] entries)
    {
        n = field.Dimension;
        rows = field.Rows;
        columns = field.Columns;
        this.entries = entries;
        balanced = new double[n * n];
        scales = new double[n];
        lu = new ComplexLu(n);
        ForEach(entries, (i, j, entry) => balanced[(i * n) + j] = entry);
        Balancing.Balance(balanced, n, scales);
    }

    public static Resolvent At(VectorField field, ReadOnlySpan<double> x, ReadOnlySpan<double> p)
    {
        var entries = new double[field.Rows.Length];
        field.Linearise(x, p, new double[field.Dimension], entries);
        return new Resolvent(field, entries);
    }

    /// <summary>The right and left eigenvectors of the eigenvalue nearest to a shift, each of unit length: Av = λv and Aᵀw = λw.</summary>
    public (Complex[] Right, Complex[] Left) Eigenvectors(Complex shift)
    {
        double norm = Matrices.Norm(balanced, n);
        return (
            Algebra.Eigenvectors.Iterate(Factor, v => lu.Solve(v), shift, norm, scales),
            Algebra.Eigenvectors.Iterate(Factor, w => lu.SolveTransposed(w), shift, norm, Array.ConvertAll(scales, scale => 1 / scale)));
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
        Complex[] h = [.. b.Select((entry, i) => entry / scales[i])];
        if (!Factor(shift))
        {
            return Undefined();
        }

        lu.Solve(h);
        return [.. h.Select((entry, i) => entry * scales[i])];
    }

    /// <summary>
    /// Solves (A − shift)h + s·column = b with rowᵀh = level, which is regular although the shift is an eigenvalue. Transposed, it
    /// solves the same with Aᵀ.
    /// </summary>
    public Complex[] SolveBordered(Complex shift, Complex[] column, Complex[] row, Complex[] b, double level = 0, bool transposed = false)
    {
        int size = n + 1;
        var bordered = new ComplexLu(size);
        ForEach(entries, (i, j, entry) => bordered.Matrix[transposed ? (j * size) + i : (i * size) + j] = entry);

        // The column takes the size of A, lest it decide the equilibration of the rows.
        double weight = Spans.MaxAbs(balanced) is > 0 and double largest ? largest : 1;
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

    private void ForEach(double[] matrix, Action<int, int, double> visit)
    {
        for (int e = 0; e < rows.Length; e++)
        {
            if (columns[e] < n)
            {
                visit(rows[e], columns[e], matrix[e]);
            }
        }
    }

    private bool Factor(Complex shift)
    {
        if (shift != factoredShift)
        {
            Span<Complex> matrix = lu.Matrix;
            for (int k = 0; k < balanced.Length; k++)
            {
                matrix[k] = balanced[k];
            }

            for (int i = 0; i < n; i++)
            {
                matrix[(i * n) + i] -= shift;
            }

            (factoredShift, regular) = (shift, lu.Factor());
        }

        return regular;
    }
}
