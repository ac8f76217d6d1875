using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Writing;

namespace Dmlc;

/// <summary>A tagged sentence of a file, with where it stands there.</summary>
public sealed class TracedSentence
{
    private readonly SentencePlace place;

    internal TracedSentence(TextBlock block, Extent sentence, Trace trace, Model model, BlockTagger tagger)
    {
        place = trace.Enter(block, sentence);
        IEnumerable<int> tokens = Enumerable.Range(sentence.Start, sentence.Length);
        TaggedWord WordAt(int token) => new(block.String(block.Words[token]), model, tagger, token);
        Words = TaggedWord.AsSentence(model, [.. tokens.Select(WordAt)], place.Passage);
        Ranges = [.. tokens.Select(token => trace.RangeOf(block, token))];
    }

    /// <summary>Its words.</summary>
    public IReadOnlyList<TaggedWord> Words { get; }

    /// <summary>
    /// Where each word starts and ends, in Unicode characters. They count from the start of the file, or of the passage
    /// in a format with markup or records.
    /// </summary>
    public IReadOnlyList<(long Start, long End)> Ranges { get; }

    /// <summary>Its file, followed by # and the name of its document where the file has several.</summary>
    public string Document => place.Document;

    /// <summary>Its paragraph in the file, from 1.</summary>
    public long Paragraph => place.Paragraph;

    /// <summary>The line or row that it, or its passage, starts on. It is 0 in a Word document.</summary>
    public long Line => place.Line;

    /// <summary>What the file calls its passage, such as a verse or a record's id. It may be empty.</summary>
    public string Label => place.Label;
}
