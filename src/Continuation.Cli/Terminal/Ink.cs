using System.Globalization;
using System.Text;

namespace Continuation.Cli.Terminal;

/// <summary>Marks text for emphasis. The marks become colours on a terminal and nothing elsewhere.</summary>
internal static class Ink
{
    // Noncharacters, which no text contains.
    private const char BoldMark = '\uFDE0';
    private const char RedMark = '\uFDE1';
    private const char GreenMark = '\uFDE2';
    private const char YellowMark = '\uFDE3';
    private const char EndMark = '\uFDE4';

    private static readonly string[] Escapes = ["\e[1m", "\e[31m", "\e[32m", "\e[33m", "\e[0m"];

    public static string Bold(string text) => $"{BoldMark}{text}{EndMark}";

    public static string Red(string text) => $"{RedMark}{text}{EndMark}";

    public static string Green(string text) => $"{GreenMark}{text}{EndMark}";

    public static string Yellow(string text) => $"{YellowMark}{text}{EndMark}";

    /// <summary>The text to send. Control characters, which a file's name may hold, never reach the terminal.</summary>
    public static string Render(string text, bool colour)
    {
        var rendered = new StringBuilder(text.Length);
        foreach (char c in text)
        {
            if (c is >= BoldMark and <= EndMark)
            {
                rendered.Append(colour ? Escapes[c - BoldMark] : "");
            }
            else
            {
                rendered.Append(char.IsControl(c) && c != '\n' ? ' ' : c);
            }
        }

        return rendered.ToString();
    }

    /// <summary>The number of columns that a text takes: none for an accent, two for an East Asian character.</summary>
    public static int Width(string text) => text.Sum(c => (int)c switch
    {
        < 0x300 => 1,
        >= BoldMark and <= EndMark => 0,
        (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3) or (>= 0xFF01 and <= 0xFF60) => 2,
        _ => char.IsLowSurrogate(c) || char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark ? 0 : 1,
    });
}
