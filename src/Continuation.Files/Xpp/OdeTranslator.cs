using Continuation.Expressions;
using Continuation.Files.Input;

namespace Continuation.Files.Xpp;

/// <summary>
/// Gives the names of an .ode file their meaning in our expressions. Fixed and derived terms become definitions, and so does each
/// distinct call of a function or a table: minf(v) is minf_v.
/// </summary>
/// <param name="file">The declarations, with the values of the parameters and the starts.</param>
/// <param name="begin">The time of the start.</param>
/// <param name="guardsDivisors">Whether a divisor that is zero at the start gets XPP's tiny stand-in.</param>
internal sealed class OdeTranslator(OdeFile file, double begin, bool guardsDivisors = false)
{
    /// <summary>An argument longer than this gets a name, or calls within calls would double the text at each level.</summary>
    private const int LongestArgument = 60;

    private const int LongestCallName = 30;

    private readonly OdeLexer lexer = new(file);
    private readonly Dictionary<OdeText, List<OdeToken>> tokens = [];

    /// <summary>Null while the term is being translated.</summary>
    private readonly Dictionary<OdeSymbol, Term?> terms = [];
    private readonly Dictionary<(OdeSymbol, string), Term> calls = [];
    private readonly Dictionary<string, OdeSymbol> parameters = file.Of(OdeRole.Parameter).ToDictionary(parameter => parameter.Name);
    private readonly HashSet<string> searched = [];

    /// <summary>XPP's two arrays, along which shift moves.</summary>
    private readonly List<OdeSymbol> constants = [.. file.Symbols.Values.Where(s => s.Role is OdeRole.Parameter or OdeRole.Derived)];
    private readonly List<OdeSymbol> variables = [.. file.Of(OdeRole.Variable), .. file.Of(OdeRole.Fixed)];
    private Dictionary<OdeSymbol, int>? positions;
    private OdeSymbol? current;
    private int depth;
    private int operands;
    private long characters;

    public OdeWarnings Warnings => file.Warnings;

    /// <summary>Each comes after those that it uses, with the place of its formula.</summary>
    public OrderedDictionary<string, (string Text, Place Place)> Definitions { get; } = [];

    /// <summary>The parameters whose values have decided the form of the equations, and which therefore cannot change.</summary>
    public HashSet<OdeSymbol> Frozen { get; } = [];

    /// <summary>Where t was first met.</summary>
    public Place? FirstTime { get; private set; }

    public OdeSymbol? Find(string key) => file.Symbols.GetValueOrDefault(key);

    public Term Translate(OdeText formula, OdeScope scope) =>
        new OdeFormula(this, formula, tokens.GetValueOrDefault(formula) ?? (tokens[formula] = lexer.Read(formula)), scope).Translate();

    /// <summary>The meaning of a name that is not called.</summary>
    public Term Value(OdeText name, OdeScope scope)
    {
        if (Find(name.Key) is { } symbol)
        {
            return Value(symbol, name.Place, scope);
        }

        FirstTime ??= name.Key == "t" && scope.Time is null ? name.Place : null;
        IEnumerable<string> known = file.Symbols.Keys.Concat(OdeFunctions.Names).Concat(scope.Arguments?.Keys ?? []);
        return name.Key switch
        {
            "t" => scope.Time ?? new Term("t", Binding.Operand, Dependence.State, begin),
            "pi" or "π" => new Term(Find("pi") is null ? "pi" : "π", Binding.Operand, Dependence.None, Math.PI),
            _ => throw name.Place.Fault(
                file.Auxiliaries.Exists(output => output.Typed.Key == name.Key)
                    ? $"'{name}' is an auxiliary, which formulas cannot use. Define it as a fixed term too: {name}=…."
                : OdeFunctions.Find(name.Key) is not null ? $"'{name}' is a function: write {name}(…)."
                : name.Text is "[" or "]" or "{" or "}" ? $"This '{name}' is out of place. Square brackets hold an index, as in x[j+1]."
                : name.Text.EndsWith('\'') ? "A derivative cannot appear in a formula. Make its right-hand side a fixed term, and use that."
                : $"Unknown name '{name}'. " + (Spelling.Nearest(name.Key, known) is { } nearest
                    ? $"Did you mean '{Find(nearest)?.Typed.Text ?? nearest}'?"
                    : "Declare it with par, or write * for a product.")),
        };
    }

