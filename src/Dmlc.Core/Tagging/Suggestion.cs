using Dmlc.Documents;

namespace Dmlc.Tagging;

/// <summary>An analysis that a model offers for one token.</summary>
/// <param name="Tag">In an analyser's output, it is the whole reading. It is null where nothing has a category.</param>
/// <param name="Lemma">Null if none is known.</param>
/// <param name="Gloss">Null unless the model has glosses.</param>
/// <param name="Probability">That of all those together.</param>
internal sealed record Suggestion(string? Tag, string? Lemma, WordGloss? Gloss, double Probability)
{
    /// <summary>The chance that a person would change it, or add to it.</summary>
    public double Doubt { get; init; } = 1 - Probability;

    public Analysis ToAnalysis() =>
        new()
        {
            Tag = Tag,
            Lemma = Lemma,
            Morphs = Array.ConvertAll(Gloss?.Morphs ?? [], morph => morph.ToMorph()),
        };
}

/// <summary>Offers analyses for the tokens of one sentence after another, on one thread.</summary>
internal interface ISuggester
{
    /// <summary>By token: what <c>tag</c> would write, or null where there is nothing to choose.</summary>
    Suggestion?[] Read(IReadOnlyList<string> tokens, IReadOnlyList<Translation> translations);

    /// <summary>What else a token of the last sentence could be, the likeliest first. Some may look alike.</summary>
    IEnumerable<Suggestion> AlternativesOf(int token);
}
