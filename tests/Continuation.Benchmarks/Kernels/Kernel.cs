namespace Continuation.Benchmarks.Kernels;

/// <summary>A piece of work that can be repeated, and the floating-point operations in it; a multiply-add counts as two.</summary>
public sealed record Kernel(string Name, string Size, double Operations, Action Run)
{
    /// <summary>The same work done by MathNet.</summary>
    public Kernel? Library { get; init; }

    public override string ToString() => $"{Name}, {Size}";
}
