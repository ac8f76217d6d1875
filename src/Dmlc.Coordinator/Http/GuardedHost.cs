using System.Net;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using Dmlc.Coordinator.Jobs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Dmlc.Coordinator.Http;

/// <summary>A web server for one page and its API, which no other page can drive.</summary>
internal static class GuardedHost
{
    /// <summary>A refusal is often read in a terminal, and is never served as a page.</summary>
    private static readonly JsonSerializerOptions Readable = new(ApiJson.Default.Options)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <param name="endpoint">Where it listens.</param>
    /// <param name="mostBodyBytes">The limit of a request.</param>
    /// <param name="token">What a client must show; null if the server is for loopback only.</param>
    /// <param name="openRoutes">The routes that need no token.</param>
    public static WebApplication Build(IPEndPoint endpoint, long mostBodyBytes, string? token, string[] openRoutes)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(endpoint);
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = mostBodyBytes;
            });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, NoLifetime>();
        WebApplication app = builder.Build();

        var guard = new RequestGuard(token);
        app.Use(
            (context, next) =>
            {
                context.Response.Headers.ContentSecurityPolicy =
                    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
                    + "img-src data:; frame-ancestors 'none'; form-action 'none'; base-uri 'none'";
                context.Response.Headers.XContentTypeOptions = "nosniff";
                context.Response.Headers.CacheControl = "no-store";
                bool isOpen = openRoutes.Contains(context.Request.Path.Value);
                return guard.Check(context.Request, needsToken: !isOpen) is var (status, reason)
                    ? Refuse(context, status, reason)
                    : RouteAsync(context, next);
            }
        );
        return app;
    }

    /// <summary>Serves files that are embedded in an assembly.</summary>
    public static void MapPage(
        IEndpointRouteBuilder routes,
        Assembly assembly,
        (string Route, string Resource, string Type)[] files
    )
    {
        foreach ((string route, string resource, string type) in files)
        {
            routes.MapGet(route, async context =>
            {
                context.Response.ContentType = type + "; charset=utf-8";
                using Stream content = assembly.GetManifestResourceStream(resource)!;
                await content.CopyToAsync(context.Response.Body).ConfigureAwait(false);
            });
        }
    }

    public static Task Refuse(HttpContext context, int status, string reason)
    {
        context.Response.StatusCode = status;
        if (status == StatusCodes.Status401Unauthorized)
            context.Response.Headers.WWWAuthenticate = "Bearer";
        return context.Response.WriteAsJsonAsync(new ApiError(reason), Readable);
    }

    /// <summary>Routing by itself refuses a wrong method without a word.</summary>
    private static async Task RouteAsync(HttpContext context, RequestDelegate next)
    {
        await next(context).ConfigureAwait(false);
        if (context.Response is not { StatusCode: StatusCodes.Status405MethodNotAllowed, HasStarted: false })
            return;
        string reason = $"This route takes only {context.Response.Headers.Allow}. With curl, name one with -X.";
        await Refuse(context, StatusCodes.Status405MethodNotAllowed, reason).ConfigureAwait(false);
    }

    /// <summary>Signals are the command's to handle, not the web host's.</summary>
    private sealed class NoLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
