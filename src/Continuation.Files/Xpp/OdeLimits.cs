namespace Continuation.Files.Xpp;

/// <summary>Bounds on what an .ode file may expand to. XPPAUT's own are far lower.</summary>
internal static class OdeLimits
{
    /// <summary>A line with its continuations. XPPAUT reads 1,024 characters.</summary>
    public const int LineLength = 20_000;

    /// <summary>Lines, with arrays written out.</summary>
    public const int Lines = 100_000;

    /// <summary>Their characters together.</summary>
    public const int Characters = 8_000_000;

    /// <summary>Brackets, calls and fixed terms within one another.</summary>
    public const int Depth = 500;

    /// <summary>Operands that are read, with every sum and call written out.</summary>
    public const int Operands = 3_000_000;

    /// <summary>Characters that are put together on the way.</summary>
    public const long Translation = 400_000_000;
}
