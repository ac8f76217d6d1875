using Dmlc.Lexical;

namespace Dmlc.Tagging;

/// <summary>A tagged token as the model read it.</summary>
/// <param name="Word">The model's id of its word, unless it is unseen.</param>
/// <param name="Unseen">Its spelling, if the model has no word for it.</param>
/// <param name="Tag">The tag that it got.</param>
internal readonly record struct TokenReading(int Word, UnseenSpelling? Unseen, int Tag)
{
    /// <summary>Whether a dictionary lists it, so that it is its own headword.</summary>
    public bool IsListedIn(Model model) => Unseen is null && model.Words.IsListed(Word) && !IsOnlyAnsweredIn(model);

    /// <summary>Its word. The model knows better than one token does whether a word of its own is a name.</summary>
    public WordUse UseIn(Model model) =>
        Unseen?.Use ?? new(model.Words.Spellings.Text(Word), Count: 1, OnlyOpens: true);

    public bool IsOnlyAnsweredIn(Model model) => Unseen is null && model.Words.Sources[Word] == WordSource.OnlyAnswered;
}
