using System.Buffers;
using System.Globalization;

namespace Continuation.Files.Results;

/// <summary>Numbers for programs to read: the shortest text that gives the same double back.</summary>
internal static class NumberText
{
    private const int LongestNumber = 32;

    /// <summary>Appends a number, or <paramref name="missing"/> if it is not finite.</summary>
    public static void Write(ArrayBufferWriter<byte> buffer, double value, ReadOnlySpan<byte> missing)
    {
        if (!double.IsFinite(value))
        {
            buffer.Write(missing);
            return;
        }

        // Adding zero turns -0 into 0.
        var text = buffer.GetSpan(LongestNumber);
        (value + 0.0).TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
        text[..length].Replace((byte)'E', (byte)'e');
        buffer.Advance(length);
    }
}
