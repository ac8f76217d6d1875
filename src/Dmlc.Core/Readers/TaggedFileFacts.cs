using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Formats;
using Dmlc.Input;
using Dmlc.Text;

namespace Dmlc.Readers;

/// <summary>A file of tagged text, and what has been found in it so far.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Format">Its format.</param>
/// <param name="Fingerprint">As <see cref="TextInput.Fingerprint"/>.</param>
/// <param name="Renaming">What the user had done to its tags, if anything.</param>
internal sealed record TaggedFileFacts(string Name, SentenceFormat Format, ulong Fingerprint, TagRenaming? Renaming)
{
    private long words;
    private long glossed;
    private long guessed;
    private long unmatched;
    private long firstUnmatchedLine;

    /// <summary>How many of its words have a tag that counts.</summary>
    public long Tagged { get; private set; }

    /// <summary>Whether there is something to learn from, if no tags.</summary>
    public bool HasGlosses => glossed > 0;

    /// <summary>What is wrong with it if it has no tags, and the remedy.</summary>
    public string Lack
    {
        get
        {
            if (guessed > 0)
                return $"its {guessed:N0} tags are all marked as guesses. Approve the right ones first.";
            string found = HasGlosses
                ? $"it has glosses for {glossed:N0} of its {words:N0} words, but no categories."
                : "there are no tagged sentences in it: no word has a tag.";
            return $"{found} {Format.RemedyForNoTags}";
        }
    }

    /// <summary>What was read, or null where that goes without saying.</summary>
    public string? Summary
    {
        get
        {
            string guesses = guessed > 0 ? $" {guessed:N0} more are marked as guesses, and are left out." : "";
            if (Tagged == 0 && HasGlosses)
            {
                return $"read as {Format.Name}, with glosses on {glossed:N0} of its {words:N0} words, "
                    + "and no categories.";
            }

            bool isPlain = !Format.IsGlossed && guessed == 0 && Tagged >= words;
            return isPlain
                ? null
                : $"read as {Format.Name}, with tags on {Tagged:N0} of its {words:N0} words.{guesses}";
        }
    }

    /// <summary>A warning if some analyses could not be used, or else null.</summary>
    public string? Mismatch =>
        unmatched == 0
            ? null
            : $"{Name}, line {firstUnmatchedLine}: the analyses here do not match the words, so they are left out "
                + $"({unmatched:N0} such sentences in all). Gloss the sentence again, or line its cells up.";

    public void CountUnmatched(Anchor place)
    {
        if (unmatched++ == 0)
            firstUnmatchedLine = place.Line;
    }

    public void Count(Token token, bool hasTag)
    {
        words += hasTag || WordKinds.Of(token.Text) != WordKind.Mark ? 1 : 0;
        Tagged += hasTag ? 1 : 0;
        glossed += token.Approved.IsGlossed ? 1 : 0;
        guessed += !hasTag && token.Guessed.Category is not null ? 1 : 0;
    }
}
