namespace Continuation.Expressions;

/// <summary>Guesses what a mistyped word was meant to be.</summary>
internal static class Spelling
{
    /// <summary>Greek letters by name, and the variant forms that look like another letter of the same alphabet.</summary>
    private const string Letters = "αβγδεζηθικλμνξοπρςστυφχψωϵϑϕϱ";
    private const string LetterNames = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma "
        + "tau upsilon phi chi psi omega epsilon theta phi rho";

    /// <summary>The valid word that is fewest slips away; null if none is near. Case and spelt-out Greek are free.</summary>
    public static string? Nearest(string word, IEnumerable<string> valid)
    {
        string[] letterNames = LetterNames.Split(' ');
        string typed = Fold(word);
        string? nearest = null;

        // A third of the letters may be wrong; a single letter is near nothing but its other case.
        int best = typed.Length < 2 ? 1 : Math.Clamp(typed.Length / 3, 1, 3) + 1;
        foreach (string candidate in valid)
        {
            string other = Fold(candidate);
            int distance = Math.Abs(other.Length - typed.Length) < best ? Distance(typed, other) : best;
            if (distance < best)
            {
                (best, nearest) = (distance, candidate);
            }
        }

        return nearest;

        string Fold(string text) => string.Concat(Names.Normalise(text).ToLowerInvariant().Select(letter =>
            Letters.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int greek ? letterNames[greek] : letter.ToString()));
    }

    /// <summary>The number of insertions, deletions, replacements and swaps of neighbours.</summary>
    private static int Distance(string a, string b)
    {
        int[] older = new int[b.Length + 1], old = new int[b.Length + 1], row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            (older, old, row) = (old, row, older);
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(old[j], row[j - 1]) + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }
        }

        return row[b.Length];
    }
}
