using System.Numerics;
using Continuation.Algebra;

namespace Continuation.NormalForms;

/// <summary>Vector arithmetic that returns new arrays, so that formulas read as they are printed.</summary>
internal static class ComplexVectors
{
    public static Complex[] Times(this Complex[] v, Complex factor) => Array.ConvertAll(v, entry => entry * factor);

    public static Complex[] Plus(this Complex[] v, Complex multiple, Complex[] other)
    {
        Complex[] sum = [.. v];
        ComplexSpans.AddScaled(sum, multiple, other);
        return sum;
    }

    public static double[] Real(this Complex[] v) => Array.ConvertAll(v, entry => entry.Real);
}
