using Continuation.Tracing;

namespace Continuation.Diagrams;

/// <summary>Whether a seed lies on none of the curves of its kind so far. The agenda asks often, so each curve is tested once.</summary>
internal sealed class Unclaimed(Atlas atlas, Agenda agenda, BranchKind kind, Func<Trace, bool> liesOn)
{
    /// <summary>Bounds the work on models with endless solutions.</summary>
    public const int MostCurves = 600;

    private int tested;
    private bool claimed;

    public bool Still()
    {
        while (!claimed && tested < atlas.Curves.Count)
        {
            Curve curve = atlas.Curves[tested++];
            if (curve.Kind == kind)
            {
                agenda.Now($"comparing {kind} curves", () => claimed = liesOn(curve.Trace));
            }
        }

        return !claimed && atlas.Curves.Count < MostCurves;
    }
}
