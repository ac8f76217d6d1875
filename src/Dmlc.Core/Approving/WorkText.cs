using Dmlc.Documents;
using Dmlc.Formats;
using Dmlc.Input;
using Dmlc.Readers;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Approving;

/// <summary>A sentence that a person may read and correct.</summary>
/// <param name="Id">Its place among those of all texts.</param>
/// <param name="Key">What its approvals are stored under.</param>
/// <param name="Tokens">As the tagger takes them, which in an analyser's output are whole units.</param>
/// <param name="Words">As a reader sees them.</param>
/// <param name="Spellings">By token: the number of its word in lower case.</param>
internal sealed record WorkSentence(int Id, SentenceKey Key, string[] Tokens, string[] Words, int[] Spellings)
{
    public required string Label { get; init; }

    public required IReadOnlyList<Translation> Translations { get; init; }

    /// <summary>
    /// By token: what a person has said of it in the file itself. It is null if they have said nothing.
    /// </summary>
    public required Analysis[]? Own { get; init; }

    /// <summary>
    /// The file's analysis of a token, if it leaves nothing to add. Only the file's own program may change that.
    /// </summary>
    public Analysis? Finished(int token, Model model) =>
        Own?[token] is { } own
        && (own.IsGlossed || own.Morphs.Count > 0 || (own.Tag is not null && model.Morphology.Glosser is null))
            ? own
            : null;
}

/// <summary>The sentences of a person's texts, in their order. It is not changed once it is read.</summary>
internal sealed class WorkText
{
    /// <summary>Nobody reads more, and each new model must tag them all.</summary>
    public const int MostTokens = 500_000;

    private readonly List<WorkSentence> sentences = [];
    private readonly WordTable spellings = new();
    private readonly List<List<int>> sentencesOfSpelling = [];
    private readonly Dictionary<string, string> strings = [];
    private readonly Casing casing;
    private int tokens;

    private WorkText(Casing casing) => this.casing = casing;

    public IReadOnlyList<WorkSentence> Sentences => sentences;

    public int SpellingCount => spellings.Count;

    /// <summary>Whether the texts go on beyond <see cref="MostTokens"/>.</summary>
    public bool IsCut { get; private set; }

    /// <param name="paths">Files and folders. A pipe cannot be read a second time, and is left out.</param>
    /// <param name="reading">How they are read.</param>
    /// <param name="model">Its words split the prose.</param>
    public static WorkText Read(IEnumerable<string> paths, ReadOptions reading, Model model)
    {
        var text = new WorkText(model.Words.Casing);
        reading = model.Morphology.ReadingOf(reading with { Notice = null });
        KnownWords Known() => model.KnownWords;
        IEnumerable<string> files = FilesOf(paths);
        foreach (TextInput input in Archives.OpenAll(files, reading).TakeWhile(_ => !text.IsCut))
        {
            ReadOptions options = reading.For(input.Name).Knowing(Known);
            SentenceFormat format = FormatDetection.Choose(input, options, Known);
            text.Add(input.Name, format.Tokens, TextSentences.Of(input, format, options, Known, keepsTags: true));
        }

        return text;
    }

    /// <summary>The files that can be read again.</summary>
    public static string[] FilesOf(IEnumerable<string> paths) =>
        [.. InputPaths.Expand(paths, notice: null).Where(path => File.Exists(path) && new FileInfo(path).Length > 0)];

    public string SpellingOf(int number) => spellings.Text(number);

    /// <summary>It is -1 if the texts lack the word.</summary>
    public int NumberOf(string word) => spellings.Find(casing.Lower(word));

    public IEnumerable<WorkSentence> With(int spelling) =>
        spelling < 0 ? [] : sentencesOfSpelling[spelling].Select(id => sentences[id]);

    private void Add(string file, TokenKind kind, IEnumerable<Passage> passages)
    {
        var keys = new SentenceKeys(file);
        foreach (Passage passage in passages)
        {
            tokens += passage.Tokens.Count;
            IsCut = tokens > MostTokens && sentences.Count > 0;
            if (IsCut)
                return;
            string[] written = [.. passage.Tokens.Select(token => Shared(Normalization.Compose(token.Text)))];
            string[] words =
                kind == TokenKind.Word ? written : Array.ConvertAll(written, unit => Shared(kind.FormOf(unit)));
            bool hasOwn = passage.Tokens.Any(token => !token.Approved.IsEmpty);
            sentences.Add(
                new WorkSentence(
                    sentences.Count,
                    keys.Next(passage.Speaker, words),
                    written,
                    words,
                    Array.ConvertAll(words, Index)
                )
                {
                    Label = passage.Label,
                    Translations = passage.Translations,
                    Own = hasOwn ? [.. passage.Tokens.Select(token => token.Approved)] : null,
                }
            );
        }
    }

    /// <summary>
    /// With one object for each word, the collector's pauses stay too short for the page to show them.
    /// </summary>
    private string Shared(string word) => strings.TryGetValue(word, out string? known) ? known : strings[word] = word;

    /// <summary>Notes that the next sentence has a word.</summary>
    private int Index(string word)
    {
        int number = spellings.Add(casing.Lower(word));
        if (number == sentencesOfSpelling.Count)
            sentencesOfSpelling.Add([]);
        if (sentencesOfSpelling[number] is not [.., var last] || last != sentences.Count)
            sentencesOfSpelling[number].Add(sentences.Count);
        return number;
    }
}
