using Dmlc.Formats;
using Dmlc.Formats.Analysers;
using Dmlc.Formats.Conllu;
using Dmlc.Formats.Examples;
using Dmlc.Formats.Glossed;
using Dmlc.Formats.Glossed.Elan;
using Dmlc.Formats.Lexicons;
using Dmlc.Formats.Lexicons.Hunspell;
using Dmlc.Formats.Markup;
using Dmlc.Formats.Plain;
using Dmlc.Formats.Transcripts;
using Dmlc.Formats.WordLists;
using Dmlc.Settings;

namespace Dmlc.Readers;

/// <summary>
/// Every format of texts and of dictionaries. Detection, the tool's help and its messages all follow from this table.
/// </summary>
internal static class FormatTable
{
    /// <summary>
    /// A file has the first format of its kind that recognises it, so those with sure signs come before those that
    /// take almost anything.
    /// </summary>
    public static FileFormat[] All { get; } =
    [
        // Texts.
        new CgFormat(),
        new LookupFormat(),
        new VerticalFormat(),
        new JsonLinesFormat(),
        new ElanFormat(),
        new FlextextFormat(),
        new WikiFormat(),
        new DocxFormat(),
        new HtmlFormat(),
        new XmlFormat(),
        new UsfmFormat(),
        new ToolboxFormat(),
        new ApertiumFormat(),
        new ConlluFormat(),
        new TranscriptFormat(),
        new MarkdownFormat(),
        new NumberedFormat(),
        new SlashFormat(),
        new TableFormat(),
        new SentencesFormat(),
        new ProseFormat(),
        new TokensFormat(),
        new LinesFormat(),
        // Output alone.
        new InterlinearFormat(),
        new LatexFormat(),
        // Dictionaries. A file that none recognises is a table, in one of the layouts at the end.
        new OpenNlpDictionary(),
        new LiftLexicon(),
        new HunspellLexicon(),
        new TaggedLexicon(),
        new ToolboxLexicon(),
        new WiktextractLexicon(),
        new ExpandedLexicon(),
        RowLayout.Plain,
        RowLayout.TagWord,
        RowLayout.Hunpos,
        RowLayout.Brill,
        RowLayout.Garrette,
        RowLayout.Languagetool,
        RowLayout.Unimorph,
        RowLayout.Treetagger,
    ];

    public static IEnumerable<SentenceFormat> Texts { get; } = [.. All.OfType<SentenceFormat>()];

    public static IEnumerable<LexiconFormat> Lexicons => All.OfType<LexiconFormat>();

    public static IEnumerable<FormatWriter> Writers => All.Select(format => format.Writer).OfType<FormatWriter>();

    public static SentenceFormat Text(string name) => Named(Texts, format => format.Name, name, Setting.TextFormat);

    public static SentenceFormat Text(TextFormat format) => Text(OptionNames.Of(format));

    public static LexiconFormat Lexicon(string name) =>
        Named(Lexicons, format => format.Name, name, Setting.DictionaryFormat);

    public static FormatWriter Writer(string name) => Named(Writers, writer => writer.Name, name, Setting.OutputFormat);

    private static T Named<T>(IEnumerable<T> formats, Func<T, string> nameOf, string name, Setting setting)
        where T : class =>
        formats.FirstOrDefault(format => nameOf(format) == name)
        ?? throw new InputException(
            $"{setting} is {InputException.Quote(name)}. "
                + $"Give one of {string.Join(", ", formats.Select(nameOf).Order())}."
        );
}
