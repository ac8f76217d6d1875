using System.Xml.Linq;
using Dmlc.Benchmarks.Harness;
using PuppeteerSharp;

namespace Dmlc.Tests.Reviewing;

/// <summary>A linguist's way from the empty start page to a glossed file, on the Enggano project.</summary>
public class WorkbenchTests : InFolder
{
    private const string Markup = "<img/src=x/onerror=alert(1)>";
    private const string MarkupAsGloss = "<b>bold</b>&amp;";

    private string Downloads => Directory.CreateDirectory(PathOf("downloads")).FullName;

    [FactWith(Needs.Chromium | Needs.Corpora)]
    public async Task In_Chromium()
    {
        await using IBrowser browser = await Browsing.ChromiumAsync();
        ICDPSession session = await browser.Target.CreateCDPSessionAsync();
        await session.SendAsync("Browser.setDownloadBehavior", new { behavior = "allow", downloadPath = Downloads });
        await GlossAsync(browser);
    }

    [FactWith(Needs.Firefox | Needs.Corpora)]
    public async Task In_Firefox()
    {
        await using IBrowser browser = await Browsing.FirefoxAsync(Downloads);
        await GlossAsync(browser);
    }

    [FactWith(Needs.Chromium)]
    public async Task A_sentence_in_Arabic_starts_at_the_right_and_the_left_arrow_goes_on()
    {
        Write("text", "كتب الولد الدرس .\n");
        Write("words", "كتب\tVERB\nالولد\tNOUN\nالدرس\tNOUN\n");
        using var review = new ReviewProcess(
            Folder,
            Executable,
            "review",
            "text",
            "--dict",
            "words",
            "--answers",
            "a",
            "--model",
            "m",
            "--port",
            "0"
        );
        await using IBrowser browser = await Browsing.ChromiumAsync();
        IPage tab = await browser.OpenAsync($"{review.Url}#glossing");

        await tab.PressAsync("ArrowLeft");

        Assert.StartsWith("الولد", await tab.TextAsync("selected"));
        double[] edges = await tab.EvaluateExpressionAsync<double[]>(
            "[...current.querySelectorAll('.token')].map(token => token.getBoundingClientRect().x)"
        );
        Assert.Equal(edges.OrderDescending(), edges);
    }

    private static string Enggano(string file) => Path.Combine(Outside.Shared, "interlinear", "enggano", file);

    private static async Task AddAsync(IPage tab, string part, string path, int files)
    {
        await (await tab.QuerySelectorAsync($"#add-{part}")).UploadFileAsync(path);
        await tab.UntilAsync($"article:nth-child({files})");
        await tab.UntilIdleAsync();
    }

    private static async Task TypeGlossAsync(IPage tab, string gloss)
    {
        await tab.PressAsync("e");
        await tab.EvaluateExpressionAsync("document.getElementById('typed-morphemes').value = ''");
        await tab.Keyboard.TypeAsync(gloss);
        await tab.PressAsync("Enter");
    }

    private static async Task FindAsync(IPage tab, string sought)
    {
        await tab.PressAsync("f");
        await tab.Keyboard.TypeAsync(sought);
        await tab.PressAsync("Enter");
        Assert.Equal("", await tab.BarriersAsync());
        await tab.PressAsync("Enter");
    }

    private ReviewProcess StartPage() =>
        new(Folder, Executable, "review", "--projects", "projects", "--no-browser", "--port", "0");

    private async Task GlossAsync(IBrowser browser)
    {
        using (ReviewProcess review = StartPage())
        {
            IPage tab = await MakeProjectAsync(browser, review);
            await CorrectInTwoTabsAsync(browser, tab);
            review.Kill();
            await tab.PressAsync("Enter");
            Assert.StartsWith("Not saved.", await tab.TextAsync("message"));
        }

        using ReviewProcess again = StartPage();
        IPage later = await browser.OpenAsync($"{again.Url}");
        await later.ClickAsync("#projects button");
        await later.UntilAsync("#glossing:not([hidden])");
        await later.UntilIdleAsync();
        foreach (string view in (string[])["w", "c", "h", "o"])
        {
            await later.PressAsync(view);
            Assert.Equal("", await later.BarriersAsync());
        }

        await later.SelectAsync("#download-text", "story.txt");
        await later.ClickAsync("#as-flextext");
        XElement[] words = [.. (await DownloadedAsync("story-dmlc.flextext")).Descendants("word")];
        string[] statuses = [.. words.Select(word => (string)word.Element("morphemes")?.Attribute("analysisStatus"))];

        // The third word has no gloss, and the fifth is in the sentence that was undone.
        const string Approved = "humanApproved";
        const string Guess = "guessByStatisticalAnalysis";
        Assert.Equal([Approved, Approved, Guess, Approved, Guess], statuses[..5]);
        Assert.Equal(
            MarkupAsGloss,
            words[0].Descendants("item").First(item => (string)item.Attribute("type") == "gls").Value
        );
    }

    private async Task<IPage> MakeProjectAsync(IBrowser browser, ReviewProcess review)
    {
        IPage tab = await browser.OpenAsync($"{review.Url}");
        await AddAsync(tab, "lexicon", Enggano("lexicon.lift"), files: 1);
        await AddAsync(tab, "texts", Enggano("small.flextext"), files: 2);
        await AddAsync(tab, "texts", Write("story.txt", $"zuzuzu kahai {Markup} pasar\nyub ean\n"), files: 3);
        Assert.Contains("You have analysed", await tab.TextAsync("files"));
        Assert.Equal("", await tab.BarriersAsync());

        await tab.ClickAsync("#open");
        await tab.UntilAsync("#glossing:not([hidden])");
        await tab.UntilIdleAsync();
        return tab;
    }

    private static async Task CorrectInTwoTabsAsync(IBrowser browser, IPage tab)
    {
        IPage second = await browser.OpenAsync(tab.Url);
        await FindAsync(second, "zuzu");
        await FindAsync(tab, "zuzu");

        await TypeGlossAsync(tab, MarkupAsGloss);
        await TypeGlossAsync(second, "other");
        Assert.Contains("another tab", await second.TextAsync("message"));
        Assert.Contains(MarkupAsGloss, await second.TextAsync("current"));
        Assert.Contains(Markup, await second.TextAsync("current"));
        Assert.Equal(
            0,
            await second.EvaluateExpressionAsync<int>("document.querySelectorAll('img, #current b').length")
        );

        await tab.PressAsync("Enter");
        Assert.Equal("", await tab.BarriersAsync());
        await tab.PressAsync("ArrowDown", "1", "u");
        Assert.Equal("Undid 1 word.", await tab.TextAsync("message"));
    }

    /// <summary>Firefox makes an empty file of that name first.</summary>
    private async Task<XDocument> DownloadedAsync(string name)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        string path = Path.Combine(Downloads, name);
        while (new FileInfo(path) is not { Exists: true, Length: > 0 })
            await Task.Delay(50, patience.Token);
        return XDocument.Load(path);
    }
}
