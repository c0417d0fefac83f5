namespace Continuation.Tests.Cli;

public class OverrideTests
{
    [Fact]
    public void A_parameter_called_e_is_not_taken_for_the_constant()
    {
        using var sandbox = new Sandbox();
        string path = sandbox.Write("model.yaml", "equations: {x: b - e*x}\nparameters: {b: 1, e: 0.5}\n");

        Assert.Contains("own names", Outcome.Of("info", path, "--set", "b=2*e").Ending(2).Error, StringComparison.Ordinal);
        Outcome.Of("info", path, "--set", "b=2e-3").Ending(0);
    }
}
