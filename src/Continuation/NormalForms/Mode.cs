using System.Numerics;

namespace Continuation.NormalForms;

/// <summary>A simple eigenvalue on the imaginary axis, to rounding, with A·Right = Value·Right and Leftᵀ·Right = 1.</summary>
internal sealed record Mode(bool Oscillates, Complex Value, Complex[] Right, Complex[] Left)
{
    /// <summary>The adjoint eigenvector p of the textbooks, with ⟨p, q⟩ = Σ conj(p_i)·q_i = 1.</summary>
    public Complex[] Adjoint => Array.ConvertAll(Left, Complex.Conjugate);

    /// <summary>The mode nearest to iω whose right vector has norm 1. For ω = 0 it is real.</summary>
    public static Mode Find(Resolvent jacobian, double omega, Func<Complex[], double> norm)
    {
        (Complex[] right, Complex[] left) = jacobian.Eigenvectors(new Complex(0, omega));
        Complex overlap = left.Dot(right);
        return new Mode(omega != 0, jacobian.Form(left, right) / overlap, right, left.Times(1 / overlap)).Scaled(1 / norm(right));
    }

    public Mode Scaled(Complex factor) => this with { Right = Right.Times(factor), Left = Left.Times(1 / factor) };

    public Mode Conjugate() => new(Oscillates, Complex.Conjugate(Value), Array.ConvertAll(Right, Complex.Conjugate), Adjoint);
}
