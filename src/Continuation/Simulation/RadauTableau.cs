using System.Numerics;
using Continuation.Algebra;

namespace Continuation.Simulation;

/// <summary>
/// Collocation at the s right Radau points, for odd s. With Z_j the change of the state from θ = 0 to node j,
/// the polynomial is Σ L_j(θ)·Z_j and the collocation equations are D·Z = h·F, where D_ij = L_j′(node i).
/// </summary>
internal sealed class RadauTableau
{
    private readonly double[] barycentric;

    public RadauTableau(int stages)
    {
        // The nodes below 1 are the zeros of the Jacobi polynomial P^(1,0)_{s−1}(2θ − 1): eigenvalues of its recurrence.
        int m = stages - 1;
        double[] recurrence = new double[m * m];
        for (int k = 0; k < m; k++)
        {
            recurrence[k * m + k] = -1.0 / ((2 * k + 1) * (2 * k + 3));
            if (k > 0)
            {
                recurrence[k * m + k - 1] = recurrence[(k - 1) * m + k] = Math.Sqrt(k * (k + 1)) / (2 * k + 1);
            }
        }

        var values = new Complex[stages];
        new EigenSolver(m).Compute(recurrence, m, values);
        (Nodes, InitialSlope, Derivative) = (new double[stages], new double[stages], new double[stages * stages]);
        for (int j = 0; j < stages; j++)
        {
            Nodes[j] = j < m ? (1 + values[m - 1 - j].Real) / 2 : 1;
        }

        barycentric = new double[stages];
        for (int j = 0; j < stages; j++)
        {
            barycentric[j] = 1 / (Nodes[j] * ProductWithout(j, Nodes[j]));
            InitialSlope[j] = barycentric[j] * ProductWithout(j, 0);
            LargestNodePolynomial = Math.Max(LargestNodePolynomial, Math.Abs(NodePolynomial((Nodes[j] + (j > 0 ? Nodes[j - 1] : 0)) / 2)));
        }

        for (int i = 0; i < stages; i++)
        {
            Derivative[i * stages + i] = 1 / Nodes[i];
            for (int j = 0; j < stages; j++)
            {
                if (j != i)
                {
                    Derivative[i * stages + j] = barycentric[j] / barycentric[i] / (Nodes[i] - Nodes[j]);
                    Derivative[i * stages + i] += 1 / (Nodes[i] - Nodes[j]);
                }
            }
        }

        // The real eigenvalue lies rightmost, and the pairs follow it.
        new EigenSolver(stages).Compute(Derivative, stages, values);
        Modes = new Mode[(stages + 1) / 2];
        for (int k = 0; k < Modes.Length; k++)
        {
            Modes[k] = ModeOf(values[2 * k]);
        }
    }

    /// <summary>Rising, and ending at 1.</summary>
    public double[] Nodes { get; }

    /// <summary>D, row-major.</summary>
    public double[] Derivative { get; }

    /// <summary>L_j′(0).</summary>
    public double[] InitialSlope { get; }

    /// <summary>D's real eigenvalue, then one of each conjugate pair.</summary>
    public Mode[] Modes { get; }

    /// <summary>About the largest magnitude of <see cref="NodePolynomial"/> within the step.</summary>
    public double LargestNodePolynomial { get; }

    /// <summary>L_j(θ), which is 1 at node j and 0 at the other nodes and at 0.</summary>
    public double Basis(int j, double theta) => barycentric[j] * theta * ProductWithout(j, theta);

    /// <summary>θ·Π(θ − node), to which the error of interpolation is proportional.</summary>
    public double NodePolynomial(double theta) => theta * ProductWithout(-1, theta);

    private double ProductWithout(int skipped, double theta)
    {
        double product = 1;
        for (int k = 0; k < Nodes.Length; k++)
        {
            product *= k == skipped ? 1 : theta - Nodes[k];
        }

        return product;
    }

    private Mode ModeOf(Complex value)
    {
        int s = Nodes.Length;
        Complex[] right = Eigenvectors.Right(Derivative, s, s, value), left = Eigenvectors.Left(Derivative, s, s, value);
        Complex pairing = default;
        for (int j = 0; j < s; j++)
        {
            pairing += left[j] * right[j];
        }

        for (int j = 0; j < s; j++)
        {
            right[j] *= (value.Imaginary == 0 ? 1 : 2) / pairing;
        }

        return new(value, left, right);
    }

    /// <summary>An eigenvalue of D with its vectors, scaled so that a real z is the sum of Re(Right·(Left·z)) over the modes.</summary>
    internal sealed record Mode(Complex Value, Complex[] Left, Complex[] Right);
}
