namespace Continuation.Tracing;

/// <summary>How finely a kind of curve is followed. Lengths are in the system's inner product.</summary>
internal sealed record StepRules
{
    /// <summary>Newton stops when an update with fresh factors is shorter than this; the error left is about its square.</summary>
    public required double Tolerance { get; init; }

    /// <summary>The end of a long step is corrected to at most this multiple of the tolerance; its mesh is no more accurate.</summary>
    public double Slack { get; init; } = 1;

    /// <summary>Whether the loop reuses its vectors. No event may then hold on to a point for more than a step.</summary>
    public bool Recycles { get; init; }

    public required double First { get; init; }

    /// <summary>A step away from a singular point is not made shorter than this for the sake of events: rounding rules there.</summary>
    public double Departure { get; init; } = 1e-6;

    public required double Longest { get; init; }

    /// <summary>Events closer together than this are not told apart, and a corner is taken as it comes.</summary>
    public required double Resolution { get; init; }

    /// <summary>The tangent's turn in one step that the loop aims at, in radians.</summary>
    public required double Turn { get; init; }

    /// <summary>The most that a parameter moves in one step, as a share of its scale.</summary>
    public required double ParameterShare { get; init; }

    /// <summary>The number of free parameters at the end of the unknowns.</summary>
    public int Parameters { get; init; } = 1;

    public int MaxSteps { get; init; } = 20_000;

    /// <summary>Signatures closer than this belong to the same solution.</summary>
    public required double Sameness { get; init; }

    /// <summary>These rules with the user's overrides.</summary>
    public StepRules With(Numerics numerics) =>
        this with { Longest = numerics.MaxStep ?? Longest, MaxSteps = numerics.MaxSteps ?? MaxSteps };
}
