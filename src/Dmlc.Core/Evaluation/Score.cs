using System.Text.Json.Serialization;
using Dmlc.Evaluation;
using Dmlc.Validation;

namespace Dmlc;

/// <summary>
/// How a tagging compares with gold tags. Accuracies are percentages, and are null where there are no such tokens.
/// </summary>
public sealed class Score
{
    internal Score(Accuracy all, Accuracy known, Accuracy unknown, Accuracy ambiguous, bool hasKinds)
    {
        Tokens = all.Tokens;
        Accuracy = all.Percent;
        KnownAccuracy = known.Percent;
        UnknownAccuracy = unknown.Percent;
        AmbiguousAccuracy = ambiguous.Percent;
        UnknownTokens = hasKinds ? unknown.Tokens : null;
        AmbiguousTokens = hasKinds ? ambiguous.Tokens : null;
    }

    /// <summary>How many tokens were scored.</summary>
    public long Tokens { get; }

    /// <summary>Over all tokens.</summary>
    public double? Accuracy { get; }

    /// <summary>Over the tokens whose word the dictionary lists.</summary>
    public double? KnownAccuracy { get; }

    /// <summary>Over the tokens whose word the dictionary lacks.</summary>
    public double? UnknownAccuracy { get; }

    /// <summary>Over the tokens whose word is unknown or has several tags.</summary>
    public double? AmbiguousAccuracy { get; }

    /// <summary>How many tokens have a word that the dictionary lacks.</summary>
    public long? UnknownTokens { get; }

    /// <summary>How many tokens have a word that is unknown or has several tags.</summary>
    public long? AmbiguousTokens { get; }

    /// <summary>The commonest pairs of a gold tag and a wrong one.</summary>
    public IReadOnlyList<Confusion> Confusions { get; internal init; } = [];

    /// <summary>The same for single words.</summary>
    public IReadOnlyList<Confusion> WordConfusions { get; internal init; } = [];

    /// <summary>How a model glosses the words that the gold text has analysed; null if there are none.</summary>
    public GlossScore? Glossing { get; internal set; }

    /// <summary>The same for those of them that the model did not see glossed in training.</summary>
    public GlossScore? GlossingOfNewWords { get; internal set; }

    /// <summary>Where a model goes wrong; null for a tagging with no model.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal Diagnosis? Diagnosis { get; set; }

    /// <summary>The model's own, on the tagged sentences that it learned from.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal CrossValidation? CrossValidation { get; set; }

    /// <summary>The tag bigrams, without sentence starts and ends.</summary>
    [JsonInclude]
    internal SetScore? Grammar { get; init; }

    /// <summary>The word/tag pairs.</summary>
    [JsonInclude]
    internal SetScore? Dictionary { get; init; }
}

/// <summary>
/// How many words have the right analysis. Each figure is a percentage of the words for which the gold text has that
/// part, and is null if there are none.
/// </summary>
public sealed class GlossScore
{
    internal GlossScore(Accuracy lemmas, Accuracy segmentation, Accuracy glosses)
    {
        Tokens = Math.Max(lemmas.Tokens, glosses.Tokens);
        (Lemmas, Segmentation, Glosses) = (lemmas.Percent, segmentation.Percent, glosses.Percent);
    }

    /// <summary>How many tokens have a lemma, or how many have a gloss if those are more.</summary>
    public long Tokens { get; }

    /// <summary>The words with the right lemma.</summary>
    public double? Lemmas { get; }

    /// <summary>The words that are cut into the right morphs.</summary>
    public double? Segmentation { get; }

    /// <summary>The words all of whose morphs have the right gloss.</summary>
    public double? Glosses { get; }
}

/// <summary>How often tokens with one gold tag were given another.</summary>
public sealed class Confusion
{
    internal Confusion(string? word, string gold, string predicted, long count) =>
        (Word, Gold, Predicted, Count) = (word, gold, predicted, count);

    /// <summary>The word, or null where all words are counted together.</summary>
    public string? Word { get; }

    /// <summary>The right tag.</summary>
    public string Gold { get; }

    /// <summary>The tag that was given.</summary>
    public string Predicted { get; }

    /// <summary>How many tokens it happened to.</summary>
    public long Count { get; }
}
