using System.Numerics;
using System.Runtime.CompilerServices;

namespace Continuation.Expressions;

/// <summary>
/// Runs a tape at many points. Each instruction sweeps a chunk of points, so its dispatch is paid once a chunk. Inputs are read, and
/// outputs written, where the caller keeps them. Not thread-safe.
/// </summary>
internal sealed unsafe class BatchMachine
{
    /// <summary>The registers of a chunk take half of a small first-level cache, and leave the rest to inputs and outputs.</summary>
    private const int RegisterBytes = 16 * 1024;

    /// <summary>A shorter chunk is mostly dispatch, and a longer one gains nothing. Both are multiples of every vector width.</summary>
    private const int ShortestChunk = 64, LongestChunk = 256;

    private const int CacheLine = 64;

    private readonly Tape tape;
    private readonly ScalarMachine prologue;
    private readonly Row[] rows;
    private readonly double[] storage;
    private readonly int chunk;

    public BatchMachine(Tape tape)
    {
        this.tape = tape;
        prologue = new ScalarMachine(tape);
        chunk = Math.Clamp(RegisterBytes / sizeof(double) / Math.Max(tape.Registers, 1), ShortestChunk, LongestChunk) & -ShortestChunk;
        rows = new Row[tape.FirstRegister + tape.Registers];

        int width = Vector<double>.Count;
        storage = GC.AllocateArray<double>((prologue.Uniforms.Length * width) + (tape.Registers * chunk) + CacheLine, pinned: true);
        byte* next = (byte*)(((nint)Unsafe.AsPointer(ref storage[0]) + CacheLine - 1) & -CacheLine);
        for (int slot = rows.Length - 1; slot >= tape.FirstParameter; slot--)
        {
            bool uniform = slot < tape.FirstRegister;
            rows[slot] = new Row(next, uniform ? 0 : -1);
            next += (uniform ? width : chunk) * sizeof(double);
        }
    }

    /// <summary>Input v of point k is x[v·stride + k], and output i goes to output[i·count + k]. The two must not overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ReadOnlySpan<double> x, int stride, int count, ReadOnlySpan<double> p, double time, Span<double> output)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(stride);
        ArgumentOutOfRangeException.ThrowIfNotEqual(count % Vector<double>.Count, 0, nameof(count));
        ArgumentOutOfRangeException.ThrowIfLessThan(x.Length, ((tape.Inputs - 1L) * stride) + count, nameof(x));
        ArgumentOutOfRangeException.ThrowIfLessThan(output.Length, (long)tape.Outputs * count, nameof(output));

        fixed (double* input = x, result = output)
        fixed (Row* row = rows)
        {
            if (prologue.Prepare(p, time))
            {
                ReadOnlySpan<double> uniforms = prologue.Uniforms;
                for (int j = 0; j < uniforms.Length; j++)
                {
                    new Vector<double>(uniforms[j]).Store((double*)row[tape.FirstParameter + j].Start);
                }
            }

            for (int start = 0; start < count; start += chunk)
            {
                Point(row, tape.Inputs, input + start, stride);
                Point(row + tape.Inputs, tape.Outputs, result + start, count);
                nint bytes = Math.Min(chunk, count - start) * sizeof(double);
                Execute(tape.Body, row, bytes);
                Execute(tape.Fills, row, bytes);
            }
        }

        GC.KeepAlive(storage);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Point(Row* rows, int count, double* first, nint stride)
    {
        for (int i = 0; i < count; i++)
        {
            rows[i] = new Row((byte*)(first + (i * stride)), -1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Execute(Instruction[] code, Row* rows, nint bytes)
    {
        foreach (ref readonly Instruction step in code.AsSpan())
        {
            delegate*<Op, byte*, Row*, Row*, Row*, nint, void> sweep = step.Op switch
            {
                Op.Add => &Sweep<VectorKernels.Add>,
                Op.Subtract => &Sweep<VectorKernels.Subtract>,
                Op.Multiply => &Sweep<VectorKernels.Multiply>,
                Op.Divide => &Sweep<VectorKernels.Divide>,
                Op.Negate => &Sweep<VectorKernels.Negate>,
                Op.Chain => &Sweep<VectorKernels.Chain>,
                Op.Copy => &Sweep<VectorKernels.Copy>,
                Op.MultiplyAdd => &Sweep<VectorKernels.MultiplyAdd>,
                Op.MultiplySubtract => &Sweep<VectorKernels.MultiplySubtract>,
                Op.SubtractProduct => &Sweep<VectorKernels.SubtractProduct>,
                Op.ChainAdd => &Sweep<VectorKernels.ChainAdd>,
                Op.ChainSubtract => &Sweep<VectorKernels.ChainSubtract>,
                Op.SubtractChain => &Sweep<VectorKernels.SubtractChain>,
                Op.Sqrt => &Sweep<VectorKernels.Sqrt>,
                Op.Exp => &Sweep<VectorKernels.Exp>,
                Op.Log => &Sweep<VectorKernels.Log>,
                Op.Power => &Sweep<VectorKernels.Power>,
                Op.PowerBelow => &Sweep<VectorKernels.PowerBelow>,
                Op.Expm1 => &Sweep<VectorKernels.Expm1>,
                Op.Exprel => &Sweep<VectorKernels.Exprel>,
                Op.ExprelSlope => &Sweep<VectorKernels.ExprelSlope>,
                Op.Fermi => &Sweep<VectorKernels.Fermi>,
                Op.Abs => &Sweep<VectorKernels.Abs>,
                Op.Min => &Sweep<VectorKernels.Min>,
                Op.Max => &Sweep<VectorKernels.Max>,
                Op.Sin => &Sweep<VectorKernels.Sin>,
                Op.Cos => &Sweep<VectorKernels.Cos>,
                Op.Sinh => &Sweep<VectorKernels.Sinh>,
                Op.Cosh => &Sweep<VectorKernels.Cosh>,
                Op.Tanh => &Sweep<VectorKernels.Tanh>,
                Op.Less => &Sweep<VectorKernels.Less>,
                Op.LessOrEqual => &Sweep<VectorKernels.LessOrEqual>,
                _ => &SweepLanes,
            };
            sweep(step.Op, rows[step.Target].Start, rows + step.A, rows + step.B, rows + step.C, bytes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep<TKernel>(Op _, byte* target, Row* first, Row* second, Row* third, nint bytes)
        where TKernel : struct, IVectorKernel
    {
        Row a = *first, b = *second, c = *third;
        for (nint at = 0; at < bytes; at += Vector<byte>.Count)
        {
            TKernel.Apply(Vector.Load(a.At(at)), Vector.Load(b.At(at)), Vector.Load(c.At(at))).Store((double*)(target + at));
        }
    }

    /// <summary>For the rare operations that have no vector form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SweepLanes(Op op, byte* target, Row* a, Row* b, Row* c, nint bytes)
    {
        for (nint at = 0; at < bytes; at += sizeof(double))
        {
            *(double*)(target + at) = ScalarFunctions.Apply(op, *a->At(at), *b->At(at), *c->At(at));
        }
    }

    /// <summary>Where a slot's values lie. A uniform slot holds one vector, and its mask of 0 sends every offset there.</summary>
    private readonly struct Row(byte* start, nint mask)
    {
        public byte* Start { get; } = start;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double* At(nint offset) => (double*)(Start + (offset & mask));
    }
}
