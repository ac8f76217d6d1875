using Dmlc.Documents;
using Dmlc.Formats;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>Finds what a person has approved in the blocks of one file, which must come in their order.</summary>
/// <param name="approvals">Those of all texts.</param>
/// <param name="path">The file.</param>
/// <param name="format">If it is glossed, each sentence of its blocks is a whole passage.</param>
internal sealed class ApprovalFinder(Approvals approvals, string path, SentenceFormat format)
{
    private readonly SentenceKeys keys = new(path);
    private int found;

    /// <summary>Whether the file's own glosses count too, as they must where the file does not come back.</summary>
    public bool TakesOwnGlosses { get; init; }

    public IEnumerable<string> Tags =>
        approvals.Sentences.SelectMany(sentence => sentence.OfWords).Select(one => one?.Analysis.Tag).OfType<string>();

    /// <summary>
    /// How many of the file's approved words were not found in it, once all its blocks have been seen.
    /// </summary>
    public int Lost =>
        approvals.Sentences.Where(one => one.Key.Text == Path.GetFileName(path)).Sum(one => one.Count) - found;

    /// <summary>By token, with null where nothing is approved.</summary>
    public Analysis?[] In(TextBlock block)
    {
        string WordAt(int token) => Normalization.Compose(format.Tokens.FormOf(block.String(block.Words[token])));
        var analyses = new Analysis?[block.Words.Count];
        for (int index = 0; index < block.SentenceEnds.Count; index++)
        {
            Extent sentence = block.Sentence(index);
            Passage? passage = format.IsGlossed ? block.Passages[index] : null;
            string[] words = [.. Enumerable.Range(sentence.Start, sentence.Length).Select(WordAt)];
            Approval?[] ofWords = approvals.On(keys.Next(passage?.Speaker, words), words);
            found += ofWords.Count(approval => approval is not null);
            for (int at = 0; at < words.Length; at++)
                analyses[sentence.Start + at] = OwnGloss(passage?.Tokens[at]) ?? ofWords[at]?.Analysis;
        }

        return analyses;
    }

    private Analysis? OwnGloss(Token? token) =>
        TakesOwnGlosses && token?.Approved is { IsGlossed: true } own ? own : null;
}
