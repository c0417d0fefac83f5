namespace Continuation.Simulation;

/// <summary>The two ends of the step that is being tried, or that was last accepted.</summary>
internal sealed class TimeSegment(int n)
{
    /// <summary>The time at <see cref="From"/>.</summary>
    public double Time { get; set; }

    /// <summary>Negative in backward time.</summary>
    public double Length { get; set; }

    public double[] From { get; } = new double[n];

    public double[] FromRates { get; } = new double[n];

    public double[] To { get; } = new double[n];

    public double[] ToRates { get; } = new double[n];

    /// <summary>Variable i of the cubic with these ends and the given slopes, plus θ²(1 − θ)²·<paramref name="beyond"/>.</summary>
    public double Hermite(int i, double theta, double fromRate, double toRate, double beyond = 0)
    {
        double change = To[i] - From[i], early = Length * fromRate - change, late = change - Length * toRate - early;
        return From[i] + theta * (change + (1 - theta) * (early + theta * (late + (1 - theta) * beyond)));
    }
}
