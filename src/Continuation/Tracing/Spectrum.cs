namespace Continuation.Tracing;

/// <summary>
/// The eigenvalues of an equilibrium, or the logarithms of a cycle's multipliers. Sorted by growth, each entry is a continuous
/// function along a branch, so it serves as a test function that no neutral saddle can fool.
/// </summary>
/// <param name="Growth">Re λ or ln|μ|, falling.</param>
/// <param name="Turn">Im λ or arg μ: exactly 0 for a real eigenvalue or a positive multiplier, and π for a negative multiplier.</param>
/// <param name="Noise">A growth rate smaller than this has no sign that can be trusted.</param>
/// <param name="Unit">The size of a growth rate that is not small.</param>
internal sealed record Spectrum(double[] Growth, double[] Turn, double Noise, double Unit)
{
    /// <summary>The number of growth rates above a threshold.</summary>
    public int Above(double threshold)
    {
        int count = 0;
        while (count < Growth.Length && Growth[count] > threshold)
        {
            count++;
        }

        return count;
    }

    /// <summary>The index of the growth rate nearest to zero among those with the given turn, or −1.</summary>
    public int Critical(double turn)
    {
        int best = -1;
        for (int j = 0; j < Growth.Length; j++)
        {
            bool hasTurn = Turn[j] == turn || Math.Abs(Turn[j] - turn) + Math.Abs(Growth[j]) <= Math.Min(Noise, 1e-6 * Unit);
            if (hasTurn && (best < 0 || Math.Abs(Growth[j]) < Math.Abs(Growth[best])))
            {
                best = j;
            }
        }

        return best;
    }

    /// <summary>The size of the growth rate that <see cref="Critical"/> picks; NaN, which is below no bound, if there is none.</summary>
    public double CriticalGrowth(double turn) => Critical(turn) is >= 0 and var j ? Math.Abs(Growth[j]) : double.NaN;

    /// <summary>Whether an odd number of unstable directions have the given turn.</summary>
    public bool IsOdd(double turn) => Turn.AsSpan(0, Above(0)).Count(turn) % 2 == 1;

    /// <summary>The same spectrum where entry <paramref name="critical"/> is known to be neutral.</summary>
    public Spectrum NeutralAt(int critical) =>
        critical < 0 ? this : this with { Noise = Math.Max(Noise, 2 * Math.Abs(Growth[critical])) };
}
