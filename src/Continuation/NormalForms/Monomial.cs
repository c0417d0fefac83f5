using System.Numerics;

namespace Continuation.NormalForms;

/// <summary>A product of powers of the coordinates of a centre manifold, with four bits for each exponent.</summary>
internal readonly record struct Monomial(int Bits)
{
    private const int Width = 4, Mask = 15;

    public int Degree => Bits == 0 ? 0 : this[0] + new Monomial(Bits >> Width).Degree;

    public int this[int coordinate] => (Bits >> (Width * coordinate)) & Mask;

    public static Monomial operator *(Monomial a, Monomial b) => new(a.Bits + b.Bits);

    public static Monomial Of(int coordinate) => new(1 << (Width * coordinate));

    public static Monomial From(ReadOnlySpan<int> powers) => new(powers.IsEmpty ? 0 : powers[0] + (From(powers[1..]).Bits << Width));

    /// <summary>Every monomial of one degree.</summary>
    public static List<Monomial> All(int coordinates, int degree)
    {
        if (coordinates == 1)
        {
            return [new Monomial(degree)];
        }

        var all = new List<Monomial>();
        for (int first = degree; first >= 0; first--)
        {
            all.AddRange(All(coordinates - 1, degree - first).ConvertAll(rest => new Monomial(first + (rest.Bits << Width))));
        }

        return all;
    }

    public Complex At(ReadOnlySpan<Complex> w)
    {
        Complex product = 1;
        for (int j = 0; j < w.Length; j++)
        {
            for (int k = 0; k < this[j]; k++)
            {
                product *= w[j];
            }
        }

        return product;
    }
}
