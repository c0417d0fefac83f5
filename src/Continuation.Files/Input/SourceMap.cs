using Continuation.Expressions;

namespace Continuation.Files.Input;

/// <summary>Where each part of a model and a study was written, so that the engine's complaints can point there.</summary>
internal sealed class SourceMap(SourceText source)
{
    private readonly Dictionary<string, Entry> entries = [];

    /// <summary>Records a section or, with a name, one of its entries. A later record replaces an earlier one.</summary>
    /// <param name="section">A key of the run config.</param>
    /// <param name="name">The entry, or null for the section itself.</param>
    /// <param name="key">Where the name stands.</param>
    /// <param name="value">From an offset into the entry's value to its place.</param>
    public void Add(string section, string? name, Place key, Func<int, Place>? value = null) =>
        entries[Key(section, name)] = new Entry(key, value);

    /// <summary>The most exact place that is known; a negative offset stands for the entry's name.</summary>
    public Place Find(string? section, string? name = null, int offset = -1)
    {
        if (entries.TryGetValue(Key(section, name), out var entry))
        {
            return offset >= 0 && entry.Value is not null ? entry.Value(offset) : entry.Key;
        }

        return name is null ? new Place(source) : Find(section);
    }

    /// <summary>Calls the engine, and gives any complaint of its a place.</summary>
    public T Locate<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (ModelException fault)
        {
            throw Find(fault.Section, fault.Name, fault.Offset).Fault(fault.Message);
        }
    }

    private static string Key(string? section, string? name) => name is null ? section ?? "" : $"{section}:{Names.Normalise(name)}";

    private sealed record Entry(Place Key, Func<int, Place>? Value);
}
