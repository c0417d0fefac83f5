using Continuation.Files.Input;

namespace Continuation.Cli.Terminal;

/// <summary>What a part of a report is, which decides its stream, its colour, and whether --quiet hides it.</summary>
internal enum Voice
{
    /// <summary>What the command was asked for. Standard output.</summary>
    Answer,

    /// <summary>A result that --quiet hides. Standard output.</summary>
    Summary,

    /// <summary>Standard error, hidden by --quiet.</summary>
    Note,

    /// <summary>Standard error.</summary>
    Warning,

    /// <summary>Standard error.</summary>
    Error,
}

/// <summary>All that one job has to say, and its exit status. It is held back so that parallel jobs speak in a fixed order.</summary>
internal sealed class Report
{
    private const string TraceVariable = "CONTINUATION_TRACE";

    private readonly List<(Voice Voice, string Text)> parts = [];

    public IReadOnlyList<(Voice Voice, string Text)> Parts => parts;

    public ExitStatus Status { get; private set; }

    /// <summary>The innermost fault, under those of threads and type initialisers.</summary>
    public static Exception Cause(Exception fault) => fault.InnerException is { } inner ? Cause(inner) : fault;

    /// <summary>Adds whole lines to standard output.</summary>
    public void Print(string text, Voice voice = Voice.Answer) => parts.Add((voice, text));

    public void Note(string origin, string message) => parts.Add((Voice.Note, $"{origin}: note: {message}\n"));

    public void Warn(string origin, string message) => parts.Add((Voice.Warning, $"{origin}: warning: {message}\n"));

    public void Fail(ExitStatus status, string origin, string message)
    {
        string word = status is ExitStatus.Incomplete or ExitStatus.Interrupted ? "incomplete" : "error";
        parts.Add((Voice.Error, $"{origin}: {word}: {message}\n"));
        Raise(status);
    }

    public void Raise(ExitStatus status) => Status = status > Status ? status : Status;

    /// <summary>Does some work, and turns whatever it throws into a message and a status.</summary>
    public void Guard(string origin, Action work)
    {
        try
        {
            work();
        }
        catch (InputException fault)
        {
            Fail(ExitStatus.BadInput, fault.Place.ToString(), fault.Message + Excerpt(fault.Place));
        }
        catch (OperationCanceledException)
        {
            Fail(ExitStatus.Interrupted, origin, "Interrupted.");
        }
        catch (OutOfMemoryException)
        {
            Fail(ExitStatus.Incomplete, origin, "The memory ran out. Try fewer --threads, or a smaller 'intervals' or 'max_steps'.");
        }
        catch (Exception fault)
        {
            Fail(ExitStatus.InternalError, origin, Environment.GetEnvironmentVariable(TraceVariable) is { Length: > 0 }
                ? fault.ToString()
                : $"This is a fault in continuation, not in your input: {Cause(fault).Message} {TraceVariable}=1 shows where.");
        }
    }

    private static string Excerpt(Place place) =>
        place.Index >= 0 && place.Excerpt() is var (text, position) && !string.IsNullOrWhiteSpace(text)
            ? $"\n    {text}\n    {new string(' ', Ink.Width(text[..position]))}^"
            : "";
}
