using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Dmlc.Benchmarks.Harness;

/// <summary>A running <c>dmlc review</c>, and a client for its page's routes. Disposing kills it.</summary>
internal sealed class ReviewProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process process;

    /// <summary>Runs a command that starts a review, and waits for its address.</summary>
    public ReviewProcess(string folder, params string[] command)
    {
        process = Process.Start(
            new ProcessStartInfo(command[0], command[1..])
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string line = process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(errors.Result);
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(Regex.Match(line, @"http://\S+").Value),
        };
    }

    public HttpClient Http { get; }

    public Uri Url => Http.BaseAddress!;

    public int Id => process.Id;

    public async Task<JsonNode> GetAsync(string route) => JsonNode.Parse(await Http.GetStringAsync("api/" + route))!;

    public Task<HttpResponseMessage> AnswerAsync(string word, string tag) =>
        Http.PostAsJsonAsync(
            "api/answer",
            new
            {
                word,
                tags = new[] { new { tag, weight = 1 } },
                was = Array.Empty<object>(),
            }
        );

    public async Task AwaitModelAsync()
    {
        using var timeout = new CancellationTokenSource(Patience);
        while ((bool)(await GetAsync("status"))["isTraining"]!)
            await Task.Delay(20, timeout.Token);
    }

    /// <summary>Posts some JSON to a route, and returns the reply whether it is a refusal or not.</summary>
    public async Task<JsonNode> PostAsync(string route, object body)
    {
        using HttpResponseMessage reply = await Http.PostAsJsonAsync(route, body);
        return JsonNode.Parse(await reply.Content.ReadAsStringAsync())!;
    }

    public async Task<int> ExitStatusAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Patience);
        return process.ExitCode;
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
        Http.Dispose();
    }
}
