namespace Continuation.Expressions;

/// <summary>Reads named terms that may use one another in any order.</summary>
internal static class Definitions
{
    public const string Section = "definitions";

    /// <summary>A longer ring is shown by its beginning.</summary>
    private const int LongestRingShown = 12;

    /// <summary>Parses each definition after those that it uses. The names are already declared in the scope.</summary>
    public static void Read(IReadOnlyDictionary<string, string> definitions, Scope scope)
    {
        var unread = new Dictionary<string, Entry>();
        foreach ((string name, string text) in definitions)
        {
            unread[Names.Normalise(name)] = new Entry(name, new Source(text, Section, name));
        }

        // Depth first, with the path in a list: a chain of definitions may be longer than the stack is deep.
        var path = new List<Entry>();
        foreach (string name in definitions.Keys)
        {
            path.AddRange(unread.TryGetValue(Names.Normalise(name), out Entry? first) ? [first] : []);
            while (path is [.., Entry entry])
            {
                entry.OnPath = true;
                Entry? used = entry.NextUse(unread);
                if (used is null)
                {
                    scope.Define(entry.Name, Parser.Parse(entry.Source, scope, entry.Tokens));
                    unread.Remove(Names.Normalise(entry.Name));
                    path.RemoveAt(path.Count - 1);
                }
                else
                {
                    path.Add(used.OnPath ? throw Ring(path[path.IndexOf(used)..]) : used);
                }
            }
        }
    }

    private static ModelException Ring(List<Entry> ring)
    {
        string names = string.Join(" → ", ring.Take(LongestRingShown).Select(entry => entry.Name))
            + (ring.Count > LongestRingShown ? " → …" : "");
        string fault = ring.Count == 1 ? "A definition refers to itself" : "Definitions refer to each other";
        return ring[0].Source.Error(ring[0].Offset, $"{fault}: {names} → {ring[0].Name}. Solve for one of them, or give it an equation.");
    }

    private sealed class Entry(string name, Source source)
    {
        private int position;

        public string Name { get; } = name;

        public Source Source { get; } = source;

        public List<Token> Tokens { get; } = Lexer.Read(source);

        public bool OnPath { get; set; }

        /// <summary>Where the use that was last returned stands.</summary>
        public int Offset => Tokens[position].Start;

        public Entry? NextUse(Dictionary<string, Entry> unread)
        {
            for (; position < Tokens.Count; position++)
            {
                Token token = Tokens[position];
                string? key = token.Kind == TokenKind.Name ? Names.Normalise(Source.Text[token.Start..token.End]) : null;
                if (key is not null && unread.TryGetValue(key, out Entry? used)
                    && (Tokens[position + 1].Kind != TokenKind.Open || BuiltIns.FindFunction(key) is null))
                {
                    return used;
                }
            }

            return null;
        }
    }
}
