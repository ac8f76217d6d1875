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

    /// <summary>
    /// Every sentence of some files and folders, whether it has tags or not. A project's folder also holds recordings,
    /// settings and its lexicon, so a file of a folder that is no text is passed over with a warning.
    /// </summary>
    public IEnumerable<TaggedSentence> Read(IEnumerable<string> paths)
    {
        List<TaggedFileFacts> files = [];
        IEnumerable<TaggedSentence> SentencesIn(string file) =>
            Archives.OpenAll([file], options).SelectMany(input => SentencesOf(input, files));
        IEnumerable<TaggedSentence> SentencesAt(string path) =>
            Directory.Exists(path)
                ? InputPaths.Expand([path], options.Notice).SelectMany(file => UnlessNoText(SentencesIn(file), files))
                : SentencesIn(path);
        return Checked(paths.SelectMany(SentencesAt), files, paths.FirstOrDefault());
    }

    public IEnumerable<TaggedSentence> Read(IEnumerable<TextInput> inputs)
    {
        List<TaggedFileFacts> files = [];
        return Checked(inputs.SelectMany(input => SentencesOf(input, files)), files, firstPath: null);
    }

    /// <summary>A file with no tags gets a warning, unless no file has any.</summary>
    private IEnumerable<TaggedSentence> Checked(
        IEnumerable<TaggedSentence> sentences,
        List<TaggedFileFacts> files,
        string? firstPath
    )
    {
        foreach (TaggedSentence sentence in sentences)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            yield return sentence;
        }

        bool IsEnough(TaggedFileFacts file) => file.Tagged > 0 || (TakesGlossesAlone && file.HasGlosses);
        TaggedFileFacts? nearest = files.Find(file => file.HasGlosses) ?? files.FirstOrDefault();
        if (nearest is null && firstPath is not null)
            throw new InputException(firstPath, "there is no text in this folder. Name the tagged files.");
        if (nearest is not null && !files.Exists(IsEnough))
            throw new InputException(nearest.Name, nearest.Lack);
        foreach (TaggedFileFacts file in files.Where(file => file.Tagged == 0))
        {
            string notice = IsEnough(file) ? $"{file.Name}: {file.Summary}" : $"warning: {file.Name}: {file.Lack}";
            options.Notice?.Invoke(notice);
        }
    }

    /// <summary>A fault that names no line, before any sentence, shows that a file is of another kind.</summary>
    private IEnumerable<TaggedSentence> UnlessNoText(IEnumerable<TaggedSentence> sentences, List<TaggedFileFacts> files)
    {
        int filesBefore = files.Count;
        using IEnumerator<TaggedSentence> next = sentences.GetEnumerator();
        bool hasMore;
        try
        {
            hasMore = next.MoveNext();
        }
        catch (InputException error) when (error.Line is null)
        {
            options.Notice?.Invoke($"warning: passed over {error.Message}");
            files.RemoveRange(filesBefore, files.Count - filesBefore);
            yield break;
        }

        for (; hasMore; hasMore = next.MoveNext())
            yield return next.Current;
    }

    private IEnumerable<TaggedSentence> SentencesOf(TextInput input, List<TaggedFileFacts> files)
    {
        TaggedFileFacts file = Open(input);
        files.Add(file);

        // The user should see which tiers or fields of a glossed text were taken.
        ReadOptions reading = options.For(input.Name) with { Notice = file.Format.IsGlossed ? options.Notice : null };
        foreach (Passage passage in file.Format.ReadPassages(input, reading))
        {
            if (passage.Unmatched is { } place)
                file.CountUnmatched(place);
            if (SentenceOf(passage, file) is { Words.Count: > 0 } sentence)
                yield return sentence;
        }

        if (file is { Tagged: > 0, Summary: { } summary })
            options.Notice?.Invoke($"{file.Name}: {summary}");
        if (file.Mismatch is { } mismatch)
            options.Notice?.Invoke($"warning: {mismatch}");
    }

    private TaggedFileFacts Open(TextInput input)
    {
        SentenceFormat format = FormatDetection.Choose(input, options.For(input.Name), () => new KnownWords());
        if (format.Tokens == TokenKind.Word || TakesUnits)
            return new TaggedFileFacts(input.Name, format, input.Fingerprint, Renaming);
        throw new InputException(
            input.Name,
            $"this is an analyser's output, where tagged sentences are needed. {format.RemedyForNoTags}"
        );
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

        // A treebank may be large, so its analyses are kept only where they have morphs.
        bool isGlossed = file.Format.IsGlossed || Array.Exists(tokens, token => token.Approved.Morphs.Count > 0);
        return new TaggedSentence(words)
        {
            Line = passage.Anchor.Line,
            File = file,
            Analyses = isGlossed ? [.. tokens.Select(token => token.Approved)] : [],
            Translations = isGlossed ? passage.Translations : [],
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
