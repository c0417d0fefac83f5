namespace Continuation.Plots.Diagrams;

/// <summary>What a stretch of a branch is like.</summary>
internal enum Character
{
    /// <summary>A stretch of a curve in a plane that is not subdivided.</summary>
    Plain,
    Stable,
    Unstable,

    /// <summary>Neither attracting nor repelling, as the closed orbits round a centre.</summary>
    Neutral,
    Supercritical,
    Subcritical,
}

/// <summary>The rows <paramref name="First"/> to <paramref name="Last"/> of a branch, between which its character is the same.</summary>
internal readonly record struct Stretch(int First, int Last, Character Character)
{
    /// <summary>Divides a branch. Consecutive stretches share a row, which is the special point at which the character changes.</summary>
    public static List<Stretch> Of(Branch branch)
    {
        List<Stretch> stretches = [];
        for (int i = 0; i < branch.Solutions.Count - 1; i++)
        {
            Character character = Between(branch, i);
            if (stretches.Count > 0 && stretches[^1].Character == character)
            {
                stretches[^1] = stretches[^1] with { Last = i + 1 };
            }
            else
            {
                stretches.Add(new Stretch(i, i + 1, character));
            }
        }

        return stretches;
    }

    /// <summary>The character between a row and the next.</summary>
    public static Character Between(Branch branch, int row)
    {
        Solution from = branch.Solutions[row], to = branch.Solutions[row + 1];
        if (branch.Kind is BranchKind.Equilibrium or BranchKind.Cycle)
        {
            return from.Unstable > 0 || to.Unstable > 0 ? Character.Unstable
                : from.Stable || to.Stable ? Character.Stable
                : Character.Neutral;
        }

        if (branch.Kind != BranchKind.H)
        {
            return Character.Plain;
        }

        // l1 is zero at GH and has poles at BT and ZH, so its sign at a labelled row counts only if there is no other.
        double l1 = new[] { from, to }.OrderBy(end => end.Label is not null)
            .Select(end => end.FirstLyapunov).FirstOrDefault(l => l is < 0 or > 0);
        return l1 < 0 ? Character.Supercritical : l1 > 0 ? Character.Subcritical : Character.Plain;
    }
}
