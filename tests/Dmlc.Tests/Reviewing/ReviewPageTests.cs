using System.Net;
using Dmlc.Benchmarks.Harness;
using PuppeteerSharp;

namespace Dmlc.Tests.Reviewing;

public class ReviewPageTests : InFolder
{
    private const string Markup = "<script>document.title='run'</script>";

    private static readonly string[] Input =
    [
        InRepository("samples/story.txt"),
        "--dict",
        InRepository("samples/words.csv"),
    ];

    private string[] Rows => File.ReadAllLines(PathOf("answers.tsv"))[1..];

    [FactWith(Needs.Chromium)]
    public async Task Answers_by_keyboard_survive_an_undo_a_second_tab_and_a_kill()
    {
        await using IBrowser browser = await Browsing.ChromiumAsync();
        using ReviewProcess review = Review();
        IPage tab = await OpenAsync(browser, review);
        string first = await tab.TextAsync("word");
        IPage secondTab = await OpenAsync(browser, review);

        await tab.PressAsync("t", "X", "Enter", "Enter");
        Assert.Equal([$"{first}\tX\t1"], Rows);
        await secondTab.PressAsync("Enter");
        Assert.Contains("another tab", await secondTab.TextAsync("message"));
        await secondTab.PressAsync("w", "Enter");

        await tab.PressAsync("w");
        string undone = await tab.TextAsync("word");
        await tab.PressAsync("Digit2", "Enter");
        Assert.Contains(Rows, row => row.StartsWith(undone + "\t", StringComparison.Ordinal));
        await tab.PressAsync("u");
        Assert.Equal(undone, await tab.TextAsync("word"));
        await tab.PressAsync("s", "c", "y", "y", "n");
        string[] saved = Rows;
        Assert.Equal(2, saved.Select(row => row.Split('\t')[0]).Distinct().Count());
        review.Kill();

        using ReviewProcess again = Review();
        tab = await OpenAsync(browser, again);
        Assert.Equal(saved, Rows);
        Assert.DoesNotContain(await tab.TextAsync("word"), (string[])[first, undone]);
        await tab.WaitForExpressionAsync("progress.textContent == '2 words answered, 1 skipped.'");
        await tab.PressAsync("c");
        Assert.StartsWith("Right: 2 of 3", await tab.TextAsync("estimate"));
    }

    [FactWith(Needs.Chromium | Needs.Linux)]
    public async Task Markup_stays_text_and_a_full_disk_is_shown_and_loses_nothing()
    {
        Write("markup", string.Concat(Enumerable.Repeat($"the {Markup} <img/src=x> .\n", 50)));
        await using IBrowser browser = await Browsing.ChromiumAsync();
        using var review = new ReviewProcess(
            Folder,
            ["/bin/bash", "-c", "trap '' XFSZ; DOTNET_EnableWriteXorExecute=0 exec \"$@\"", "-", .. Command("markup")]
        );
        IPage tab = await OpenAsync(browser, review);
        await tab.PressAsync("f");
        await tab.Keyboard.TypeAsync(Markup);
        await tab.PressAsync("Enter");
        Assert.Equal(Markup, await tab.TextAsync("sought"));
        await tab.PressAsync("Tab", "Enter");
        Assert.Equal(Markup, await tab.TextAsync("word"));
        Assert.Equal(0, await tab.EvaluateExpressionAsync<int>("document.querySelectorAll('body script, img').length"));
        await tab.PressAsync("Enter");
        string[] saved = Rows;
        Assert.StartsWith(Markup + "\t", saved[0]);

        Shell($"prlimit --pid {review.Id} --fsize=1:").Succeeded();
        string word = await tab.TextAsync("word");
        await tab.PressAsync("Enter");
        Assert.StartsWith("Not saved.", await tab.TextAsync("message"));
        Assert.Equal(saved, Rows);

        Shell($"prlimit --pid {review.Id} --fsize=unlimited:").Succeeded();
        await tab.PressAsync("Enter");
        Assert.StartsWith($"Saved {word} as", await tab.TextAsync("message"));
    }

    [Fact]
    public async Task The_model_is_that_of_train_and_a_file_written_by_hand_is_kept()
    {
        const string ByHand = "# my notes\nMarta\tNAME\n";
        Write("answers.tsv", ByHand);
        using ReviewProcess review = Review();
        (await review.AnswerAsync("\"", "QUOTE")).EnsureSuccessStatusCode();
        (await review.AnswerAsync("boats", "PLURAL")).EnsureSuccessStatusCode();
        await review.AwaitModelAsync();

        Dmlc(["train", .. Input, "--answers", "answers.tsv", "--model", "expected"]).Succeeded();
        Assert.Equal(Bytes("expected"), Bytes("model"));
        Assert.Equal(["Marta\tNAME\t1", "\"\tQUOTE\t1", "boats\tPLURAL\t1"], Rows);
        Assert.Equal(ByHand, File.ReadAllText(PathOf("answers.tsv.1.bak")));
        Assert.Contains((await review.GetAsync("status"))["changes"].AsArray(), change =>
            (string)change["to"] == "PLURAL"
        );
    }

    [FactWith(Needs.Chromium)]
    public async Task A_typed_tag_is_saved_by_the_mouse_and_an_undo_brings_back_the_first_guess()
    {
        await using IBrowser browser = await Browsing.ChromiumAsync();
        using ReviewProcess review = Review();
        IPage tab = await OpenAsync(browser, review);
        string guess = await tab.TextAsync("chosen");

        await tab.TypeAsync("#other", "punct");
        await tab.ClickAsync("#save");
        await tab.UntilIdleAsync();
        Assert.EndsWith("\tPUNCT\t1", Assert.Single(Rows));
        await review.AwaitModelAsync();
        await tab.PressAsync("u");

        Assert.Equal(guess, await tab.TextAsync("chosen"));
    }

