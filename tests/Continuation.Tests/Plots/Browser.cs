using Continuation.Files;
using Continuation.Plots.Report;
using Microsoft.Playwright;

namespace Continuation.Tests.Plots;

/// <summary>A test that needs Chromium, and is skipped where there is none.</summary>
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Browser.Executable is null ? "No chromium on PATH: the report is not tested in a browser." : null;
}

/// <summary>One headless Chromium for all tests of the report, which it opens as local files.</summary>
public sealed class Browser : IAsyncLifetime
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("continuation-report-");
    private IPlaywright playwright;
    private IBrowser browser;

    public static string Executable { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .SelectMany(directory => new[] { "chromium", "chromium-browser" }.Select(name => Path.Combine(directory, name)))
        .FirstOrDefault(File.Exists);

    public async Task InitializeAsync()
    {
        if (Executable is not null)
        {
            playwright = await Playwright.CreateAsync();
            browser = await playwright.Chromium.LaunchAsync(new()
            {
                ExecutablePath = Executable,
                Args = ["--disable-gpu", "--disable-quic", "--no-first-run",
                    "--disable-background-networking", "--disable-component-update", "--disable-sync"],
            });
        }
    }

    public async Task DisposeAsync()
    {
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
        folder.Delete(recursive: true);
    }

    /// <summary>Opens a diagram's report and works with it. A script's error, or a request for any other file, fails the test.</summary>
    internal async Task Visit(Diagram diagram, Func<IPage, Task> work, FigureSettings settings = null)
    {
        string path = Path.Combine(folder.FullName, Path.GetRandomFileName() + ".html"), address = new Uri(path).AbsoluteUri;
        await File.WriteAllBytesAsync(path, ReportPage.Write(diagram, settings ?? new FigureSettings()));
        await using IBrowserContext context =
            await browser.NewContextAsync(new() { Offline = true, ViewportSize = new() { Width = 1300, Height = 900 } });
        IPage page = await context.NewPageAsync();
        List<string> faults = [];
        page.PageError += (_, error) => faults.Add(error);
        page.Console += (_, message) => faults.Add(message.Text);
        page.Request += (_, request) => faults.AddRange(request.Url == address ? [] : [request.Url]);
        await page.GotoAsync(address);
        Assert.Empty(faults);
        await work(page);
        Assert.Empty(faults);
    }
}
