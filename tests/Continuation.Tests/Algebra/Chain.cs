using System.Numerics;
using Continuation.Algebra;

namespace Continuation.Tests.Algebra;

/// <summary>
/// Two species that react alike in every cell and diffuse along a chain or ring, numbered species by species.
/// Each spatial mode has a 2×2 matrix of its own, so the spectrum is known in closed form.
/// </summary>
internal sealed class Chain
{
    private readonly SortedDictionary<(int Row, int Column), double> entries = [];

    public Chain(int cells, double[] reaction, double first, double second, bool ring = false)
    {
        Size = 2 * cells;
        for (int i = 0; i < Size; i++)
        {
            int species = i / cells, cell = i % cells;
            double diffusion = species == 0 ? first : second;
            this[i, cell] += reaction[2 * species];
            this[i, cells + cell] += reaction[2 * species + 1];
            this[i, i] -= 2 * diffusion;
            foreach (int next in new[] { cell - 1, cell + 1 }.Where(next => ring || (next >= 0 && next < cells)))
            {
                this[i, species * cells + (next + cells) % cells] += diffusion;
            }
        }

        for (int k = 1; k <= cells; k++)
        {
            double mode = 4 * Math.Pow(Math.Sin(ring ? Math.PI * k / cells : Math.PI * k / (2 * cells + 2)), 2);
            double a = reaction[0] - first * mode, d = reaction[3] - second * mode;
            Complex root = Complex.Sqrt((a - d) * (a - d) / 4 + reaction[1] * reaction[2]);
            Eigenvalues.AddRange([(a + d) / 2 + root, (a + d) / 2 - root]);
        }
    }

    public int Size { get; private set; }

    public List<Complex> Eigenvalues { get; } = [];

    public SparsePattern Pattern => new(Size, [.. entries.Keys.Select(place => place.Row)], [.. entries.Keys.Select(place => place.Column)]);

    public double[] Entries => [.. entries.Values];

    public double this[int row, int column]
    {
        get => entries.GetValueOrDefault((row, column));
        set => entries[(row, column)] = value;
    }

    public static Chain Brusselator(int cells, double length, bool ring = false)
    {
        double unit = Math.Pow((cells + 1) / length, 2);
        return new(cells, [4.45, 4, -5.45, -4], 0.008 * unit, 0.004 * unit, ring);
    }

    /// <summary>Adds an oscillator with this eigenvalue, which drives the first cell.</summary>
    public Chain With(Complex value)
    {
        int i = Size;
        (this[i, i], this[i, i + 1], this[i + 1, i], this[i + 1, i + 1], this[0, i]) = (value.Real, value.Imaginary, -value.Imaginary, value.Real, 1);
        Eigenvalues.AddRange([value, Complex.Conjugate(value)]);
        Size += 2;
        return this;
    }

    public Complex[] Times(Complex[] x, bool transposed)
    {
        var y = new Complex[Size];
        foreach (((int row, int column), double entry) in entries)
        {
            y[transposed ? column : row] += entry * x[transposed ? row : column];
        }

        return y;
    }
}
