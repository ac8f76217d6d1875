using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using Dmlc.Coordinator.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Dmlc.Cli.Review;

/// <summary>The server of the start page and of the workbench. Only this computer can reach it.</summary>
internal static class PageServer
{
    private const int MostBodyBytes = 1 << 20;

    private static readonly Dictionary<string, string> TypeOfExtension = new()
    {
        [".js"] = "text/javascript",
        [".css"] = "text/css",
    };

    public static WebApplication Build(int port)
    {
        WebApplication app = GuardedHost.Build(
            new IPEndPoint(IPAddress.Loopback, port),
            MostBodyBytes,
            token: null,
            openRoutes: []
        );
        (string, string, string)[] files =
        [
            .. from resource in typeof(PageServer).Assembly.GetManifestResourceNames()
            where TypeOfExtension.ContainsKey(Path.GetExtension(resource))
            select ("/" + resource, resource, TypeOfExtension[Path.GetExtension(resource)]),
        ];
        GuardedHost.MapPage(app, typeof(PageServer).Assembly, files);
        return app;
    }

    public static void MapHtml(IEndpointRouteBuilder routes, string resource) =>
        GuardedHost.MapPage(routes, typeof(PageServer).Assembly, [("/", resource, "text/html")]);

    public static async Task<T> BodyAsync<T>(HttpRequest request, JsonSerializerContext json) =>
        (T)(
            await JsonSerializer.DeserializeAsync(request.Body, typeof(T), json)
            ?? throw new JsonException("The request is empty.")
        );

    /// <summary>Replies with some work's result as JSON, or with why it failed.</summary>
    public static RequestDelegate Json(JsonSerializerContext json, Func<HttpRequest, Task<object>> work) =>
        Explained(async context =>
        {
            object reply = await work(context.Request);
            await context.Response.WriteAsJsonAsync(reply, reply.GetType(), json);
        });

    public static RequestDelegate Explained(RequestDelegate reply) =>
        async context =>
        {
            try
            {
                await reply(context);
            }
            catch (Exception error) when (!context.Response.HasStarted)
            {
                (int status, string reason) = error switch
                {
                    ChangedElsewhereException => (StatusCodes.Status409Conflict, error.Message),
                    InputException or JsonException => (StatusCodes.Status400BadRequest, error.Message),
                    BadHttpRequestException refusal => (refusal.StatusCode, error.Message),
                    IOException => (
                        StatusCodes.Status507InsufficientStorage,
                        $"{error.Message.Split(" : ")[0].TrimEnd('.')}. Check that the disk has room, and try again."
                    ),
                    _ => (StatusCodes.Status500InternalServerError, error.Message),
                };
                await GuardedHost.Refuse(context, status, reason);
            }
        };
}
