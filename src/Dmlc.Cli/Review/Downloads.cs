using System.IO.Compression;
using Dmlc.Documents;
using Dmlc.Evaluation;
using Dmlc.Formats;
using Dmlc.Readers;
using Dmlc.Tagging;

namespace Dmlc.Cli.Review;

/// <summary>Something that the page can download.</summary>
/// <param name="Name">What a request calls it.</param>
/// <param name="Title">What a linguist calls it.</param>
/// <param name="Extension">That of its files.</param>
/// <param name="IsEntries">Whether it has new entries for the lexicon, and not the texts.</param>
internal sealed record DownloadFormat(string Name, string Title, string Extension, bool IsEntries = false);

/// <summary>A file for the browser, and any warnings about it.</summary>
internal sealed record Download(string Name, byte[] Content, string[] Warnings);

/// <summary>Writes what <c>tag</c> and <c>entries</c> would, for the page. Any thread may use it.</summary>
/// <param name="name">What a download of several texts is called.</param>
/// <param name="texts">Their files.</param>
/// <param name="reading">How those are read.</param>
internal sealed class Downloads(string name, string[] texts, ReadOptions reading)
{
    /// <summary>As in <c>--approve 0.9</c>.</summary>
    private const double Sure = 0.9;

    private static readonly DownloadFormat AsAnalysed = new("analysed", "The analyser's own format", ".txt");

    private static readonly DownloadFormat[] Named =
    [
        new("flextext", "FLEx (FLExText)", ".flextext"),
        new("elan", "ELAN", ".eaf"),
        new("toolbox", "Toolbox", ".txt"),
        new("html", "A web page, to read or print", ".html"),
        new("interlinear", "Interlinear plain text", ".txt"),
        new("latex", "LaTeX examples", ".tex"),
        new("tsv", "A table with a word on each line", ".tsv"),
        new("conllu", "CoNLL-U", ".conllu"),
        new("jsonl", "JSON Lines", ".jsonl"),
        new("vertical", "Vertical text, for corpus tools", ".vrt"),
        new("slash", "word/TAG", ".txt"),
    ];

    private static readonly DownloadFormat[] OfEntries =
    [
        new("entries-lift", "FLEx (LIFT)", ".lift", IsEntries: true),
        new("entries-toolbox", "Toolbox", ".db", IsEntries: true),
        new("entries-csv", "A spreadsheet (CSV)", ".csv", IsEntries: true),
        new("entries-tsv", "A table with tabs", ".tsv", IsEntries: true),
    ];

    public static DownloadFormat[] FormatsFor(Model model)
    {
        IEnumerable<DownloadFormat> ofWriters = FormatTable.Writers.Select(writer => new DownloadFormat(
            writer.Name,
            writer.Name,
            ".txt"
        ));
        return model.Morphology.ReadingOf(new ReadOptions()).IsAnalysed
            ? [AsAnalysed, .. Named.Where(format => format.Name == "conllu")]
            : [.. Named.UnionBy(ofWriters, format => format.Name), .. OfEntries];
    }

    /// <param name="formatName">One of <see cref="FormatsFor"/>.</param>
    /// <param name="only">The name of one text, or empty for all.</param>
    /// <param name="approvesSureGuesses">In FLExText, whether the surest guesses are marked as approved too.</param>
    /// <param name="model">The tagger.</param>
    /// <param name="approvals">They overrule it.</param>
    public Download Make(string formatName, string only, bool approvesSureGuesses, Model model, Approvals approvals)
    {
        DownloadFormat format = Array.Find(FormatsFor(model), known => known.Name == formatName)
            ?? throw new InputException("There is no such format. Load the page again.");
        string[] paths = only == "" ? texts : Array.FindAll(texts, path => Path.GetFileName(path) == only);
        if (paths.Length == 0)
            throw new InputException("That text is no file of its own. Download all texts.");

        List<string> notices = [];
        ReadOptions options = reading with
        {
            Notice = notice =>
            {
                lock (notices)
                    notices.Add(notice);
            },
        };
        string stem = Path.GetFileNameWithoutExtension(paths is [var one] ? one : name);
        using var content = new MemoryStream();
        string file = $"{stem}-new-entries{format.Extension}";
        if (format.IsEntries)
        {
            NewEntry[] found = NewEntries.Find(model, paths, options, CancellationToken.None);
            NewEntry[] entries = NewEntries.WithApproved(found, approvals, model);
            NewEntryFiles.Write(entries, NewEntryFiles.FormatOf(file), model.Morphology.WritingSystems, content);
        }
        else
        {
            OutputOptions output = OutputOf(format, model, approvesSureGuesses);

            // CoNLL-U keeps its first column of tags for those of Universal Dependencies.
            if (format.Name == "conllu" && FormatTable.Writer(format.Name).DoubtTags!(model.Tags, output) is not null)
                options = options with { Column = TagColumn.Xpos };
            var tagging = TextTagging.Of(model, options, output) with { Approvals = approvals };
            file = $"{stem}-dmlc{Write(tagging, paths, content) ?? format.Extension}";
        }

        bool IsWarning(string notice) => notice.StartsWith("warning: ", StringComparison.Ordinal);
        return new Download(file, content.ToArray(), [.. notices.Where(IsWarning).Distinct().Take(5)]);
    }

    private static OutputOptions OutputOf(DownloadFormat format, Model model, bool approvesSureGuesses)
    {
        if (format == AsAnalysed)
            return new OutputOptions { ShowsForm = true };
        FormatWriter writer = FormatTable.Writer(format.Name);
        return new OutputOptions
        {
            FormatName = format.Name,
            MarkGuessed = writer.TakesExtras,
            Lemmas = writer.TakesExtras,
            Glosses = writer.TakesExtras && model.Morphology.Glosser is not null,
            Approve = approvesSureGuesses && format.Name == "flextext" ? Sure : null,
        };
    }

    /// <summary>
    /// Several documents are zipped. It returns the ending of such a file's name, and otherwise null.
    /// </summary>
    private static string? Write(TextTagging tagging, string[] paths, Stream content)
    {
        using var tagger = new LocalTagging(tagging.Model, threads: 1, CancellationToken.None);
        if (!tagging.WritesDocuments || paths.Length == 1)
        {
            tagging.WriteFiles(paths, tagger, content);
            return null;
        }

        DirectoryInfo folder = Directory.CreateTempSubdirectory("dmlc-");
        try
        {
            tagging.WriteFolder(paths, tagger, folder.FullName);
            ZipFile.CreateFromDirectory(folder.FullName, content);
            return ".zip";
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
