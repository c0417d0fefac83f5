namespace Continuation.Tracing;

/// <summary>A solution of a defining system, with what the loop and the events need to know about it.</summary>
/// <param name="U">The unknowns. The free parameters come last.</param>
/// <param name="Tangent">The unit tangent, in the direction of travel.</param>
internal sealed record CurvePoint(double[] U, double[] Tangent)
{
    /// <summary>The tangent's rate of change along the curve, once a step has been taken.</summary>
    public double[]? Bend { get; init; }

    /// <summary>The bend's own rate of change, after two steps on one mesh.</summary>
    public double[]? Jerk { get; init; }

    /// <summary>The mesh on which the unknowns live, for systems that have one.</summary>
    public object? Grid { get; init; }

    /// <summary>
    /// Coordinates of order one that identify the solution whatever its mesh or phase: equal solutions have equal signatures.
    /// </summary>
    public double[] Signature { get; init; } = [];

    public Spectrum? Spectrum { get; init; }

    /// <summary>Whatever else the system computed for its own events.</summary>
    public object? Analysis { get; init; }

    /// <summary>The sign of the Jacobian's determinant, bordered by the tangent. It changes at a branch point.</summary>
    public int Orientation { get; init; }

    /// <summary>The length of Newton's last update.</summary>
    public double Accuracy { get; init; }

    /// <summary>Whether two curves meet here, so that the corrector cannot be used at the point itself.</summary>
    public bool IsSingular { get; init; }

    public CurvePoint Reversed() => this with { Tangent = Array.ConvertAll(Tangent, t => -t), Orientation = -Orientation };

    public double DistanceTo(CurvePoint other) => Distance(Signature, other.Signature);

    /// <summary>The largest difference between two signatures.</summary>
    public static double Distance(double[] a, double[] b)
    {
        double most = 0;
        for (int i = 0; i < a.Length; i++)
        {
            most = Math.Max(most, Math.Abs(a[i] - b[i]));
        }

        return most;
    }
}