    /// <summary>The name of a fixed or derived term, which is translated on its first use.</summary>
    public Term Define(OdeSymbol symbol, Place use)
    {
        if (terms.TryGetValue(symbol, out Term? known))
        {
            return known ?? throw use.Fault($"'{symbol.Typed}' is defined in terms of itself. Solve for it, or give it an equation.");
        }

        if (current is { Role: OdeRole.Fixed } && symbol.Role == OdeRole.Fixed)
        {
            Warnings.Add(
                use, $"'{symbol.Typed}' is used above its own line. XPPAUT takes its value from the evaluation before; we take the present one.");
        }

        (OdeSymbol? outer, current, terms[symbol]) = (current, symbol, null);
        Term term = Translate(symbol.Formula!, new OdeScope(Time: symbol.Role == OdeRole.Derived ? Term.Number(begin) : null));
        current = outer;
        return terms[symbol] = Name(symbol.Name, term, symbol.Formula!);
    }

    public Term Call(OdeSymbol function, Term[] arguments, OdeScope scope)
    {
        OdeText body = function.Formula!;
        arguments = [.. arguments.Select(a => a.Folded() with { Bare = false })];
        var key = (function, $"{string.Join(',', arguments.Select(a => a.Text))};{scope.Time?.Text}");
        if (calls.TryGetValue(key, out Term? known))
        {
            return known;
        }

        string wish = string.Join('_', arguments.Select(a => a.Text.Replace('-', 'm')).Prepend(function.Name));
        wish = wish.Length <= LongestCallName && arguments.All(a => Names.IsValid(a.Text) || (a.IsLiteral && double.IsInteger(a.Value)))
            ? wish
            : $"{function.Name[..Math.Min(function.Name.Length, LongestCallName)]}_{calls.Count + 1}";
        var bound = new Dictionary<string, Term>();
        foreach (var (name, argument) in function.Arguments.Zip(arguments))
        {
            bound.TryAdd(name, argument.Text.Length > LongestArgument ? Name(file.FreshName($"{wish}_arg"), argument, body) : argument);
        }

        Term term = function.Role == OdeRole.Table
            ? Interpolate(function, bound["t"], wish)
            : Translate(body, scope with { Arguments = bound });
        return calls[key] = term.IsLiteral || Names.IsValid(term.Text) ? term.Folded() : Name(file.FreshName(wish), term, body);
    }

    /// <summary>What lies so many places after a name: among the variables and then the fixed terms, or among the parameters.</summary>
    public Term Shift(OdeSymbol from, Term offset, Place place, OdeScope scope)
    {
        List<OdeSymbol> array = from.Role is OdeRole.Variable or OdeRole.Fixed ? variables : constants;
        positions ??= variables.Index().Concat(constants.Index()).ToDictionary(entry => entry.Item, entry => entry.Index);
        int first = positions[from];
        if (offset.Dependence < Dependence.State)
        {
            long target = first + (long)Whole(offset, place, "the offset of a shift");
            return target >= 0 && target < array.Count
                ? Value(array[(int)target], place, scope)
                : throw place.Fault($"A shift of {target - first} from '{from.Typed}' leads past all that the file declares.");
        }

        // An offset that changes with time chooses among the names of the same role that follow, by bisection.
        Term moving = Name(file.FreshName("offset"), offset, from.Typed);
        Term Choose(int low, int high) => (low + high + 1) / 2 is var middle && low == high
            ? Value(array[first + low], place, scope)
            : Term.If(moving.Compare("<", Term.Number(middle)), Choose(low, middle - 1), Choose(middle, high));
        return from.Role != OdeRole.Fixed
            ? Choose(0, array.Skip(first + 1).TakeWhile(next => next.Role == from.Role).Count())
            : throw place.Fault("A shift among fixed terms by an offset that changes with time is not supported. Use if(…)then(…)else(…).");
    }

