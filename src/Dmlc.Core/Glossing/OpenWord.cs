using Dmlc.Glossing.Words;

namespace Dmlc.Glossing;

/// <summary>A word with the analyses that it may have. What it works out on demand is the same on any thread.</summary>
/// <param name="text">Without a capital that only opens a sentence, if that is known.</param>
/// <param name="isName">Whether it is taken for a name.</param>
/// <param name="choices">The likeliest first.</param>
/// <param name="inventory">Their morphemes.</param>
internal sealed class OpenWord(string text, bool isName, Choice[] choices, Inventory inventory)
{
    public string Text => text;

    public bool IsName => isName;

    public Choice[] Choices => choices;

    public bool MayStartPhrase { get; init; }

    public uint[] FactsForNeighbours => field ??= SentenceClues.FactsOf(choices[0], inventory);

    /// <summary>The first of a list, which has one for each tag that a token of the word has had.</summary>
    public Shortlist? Shortlists { get; set; }
}
