namespace Continuation.Files.Input;

/// <summary>A file or an option cannot be used. The message says why, and what to do about it.</summary>
internal sealed class InputException(Place place, string message) : Exception(message)
{
    public Place Place { get; } = place;
}

/// <summary>Something in the input that is accepted, but is probably not what its author meant.</summary>
internal sealed record InputWarning(Place Place, string Message);
