using System.Collections.Concurrent;
using Dmlc.Cli.Output;
using Dmlc.Cli.Review;
using Dmlc.Jobs;
using Dmlc.Settings;

namespace Dmlc.Cli.Projects;

/// <summary>The projects of one folder, and the workbenches that are open on them. Any thread may use it.</summary>
/// <param name="folder">It is made with the first project.</param>
/// <param name="given">The options of training, for every project.</param>
/// <param name="cancellation">Stops the opening of a workbench.</param>
internal sealed class ProjectShelf(string folder, GivenOptions given, CancellationToken cancellation) : IDisposable
{
    private readonly ConcurrentDictionary<string, Place> places = [];

    /// <summary>Dmlc, in the user's documents.</summary>
    public static string UsualFolder
    {
        get
        {
            string documents = Environment.GetFolderPath(Environment.SpecialFolder.MyDocuments);
            string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
            return Path.Combine(documents.Length > 0 ? documents : home, "Dmlc");
        }
    }

    public IEnumerable<(Project Project, Workbench Bench)> Open =>
        places.Values.Where(place => place.Bench is not null).Select(place => (place.Project, place.Bench!));

    /// <summary>The one that was last worked on comes first.</summary>
    public ProjectList List()
    {
        IEnumerable<string> all = Directory.Exists(folder) ? Directory.GetDirectories(folder).Where(IsProject) : [];
        IEnumerable<string> names = all.OrderByDescending(Directory.GetLastWriteTimeUtc)
            .Select(path => new Project(path).Name);
        return new ProjectList(Path.GetFullPath(folder), [.. names]);
    }

    public Project Create(string name)
    {
        string path = Path.Combine(folder, SafeName.Of(name));
        return Path.Exists(path)
            ? throw new InputException(
                $"There is already a project or a file named {InputException.Quote(name)}. Choose another name."
            )
            : Project.Create(path);
    }

    public Project Find(string name) => PlaceOf(name).Project;

    public ProjectCard Describe(string name)
    {
        Place place = PlaceOf(name);
        lock (place.Gate)
        {
            FileCheck[] checks = place.Checks();
            return new ProjectCard(name, place.Project.Folder, checks, FileCheck.WhatIsLacking(checks));
        }
    }

    /// <summary>The workbench that is open, or else a new one, which takes a first training.</summary>
    /// <param name="name">That of a project.</param>
    /// <param name="takesInChanges">Whether one that was opened on other files is replaced.</param>
    public Workbench BenchOf(string name, bool takesInChanges = false)
    {
        Place place = PlaceOf(name);
        if (!takesInChanges && place.Bench is { } open)
            return open;
        lock (place.Gate)
        {
            string stamp = place.Project.Stamp;
            if (place.Bench is not null && place.StampOfBench == stamp)
                return place.Bench;
            place.Bench?.Dispose();
            place.Bench = null;
            TrainingRequest request = place.Project.Request(place.Checks(), given, Terminal.Line);
            (place.Bench, place.StampOfBench) = (
                Workbench.Open(name, request, place.Project.Work, cancellation),
                stamp
            );
            place.Bench.FollowChangedTexts();
            return place.Bench;
        }
    }

    public void Dispose()
    {
        foreach ((_, Workbench bench) in Open)
            bench.Dispose();
    }

    private static bool IsProject(string path) => Project.IsOne(path) && !Project.IsLink(path);

    private Place PlaceOf(string name)
    {
        string path = Path.Combine(folder, SafeName.Of(name));
        return IsProject(path)
            ? places.GetOrAdd(name, _ => new Place(new Project(path)))
            : throw new InputException($"There is no project {InputException.Quote(name)}. Go back to the start page.");
    }

    private sealed class Place(Project project)
    {
        private (string Stamp, FileCheck[] Checks)? known;

        public Lock Gate { get; } = new();

        public Project Project => project;

        public Workbench? Bench { get; set; }

        public string? StampOfBench { get; set; }

        public FileCheck[] Checks()
        {
            string stamp = project.Stamp;
            if (known?.Stamp != stamp)
                known = (stamp, FileChecker.CheckAll(project));
            return known.Value.Checks;
        }
    }
}
