namespace Continuation.Expressions;

/// <summary>A number with a first-order bound on its absolute error. A difference that is lost in its error becomes exactly 0.</summary>
internal readonly record struct Uncertain(double Value, double Error)
{
    /// <summary>Room for what a first-order bound leaves out.</summary>
    private const double Margin = 4;

    public bool IsZero => Math.Abs(Value) <= Margin * Error;

    public static Uncertain operator -(Uncertain a, Uncertain b) =>
        Rounded(a.Value - b.Value, a.Error + b.Error) is { IsZero: false } difference ? difference : default;

    public static Uncertain operator *(Uncertain a, Uncertain b) =>
        Rounded(a.Value * b.Value, (Math.Abs(a.Value) * b.Error) + (Math.Abs(b.Value) * a.Error));

    public static Uncertain operator /(Uncertain a, Uncertain b) =>
        Rounded(a.Value / b.Value, (a.Error + (Math.Abs(a.Value / b.Value) * b.Error)) / Math.Abs(b.Value));

    private static Uncertain Rounded(double value, double error) => new(value, error + (Derivatives.UnitRoundoff * Math.Abs(value)));
}
