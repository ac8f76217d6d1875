using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Formats;
using Dmlc.Input;
using Dmlc.Readers;
using Dmlc.Settings;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Cli.Projects;

/// <summary>Reads each file of a project by itself, so that the user sees what Dmlc makes of it.</summary>
internal sealed class FileChecker
{
    private const int EntriesShown = 8;
    private const int SentencesShown = 3;
    private const int WordsShown = 25;

    /// <summary>A file of plain text shows only by its punctuation and its line lengths which of these it is.</summary>
    private static readonly string[] PlainFormats = ["prose", "sentences", "lines"];

    private static readonly Dictionary<string, string> Titles = new()
    {
        ["flextext"] = "A text from FLEx",
        ["elan"] = "An ELAN file",
        ["toolbox"] = "A Toolbox text",
        ["docx"] = "A Word document",
        ["table"] = "A table",
        ["prose"] = "Running text",
        ["sentences"] = "A sentence on each line",
        ["lines"] = "A sentence on each line, with spaces between all words and marks",
    };

    private readonly Project project;
    private readonly ReadOptions reading;
    private readonly List<EntryTable> lexicons = [];
    private readonly Lazy<KnownWords> known;

    private FileChecker(Project project)
    {
        (this.project, reading) = (project, project.WithChoices(new ReadOptions()));
        known = new(() => lexicons.MaxBy(lexicon => lexicon.EntryCount)?.KnownWords ?? new KnownWords());
    }

    /// <summary>The lexicon goes first, since its words show which lines of a text are in the language.</summary>
    public static FileCheck[] CheckAll(Project project)
    {
        var checker = new FileChecker(project);
        FileCheck[] lexicon = Array.ConvertAll(project.FilesIn(Project.Lexicon), path =>
            checker.Check(Project.Lexicon, path, checker.ReadLexicon)
        );
        return
        [
            .. lexicon,
            .. project.FilesIn(Project.Texts).Select(path => checker.Check(Project.Texts, path, checker.ReadText)),
        ];
    }

    private static string Shown(Passage sentence, TokenKind kind) =>
        string.Join("  ", sentence.Tokens.Take(WordsShown).Select(token => kind.FormOf(token.Text)));

    private FileCheck Check(string part, string path, Func<FileCheck, string, ReadOptions, FileCheck> read)
    {
        List<string> notes = [];
        List<ReadingChoice> choices = [];
        string Short(string message) =>
            message.Replace(
                Path.Combine(project.Folder, part) + Path.DirectorySeparatorChar,
                "",
                StringComparison.Ordinal
            );
        var check = new FileCheck(part, Path.GetFileName(path));
        try
        {
            if (new FileInfo(path).Length == 0)
                throw new InputException(path, "this file is empty. Remove it.");
            check = read(check, path, reading with { Notice = notes.Add, OnChoice = choices.Add });
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            check = check with { Error = Short(error.Message) };
        }

        GivenOptions chosen = reading.OfFiles!.GetValueOrDefault(path) ?? [];
        bool mayBeEncoding = check.Error is not null || chosen.ContainsKey(Setting.Encoding.Row.Name);
        if (mayBeEncoding && CodePages.ChoiceFor(path) is { } encoding)
            choices.Insert(0, encoding);
        ChoiceCard CardOf(ReadingChoice choice)
        {
            string? value = chosen.GetValueOrDefault(choice.Setting.Row.Name)?[0];
            string[] taken =
                value is null ? choice.Taken
                : choice.TakesSeveral ? value.Split(',')
                : [value];
            return new ChoiceCard(
                choice.Setting.Row.Name,
                choice.Offers,
                taken,
                choice.TakesSeveral,
                IsChosen: value is not null
            );
        }

        IEnumerable<ChoiceCard> cards = choices.DistinctBy(choice => choice.Setting).Select(CardOf);
        return check with
        {
            Notes = [.. notes.Distinct().Select(Short)],
            Choices = [.. cards.Where(card => card.Offers.Length > 1 || card.IsChosen || check.Error is not null)],
        };
    }

