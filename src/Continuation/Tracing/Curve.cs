namespace Continuation.Tracing;

/// <summary>A traced curve as part of a diagram, before anything has a name.</summary>
internal sealed class Curve(BranchKind kind, Trace trace)
{
    public BranchKind Kind => kind;

    public Trace Trace => trace;

    /// <summary>The special point that each row is, if it is one. Curves that meet share the object.</summary>
    public Site?[] Sites { get; } = new Site?[trace.Rows.Count];

    /// <summary>The point at which the curve was started.</summary>
    public Site? Parent { get; init; }

    /// <summary>How the curve was found, if it has no parent.</summary>
    public string Origin { get; init; } = "search";

    /// <summary>How many period doublings lie between this branch and the first of its family.</summary>
    public int Doublings { get; set; }
}

/// <summary>A special point or a snapshot of a diagram, with the first curve on which it was found.</summary>
internal sealed class Site(Mark mark, Curve curve)
{
    public Mark Mark { get; set; } = mark;

    public Curve Curve => curve;

    public PointType Type => Mark.Type!.Value;

    /// <summary>How often a curve has reached the point; a second visit means that there is nothing left to switch to.</summary>
    public int Visits { get; set; } = 1;

    public IReadOnlyDictionary<string, double> Coefficients { get; set; } = new Dictionary<string, double>();

    public Criticality? Criticality { get; set; }
}
