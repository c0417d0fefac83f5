using Continuation.Files.Input;

namespace Continuation.Files.Xpp;

/// <summary>The warnings about an .ode file. An array or a function passes the same place many times, and warns of it once.</summary>
internal sealed class OdeWarnings
{
    private const int MostShown = 50;

    private readonly SortedDictionary<int, InputWarning> byPlace = [];
    private InputWarning? firstDropped;

    public void Add(Place place, string message) => byPlace.TryAdd(place.Index, new InputWarning(place, message));

    /// <summary>Warns of a line that is left out.</summary>
    public void Dropped(Place place, string message)
    {
        Add(place, message);
        firstDropped ??= new InputWarning(place, message);
    }

    /// <summary>A refused file shows no warnings, yet a line that was left out may be the very cause.</summary>
    public InputException Explain(InputException fault) =>
        firstDropped is var (place, message) ? fault.Place.Fault($"{fault.Message} See also line {place.Line}: {message}") : fault;

    /// <summary>In the order of the file.</summary>
    public List<InputWarning> ToList() =>
    [
        .. byPlace.Values.Take(MostShown),
        .. byPlace.Values.Skip(MostShown).Take(1)
            .Select(next => next with { Message = $"{byPlace.Count - MostShown} more warnings begin here." }),
    ];
}
