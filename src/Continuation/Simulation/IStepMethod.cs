namespace Continuation.Simulation;

/// <summary>A one-step method with an error estimate and dense output, working on a shared <see cref="TimeSegment"/>.</summary>
internal interface IStepMethod
{
    /// <summary>The power of the step's length to which the error estimate is proportional.</summary>
    int ErrorOrder { get; }

    /// <summary>Forgets earlier steps.</summary>
    void Reset();

    /// <summary>
    /// Writes the segment's end, and returns the error in units of the tolerance:
    /// infinite if the method found no end, NaN if the equations were undefined on the way.
    /// </summary>
    double Attempt();

    /// <summary>Once the end's rates are known: the error of the dense output, as far as that of the step does not cover it.</summary>
    double DenseError();

    /// <summary>Accepts the last attempt. Returns |h| times an estimate of the Jacobian's spectral radius.</summary>
    double Accept();

    /// <summary>The state at the fraction θ of the accepted step.</summary>
    void Interpolate(double theta, Span<double> state);
}
