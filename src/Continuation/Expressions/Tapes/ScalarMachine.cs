using System.Runtime.CompilerServices;

namespace Continuation.Expressions;

/// <summary>Runs a tape at one point. Not thread-safe.</summary>
internal sealed unsafe class ScalarMachine
{
    private readonly Tape tape;
    private readonly double[] slots;
    private bool prepared;

    public ScalarMachine(Tape tape)
    {
        this.tape = tape;
        slots = new double[tape.FirstRegister + tape.Registers];
        tape.Constants.CopyTo(slots, tape.TimeSlot + 1);
    }

    /// <summary>The parameters, time, constants and hoisted values, as of the last <see cref="Prepare"/>.</summary>
    public ReadOnlySpan<double> Uniforms => slots.AsSpan(tape.FirstParameter..tape.FirstRegister);

    /// <summary>Returns the outputs, which stay valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Run(ReadOnlySpan<double> x, ReadOnlySpan<double> p, double time)
    {
        Prepare(p, time);
        x[..tape.Inputs].CopyTo(slots);
        Execute(tape.Body);
        return slots.AsSpan(tape.Inputs, tape.Outputs);
    }

    /// <summary>Brings the hoisted values up to date; false if they already were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Prepare(ReadOnlySpan<double> p, double time)
    {
        Span<double> held = slots.AsSpan(tape.FirstParameter, tape.Parameters);
        bool current = prepared && (!tape.UsesTime || slots[tape.TimeSlot] == time);
        for (int j = 0; j < held.Length; j++)
        {
            current &= BitConverter.DoubleToInt64Bits(held[j]) == BitConverter.DoubleToInt64Bits(p[j]);
        }

        if (current)
        {
            return false;
        }

        p[..held.Length].CopyTo(held);
        slots[tape.TimeSlot] = time;
        Execute(tape.Prologue);
        Execute(tape.Fills);
        return prepared = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Execute(Instruction[] code)
    {
        fixed (double* s = slots)
        fixed (Instruction* first = code)
        {
            for (Instruction* i = first, end = first + code.Length; i < end; i++)
            {
                double a = s[(uint)i->A], b = s[(uint)i->B];
                s[(uint)i->Target] = i->Op switch
                {
                    Op.Add => a + b,
                    Op.Subtract => a - b,
                    Op.Multiply => a * b,
                    Op.Divide => a / b,
                    Op.Negate => -a,
                    Op.Chain => ScalarFunctions.Chain(a, b),
                    Op.Copy => a,
                    Op.MultiplyAdd => (a * b) + s[(uint)i->C],
                    Op.MultiplySubtract => (a * b) - s[(uint)i->C],
                    Op.SubtractProduct => s[(uint)i->C] - (a * b),
                    Op.ChainAdd => ScalarFunctions.Chain(a, b) + s[(uint)i->C],
                    Op.ChainSubtract => ScalarFunctions.Chain(a, b) - s[(uint)i->C],
                    Op.SubtractChain => s[(uint)i->C] - ScalarFunctions.Chain(a, b),
                    Op.Sqrt => Math.Sqrt(a),
                    Op.Exp => Math.Exp(a),
                    _ => ScalarFunctions.Apply(i->Op, a, b, s[(uint)i->C]),
                };
            }
        }
    }
}
