namespace Continuation.Files.Expectations;

/// <summary>
/// Maximum bipartite matching by augmenting paths, so that a loose entry never takes the only point that a strict one can use.
/// </summary>
internal static class Matching
{
    /// <summary>For each entry the point that it gets among its candidates, or -1.</summary>
    public static int[] Maximum(IReadOnlyList<int[]> candidates, int points)
    {
        var pointOf = new int[candidates.Count];
        var entryOf = new int[points];
        var visited = new bool[points];
        Array.Fill(pointOf, -1);
        Array.Fill(entryOf, -1);

        bool Augment(int entry)
        {
            foreach (int point in candidates[entry])
            {
                if (!visited[point])
                {
                    visited[point] = true;
                    if (entryOf[point] < 0 || Augment(entryOf[point]))
                    {
                        (pointOf[entry], entryOf[point]) = (point, entry);
                        return true;
                    }
                }
            }

            return false;
        }

        for (int entry = 0; entry < candidates.Count; entry++)
        {
            Array.Clear(visited);
            Augment(entry);
        }

        return pointOf;
    }
}
