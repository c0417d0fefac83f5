using Continuation.Diagrams;

namespace Continuation;

/// <summary>Computes bifurcation diagrams.</summary>
public static class Explorer
{
    /// <summary>
    /// Finds the study's equilibria and cycles, their stability, and their special points; in a plane, also the curves of those.
    /// </summary>
    /// <param name="study">The model and the part of it to explore.</param>
    /// <param name="options">How to run; the diagram does not depend on them.</param>
    /// <param name="cancellation">Stops the work. The diagram then holds what was computed, and is marked as interrupted.</param>
    /// <exception cref="ModelException">The study is not valid.</exception>
    public static Diagram Explore(Study study, ExploreOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        StudyRules.Validate(study);
        using var agenda = new Agenda(Math.Max(1, options?.Threads ?? Environment.ProcessorCount), options?.Progress, cancellation)
        {
            SpareCores = options?.SpareCores,
        };
        var atlas = new Atlas();
        if (Survey.Of(study, atlas, cancellation) is { } survey)
        {
            new SliceExplorer(survey.Frame, atlas, agenda).Explore(survey.Seeds, survey.Starts);
            if (study.Vary.Count == 2)
            {
                new PlaneExplorer(survey, atlas, agenda).Explore();
            }
        }

        return atlas.ToDiagram(study, cancellation.IsCancellationRequested, agenda.Faults);
    }
}

/// <summary>How <see cref="Explorer.Explore"/> runs.</summary>
public sealed record ExploreOptions
{
    /// <summary>The most threads to use; all cores if null.</summary>
    public int? Threads { get; init; }

    /// <summary>Receives a short description of each piece of work as it begins, from any thread.</summary>
    public IProgress<string>? Progress { get; init; }

    /// <inheritdoc cref="Agenda.SpareCores"/>
    internal SemaphoreSlim? SpareCores { get; init; }
}
