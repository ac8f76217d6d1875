using System.Text.Json;
using System.Text.Json.Serialization;
using Dmlc.Cli.Review;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace Dmlc.Cli.Projects;

/// <summary>The routes of the start page. Each project's workbench is below <c>/projects/NAME/</c>.</summary>
internal static class ProjectApi
{
    private const long MostFileBytes = 2L << 30;

    public static void Map(IEndpointRouteBuilder routes, ProjectShelf shelf)
    {
        static RequestDelegate Json(Func<HttpRequest, Task<object>> work) => PageServer.Json(ProjectJson.Default, work);
        var oneChangeAtATime = new Lock();
        void Change(string route, Action<ProjectRequest> change) =>
            routes.MapPost(
                route,
                Json(async request =>
                {
                    ProjectRequest body = await PageServer.BodyAsync<ProjectRequest>(request, ProjectJson.Default);
                    lock (oneChangeAtATime)
                        change(body);
                    return shelf.Describe(body.Project);
                })
            );

        PageServer.MapHtml(routes, "start.html");
        routes.MapGet("/api/projects", Json(_ => Task.FromResult<object>(shelf.List())));
        routes.MapPost("/api/file", Json(request => ReceiveAsync(request, shelf)));
        Change("/api/project", _ => { });
        Change("/api/create", body => shelf.Create(body.Project));
        Change("/api/remove", body => shelf.Find(body.Project).PutAside(body.Part, body.Name));
        Change("/api/choose", body => shelf.Find(body.Project).Choose(body.Part, body.Name, body.Option, body.Value));
        Change("/api/open", body => shelf.BenchOf(body.Project, takesInChanges: true));
        Change("/api/move", body => shelf.Find(body.Project).MoveToOtherPart(body.Part, body.Name));

        // The page asks this once as it loads, so that is when changed files are taken in.
        static bool IsLoading(HttpRequest request) => request.Path.Value!.EndsWith("/about", StringComparison.Ordinal);
        ReviewApi.Map(
            routes.MapGroup("/projects/{project}"),
            request => shelf.BenchOf($"{request.RouteValues["project"]}", takesInChanges: IsLoading(request))
        );
    }

    /// <summary>The files are not read until the last of them has come.</summary>
    private static async Task<object> ReceiveAsync(HttpRequest request, ProjectShelf shelf)
    {
        request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>()!.MaxRequestBodySize = MostFileBytes;
        IQueryCollection query = request.Query;
        var file = new ProjectRequest($"{query["project"]}", $"{query["part"]}", $"{query["name"]}");
        await shelf.Find(file.Project).AddAsync(file.Part, file.Name, request.Body);
        return file;
    }
}

internal sealed record ProjectList(string Folder, string[] Projects);

/// <summary>A project's files, and what it still lacks to be opened.</summary>
internal sealed record ProjectCard(string Name, string Folder, FileCheck[] Files, string? Lacking);

/// <summary>Names a project, and as far as a route needs them a file of it and an option of that.</summary>
internal sealed record ProjectRequest(
    string Project,
    string Part = "",
    string Name = "",
    string Option = "",
    string Value = ""
);

[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    WriteIndented = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(ProjectSettings))]
[JsonSerializable(typeof(ProjectList))]
[JsonSerializable(typeof(ProjectCard))]
[JsonSerializable(typeof(ProjectRequest))]
internal sealed partial class ProjectJson : JsonSerializerContext;
