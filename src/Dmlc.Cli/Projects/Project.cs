using System.Text.Json;
using Dmlc.Cli.Review;
using Dmlc.Jobs;
using Dmlc.Settings;
using Dmlc.Storage;

namespace Dmlc.Cli.Projects;

/// <summary>What project.json holds.</summary>
/// <param name="Version">That of the folder's layout.</param>
/// <param name="Reading">By a file's place, such as <c>texts/a.eaf</c>: the options that were chosen for it.</param>
internal sealed record ProjectSettings(int Version, Dictionary<string, Dictionary<string, string>> Reading);

/// <summary>A folder with a lexicon, texts, and the work on them. docs/review.md has its layout.</summary>
internal sealed class Project(string folder)
{
    public const string Lexicon = "lexicon";
    public const string Texts = "texts";

    private const string SettingsFile = "project.json";
    private const int Version = 1;

    /// <summary>The options that a file may have for itself. None of them names another file.</summary>
    private static readonly Setting[] OfFiles =
    [
        Setting.Encoding,
        Setting.TextFormat,
        Setting.TextField,
        Setting.TagField,
        Setting.Column,
        Setting.DictionaryFormat,
        Setting.WordColumn,
        Setting.TagColumn,
        Setting.GlossLanguage,
    ];

    public string Folder { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    public string Name => Path.GetFileName(Folder);

    public ReviewFiles Work => new(PathOf("answers.tsv"), PathOf("approved.jsonl"), PathOf("model.dmlc"));

    /// <summary>It changes whenever the lexicon, a text or a choice does.</summary>
    public string Stamp
    {
        get
        {
            IEnumerable<FileInfo> files = FilesIn(Lexicon)
                .Concat(FilesIn(Texts))
                .Append(PathOf(SettingsFile))
                .Select(path => new FileInfo(path));
            return string.Join(
                '\n',
                files.Select(file => $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}")
            );
        }
    }

    public static bool IsOne(string folder) => File.Exists(Path.Combine(folder, SettingsFile));

    /// <exception cref="InputException">The folder is no project.</exception>
    public static Project Open(string folder) =>
        IsOne(folder)
            ? new Project(folder)
            : throw new InputException(
                folder,
                $"this is no project, since it has no {SettingsFile}. Make one with 'dmlc review'."
            );

    public static Project Create(string folder)
    {
        var project = new Project(folder);
        Directory.CreateDirectory(project.PathOf(Lexicon));
        Directory.CreateDirectory(project.PathOf(Texts));
        project.Save(new ProjectSettings(Version, []));
        return project;
    }

    /// <summary>A link could lead anywhere, so it is no part of a project.</summary>
    public static bool IsLink(string path) => new FileInfo(path).LinkTarget is not null;

    /// <summary>The files of <see cref="Lexicon"/> or of <see cref="Texts"/>, by their names.</summary>
    public string[] FilesIn(string part)
    {
        static bool IsShown(string path) => !Path.GetFileName(path).StartsWith('.') && !IsLink(path);
        string path = FolderOf(part);
        return Directory.Exists(path) ? [.. Directory.GetFiles(path).Where(IsShown).Order(StringComparer.Ordinal)] : [];
    }

    /// <summary>Options for reading its files, with the choices that were made for each.</summary>
    public ReadOptions WithChoices(ReadOptions options)
    {
        Dictionary<string, GivenOptions> ofFiles = [];
        foreach ((string place, Dictionary<string, string> chosen) in Settings().Reading)
        {
            GivenOptions given = ofFiles[Path.GetFullPath(Path.Combine(Folder, place))] = [];
            foreach (string option in OfFiles.Select(setting => setting.Row.Name).Where(chosen.ContainsKey))
                given[option] = [chosen[option]];
        }

        return options with
        {
            OfFiles = ofFiles,
        };
    }

    /// <summary>Sets one option of a file. An empty value leaves it to be detected again.</summary>
    public void Choose(string part, string name, string option, string value)
    {
        if (!OfFiles.Any(setting => setting.Row.Name == option) || !File.Exists(PathOf(part, name)))
            throw new InputException("The project has no such file, or no such choice. Load the page again.");
        ProjectSettings settings = Settings();
        Dictionary<string, string> chosen = settings.Reading.GetValueOrDefault($"{part}/{name}", []);
        if (value == "")
            chosen.Remove(option);
        else
            chosen[option] = value;
        settings.Reading[$"{part}/{name}"] = chosen;
        Save(settings);
    }

    /// <summary>An earlier file of that name is put aside.</summary>
    public async Task AddAsync(string part, string name, Stream content)
    {
        string path = PathOf(part, name);
        Directory.CreateDirectory(FolderOf(part));
        string arriving = Path.Combine(FolderOf(part), $".{Path.GetRandomFileName()}");
        using (var file = new AtomicFile(arriving))
        {
            await content.CopyToAsync(file.Stream);
            file.Commit();
        }

        PutAside(part, name);
        File.Move(arriving, path);
    }

    /// <summary>Makes a text a lexicon, or a lexicon a text.</summary>
    public void MoveToOtherPart(string part, string name)
    {
        string other = part == Texts ? Lexicon : Texts;
        if (!File.Exists(PathOf(part, name)))
            return;
        PutAside(other, name);
        Directory.CreateDirectory(FolderOf(other));
        File.Move(PathOf(part, name), PathOf(other, name));
    }

    /// <summary>
    /// Nothing is deleted: the file goes into the folder <c>removed</c>, under a name that is free there.
    /// </summary>
    public void PutAside(string part, string name)
    {
        string path = PathOf(part, name);
        if (!File.Exists(path))
            return;
        string removed = Directory.CreateDirectory(Unlinked(PathOf("removed"))).FullName;
        string free = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(copy => Path.Combine(removed, copy == 1 ? name : $"{copy}-{name}"))
            .First(candidate => !Path.Exists(candidate));
        File.Move(path, free);
    }

    /// <summary>Learns from every file that can be read. The answers and the approvals are not in it.</summary>
    /// <param name="checks">Those of its files.</param>
    /// <param name="given">Further options of training.</param>
    /// <param name="notice">Gets what was detected, and warnings.</param>
    public TrainingRequest Request(FileCheck[] checks, GivenOptions given, Action<string> notice)
    {
        foreach (FileCheck unread in checks.Where(check => check.Error is not null))
            notice($"warning: passed over {unread.Error}");
        string[] PathsOf(Func<FileCheck, bool> test) =>
            [
                .. checks
                    .Where(check => check.Error is null && test(check))
                    .Select(check => Path.Combine(FolderOf(check.Part), check.Name)),
            ];
        if (FileCheck.WhatIsLacking(checks) is { } lack)
            throw new InputException(Folder, lack);

        var request = TrainingRequest.Of(PathsOf(check => check.Part == Texts), given, notice);
        return request with
        {
            Files = request.Files with
            {
                Dictionaries = [.. PathsOf(check => check.Part == Lexicon), .. request.Files.Dictionaries],
                Tagged = [.. PathsOf(check => check.HasAnalyses), .. request.Files.Tagged],
            },
            Options = request.Options with { Reading = WithChoices(request.Options.Reading) },
        };
    }

    private static string Unlinked(string path) =>
        IsLink(path)
            ? throw new InputException(path, "this is a link, which a project does not follow. Put a copy there.")
            : path;

    private string PathOf(string place) => Unlinked(Path.Combine(Folder, place));

    private string PathOf(string part, string name) => Path.Combine(FolderOf(part), SafeName.Of(name));

    private string FolderOf(string part) =>
        part is Lexicon or Texts
            ? PathOf(part)
            : throw new InputException("A file is either of the lexicon or a text.");

    private ProjectSettings Settings()
    {
        string path = PathOf(SettingsFile);
        try
        {
            ProjectSettings settings = JsonSerializer.Deserialize(
                File.ReadAllBytes(path),
                ProjectJson.Default.ProjectSettings
            ) ?? throw new JsonException();
            return settings.Version <= Version
                ? settings
                : throw new InputException(path, "a later release of Dmlc made this project. Use that release.");
        }
        catch (JsonException)
        {
            throw new InputException(
                path,
                """this file is damaged. Replace its text by {"version": 1, "reading": {}}."""
            );
        }
    }

    private void Save(ProjectSettings settings) =>
        AtomicFile.Write(PathOf(SettingsFile), stream =>
            JsonSerializer.Serialize(stream, settings, ProjectJson.Default.ProjectSettings)
        );
}
