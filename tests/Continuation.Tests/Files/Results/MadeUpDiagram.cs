using Continuation.Tests.Files.Configs;

namespace Continuation.Tests.Files.Results;

/// <summary>A diagram with invented numbers and one of each thing that the files must hold.</summary>
internal static class MadeUpDiagram
{
    public static Diagram Create()
    {
        Solution Rest(double δ) => new() { Parameters = [δ, 0.002], State = [1 / 3.0, -0.0], Eigenvalues = [-1, -2], Stable = true };
        var hopf = Rest(0.0536473422611529) with
        {
            State = [0.468373347202954, 1e-30],
            Eigenvalues = [new(0, 0.16), new(0, -0.16)],
            Stable = false,
            Label = "H1",
            FirstLyapunov = -0.2,
        };
        var snapshot = hopf with { Parameters = [0.055, 0.005], Label = "UZ2" };
        var cycle = new Solution
        {
            Parameters = [0.1, 0.002],
            Period = 33.908381234,
            Min = [0.1, 0.2],
            Max = [0.9, 0.3],
            Multipliers = [0],
            LogMultipliers = [-800],
            Stable = true,
            Label = "UZ1",
            OrbitSource = () => new Orbit([0, 10, 33.908381234], [[0.1, 0.2], [0.9, 0.3], [0.1, 0.2]]),
        };
        var loop = new Solution
        {
            Parameters = [0.2123456789, 0.002],
            Period = double.PositiveInfinity,
            Min = [0, 0.1],
            Max = [1, 0.4],
            Label = "HOM1",
        };
        var born = cycle with { Parameters = hopf.Parameters, Multipliers = [1], LogMultipliers = [0], Label = "H1" };
        var coefficients = new OrderedDictionary<string, double> { ["omega"] = 0.16, ["l1"] = -0.2, ["l1_over_omega"] = -1.25 };
        var undefined = new Dictionary<string, double> { ["l1"] = double.NaN };
        BranchEnd failed = new(EndReason.Failed, message: "Newton gave up."), unbounded = new(EndReason.Unbounded, message: "x grows.");
        BranchEnd[] points = [new(EndReason.Point, "H1"), new(EndReason.Point, "HOM1")];
        return new Diagram(
            Config.Read(Config.Fixture("format-1.yaml")).ToStudy(),
            [
                new("E1", BranchKind.Equilibrium, [Rest(0.01), hopf, Rest(0.2) with { Unstable = 2 }], [new(EndReason.Range), failed]),
                new("C1", BranchKind.Cycle, [born, cycle, loop], points) { Origin = "H1" },
                new("H-1", BranchKind.H, [hopf, snapshot], [new(EndReason.Domain), unbounded]) { Origin = "H1" },
            ],
            [
                new("H1", PointType.H, "E1", BranchKind.Equilibrium, hopf, 2e-16)
                {
                    Coefficients = coefficients,
                    Criticality = Criticality.Supercritical,
                },
                new("HOM1", PointType.HOM, "C1", BranchKind.Cycle, loop, 3e-5) { Message = "The saddle is \"neutral\"." },
                new("UZ1", PointType.UZ, "C1", BranchKind.Cycle, cycle, 0.02),
                new("UZ2", PointType.UZ, "H-1", BranchKind.H, snapshot, 1e-15) { Coefficients = undefined },
            ])
        { Messages = ["A message."] };
    }
}
