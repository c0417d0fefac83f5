using Continuation.Algebra;
using Constraint = System.Collections.Generic.List<(int Index, Continuation.Expressions.Uncertain Entry)>;

namespace Continuation.Expressions;

/// <summary>
/// Finds the constant w with w·f ≡ 0. At every point such a w is orthogonal to f and to each column of ∂f/∂x. The columns are sparse,
/// and one regular Jacobian rules out every w. An entry counts as zero only within its own rounding error, which has no units.
/// </summary>
internal sealed class Conservation
{
    /// <summary>What a reported sum may leave over, relative to its terms: the error of coefficients that are no simple fractions.</summary>
    private const double Leftover = 1e-12;

    /// <summary>Stoichiometry gives small fractions; with larger numerators or denominators any number would be near one.</summary>
    private const int LargestWhole = 1000;

    /// <summary>A coefficient is never moved further than this, relatively, however pessimistic its error bound.</summary>
    private const double LargestSnap = 1e-9;

    /// <summary>The relative errors allowed to a pivot, round by round. Another sample often has a better one.</summary>
    private static readonly double[] Accuracies = [1e-13, 1e-12, 1e-11, 1e-10, 1e-8, 1e-6, 1e-3, 1];

    private readonly List<Constraint> constraints = [], postponed = [];
    private readonly List<(int Pivot, Constraint Others)> echelon = [];
    private readonly PriorityQueue<int, int> pending = new();
    private readonly int[] rowOfPivot;
    private readonly Uncertain[] work;
    private readonly bool[] seen;
    private readonly double[] sizes;

    private Conservation(double[] sizes)
    {
        this.sizes = sizes;
        work = new Uncertain[sizes.Length];
        seen = new bool[sizes.Length];
        rowOfPivot = new int[sizes.Length];
        Array.Fill(rowOfPivot, -1);
    }

    public static double[][] Find(EquationSystem system, IReadOnlyList<double[]> states, IReadOnlyList<double[]> parameters)
    {
        double[] sizes = [.. Enumerable.Range(0, system.Dimension).Select(i => Size(states, i))];
        var sampled = new Conservation(sizes);
        if (!sampled.LeavesRoom(system, states, parameters) || sampled.constraints.Count == 0)
        {
            return [];
        }

        // Samples see every identity, but lose digits in a large stiff network. Term by term no digit is lost, but only what
        // cancels as it is written is seen. Either way a sum must then hold at the samples.
        EquationSystem inTerms = Stoichiometry.InTerms(system);
        var written = new Conservation(sizes);
        double[][] found = sampled.Sums(sampled.constraints);
        double[][] evident = written.LeavesRoom(inTerms, [new double[inTerms.Dimension]], parameters) ? written.Sums(sampled.constraints) : [];
        return evident.Length >= found.Length ? evident : found;
    }

    private static double Size(IReadOnlyList<double[]> states, int i)
    {
        double size = states.Aggregate(0.0, (largest, state) => Math.Max(largest, Math.Abs(state[i])));
        return size > 0 ? size : 1;
    }

    /// <summary>The columns of ∂f/∂x, then f; none where the equations are undefined.</summary>
    private static List<Constraint> Constraints(VectorField field, double[] x, double[] p)
    {
        int n = field.Dimension;
        int[] rows = field.Rows, columns = field.Columns;
        double[] f = new double[field.System.Count], fBound = new double[f.Length];
        double[] entries = new double[rows.Length], bounds = new double[rows.Length];
        field.Linearise(x, p, f, entries);
        field.LinearisationBound(x, p, fBound, bounds);
        if (!Spans.AllFinite(f))
        {
            return [];
        }

        List<Constraint> all = [.. x.Select(_ => new Constraint()), [.. f.Select((value, i) => (i, new Uncertain(value, fBound[i])))]];
        for (int e = 0; e < rows.Length; e++)
        {
            if (columns[e] < n)
            {
                all[columns[e]].Add((rows[e], new Uncertain(entries[e], bounds[e])));
            }
        }

        return all.FindAll(constraint => constraint.TrueForAll(item => double.IsFinite(item.Entry.Value + item.Entry.Error)));
    }

    private static bool Meets(double[] w, Constraint constraint)
    {
        double sum = 0, error = 0;
        foreach ((int i, Uncertain entry) in constraint)
        {
            sum += w[i] * entry.Value;
            error += Math.Abs(w[i]) * (entry.Error + (Leftover * Math.Abs(entry.Value)));
        }

        return new Uncertain(sum, error).IsZero;
    }

    /// <summary>Gauss–Jordan elimination to reduced echelon form.</summary>
    private static List<Uncertain[]> Reduce(List<Uncertain[]> basis)
    {
        for (int rank = 0, column = 0; rank < basis.Count && column < basis[0].Length; column++)
        {
            int found = basis.FindIndex(rank, w => w[column].Value != 0);
            if (found < 0)
            {
                continue;
            }

            Uncertain lead = basis[found][column];
            Uncertain[] pivot = Array.ConvertAll(basis[found], entry => entry.Value == 0 ? default : entry / lead);
            pivot[column] = new Uncertain(1, 0);
            basis[found] = basis[rank];
            basis[rank++] = pivot;
            foreach (Uncertain[] w in basis.FindAll(w => w != pivot && w[column].Value != 0))
            {
                Uncertain multiple = w[column];
                for (int i = column; i < w.Length; i++)
                {
                    w[i] -= multiple * pivot[i];
                }
            }
        }

        return basis;
    }