    /// <summary>A number that decides the form of the equations, cut to a whole one as XPP does.</summary>
    public int Whole(Term term, Place place, string what)
    {
        if (term.Dependence == Dependence.State || !(Math.Abs(term.Value) < int.MaxValue))
        {
            throw place.Fault($"Only a constant of at most nine digits is supported as {what}.");
        }

        var pending = new Stack<string>(term.IsLiteral ? [] : [term.Text]);
        while (pending.TryPop(out string? text))
        {
            foreach (string name in Lexer.Read(new Source(text, "", "")).Select(word => text[word.Start..word.End]).Where(searched.Add))
            {
                if (Definitions.TryGetValue(name, out var definition))
                {
                    pending.Push(definition.Text);
                }
                else if (parameters.TryGetValue(name, out OdeSymbol? parameter))
                {
                    Frozen.Add(parameter);
                    Warnings.Add(parameter.Typed.Place, $"'{name}' decides {what}, so it is a constant that only this file can change.");
                }
            }
        }

        return (int)term.Value;
    }

    public Term Divisor(Term divisor, Place place)
    {
        if (!guardsDivisors || divisor.Value != 0)
        {
            return divisor;
        }

        Warnings.Add(place, $"This divides by zero at the start. As in XPPAUT, {Term.Spell(Term.TinyDivisor)} stands in for the zero.");
        return Term.If(divisor.Compare("==", Term.Number(0)), Term.Number(Term.TinyDivisor), divisor);
    }

    public void Enter(OdeText formula, int offset)
    {
        Count(formula);
        if (++depth > OdeLimits.Depth)
        {
            throw formula.At(offset).Fault(
                $"Brackets, calls and fixed terms are nested more than {OdeLimits.Depth} deep here. Does a function call itself without end?");
        }
    }

    public void Leave(Term term, OdeText formula)
    {
        depth--;
        Spend(term, formula);
    }

    public void Count(OdeText formula) => Require(++operands <= OdeLimits.Operands, formula);

    public void Spend(Term term, OdeText formula) =>
        Require((characters += term.Text.Length) <= OdeLimits.Translation && term.Text.Length <= ModelLimits.ExpressionLength, formula);

    private static void Require(bool withinLimit, OdeText formula)
    {
        if (!withinLimit)
        {
            throw formula.Place.Fault(
                $"With its sums and calls written out, the model passes the limit of {OdeLimits.Operands:N0} operands, "
                + $"or of {ModelLimits.ExpressionLength:N0} characters in one expression.");
        }
    }

    private Term Value(OdeSymbol symbol, Place use, OdeScope scope)
    {
        Term term = symbol.Role switch
        {
            OdeRole.Variable => new Term(symbol.Name, Binding.Operand, Dependence.State, symbol.Value),
            OdeRole.Parameter => new Term(symbol.Name, Binding.Operand, Dependence.Parameters, symbol.Value),
            _ => Define(symbol, use),
        };
        if (scope.Time is null || term.Dependence < Dependence.State)
        {
            return term;
        }

        Warnings.Add(use, $"This formula is computed once, before the run, so '{symbol.Typed}' stands for its value at the file's start.");
        return Term.Number(term.Value);
    }

    /// <summary>
    /// The line through the table's two nearest points, which are taken from its formula; past the ends it goes on straight.
    /// </summary>
    private Term Interpolate(OdeSymbol table, Term x, string wish)
    {
        var (count, low, high) = table.Points;
        Term origin = Term.Number(low), spacing = Term.Number((high - low) / (count - 1)), one = Term.Number(1);
        Term Settle(Term term, string part) => term.IsLiteral ? term.Folded() : Name(file.FreshName($"{wish}_{part}"), term, table.Formula!);
        Term At(Term k) => Translate(table.Formula!, new OdeScope(Time: Settle(origin + (k * spacing), "t")));

        Term place = Settle((x - origin) / spacing, "place");
        if (place.IsLiteral && double.IsInteger(place.Value) && place.Value >= 0 && place.Value < count)
        {
            return At(place);
        }

        Term below = OdeFunctions.Apply("max", OdeFunctions.Apply("flr", place), Term.Number(0));
        Term row = Settle(OdeFunctions.Apply("min", below, Term.Number(count - 2)), "row");
        Term left = Settle(At(row), "left");
        return left + ((At(row + one) - left) * (place - row));
    }

    private Term Name(string name, Term term, OdeText formula)
    {
        Require(Definitions.Count < ModelLimits.Names, formula);
        Definitions.Add(name, (term.Text, formula.Place));
        return new Term(name, Binding.Operand, term.Dependence, term.Value);
    }
}
