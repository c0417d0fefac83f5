namespace Continuation.Tracing;

/// <summary>Something to watch for along a curve. A new kind of bifurcation or ending is a new event; the loop stays as it is.</summary>
internal abstract class Event
{
    /// <summary>The step's length over the longest that this event can judge. Above one, the step is taken again, shorter.</summary>
    public virtual double Strain(Segment step) => 0;

    /// <summary>Adds what happens within the step to the marks of earlier events; false vetoes the step.</summary>
    public virtual bool Detect(Segment step, List<Mark> marks) => true;

    /// <summary>Called once for each accepted step; may change the length of the next.</summary>
    public virtual double Propose(Segment step, double length) => length;

    /// <summary>The end of the curve, if this event knows why no step from the point succeeds.</summary>
    public virtual Mark? Explain(DefiningSystem system, CurvePoint point) => null;
}

/// <summary>A place on a curve: a special point, the curve's end, both, or neither.</summary>
/// <param name="Point">The solution there, perhaps on a finer mesh than the step's.</param>
/// <param name="Position">The position within its step.</param>
internal sealed record Mark(CurvePoint Point, double Position)
{
    public PointType? Type { get; init; }

    public Ending? Ending { get; init; }

    public double Error { get; init; }

    /// <summary>What is unusual about the place. Without a type, it becomes a message of the diagram, followed by the place.</summary>
    public string? Message { get; init; }

    /// <summary>The number of eigenvalues or multipliers, or of complex pairs, that are critical together.</summary>
    public int Multiplicity { get; init; } = 1;

    /// <summary>The critical eigenvalue's frequency, or the critical multiplier's angle.</summary>
    public double? Turn { get; init; }

    /// <summary>The equilibria (working state, then parameters) in which a branch of cycles ends here.</summary>
    public IReadOnlyList<double[]> Equilibria { get; init; } = [];

    /// <summary>The solution to report, where it is not simply the point's.</summary>
    public Solution? Solution { get; init; }
}

/// <summary>Why a curve ends.</summary>
internal sealed record Ending(EndReason Reason, string? Message = null);