    [FactWith(Needs.Chromium)]
    public async Task Enter_saves_one_tag_though_the_tagger_gives_the_word_two()
    {
        Write("more", string.Concat(Enumerable.Repeat("the fish swim .\nwe fish .\nthey fish .\na fish .\n", 5)));
        await using IBrowser browser = await Browsing.ChromiumAsync();
        using var review = new ReviewProcess(Folder, Command("more"));
        IPage tab = await OpenAsync(browser, review);
        await tab.PressAsync("f");
        await tab.Keyboard.TypeAsync("fish");
        await tab.PressAsync("Enter", "Tab", "Enter");
        Assert.StartsWith("This rules out", await tab.TextAsync("consequence"));
        string shown = await tab.TextAsync("chosen");

        await tab.PressAsync("Enter");

        Assert.Equal([$"fish\t{shown["always ".Length..]}\t1"], Rows);
    }

    [FactWith(Needs.Chromium)]
    public async Task Two_quick_clicks_save_one_answer_and_the_next_word_is_in_view()
    {
        await using IBrowser browser = await Browsing.ChromiumAsync();
        using ReviewProcess review = Review();
        IPage tab = await OpenAsync(browser, review);
        await tab.SetViewportAsync(new ViewPortOptions { Width = 640, Height = 400 });
        const string PlaceOfSave = "JSON.stringify(save.getBoundingClientRect())";
        string place = await tab.EvaluateExpressionAsync<string>(PlaceOfSave);
        await tab.EvaluateExpressionAsync("scrollTo(0, 1000)");

        // The second click comes just as the next word does.
        await tab.EvaluateExpressionAsync(
            """
            new MutationObserver((_, watch) => {
              watch.disconnect();
              setTimeout(() => save.click());
            }).observe(word, { childList: true })
            """
        );
        await tab.ClickAsync("#save");
        await tab.UntilIdleAsync();

        Assert.Single(Rows);
        Assert.Equal(place, await tab.EvaluateExpressionAsync<string>(PlaceOfSave));
        Assert.Equal(0, await tab.EvaluateExpressionAsync<int>("scrollY"));
    }

    [FactWith(Needs.Chromium)]
    public async Task A_tag_that_is_clicked_takes_the_place_of_one_that_was_typed()
    {
        await using IBrowser browser = await Browsing.ChromiumAsync();
        using ReviewProcess review = Review();
        IPage tab = await OpenAsync(browser, review);
        const string Button = "#choices tr:nth-child(2) button";
        string clicked = await tab.EvaluateExpressionAsync<string>($"document.querySelector('{Button}').textContent");

        await tab.TypeAsync("#other", "TYPED");
        await tab.EvaluateExpressionAsync("scrollTo(0, 0)");
        await tab.ClickAsync(Button);
        await tab.PressAsync("Enter");

        Assert.EndsWith($"\t{clicked}\t1", Assert.Single(Rows));
    }

    [Fact]
    public async Task Two_reviews_of_one_file_lose_no_answer()
    {
        using ReviewProcess one = Review();
        using ReviewProcess other = Review();
        static async Task AnswerAsync(ReviewProcess review, string start)
        {
            for (int word = 0; word < 40; word++)
                (await review.AnswerAsync($"{start}{word}", "NOUN")).EnsureSuccessStatusCode();
        }

        await Task.WhenAll(AnswerAsync(one, "a"), AnswerAsync(other, "z"));

        Assert.Equal(80, Rows.Length);
    }

    [FactWith(Needs.Linux)]
    public async Task A_last_model_that_cannot_be_written_is_a_failure()
    {
        Directory.CreateDirectory(PathOf("models"));
        using var review = new ReviewProcess(
            Folder,
            [.. Command().Select(part => part == "model" ? "models/m" : part)]
        );
        Directory.Delete(PathOf("models"), recursive: true);
        (await review.AnswerAsync("boats", "NOUN")).EnsureSuccessStatusCode();

        Shell($"kill -TERM {review.Id}").Succeeded();

        Assert.Equal(1, await review.ExitStatusAsync());
    }

    [Fact]
    public async Task A_review_takes_in_what_others_write_and_keeps_its_files_out_of_the_text()
    {
        using ReviewProcess review = Review();
        string first = (string)(await review.GetAsync("next"))["card"]["word"];

        Write("answers.tsv", $"{first}\tX\n");
        Write("answers.tsv.review.json", """{"skipped": ["a", "b"], "verdicts": {}}""");

        Assert.NotEqual(first, (string)(await review.GetAsync("next"))["card"]["word"]);
        Assert.Equal(2, (int)(await review.GetAsync("status"))["skipped"]);
        Dmlc("review", ".", "--dict", Input[2], "--answers", "new.tsv", "--model", "../new")
            .Refused("new.tsv", "outside");
    }

    [Theory]
    [InlineData("Origin", "http://elsewhere.example")]
    [InlineData("Host", "elsewhere.example")]
    public async Task No_other_page_can_answer(string header, string value)
    {
        using ReviewProcess review = Review();
        review.Http.DefaultRequestHeaders.Add(header, value);
        Assert.Equal(HttpStatusCode.Forbidden, (await review.AnswerAsync("boats", "X")).StatusCode);
        Assert.False(File.Exists(PathOf("answers.tsv")));
    }

    private static string[] Command(params string[] moreText) =>
        [Executable, "review", .. moreText, .. Input, "--answers", "answers.tsv", "--model", "model", "--port", "0"];

    private static Task<IPage> OpenAsync(IBrowser browser, ReviewProcess review) => browser.OpenAsync($"{review.Url}");

    private ReviewProcess Review() => new(Folder, Command());
}
