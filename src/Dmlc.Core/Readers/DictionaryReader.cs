using Dmlc.Dictionaries;
using Dmlc.Formats;
using Dmlc.Formats.WordLists;
using Dmlc.Input;
using Dmlc.Input.Packing;
using Dmlc.Settings;
using Dmlc.Text.Prose;

namespace Dmlc.Readers;

/// <summary>Reads dictionary files of any format, and says what it took each for.</summary>
internal static class DictionaryReader
{
    public static EntryTable Load(IEnumerable<string> paths, ReadOptions options) =>
        Load(LexiconFiles.OpenAll(paths, options), options);

    public static EntryTable Load(IEnumerable<TextInput> inputs, ReadOptions options)
    {
        TagRenaming? renaming = TagRenaming.For(options);
        EntryTable dictionary = ReadAll(inputs, options, renaming);
        WarnOfUnusedNames(renaming, options);
        return dictionary;
    }

    /// <summary>
    /// A glossed text among the files may name categories otherwise than the rest, and then its names win.
    /// </summary>
    public static EntryTable ReadAll(IEnumerable<TextInput> inputs, ReadOptions options, TagRenaming? renaming)
    {
        var listed = new DictionaryBuilder { Renaming = renaming, Cancellation = options.Cancellation };
        var glossedText = new TaggedText(TaggedText.BesideRawText(options)) { Renaming = renaming };
        List<TaggedSentence> glossed = [];

        foreach (TextInput input in inputs)
        {
            if (IsGlossedText(input, options.For(input.Name)))
                glossed.AddRange(glossedText.Read([input]));
            else
                Read(input, options.For(input.Name), listed);
        }

        if (glossed.Count == 0)
            return listed.Build();
        EntryTable lexicon = listed.Count == 0 ? EntryTable.Empty() : listed.Build();
        lexicon = lexicon.Renamed(CategoryMatch.NamesOfTexts(lexicon, glossed, options.Notice));
        return lexicon.With(glossed.SelectMany(sentence => sentence.Entries));
    }

    public static void WarnOfUnusedNames(TagRenaming? renaming, ReadOptions options)
    {
        if (renaming?.UnusedNames.Any() != true)
            return;
        options.Notice?.Invoke(
            $"warning: {Setting.TagMap} names tags that each of the files lacks: "
                + $"{InputException.QuoteSome(renaming.UnusedNames)}."
        );
    }

    public static void Read(TextInput input, ReadOptions options, DictionaryBuilder into)
    {
        int before = into.Count;
        into.Tally = new EntryTally(namesAll: options.IsVerbose);
        (LexiconFormat? format, bool mayBeEmpty) = Choose(input, options);
        string description = format?.Read(input, options, into) ?? RowLayout.ReadTable(input, options, into, null);
        if (into.Count == before && !mayBeEmpty)
            throw new InputException(input.Name, "there are no entries in it. Give a file of word<TAB>tag lines.");
        foreach (string notice in into.Tally.Report(input.Name).Prepend($"{input.Name}: read as {description}."))
            options.Notice?.Invoke(notice);
    }

    /// <summary>Adds a file's entries, of which there may be none.</summary>
    public static void AddEntries(TextInput input, ReadOptions options, DictionaryBuilder into) =>
        _ = Choose(input, options).Format?.Read(input, options, into)
            ?? RowLayout.ReadTable(input, options, into, null);

    private static bool IsGlossedText(TextInput input, ReadOptions options)
    {
        if (input.Zip is not null || options.DictionaryFormatName is not null)
            return false;
        input.FillSample(TextInput.SampleBytes);
        var start = new FileStart(input, options, () => new KnownWords());
        return FormatTable.Texts.Any(format => format.IsGlossed && format.ServesAsDictionary(start));
    }

    /// <summary>The format is null for a table whose layout is to be detected from its rows.</summary>
    private static (LexiconFormat? Format, bool MayBeEmpty) Choose(TextInput input, ReadOptions options)
    {
        LexiconFormat? named = options.DictionaryFormatName is { } name ? FormatTable.Lexicon(name) : null;
        if (input.Zip?.Kind == ZipKind.WordDocument)
        {
            throw new InputException(
                input.Name,
                "this is a Word document, where a dictionary is needed. Copy its table into a workbook."
            );
        }

        if (input.Zip is not null)
            return (named as RowLayout, false);

        input.FillSample(TextInput.SampleBytes);
        var start = new FileStart(input, options, () => new KnownWords());
        LexiconFormat? format = named ?? FormatTable.Lexicons.FirstOrDefault(known => known.Recognises(start));
        if (format is null && WhyNotTable(start) is { } problem)
            throw new InputException(input.Name, problem);
        return (format, format?.MayHaveNoEntries(start) ?? false);
    }

    private static string? WhyNotTable(FileStart start)
    {
        // A table may start with a word such as <unk>.
        bool isMarkup = start.Bytes.IndexOf("</"u8) >= 0 && start.Bytes.IndexOf(">\t"u8) < 0;
        if (!isMarkup || start.XmlRoot.Length == 0)
            return UnreadFormats.OfText(start.Bytes);
        return UnreadFormats.OfXml(start.XmlRoot)
            ?? $"this is XML or HTML with the root {InputException.Quote(start.XmlRoot)}, and no dictionary that Dmlc "
                + "reads. Export the lexicon as LIFT, or as a table of words and tags.";
    }
}
