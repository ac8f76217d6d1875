using Dmlc.Dictionaries;
using Dmlc.Minimization;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Training;

/// <summary>All that a model depends on, but for the order of the text's words, which only passes see.</summary>
/// <param name="Vocabulary">The words of the text.</param>
/// <param name="Dictionary">
/// Null only for an analyser's output, which brings its own analyses. It is empty where tagged text is all there is.
/// </param>
/// <param name="Options">The method and its settings.</param>
internal sealed record TrainingJob(Vocabulary Vocabulary, EntryTable? Dictionary, TrainingOptions Options)
{
    public IReadOnlyList<LabelWeight> LabelWeights { get; init; } = [];

    /// <summary>Scored after each stage. It never reaches the model.</summary>
    public IReadOnlyList<TaggedSentence> Gold { get; init; } = [];

    /// <summary>The fingerprints of the files that its tagged and gold sentences were read from.</summary>
    public IReadOnlyList<ulong> TaggedFiles { get; init; } = [];

    /// <summary>Other names of the tags, which the model keeps.</summary>
    public CategoryNames CategoryNames { get; init; } = new();

    /// <summary>The stems, affixes and clitics of its lexicon.</summary>
    public IReadOnlyList<LexicalEntry> Morphemes { get; init; } = Dictionary?.Morphemes ?? [];

    /// <summary>What the tokens of its text must be.</summary>
    public TokenKind Tokens => Dictionary is null ? TokenKind.Unit : TokenKind.Word;

    /// <summary>The words by which its prose is split: those of the dictionary and of the tagged sentences.</summary>
    public WordTable WordsToSplitBy()
    {
        WordTable listed = Dictionary?.Words ?? new();
        if (Options.TaggedSentences.Count == 0)
            return listed;
        WordTable words = listed.Copy();
        foreach ((string word, _) in Options.TaggedSentences.SelectMany(sentence => sentence.Entries))
            words.Add(word);
        return words;
    }
}
