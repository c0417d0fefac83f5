namespace Continuation.Simulation;

/// <summary>Decides when to change between the explicit and the implicit method, from |h| times the Jacobian's spectral radius.</summary>
internal struct StiffnessMonitor
{
    /// <summary>
    /// The explicit method is unstable beyond 6. Beyond half of that, a fast mode that mattered would not be accurate either.
    /// </summary>
    private const double StiffAbove = 3;

    /// <summary>Below this the explicit method takes the same step for less work.</summary>
    private const double CalmBelow = 1;

    private const int Patience = 12;

    private int evidence, steps, falseAlarms;

    /// <summary>Notes an accepted step, and says whether the other method should take the next.</summary>
    public bool ShouldSwitch(bool stiff, double stiffness)
    {
        steps++;
        evidence = (stiff ? stiffness < CalmBelow : stiffness > StiffAbove) ? evidence + 2 : Math.Max(0, evidence - 1);
        if (evidence < 2 * (stiff ? Patience : Patience << falseAlarms))
        {
            return false;
        }

        // A stiff stretch that ends as soon as it can was none, and the next must be twice as convincing.
        falseAlarms = !stiff ? falseAlarms : steps < 2 * Patience ? Math.Min(falseAlarms + 1, 8) : 0;
        (evidence, steps) = (0, 0);
        return true;
    }
}
