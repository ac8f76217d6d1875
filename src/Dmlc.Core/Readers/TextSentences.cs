using Dmlc.Documents;
using Dmlc.Formats;
using Dmlc.Formats.Glossed;
using Dmlc.Input;
using Dmlc.Text;
using Dmlc.Text.Prose;
using Dmlc.Writing;

namespace Dmlc.Readers;

/// <summary>
/// Reads a text as the sentences that a linguist works on, each with its tokens. A glossed text keeps the linguist's
/// own units and words, and any other is split as it is for tagging.
/// </summary>
internal static class TextSentences
{
    /// <param name="input">The file.</param>
    /// <param name="format">Its format.</param>
    /// <param name="options">How it is read.</param>
    /// <param name="knownWords">Asked for only if the text is prose.</param>
    /// <param name="keepsTags">Whether the tags of a text that is not glossed count as a person's.</param>
    public static IEnumerable<Passage> Of(
        TextInput input,
        SentenceFormat format,
        ReadOptions options,
        Func<KnownWords> knownWords,
        bool keepsTags = false
    )
    {
        if (!format.IsGlossed)
            return Split(SentenceSource.Open(input, options, knownWords), keepsTags && format.HasSureTags);
        return format
            .ReadPassages(input, options.Knowing(knownWords))
            .Select(WrittenWords.WithTokens)
            .Where(passage => passage.Tokens.Count > 0);
    }

    /// <summary>Some passages as a text to tag, in which each is one sentence of just its own tokens.</summary>
    public static SentenceSource AsSource(
        string name,
        SentenceFormat format,
        IEnumerable<Passage> passages,
        ReadOptions options
    )
    {
        // The tagger would drop a token of spaces alone, and the tokens after it would then be out of step.
        static Token Visible(Token token) =>
            token.Text.Any(letter => letter > ' ' && letter is not ('\u00A0' or '\uFEFF'))
                ? token
                : token with
                {
                    Text = "-",
                };
        IEnumerable<Passage> tokenized = passages.Select(passage =>
            passage.AsTokens([.. passage.Tokens.Select(Visible)])
        );
        return SentenceSource.Of(name, format, tokenized, options);
    }

    private static IEnumerable<Passage> Split(SentenceSource source, bool keepsTags)
    {
        var trace = Trace.Start(source.Name, source.Parser, []);
        foreach (TextBlock block in source.Blocks())
        {
            foreach (Extent sentence in Enumerable.Range(0, block.SentenceEnds.Count).Select(block.Sentence))
            {
                SentencePlace place = trace.Enter(block, sentence);
                var anchor = new Anchor(place.Line);
                Token TokenAt(int token)
                {
                    string? tag =
                        keepsTags && block.Tags.Count > 0 ? Analysis.Filled(block.String(block.Tags[token])) : null;
                    return new Token(block.String(block.Words[token]), anchor)
                    {
                        Approved = tag is null ? Analysis.None : new Analysis { Tag = tag },
                    };
                }

                yield return new Passage(block.TextOf(sentence), anchor)
                {
                    Tokens = [.. Enumerable.Range(sentence.Start, sentence.Length).Select(TokenAt)],
                    Document = place.Passage?.Document ?? "",
                    Label = place.Label,
                    ContinuesParagraph = !place.StartsParagraph,
                    Translations = place.Passage?.Translations ?? [],
                };
            }

            trace.Leave(block);
        }
    }
}
