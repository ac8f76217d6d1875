namespace Dmlc;

/// <summary>How text is laid out.</summary>
public enum TextFormat
{
    /// <summary>A sentence a line, tokens split by spaces.</summary>
    Lines,

    /// <summary>A token a line, with an optional tag after a tab, and an empty line after each sentence.</summary>
    Tokens,

    /// <summary>A sentence a line, each token as <c>word/TAG</c>.</summary>
    Slash,

    /// <summary>CoNLL-U, the format of Universal Dependencies.</summary>
    Conllu,

    /// <summary>Running prose, to be split into sentences and tokens.</summary>
    Prose,

    /// <summary>The output of an Apertium morphological analyser.</summary>
    Apertium,

    /// <summary>A sentence a line, with its punctuation not yet split from its words.</summary>
    Sentences,

    /// <summary>The same, with a number before each sentence.</summary>
    Numbered,

    /// <summary>A token a line in the first column, between lines of markup such as <c>&lt;s&gt;</c>.</summary>
    Vertical,

    /// <summary>JSON Lines, with the text in one field of each record.</summary>
    Jsonl,

    /// <summary>A web page.</summary>
    Html,

    /// <summary>TEI, or any other XML whose elements hold running text.</summary>
    Xml,

    /// <summary>The output of WikiExtractor.</summary>
    Wiki,

    /// <summary>Scripture in USFM, as Paratext saves it.</summary>
    Usfm,

    /// <summary>An interlinear text of Toolbox.</summary>
    Toolbox,

    /// <summary>Interlinear texts that FieldWorks exported.</summary>
    Flextext,

    /// <summary>The annotations of an ELAN file.</summary>
    Elan,

    /// <summary>A Word document.</summary>
    Docx,

    /// <summary>One column of a CSV file, a tab-separated file or a workbook.</summary>
    Table,

    /// <summary>The Constraint Grammar stream of VISL CG-3.</summary>
    Cg,

    /// <summary>The lookup output of HFST, foma or xfst.</summary>
    Lookup,
}

/// <summary>How a dictionary's columns are laid out.</summary>
public enum DictionaryFormat
{
    /// <summary>Word and tag, with an optional numeric weight.</summary>
    Plain,

    /// <summary>Tag, then word.</summary>
    TagWord,

    /// <summary>A word, then any number of tags, a column each.</summary>
    Hunpos,

    /// <summary>A word, then any number of tags, split by spaces.</summary>
    Brill,

    /// <summary><c>word|TAG</c> items split by spaces.</summary>
    Garrette,

    /// <summary>Word, lemma, tag.</summary>
    Languagetool,

    /// <summary>Lemma, word, tag.</summary>
    Unimorph,

    /// <summary>A word, then pairs of tag and lemma.</summary>
    Treetagger,

    /// <summary>Apache OpenNLP's XML tag dictionary.</summary>
    Opennlp,

    /// <summary>LIFT, as FieldWorks and WeSay export it.</summary>
    Lift,

    /// <summary>A Toolbox lexicon with the markers of MDF.</summary>
    Toolbox,

    /// <summary>Wiktionary as the JSON Lines of Wiktextract.</summary>
    Wiktextract,

    /// <summary>A Hunspell word list with <c>po:</c> fields, and the affix file beside it.</summary>
    Hunspell,

    /// <summary>The output of Apertium's <c>lt-expand</c>.</summary>
    LtExpand,

    /// <summary>Tagged text, as CoNLL-U or <c>word/TAG</c>.</summary>
    Tagged,
}

/// <summary>Which CoNLL-U column holds the tag.</summary>
public enum TagColumn
{
    /// <summary>The universal tag, column 4.</summary>
    Upos,

    /// <summary>The language's own tag, column 5.</summary>
    Xpos,
}

/// <summary>Overrides for what the readers would otherwise detect.</summary>
public sealed record ReadOptions
{
    /// <summary>The layout of text files; null detects it for each file.</summary>
    public TextFormat? TextFormat { get; init; }

    /// <summary>The layout of dictionaries; null detects it, and refuses a file that is ambiguous.</summary>
    public DictionaryFormat? DictionaryFormat { get; init; }

    /// <summary>
    /// The name of a legacy encoding, such as <c>windows-1252</c>. A byte-order mark takes precedence.
    /// </summary>
    public string? Encoding { get; init; }

    /// <summary>Which CoNLL-U column holds the tag.</summary>
    public TagColumn Column { get; init; }

    /// <summary>
    /// Where a text's words are: a table's column, a JSON field, an XML element, a Toolbox marker or an ELAN tier.
    /// Null looks for the usual names.
    /// </summary>
    public string? TextField { get; init; }

    /// <summary>A dictionary's column of words, by its name or its number from 1, or a Toolbox marker.</summary>
    public string? WordColumn { get; init; }

    /// <summary>Its column of tags, named in the same way.</summary>
    public string? TagColumn { get; init; }

    /// <summary>
    /// New names for the tags of dictionaries and tagged text. A key that ends in <c>*</c> stands for all tags that
    /// start
    /// so. An empty name drops a dictionary's entries.
    /// </summary>
    public IReadOnlyDictionary<string, string>? TagMap { get; init; }

    /// <summary>Whether the text is known to be an analyser's output, so that only its kind is detected.</summary>
    internal bool IsAnalysed { get; init; }

    /// <summary>
    /// For a model of release 0.2.0, in whose streams a full stop ends no sentence unless it is tagged so.
    /// </summary>
    internal bool EndsOnlyAtSent { get; init; }

    /// <summary>
    /// Whether what is malformed in a stream passes through as text between units, so that no request ends a server.
    /// </summary>
    internal bool PassesMalformed { get; init; }

    /// <summary>Told how many tokens of a training text have been read, and what share of it that is.</summary>
    internal Action<long, double>? OnProgress { get; init; }

    /// <summary>Told what was detected or skipped. It may be called on any thread.</summary>
    public Action<string>? Notice { get; init; }
}
