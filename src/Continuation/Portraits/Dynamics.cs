using Continuation.Expressions;
using Continuation.Simulation;

namespace Continuation.Portraits;

/// <summary>A model made ready for integration: its sizes, and the variables that cannot become negative. Thread-safe.</summary>
internal sealed class Dynamics
{
    /// <summary>Below this fraction of its size, a variable's error is held absolutely and not relatively.</summary>
    private const double Negligible = 1e-3;

    /// <summary>The same for a population, whose depth in a trough decides when it comes back.</summary>
    private const double Extinct = 1e-100;

    /// <param name="model">The equations and values.</param>
    /// <param name="domain">Bounds on variables; only a lower one of zero matters here.</param>
    /// <param name="free">The parameters that differ between runs.</param>
    /// <param name="typical">A state whose sizes serve where the equations suggest none.</param>
    public Dynamics(Model model, IReadOnlyList<Bounds> domain, IReadOnlyList<int> free, IReadOnlyList<double> typical)
    {
        double[] values = [.. model.Parameters.Values];
        System = model.System.Bind(values, free);
        Invariant = ZeroFaces.Find(System);
        HashSet<string> floored = [.. domain.Where(bounds => bounds.Low == 0).Select(bounds => bounds.Name)];
        Floored = [.. model.Variables.Select(floored.Contains)];
        Sizes = System.NaturalScales([.. free.Select(i => values[i])], [.. typical.Select(x => x == 0 ? 1 : Math.Abs(x))]).Scales;
    }

    public EquationSystem System { get; }

    /// <summary>The variables that stay at zero once they are there.</summary>
    public bool[] Invariant { get; }

    /// <summary>The variables that the domain keeps from going below zero.</summary>
    public bool[] Floored { get; }

    /// <summary>The size of each variable at which the terms of the equations balance.</summary>
    public double[] Sizes { get; }

    /// <summary>An integrator at a start, and a call that lets its absolute tolerances grow with the variables.</summary>
    public (Integrator Integrator, Action Adapt) Start(double time, double[] state, double[] parameters, double tolerance, int direction)
    {
        int n = state.Length;
        bool[] guarded = [.. state.Select((x, i) => x >= 0 && (Invariant[i] || (Floored[i] && direction > 0)))];
        double[] share = [.. guarded.Select((yes, i) => tolerance * (yes && Invariant[i] ? Extinct : Negligible))];
        double[] absolute = [.. state.Select((x, i) => share[i] * (x == 0 ? Negligible * Sizes[i] : Math.Abs(x)))];
        var integrator = new Integrator(new VectorField(System), tolerance, absolute, guarded);
        integrator.Start(time, state, parameters);
        return (integrator, Adapt);

        void Adapt()
        {
            for (int i = 0; i < n; i++)
            {
                absolute[i] = Math.Max(absolute[i], share[i] * Math.Abs(integrator.State[i]));
            }
        }
    }
}
