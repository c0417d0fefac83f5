namespace Continuation.Simulation;

/// <summary>Chooses each step's length from the errors of the last two (Gustafsson's predictive control).</summary>
internal struct StepController
{
    private const double Safety = 0.85, LargestGrowth = 6, LargestCut = 0.1;

    /// <summary>The cut after an attempt that gave no error estimate.</summary>
    private const double FailureCut = 0.3;

    private double lastLength, lastGrowth;
    private bool rejected;

    /// <summary>The magnitude of the next step to try; 0 before the first.</summary>
    public double Length { get; set; }

    public void Reject(double length, double error, int order)
    {
        Length = length * (double.IsFinite(error) ? Math.Max(LargestCut, Growth(error, order)) : FailureCut);
        rejected = true;
    }

    public void Accept(double length, double error, int order)
    {
        // Where the allowed length is shrinking, expect it to go on shrinking.
        double growth = Math.Min(Growth(error, order), LargestGrowth);
        double trend = lastGrowth is > 0 and < 2 ? Math.Min(1, length * growth / (lastLength * lastGrowth)) : 1;
        Length = length * Math.Clamp(growth * trend, FailureCut, rejected ? 1 : LargestGrowth);
        (lastLength, lastGrowth, rejected) = (length, growth, false);
    }

    private static double Growth(double error, int order) => Safety * Math.Pow(error, -1.0 / order);
}
