namespace Continuation.Files.Input;

/// <summary>An option's value of the form NAME=VALUE.</summary>
internal sealed record Assignment(SourceText Source, string Name, string Value)
{
    public static Assignment Parse(string option, string text, string example)
    {
        var source = SourceText.FromOption(option, text);
        int sign = source.Text.IndexOf('=');
        return sign > 0
            ? new Assignment(source, source.Text[..sign].Trim(), source.Text[(sign + 1)..])
            : throw source.At(0).Fault($"Expected a name, '=' and a value, as in {option} {example}.");
    }

    /// <summary>The place of a character of the value.</summary>
    public Place At(int offset) => Source.At(Source.Text.Length - Value.Length + offset);

    /// <summary>The number in a stretch of the value.</summary>
    public double Number(int start, int end) => TypedNumber.Parse(Value[start..end], offset => At(start + offset));
}
