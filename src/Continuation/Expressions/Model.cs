namespace Continuation;

/// <summary>A system of ordinary differential equations, with values for its parameters.</summary>
public sealed class Model
{
    /// <summary>Reads the equations; their order is the order of the state.</summary>
    public Model(
        IEnumerable<KeyValuePair<string, string>> equations,
        IEnumerable<KeyValuePair<string, double>> parameters,
        IEnumerable<KeyValuePair<string, string>>? definitions = null)
    {
        Equations = new OrderedDictionary<string, string>(equations);
        Parameters = new OrderedDictionary<string, double>(parameters);
        Definitions = new OrderedDictionary<string, string>(definitions ?? []);
        Variables = [.. Equations.Keys];
    }

    /// <summary>The names of the variables, in the order of the state.</summary>
    public IReadOnlyList<string> Variables { get; }

    /// <summary>The parameters and their values, in the order given.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; }

    /// <summary>The text of each variable's time derivative.</summary>
    internal IReadOnlyDictionary<string, string> Equations { get; }

    /// <summary>The text of each named term.</summary>
    internal IReadOnlyDictionary<string, string> Definitions { get; }
}
