using System.Numerics;
using System.Runtime.CompilerServices;

namespace Continuation.Cycles;

/// <summary>Workspace of SIMD vectors that never moves and starts on a cache line. It only grows.</summary>
internal sealed unsafe class LaneBuffer
{
    private const int CacheLine = 64;

    private double[] storage = [];
    private int capacity;

    public Vector<double>* Data { get; private set; }

    /// <summary>The first <paramref name="vectors"/> vectors as numbers.</summary>
    public Span<double> Numbers(int vectors) => new(Data, vectors * Vector<double>.Count);

    /// <summary>Makes room; the contents are undefined afterwards.</summary>
    public void Reserve(int vectors)
    {
        if (vectors > capacity)
        {
            capacity = checked(vectors + (capacity > 0 ? vectors / 4 : 0));
            storage = GC.AllocateUninitializedArray<double>(checked((capacity * Vector<double>.Count) + (CacheLine / sizeof(double))), pinned: true);
            Data = (Vector<double>*)(((nuint)Unsafe.AsPointer(ref storage[0]) + CacheLine - 1) & ~(nuint)(CacheLine - 1));
        }
    }
}
