namespace Continuation.Plots.Diagrams;

/// <summary>The range of a variable on any solution; on an equilibrium it is a single value.</summary>
internal static class Extremes
{
    public static double Least(this Solution solution, int variable) =>
        solution.Min.Count > 0 ? solution.Min[variable] : solution.State[variable];

    public static double Greatest(this Solution solution, int variable) =>
        solution.Max.Count > 0 ? solution.Max[variable] : solution.State[variable];
}
