namespace Continuation.Cli;

/// <summary>How a command ended. With several files the highest value wins.</summary>
internal enum ExitStatus
{
    Done = 0,
    Missed = 1,
    BadInput = 2,
    Incomplete = 3,
    NotWritten = 4,

    /// <summary>A fault in this program; EX_SOFTWARE of sysexits.h.</summary>
    InternalError = 70,
    Interrupted = 130,
}
