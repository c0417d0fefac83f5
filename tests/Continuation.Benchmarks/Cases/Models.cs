namespace Continuation.Benchmarks.Cases;

/// <summary>The models that are timed.</summary>
internal static class Models
{
    private const double FeedA = 2, FeedB = 5.45, DiffusionU = 0.008, DiffusionV = 0.004;

    /// <summary>Liu and Shi's predator and frightened prey.</summary>
    public static Case Fear { get; } = new("fear")
    {
        Equations = [("u", "u/(1 + k*v) - 0.1*u - 0.05*u^2 - u^2*v/(u^2 + u + g)"), ("v", "v*(0.5*u^2/(u^2 + u + g) - 0.3)")],
        Vary = ("k", 0, 5),
        Constants = [("g", 0.5)],
        Domain = "nonnegative",
        Snapshot = 1,
        Starts = [[1.895643923739, 2.544010395141]],
        AutoStep = (0.01, 0.1),
    };

    /// <summary>Ma and Lin's predator with a Holling III response.</summary>
    public static Case Holling { get; } = new("holling3")
    {
        Equations = [("x", "x*(1 - x) - x^2*y/(a + x^2)"), ("y", "y*(d - 0.1*y/x)")],
        Vary = ("d", 0.01, 0.25),
        Constants = [("a", 0.002)],
        Domain = "nonnegative",
        Snapshot = 0.1,
        Starts = [[0.90024618, 0.090024618]],
        AutoStep = (0.001, 0.01),
        AutoLastFold = 2,
    };

    public static Case Lorenz { get; } = new("lorenz")
    {
        Equations = [("x", "s*(y - x)"), ("y", "x*(r - z) - y"), ("z", "x*y - 8/3*z")],
        Vary = ("r", 15, 30),
        Constants = [("s", 10)],
        Snapshot = 20,
        Starts = [[6.110100927, 6.110100927, 14], [-6.110100927, -6.110100927, 14]],
        AutoStep = (0.01, 0.25),
    };

    public static Case HodgkinHuxley { get; } = new("hodgkin-huxley")
    {
        Equations =
        [
            ("V", "(I - 120*m^3*h*(V - 50) - 36*n^4*(V + 77) - 0.3*(V + 54.4))/C"),
            ("m", "0.1*(V + 40)/(1 - exp(-(V + 40)/10))*(1 - m) - 4*exp(-(V + 65)/18)*m"),
            ("h", "0.07*exp(-(V + 65)/20)*(1 - h) - h/(1 + exp(-(V + 35)/10))"),
            ("n", "0.01*(V + 55)/(1 - exp(-(V + 55)/10))*(1 - n) - 0.125*exp(-(V + 65)/80)*n"),
        ],
        Vary = ("I", 0, 200),
        Constants = [("C", 1)],
        Domain = "{V: [-100, 60], m: [0, 1], h: [0, 1], n: [0, 1]}",
        Snapshot = 50,
        Starts = [[-64.99972243, 0.05293421762, 0.5961110463, 0.3176811676]],
        AutoStep = (0.1, 1),
        AutoLastFold = 4,
    };

    /// <summary>The Brusselator on a line of length L, cut into cells of two variables, with both ends held at the uniform state.</summary>
    public static Case Chain(int variables)
    {
        int cells = variables / 2;
        string Laplacian(char species, int cell, string end) =>
            $"({(cell > 1 ? $"{species}{cell - 1}" : end)} - 2*{species}{cell} + {(cell < cells ? $"{species}{cell + 1}" : end)})"
            + $"*{(cells + 1) * (cells + 1)}/L^2";
        return new($"brusselator-{variables}")
        {
            Equations = [.. Enumerable.Range(1, cells).SelectMany(i => new[]
            {
                ($"u{i}", $"a - (b + 1)*u{i} + u{i}^2*v{i} + {DiffusionU}*{Laplacian('u', i, "a")}"),
                ($"v{i}", $"b*u{i} - u{i}^2*v{i} + {DiffusionV}*{Laplacian('v', i, "b/a")}"),
            })],
            Vary = ("L", 0.3, 0.95),
            Constants = [("a", FeedA), ("b", FeedB)],
            Domain = "nonnegative",
            Snapshot = 0.8,
            Intervals = 20,
            Starts = [[.. Enumerable.Range(0, variables).Select(i => i % 2 == 0 ? FeedA : FeedB / FeedA)]],
            AutoStep = (0.01, 0.05),
        };
    }

    /// <summary>The chain's first Hopf point: the lowest mode, of wave number k, has the trace b − 1 − a² − (Du + Dv)·k²/L².</summary>
    public static double ChainHopf(int variables)
    {
        int gaps = (variables / 2) + 1;
        double waveNumber = 2 * gaps * Math.Sin(Math.PI / (2 * gaps));
        return waveNumber * Math.Sqrt((DiffusionU + DiffusionV) / (FeedB - 1 - (FeedA * FeedA)));
    }
}
