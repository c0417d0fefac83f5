using Continuation.Files.Input;

namespace Continuation.Files.Xpp;

/// <summary>The warnings about an .ode file. An array or a function passes the same place many times, and warns of it once.</summary>
internal sealed class OdeWarnings
{
    private const int MostShown = 50;

    private readonly SortedDictionary<int, InputWarning> byPlace = [];

    public void Add(Place place, string message) => byPlace.TryAdd(place.Index, new InputWarning(place, message));

    /// <summary>In the order of the file.</summary>
    public List<InputWarning> ToList() =>
    [
        .. byPlace.Values.Take(MostShown),
        .. byPlace.Values.Skip(MostShown).Take(1)
            .Select(next => next with { Message = $"{byPlace.Count - MostShown} more warnings begin here." }),
    ];
}
