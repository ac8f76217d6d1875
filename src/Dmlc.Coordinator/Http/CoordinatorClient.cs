using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Dmlc.Coordinator.Jobs;
using Dmlc.Protocol;
using Dmlc.Settings;
using Google.Protobuf;

namespace Dmlc.Coordinator.Http;

/// <summary>The coordinator did not answer. It may later.</summary>
internal sealed class NoAnswerException(string message, Exception? cause) : Exception(message, cause)
{
    /// <summary>How long it had been silent already.</summary>
    public TimeSpan Silence { get; init; }
}

/// <summary>The coordinator has lost or dropped what a request is about.</summary>
internal sealed class GoneException(string message) : InvalidOperationException(message);

/// <summary>The client's side of <see cref="HttpApi"/>.</summary>
internal sealed class CoordinatorClient : IDisposable
{
    private readonly HttpClient http;

    public CoordinatorClient(Uri url, string? token)
    {
        var handler = new SocketsHttpHandler
        {
            UseProxy = !url.IsLoopback,
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(10),
            Expect100ContinueTimeout = TimeSpan.FromSeconds(10),
        };
        http = new HttpClient(handler)
        {
            BaseAddress = new Uri(url.GetLeftPart(UriPartial.Path).TrimEnd('/') + "/"),
            Timeout = Timeout.InfiniteTimeSpan,
        };
        if (token is not null)
            http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token);
    }

    /// <summary>How long a request may stand still. One that moves has no limit.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(30);

    public Task<ClusterStatus> StatusAsync(CancellationToken cancellation) =>
        AskAsync(HttpMethod.Get, "api/status", ApiJson.Default.ClusterStatus, cancellation);

    public Task<JobStatus> JobAsync(string id, CancellationToken cancellation) =>
        AskAsync(HttpMethod.Get, PathOf(id), ApiJson.Default.JobStatus, cancellation);

    /// <summary>Answers as soon as the job ends, and otherwise after half a second.</summary>
    public Task<JobStatus> WatchAsync(string id, CancellationToken cancellation) =>
        AskAsync(HttpMethod.Get, PathOf(id) + "?wait=0.5", ApiJson.Default.JobStatus, cancellation);

    public Task<JobStatus> CancelAsync(string id, CancellationToken cancellation) =>
        AskAsync(HttpMethod.Post, PathOf(id) + "/cancel", ApiJson.Default.JobStatus, cancellation);

    public Task DeleteAsync(string id, CancellationToken cancellation) =>
        SendAsync(_ => new HttpRequestMessage(HttpMethod.Delete, PathOf(id)), DownloadAsync, cancellation);

    public Task<byte[]> ModelAsync(string id, CancellationToken cancellation) =>
        SendAsync(_ => new HttpRequestMessage(HttpMethod.Get, PathOf(id) + "/model"), DownloadAsync, cancellation);

    public async Task<JobStatus> SubmitAsync(JobStatus job, JobPackage package, CancellationToken cancellation)
    {
        // The network takes in a part of an upload even for a frozen coordinator, and that would count as progress.
        await SendAsync(_ => new HttpRequestMessage(HttpMethod.Get, "healthz"), DownloadAsync, cancellation)
            .ConfigureAwait(false);
        string query =
            $"?name={Uri.EscapeDataString(job.Name)}"
            + $"&vertices={OptionNames.Of(job.Vertices)}&minWorkers={job.MinWorkers}";
        Task<JobStatus> upload = SendAsync(
            deadline => new HttpRequestMessage(HttpMethod.Put, PathOf(job.Id) + query)
            {
                Content = new PatientContent(package.Length, package.WriteAsync, deadline, Patience),

                // A refusal then comes before the text is sent.
                Headers = { ExpectContinue = true },
            },
            (content, deadline) => Read(content, ApiJson.Default.JobStatus, deadline.Token),
            cancellation
        );
        return await upload.ConfigureAwait(false);
    }

    /// <summary>Returns the id by which batches name it.</summary>
    public async Task<string> AddTaggerAsync(byte[] setup, CancellationToken cancellation)
    {
        AddedTagger added = await SendAsync(
                deadline => Post("api/taggers", setup, deadline, Patience),
                (content, deadline) => Read(content, ApiJson.Default.AddedTagger, deadline.Token),
                cancellation
            )
            .ConfigureAwait(false);
        return added.Id;
    }

    /// <exception cref="GoneException">The tagger must be sent again.</exception>
    public async Task<TaggedBatch> TagAsync(string tagger, TextBatch batch, CancellationToken cancellation)
    {
        // The coordinator may have to give up on a stalled worker first.
        const int TimesAsPatient = 10;
        string path = $"api/taggers/{Uri.EscapeDataString(tagger)}/batches";
        byte[] reply = await SendAsync(
                deadline => Post(path, batch.ToByteArray(), deadline, TimesAsPatient * Patience),
                DownloadAsync,
                cancellation
            )
            .ConfigureAwait(false);
        return TaggedBatch.Parser.ParseFrom(reply);
    }

    public void Dispose() => http.Dispose();

    private static string PathOf(string id) =>
        id.Length > 0 && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
            ? "api/jobs/" + id
            : throw new InputException($"{InputException.Quote(id)} is not a job's id. 'dmlc status' lists them.");

    private static HttpRequestMessage Post(
        string path,
        byte[] body,
        CancellationTokenSource deadline,
        TimeSpan patience
    ) =>
        new(HttpMethod.Post, path)
        {
            Content = new PatientContent(
                body.Length,
                (stream, onProgress, cancellation) => stream.WriteInSlicesAsync(body, onProgress, cancellation),
                deadline,
                patience
            ),
            Headers = { ExpectContinue = true },
        };

    private Task<T> AskAsync<T>(HttpMethod method, string path, JsonTypeInfo<T> type, CancellationToken cancellation) =>
        SendAsync(
            _ => new HttpRequestMessage(method, path),
            (content, deadline) => Read(content, type, deadline.Token),
            cancellation
        );

    private async Task<byte[]> DownloadAsync(HttpContent content, CancellationTokenSource deadline)
    {
        using Stream body = await content.ReadAsStreamAsync(deadline.Token).ConfigureAwait(false);
        using var whole = new MemoryStream();
        byte[] piece = new byte[1 << 16];
        while (await body.ReadAsync(piece, deadline.Token).ConfigureAwait(false) is > 0 and int length)
        {
            whole.Write(piece, 0, length);
            deadline.CancelAfter(Patience);
        }

        return whole.ToArray();
    }

    private async Task<T> Read<T>(HttpContent content, JsonTypeInfo<T> type, CancellationToken cancellation)
    {
        try
        {
            return await content.ReadFromJsonAsync(type, cancellation).ConfigureAwait(false)
                ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InputException(
                $"{http.BaseAddress} does not answer like a Dmlc coordinator. "
                    + "Give --cluster the URL of its --http-port."
            );
        }
    }

    private async Task<T> SendAsync<T>(
        Func<CancellationTokenSource, HttpRequestMessage> makeRequest,
        Func<HttpContent, CancellationTokenSource, Task<T>> read,
        CancellationToken cancellation
    )
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Patience);
        using HttpRequestMessage request = makeRequest(deadline);
        try
        {
            using HttpResponseMessage response = await http.SendAsync(
                    request,
                    HttpCompletionOption.ResponseHeadersRead,
                    deadline.Token
                )
                .ConfigureAwait(false);
            if (response.IsSuccessStatusCode)
                return await read(response.Content, deadline).ConfigureAwait(false);
            throw await RefusalAsync(response, request.Method, deadline.Token).ConfigureAwait(false);
        }
        catch (Exception error)
            when (error is HttpRequestException or IOException or OperationCanceledException
                && !cancellation.IsCancellationRequested
            )
        {
            string cause =
                error is OperationCanceledException ? "no answer" : error.GetBaseException().Message.TrimEnd('.');
            throw new NoAnswerException(
                $"The coordinator at {http.BaseAddress} cannot be reached ({cause}). "
                    + "Check that it runs, and that --cluster names its --http-port.",
                error
            )
            {
                Silence = deadline.IsCancellationRequested ? Patience : TimeSpan.Zero,
            };
        }
    }

    /// <summary>The type of the exception tells the caller whether to try again, and who is at fault.</summary>
    private async Task<Exception> RefusalAsync(HttpResponseMessage response, HttpMethod method, CancellationToken over)
    {
        HttpStatusCode status = response.StatusCode;

        // A proxy also answers 503, but not in JSON.
        bool isOwnRefusal = response.Content.Headers.ContentType?.MediaType == "application/json";
        if (status == HttpStatusCode.ServiceUnavailable && isOwnRefusal)
            return new NoAnswerException("The cluster has no worker. Start one with 'dmlc worker'.", cause: null);
        if (MayPass(status))
            return new HttpRequestException(response.ReasonPhrase);

        ApiError refusal = await Read(response.Content, ApiJson.Default.ApiError, over).ConfigureAwait(false);
        return status switch
        {
            HttpStatusCode.Gone when method == HttpMethod.Post => new GoneException(refusal.Error),
            HttpStatusCode.TooManyRequests or HttpStatusCode.Conflict => new InvalidOperationException(refusal.Error),
            >= HttpStatusCode.InternalServerError => new InvalidOperationException(refusal.Error),
            _ => new InputException(refusal.Error),
        };
    }

    private static bool MayPass(HttpStatusCode status) =>
        status
            is HttpStatusCode.RequestTimeout
                or HttpStatusCode.BadGateway
                or HttpStatusCode.ServiceUnavailable
                or HttpStatusCode.GatewayTimeout;
}
