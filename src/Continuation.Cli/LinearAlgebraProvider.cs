using System.Diagnostics;
using MathNet.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace Continuation.Cli;

/// <summary>The library behind MathNet's dense factorisations.</summary>
internal static class LinearAlgebraProvider
{
    public static string Name => LinearAlgebraControl.Provider.ToString() ?? "unknown";

    /// <summary>Only a build with -p:UseMkl=true can find MKL, so no other pays for the search at start-up.</summary>
    [Conditional("USE_MKL")]
    public static void PreferMkl() => Control.TryUseNativeMKL();
}
