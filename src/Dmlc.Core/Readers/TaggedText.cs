using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Formats;
using Dmlc.Input;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Readers;

/// <summary>
/// Reads annotated documents of any format as tagged sentences: gold, predicted and example taggings.
/// </summary>
/// <param name="options">How files are read.</param>
internal sealed class TaggedText(ReadOptions options)
{
    /// <summary>It may be shared with a dictionary's reader, which then knows which of its names are used.</summary>
    public TagRenaming? Renaming { get; init; } = TagRenaming.For(options);

    /// <summary>Whether a guess counts as a tag, as it does in a tagging that is to be scored.</summary>
    public bool TakesGuesses { get; init; }

    /// <summary>
    /// Whether a tag that the user drops stays, as in a gold text, where it still counts as a mistake.
    /// </summary>
    public bool KeepsDroppedTags { get; init; }

    /// <summary>Whether an analyser's output may be read, where each form has its one analysis as its tag.</summary>
    public bool TakesUnits { get; init; }

    /// <summary>Whether files that have glosses and no tags are enough.</summary>
    public bool TakesGlossesAlone { get; init; }

    /// <summary>The options for tagged files beside a raw text, which seldom has the same layout.</summary>
    public static ReadOptions BesideRawText(ReadOptions options) =>
        options with
        {
            TextFormatName = null,
            TextField = null,
            LikelyTextField = options.TextField,
        };

    /// <summary>Every sentence of some files and folders, whether it has tags or not.</summary>
    public IEnumerable<TaggedSentence> Read(IEnumerable<string> paths) =>
        Read(Archives.OpenAll(InputPaths.Expand(paths), options.Encoding));

    /// <summary>A file with no tags gets a warning, unless no file has any.</summary>
    public IEnumerable<TaggedSentence> Read(IEnumerable<TextInput> inputs)
    {
        List<TaggedFileFacts> files = [];
        foreach (TextInput input in inputs)
        {
            TaggedFileFacts file = Open(input);
            files.Add(file);
            foreach (Passage passage in file.Format.ReadPassages(input, options with { Notice = PassWarning }))
            {
                if (SentenceOf(passage, file) is { Words.Count: > 0 } sentence)
                    yield return sentence;
            }

            if (file is { Tagged: > 0, Summary: { } summary })
                options.Notice?.Invoke($"{file.Name}: {summary}");
        }

        bool IsEnough(TaggedFileFacts file) => file.Tagged > 0 || (TakesGlossesAlone && file.HasGlosses);
        if (files.Count > 0 && !files.Exists(IsEnough))
        {
            TaggedFileFacts nearest = files.Find(file => file.HasGlosses) ?? files[0];
            throw new InputException(nearest.Name, nearest.Lack);
        }

        foreach (TaggedFileFacts file in files.Where(file => file.Tagged == 0))
            options.Notice?.Invoke($"warning: {file.Name}: {file.Lack}");
    }

    private TaggedFileFacts Open(TextInput input)
    {
        SentenceFormat format = FormatDetection.Choose(input, options, () => new KnownWords());
        if (format.Tokens == TokenKind.Word || TakesUnits)
            return new TaggedFileFacts(input.Name, format, input.Fingerprint, Renaming);
        throw new InputException(
            input.Name,
            $"this is an analyser's output, where tagged sentences are needed. {format.RemedyForNoTags}"
        );
    }

    /// <summary>Where the text is in a file is said once, for the raw text.</summary>
    private void PassWarning(string notice)
    {
        if (notice.StartsWith("warning:", StringComparison.Ordinal))
            options.Notice?.Invoke(notice);
    }

    private TaggedSentence SentenceOf(Passage passage, TaggedFileFacts file)
    {
        Token[] tokens = [.. passage.Tokens.Where(token => token.Text.Length > 0)];
        var words = new (string Word, string Tag)[tokens.Length];
        for (int at = 0; at < tokens.Length; at++)
        {
            string? category = tokens[at].Approved.Category ?? (TakesGuesses ? tokens[at].Guessed.Category : null);
            file.Count(tokens[at], hasTag: category is not null);
            words[at] = (tokens[at].Text, category is null ? TaggedSentence.NoTag : Renamed(category, file));
        }

        return new TaggedSentence(words)
        {
            Line = passage.Anchor.Line,
            File = file,
            Analyses = file.Format.IsGlossed ? [.. tokens.Select(token => token.Approved)] : [],
        };
    }

    /// <summary>An analyser's readings are no tags, and keep their names.</summary>
    private string Renamed(string tag, TaggedFileFacts file)
    {
        if (Renaming is null || file.Format.Tokens != TokenKind.Word)
            return tag;
        string renamed = Renaming.Of(Normalization.Compose(tag));
        return renamed.Length == 0 && KeepsDroppedTags ? tag : renamed;
    }
}
