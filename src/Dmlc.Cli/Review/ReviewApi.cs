using System.Text.Json;
using Dmlc.Documents;
using Dmlc.Readers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Dmlc.Cli.Review;

/// <summary>The routes of the workbench. They are the page's own, and no promise to other programs.</summary>
internal static class ReviewApi
{
    public static void Map(IEndpointRouteBuilder routes, Func<HttpRequest, Workbench> benchOf)
    {
        object Serve(HttpRequest request, Func<Workbench, object> work)
        {
            Workbench bench = benchOf(request);
            return bench.Serve(() => work(bench));
        }

        void Get(string route, Func<Workbench, string, object> work) =>
            routes.MapGet(
                route,
                PageServer.Json(ReviewJson.Default, request =>
                    Task.FromResult(Serve(request, bench => work(bench, request.Query["text"].ToString())))
                )
            );
        void Post<T>(string route, Func<Workbench, T, object> work) =>
            routes.MapPost(route, PageServer.Json(ReviewJson.Default, async request =>
                {
                    T body = await PageServer.BodyAsync<T>(request, ReviewJson.Default);
                    return Serve(request, bench => work(bench, body));
                }));

        PageServer.MapHtml(routes, "review.html");
        Get("/api/status", (bench, _) => bench.Status());
        Get("/api/about", (bench, _) => bench.About());
        Get("/api/history", (bench, _) => bench.History());
        Get("/api/next", (bench, _) => bench.Questions.Next());
        Get("/api/word", (bench, word) => bench.Questions.LookUp(word));
        Get("/api/check", (bench, _) => bench.Questions.Check());
        Get("/api/search", (bench, sought) => bench.Sentences.Search(sought));
        Post<AnswerRequest>("/api/answer", (bench, answer) => bench.Questions.Answer(answer));
        Post<SkipRequest>("/api/skip", (bench, skip) => bench.Questions.Skip(skip));
        Post<VerdictRequest>("/api/check", (bench, verdict) => bench.Questions.Judge(verdict));
        Post<ShowRequest>("/api/sentence", (bench, show) => bench.Sentences.Show(show.Sentence));
        Post<NextRequest>("/api/next-sentence", (bench, next) => bench.Sentences.Next(next));
        Post<ApproveRequest>("/api/approve", (bench, change) => bench.Sentences.Approve(change));
        Post<UndoRequest>("/api/undo", (bench, undo) => bench.Sentences.Undo(undo));
        routes.MapGet(
            "/api/download",
            PageServer.Explained(context => DownloadAsync(context, benchOf(context.Request)))
        );
        Rehearse();
    }

    /// <summary>A download takes a while, so other requests go on beside it.</summary>
    private static async Task DownloadAsync(HttpContext context, Workbench bench)
    {
        IQueryCollection query = context.Request.Query;
        Approvals approvals = bench.Serve(() => bench.Lessons.Approvals);
        Download file = bench.Downloads.Make(
            $"{query["format"]}",
            $"{query["text"]}",
            query["sure"] == "true",
            bench.Model,
            approvals
        );
        context.Response.ContentType = "application/octet-stream";
        context.Response.Headers.ContentDisposition = $"attachment; filename*=UTF-8''{Uri.EscapeDataString(file.Name)}";
        context.Response.Headers["Dmlc-Warnings"] = Uri.EscapeDataString(string.Join(' ', file.Warnings));

        // One large write comes out garbled under Wine.
        const int BytesAtOnce = 1 << 14;
        foreach (byte[] piece in file.Content.Chunk(BytesAtOnce))
            await context.Response.Body.WriteAsync(piece);
    }

    /// <summary>Compiles the code that takes a change, so that the first is as quick as the later ones.</summary>
    private static void Rehearse()
    {
        JsonSerializer.Deserialize(
            """{"word": "a", "tags": [{"tag": "b", "weight": 1}], "was": []}""",
            ReviewJson.Default.AnswerRequest
        );
        AnswerBook.Rehearse();
        ApproveRequest change = JsonSerializer.Deserialize(
            """
            {"sentence": 0, "version": "", "next": {"route": "Useful"},
             "words": [{"token": 0, "analysis": {"morphs": [{"form": "a", "kind": "Suffix", "entry": {}}]}}]}
            """,
            ReviewJson.Default.ApproveRequest
        )!;
        var approval = new Approval(change.Words[0].Analysis!.ToAnalysis(), IsCorrection: true);
        ApprovalFile.LinesOf([
            new ApprovedSentence(new SentenceKey("", "", "a", 0), ["a"], [approval], [new Translation("", "")]),
        ]);
    }
}
