using Continuation.Plots.Typesetting;

namespace Continuation.Plots.Figures;

/// <summary>A tick at a fraction of its axis. Minor ones have no label.</summary>
internal readonly record struct Tick(double Fraction, Text? Label);

/// <summary>The ticks of an axis, its name, and the power of ten that was taken out of their labels.</summary>
internal sealed record Ticks(IReadOnlyList<Tick> All, Text Name, Text Factor)
{
    /// <summary>Lets a tick that rounding puts just outside the axis count as on its end.</summary>
    private const double Slack = 1e-9;

    /// <summary>The widest label, in points.</summary>
    public float LabelWidth => All.Select(tick => tick.Label?.Width ?? 0).DefaultIfEmpty().Max() * Theme.TextSize;

    /// <summary>The axis's title within a width in ems. The name may be cut short, but never the factor, which gives the scale.</summary>
    public Text Title(float width = float.MaxValue) => Name.Within(width - Factor.Width) + Factor;

    /// <summary>As many round values as can be read along <paramref name="length"/> points.</summary>
    public static Ticks For(Axis axis, float length, bool horizontal)
    {
        for (int most = Math.Clamp((int)(length / (horizontal ? 32 : 17)), 3, 9); ; most--)
        {
            Ticks ticks = axis.Logarithmic && axis.High > 5 * axis.Low ? Logarithmic(axis, most) : Linear(axis, most);
            double[] places = [.. ticks.All.Where(tick => tick.Label is not null).Select(tick => tick.Fraction * length)];
            float room = (horizontal ? ticks.LabelWidth : 0) + Theme.TextSize;
            if (most == 1 || places.Zip(places.Skip(1)).All(pair => pair.Second - pair.First >= room))
            {
                return ticks;
            }
        }
    }

    private static Ticks Linear(Axis axis, int most)
    {
        double rough = (axis.High - axis.Low) / most;
        int power = (int)Math.Floor(Math.Log10(rough));
        double leading = rough / Math.Pow(10, power);
        (int digit, power) = leading <= 1 + Slack ? (1, power) : leading <= 2 ? (2, power) : leading <= 5 ? (5, power) : (1, power + 1);
        int parts = digit == 5 ? 5 : 2;
        double minor = digit * Math.Pow(10, power) / parts;
        int size = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(axis.Low), Math.Abs(axis.High))));
        int common = size is < -3 or > 4 ? size : 0;
        string format = "F" + Math.Max(0, common - power);

        List<Tick> ticks = [];
        for (long k = (long)Math.Ceiling((axis.Low / minor) - Slack); k <= (axis.High / minor) + Slack; k++)
        {
            Text? label = null;
            if (k % parts == 0)
            {
                label = Notation.Number(k / parts * digit * Math.Pow(10, power - common), format);
            }

            ticks.Add(new Tick(axis.Fraction(k * minor), label));
        }

        return new Ticks(ticks, axis.Label, common == 0 ? "" : "  (×" + Notation.PowerOfTen(common) + ")");
    }

    private static Ticks Logarithmic(Axis axis, int most)
    {
        double low = Math.Log10(axis.Low), high = Math.Log10(axis.High);
        int[] strides = [1, 2, 5, 10, 20, 50, 100, 200];
        int stride = strides.FirstOrDefault(s => s * most >= high - low, 500);
        bool between = high - low < 2.2, plain = low > -4 && high < 5;
        List<Tick> ticks = [];
        for (int power = (int)Math.Floor(low); power <= high + Slack; power++)
        {
            for (int digit = 1; digit <= (stride == 1 ? 9 : 1); digit++)
            {
                double value = digit * Math.Pow(10, power), fraction = axis.Fraction(value);
                bool labelled = digit == 1 ? power % stride == 0 : between && digit is (2 or 5);
                if (fraction is >= -Slack and <= 1 + Slack && (labelled || stride <= 5))
                {
                    Text Label() => plain ? Notation.Number(value, "0.####") : (digit == 1 ? "" : $"{digit}×") + Notation.PowerOfTen(power);
                    ticks.Add(new Tick(fraction, labelled ? Label() : null));
                }
            }
        }

        return new Ticks(ticks, axis.Label, "");
    }
}
