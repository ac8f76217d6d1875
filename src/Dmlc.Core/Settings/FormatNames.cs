namespace Dmlc;

// By these a caller of the library names a format. Each stands for the format of that name in FormatTable.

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

    /// <summary>A Markdown document.</summary>
    Markdown,

    /// <summary>Speech with its speakers, times and noises: a plain transcript, CHAT or subtitles.</summary>
    Transcript,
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

    /// <summary>Tagged text: CoNLL-U, <c>word/TAG</c>, or glossed text from FLEx, Toolbox or ELAN.</summary>
    Tagged,
}

/// <summary>How tagged text is written.</summary>
public enum OutputFormat
{
    /// <summary>A token a line, with tabs between its word, its tag and whatever else is asked for.</summary>
    Tsv,

    /// <summary>A sentence a line, each token as <c>word/TAG</c>.</summary>
    Slash,

    /// <summary>CoNLL-U. A file that is CoNLL-U already comes back with only the chosen columns changed.</summary>
    Conllu,

    /// <summary>A sentence a line, as a JSON object.</summary>
    Jsonl,

    /// <summary>A token a line, between lines of markup such as <c>&lt;s&gt;</c>.</summary>
    Vertical,

    /// <summary>Words, morphemes, glosses and tags in aligned lines, for people to read.</summary>
    Interlinear,

    /// <summary>
    /// The interlinear XML of FieldWorks. A file of this format comes back whole, with guesses added.
    /// </summary>
    Flextext,

    /// <summary>An ELAN file. One comes back whole, with guesses on new tiers.</summary>
    Elan,

    /// <summary>A Toolbox text. One comes back whole, with guesses on its usual lines.</summary>
    Toolbox,

    /// <summary>A web page of aligned examples.</summary>
    Html,

    /// <summary>A LaTeX document of aligned examples, for the package gb4e.</summary>
    Latex,
}

/// <summary>How new entries for a lexicon are written.</summary>
public enum EntryFormat
{
    /// <summary>A table with tabs between its cells.</summary>
    Tsv,

    /// <summary>A table for a spreadsheet, with commas.</summary>
    Csv,

    /// <summary>LIFT, which FieldWorks imports.</summary>
    Lift,

    /// <summary>Toolbox records, with the markers of the Multi-Dictionary Formatter.</summary>
    Toolbox,
}
