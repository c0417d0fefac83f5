using Continuation.Algebra;

namespace Continuation.Tests.Algebra;

public class OrderingTests
{
    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public void A_shuffled_chain_or_ring_becomes_narrow(bool ring, int expected)
    {
        int[] names = [.. Enumerable.Range(0, 50)];
        new Random(1).Shuffle(names);
        int[] rows = ring ? names : names[..^1], columns = [.. rows.Select((_, i) => names[(i + 1) % 50])];

        // Variable 50 is coupled to nothing but a parameter.
        int[] order = Ordering.ReverseCuthillMcKee(51, [.. rows, 50], [.. columns, 51], out int bandwidth);
        Assert.Equal(Enumerable.Range(0, 51), order.Order());
        Assert.Equal(expected, bandwidth);
        Assert.Equal(expected, rows.Zip(columns, (i, j) => Math.Abs(Array.IndexOf(order, i) - Array.IndexOf(order, j))).Max());
    }

    [Fact]
    public void An_order_that_is_already_narrow_is_kept() => Assert.Equal([0, 1, 2], Ordering.ReverseCuthillMcKee(3, [0, 1], [1, 2], out _));
}