    private FileCheck ReadLexicon(FileCheck check, string path, ReadOptions options)
    {
        EntryTable lexicon;
        try
        {
            lexicon = DictionaryReader.Load([path], options);
        }
        catch (InputException error) when (error.File is null)
        {
            // Such as Hunspell's affixes, or FLEx's list of categories.
            return check with { Summary = "It has no entries of its own, and is read with the other files." };
        }

        lexicons.Add(lexicon);
        static string OfMorpheme(LexicalEntry entry) =>
            entry.Senses is [var first, ..]
                ? $"{entry.Headword}  ({first.Category ?? "?"})  {first.Gloss}"
                : entry.Headword;
        IEnumerable<string> entries =
            lexicon.Morphemes.Count > 0
                ? lexicon.Morphemes.Where(entry => entry.Slot == Slot.Stem).Select(OfMorpheme)
                : lexicon.All().Select(entry => $"{entry.Word}  ({entry.Tag})");
        int affixes = lexicon.Morphemes.Count(entry => entry.Slot != Slot.Stem);
        return check with
        {
            Summary =
                $"{lexicon.Words.Count:N0} words, {affixes:N0} affixes and {lexicon.TagNames.Length:N0} categories.",
            Sample = [.. entries.Take(EntriesShown)],
            HasEntries = true,
        };
    }

    private FileCheck ReadText(FileCheck check, string path, ReadOptions options)
    {
        (int sentences, int words, int analysed) = (0, 0, 0);
        List<string> sample = [];
        SentenceFormat? format = null;
        foreach ((SentenceFormat ofMember, Passage sentence) in SentencesOf(path, options))
        {
            format = ofMember;
            Token[] tokens =
            [
                .. sentence.Tokens.Where(token => WordKinds.Of(ofMember.Tokens.FormOf(token.Text)) != WordKind.Mark),
            ];
            (sentences, words) = (sentences + 1, words + tokens.Length);
            analysed += tokens.Count(token => token.Approved.IsGlossed || token.Approved.Category is not null);
            if (sample.Count < SentencesShown)
                sample.Add(Shown(sentence, ofMember.Tokens));
        }

        if (format is null)
            throw new InputException(path, "there is no text in it.");
        if (PlainFormats.Contains(format.Name))
        {
            options.OnChoice!(
                new ReadingChoice(
                    Setting.TextFormat,
                    [.. PlainFormats.Select(name => OfferOf(path, name))],
                    [format.Name]
                )
            );
        }

        string title = Titles.GetValueOrDefault(format.Name, $"Text in the format {format.Name}");
        string own = analysed > 0 ? $" You have analysed {analysed:N0} of them, and Dmlc learns from those." : "";
        return check with
        {
            Summary = $"{title}: {sentences:N0} sentences with {words:N0} words.{own}",
            Sample = [.. sample],
            HasAnalyses = analysed > 0,
            HasEntries = format.Tokens == TokenKind.Unit,
        };
    }

    private ReadingOffer OfferOf(string path, string format)
    {
        var given = new GivenOptions { [Setting.TextFormat.Row.Name] = [format] };
        ReadOptions options = reading.For(path) with
        {
            OfFiles = new Dictionary<string, GivenOptions> { [path] = given },
        };
        IEnumerable<string> first = SentencesOf(path, options)
            .Take(SentencesShown)
            .Select(one => Shown(one.Sentence, TokenKind.Word));
        return new ReadingOffer(format, string.Join('\n', first));
    }

    private IEnumerable<(SentenceFormat Format, Passage Sentence)> SentencesOf(string path, ReadOptions options)
    {
        KnownWords Known() => known.Value;
        foreach (TextInput input in Archives.OpenAll([path], options))
        {
            ReadOptions own = options.For(input.Name).Knowing(Known);
            SentenceFormat format = FormatDetection.Choose(input, own, Known);
            foreach (Passage sentence in TextSentences.Of(input, format, own, Known, keepsTags: true))
                yield return (format, sentence);
        }
    }
}