    /// <summary>
    /// The simple fraction that a coefficient equals within its error, found by continued fractions. Snapping during elimination keeps
    /// errors from growing geometrically along a chain of compartments.
    /// </summary>
    private static Uncertain Snap(Uncertain coefficient)
    {
        double rest = coefficient.Value;
        for (double denominator = 1, previous = 0; denominator * Math.Max(1, Math.Abs(coefficient.Value)) <= LargestWhole;)
        {
            double fraction = Math.Round(coefficient.Value * denominator) / denominator, shift = fraction - coefficient.Value;
            if (new Uncertain(shift, coefficient.Error).IsZero && Math.Abs(shift) <= LargestSnap * Math.Abs(fraction))
            {
                return new Uncertain(fraction, Derivatives.UnitRoundoff * Math.Abs(fraction));
            }

            rest = 1 / (rest - Math.Floor(rest));
            (denominator, previous) = ((Math.Floor(rest) * denominator) + previous, denominator);
        }

        return coefficient;
    }

    /// <summary>Takes in the constraints of each sample; false as soon as they rule out every w.</summary>
    private bool LeavesRoom(EquationSystem system, IReadOnlyList<double[]> states, IReadOnlyList<double[]> parameters)
    {
        var field = new VectorField(system);
        for (int k = 0; states.Count > 0 && k < Math.Max(states.Count, parameters.Count) && echelon.Count < sizes.Length; k++)
        {
            // Any times will do that are not all zeros of a forcing term.
            field.Time = k * Math.E;
            double[] p = parameters.Count == 0 ? [] : parameters[k % parameters.Count];
            foreach (Constraint constraint in Constraints(field, states[k % states.Count], p))
            {
                constraints.Add(constraint);
                Add(constraint, Accuracies[0]);
            }
        }

        return echelon.Count < sizes.Length;
    }

    /// <summary>The basis of what the constraints leave, without any vector that fails the tests.</summary>
    private double[][] Sums(List<Constraint> tests)
    {
        foreach (double accuracy in Accuracies[1..])
        {
            List<Constraint> waiting = [.. postponed];
            postponed.Clear();
            waiting.ForEach(constraint => Add(constraint, accuracy));
        }

        return [.. Reduce(NullSpace()).Select(Choose).OfType<double[]>()];

        double[]? Choose(Uncertain[] w) => Array.Find(
            [Array.ConvertAll(w, entry => Snap(entry).Value), Array.ConvertAll(w, entry => entry.Value)],
            sum => tests.TrueForAll(test => Meets(sum, test)));
    }

    /// <summary>Eliminates the pivots from a constraint, oldest first, and keeps what is left as a new row.</summary>
    private void Add(Constraint constraint, double accuracy)
    {
        if (echelon.Count == sizes.Length)
        {
            return;
        }

        var free = new List<int>();
        foreach ((int i, Uncertain entry) in constraint)
        {
            Subtract(i, default(Uncertain) - entry);
        }

        while (pending.TryDequeue(out int row, out _))
        {
            Uncertain multiple = Take(echelon[row].Pivot);
            if (multiple.Value != 0)
            {
                foreach ((int i, Uncertain entry) in echelon[row].Others)
                {
                    Subtract(i, multiple * entry);
                }
            }
        }

        Constraint rest = free.ConvertAll(i => (i, Take(i))).FindAll(item => item.Item2.Value != 0);
        if (rest.Count > 0)
        {
            (int pivot, Uncertain lead) = rest.MaxBy(item => Math.Abs(item.Entry.Value) / sizes[item.Index]);
            if (rest.Exists(item => item.Entry.Error / sizes[item.Index] > accuracy * Math.Abs(lead.Value) / sizes[pivot]))
            {
                postponed.Add(constraint);
                return;
            }

            rowOfPivot[pivot] = echelon.Count;
            echelon.Add((pivot, rest.FindAll(item => item.Index != pivot).ConvertAll(item => (item.Index, Snap(item.Entry / lead)))));
        }

        void Subtract(int i, Uncertain amount)
        {
            work[i] -= amount;
            if (!seen[i] && rowOfPivot[i] < 0)
            {
                free.Add(i);
            }
            else if (!seen[i])
            {
                pending.Enqueue(rowOfPivot[i], rowOfPivot[i]);
            }

            seen[i] = true;
        }
    }

    private Uncertain Take(int i)
    {
        Uncertain entry = work[i];
        (work[i], seen[i]) = (default, false);
        return entry;
    }

    private List<Uncertain[]> NullSpace()
    {
        var basis = new List<Uncertain[]>();
        foreach (int free in Enumerable.Range(0, sizes.Length).Where(i => rowOfPivot[i] < 0))
        {
            var w = new Uncertain[sizes.Length];
            w[free] = new Uncertain(1, 0);
            for (int row = echelon.Count - 1; row >= 0; row--)
            {
                foreach ((int i, Uncertain entry) in echelon[row].Others)
                {
                    w[echelon[row].Pivot] -= entry * w[i];
                }
            }

            basis.Add(w);
        }

        return basis;
    }
}
