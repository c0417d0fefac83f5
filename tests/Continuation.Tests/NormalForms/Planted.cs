using System.Numerics;
using Continuation.Expressions;
using MathNet.Numerics.LinearAlgebra;
using static Continuation.Tests.Expressions.Sample;

namespace Continuation.Tests.NormalForms;

/// <summary>
/// A normal form in w0, w1, …, with two stable directions added, hidden by a random change of coordinates: w = y + a triangular
/// polynomial in y, and y = M·(x − point). The change is tangent to M, so the coefficients are the planted ones in the norm |M·v|.
/// </summary>
internal sealed class Planted
{
    private readonly Matrix<double> mix;

    public Planted(Random random, params string[] form)
    {
        int n = form.Length + 2;
        string[] rates = [.. form, $"-1.3*w{n - 2} + w0^2", $"-0.7*w{n - 1} + w0*w{n - 2}"];
        int[] order = [.. Enumerable.Range(0, n)];
        random.Shuffle(order);
        mix = Matrix<double>.Build.Dense(n, n, (i, j) => (i == j ? 1 : 0) + (Number() / n));
        Matrix<double> inverse = mix.Inverse();
        Point = [.. order.Select(_ => Number())];

        var definitions = new List<string>();
        for (int k = 0; k < n; k++)
        {
            // w_i = y_i + a·y_j·y_l + b·y_j³ with j and l earlier in the order, so that y_i′ follows by substitution.
            int i = order[k], j = order[random.Next(k)], l = order[random.Next(k)];
            string a = Text(k == 0 ? 0 : Number()), b = Text(k == 0 ? 0 : Number());
            definitions.Add($"y{i}: " + Sum(m => $"{Text(mix[i, m])}*(x{m} - {Text(Point[m])})"));
            definitions.Add($"w{i}: y{i} + {a}*y{j}*y{l} + {b}*y{j}^3");
            definitions.Add($"d{i}: {rates[i]}" + (k == 0 ? "" : $" - {a}*(d{j}*y{l} + y{j}*d{l}) - 3*{b}*y{j}^2*d{j}"));
        }

        string equations = string.Join(';', Enumerable.Range(0, n).Select(i => $"x{i}: " + Sum(m => $"{Text(inverse[i, m])}*d{m}")));
        Field = new VectorField(Model(equations, "mu: 0", string.Join(';', definitions)).System);

        double Number() => (2 * random.NextDouble()) - 1;
        string Sum(Func<int, string> term) => string.Join(" + ", Enumerable.Range(0, n).Select(term));
    }

    /// <summary>Its one parameter is mu, and the planted point has mu = 0.</summary>
    public VectorField Field { get; }

    public double[] Point { get; }

    public double Norm(Complex[] v) => (mix.ToComplex() * MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(v)).L2Norm();

    /// <summary>1 if a null vector points along w0, and −1 if against it.</summary>
    public int Orientation(double[] q) => Math.Sign(mix.Row(0).Select((entry, j) => entry * q[j]).Sum());

    /// <summary>The equations of z′ = (growth + i·turn)·z for z = w_first + i·w_{first+1}.</summary>
    public static string[] Rotation(int first, string growth, string turn) =>
        [$"({growth})*w{first} - ({turn})*w{first + 1}", $"({turn})*w{first} + ({growth})*w{first + 1}"];
}
