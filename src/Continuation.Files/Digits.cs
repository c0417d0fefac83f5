using System.Globalization;

namespace Continuation.Files;

/// <summary>Numbers for people to read.</summary>
internal static class Digits
{
    /// <summary>The significant digits that every double holds.</summary>
    public const int All = 15;

    /// <summary>A value down to the decimal place of its error's first digit, trailing zeros included, in at most so many digits.</summary>
    public static string Within(double value, double error, int most)
    {
        if (!(error > 0 && double.IsFinite(error) && double.IsFinite(value)) || value == 0)
        {
            return Significant(value, most);
        }

        if (Math.Abs(value) < error)
        {
            return "0";
        }

        int leading = Exponent(value);
        int supported = leading - Exponent(error) + 1;
        if (supported > most)
        {
            return Significant(value, most);
        }

        int decimals = supported - 1 - leading;
        return leading >= -4 && decimals >= 0
            ? value.ToString($"F{decimals}", CultureInfo.InvariantCulture)
            : value.ToString($"0.{new string('0', supported - 1)}e0", CultureInfo.InvariantCulture);
    }

    /// <summary>A value rounded to so many digits, without trailing zeros.</summary>
    public static string Significant(double value, int digits = All) => value switch
    {
        double.NaN => "undefined",
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ => (value + 0.0).ToString($"g{digits}", CultureInfo.InvariantCulture).Replace("e+0", "e").Replace("e+", "e").Replace("e-0", "e-"),
    };

    // The nudge keeps a power of ten that was rounded down in its own decade.
    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)) + 1e-12);
}
