using Dmlc.Text;

namespace Dmlc.Asking;

/// <summary>A sentence of a text, or a piece of a very long one.</summary>
/// <param name="Start">The place of its first token in the text's stream.</param>
/// <param name="Words">Its tokens, as they were written.</param>
internal sealed record Excerpt(long Start, string[] Words)
{
    /// <summary>Its tokens as the text has them, which in an analyser's output are whole units.</summary>
    public string[] Tokens { get; init; } = Words;
}

/// <summary>Takes sentences out of a text of any size. It is safe to share between threads.</summary>
internal sealed class TextExcerpts(Corpus corpus)
{
    /// <summary>A longer sentence is cut into pieces.</summary>
    private const int LongestExcerpt = 1000;

    /// <summary>How many places of the stream are searched at a time.</summary>
    private const int Window = 1 << 20;

    public Vocabulary Vocabulary => corpus.Vocabulary;

    /// <summary>How many places there are. Each holds a token or a sentence boundary.</summary>
    public long Places => corpus.Stream.Length;

    public bool HasToken(long place) => corpus.Stream.Slice(place, 1)[0] != Corpus.Boundary;

    /// <summary>Every sentence, or evenly spaced ones with about so many tokens in all.</summary>
    public Excerpt[] Sample(int mostTokens)
    {
        long stride = (Vocabulary.Tokens + mostTokens - 1) / mostTokens;
        List<Excerpt> sample = [];

        // A sample is kept for long, so it has one string for each word and not for each token.
        Dictionary<int, string> known = [];
        string TextOf(int word) =>
            known.TryGetValue(word, out string? text) ? text : known[word] = Vocabulary.Words.Text(word);
        for (long start = 1, index = 0; start < Places; index++)
        {
            int length = LengthFrom(start);
            if (index % stride == 0)
                sample.Add(ExcerptOf(start, length, TextOf));

            // A piece of a long sentence ends at a token, and any other excerpt at a boundary.
            start += HasToken(start + length) ? length : length + 1;
        }
        return [.. sample];
    }

    /// <summary>The sentence of the token at a place.</summary>
    public Excerpt Around(long place)
    {
        long earliest = Math.Max(0, place - (LongestExcerpt / 2));
        long start = earliest + corpus.Stream.Slice(earliest, (int)(place - earliest)).LastIndexOf(Corpus.Boundary) + 1;
        return ExcerptOf(start, LengthFrom(start), Vocabulary.Words.Text);
    }

    /// <summary>The words of the vocabulary that are written in any of these ways.</summary>
    public int[] IdsOf(string[] spellings) => corpus.TokenKind.Find(Vocabulary, spellings);

    /// <summary>The first sentences that have any of these words of the vocabulary.</summary>
    public Excerpt[] With(int[] words, int mostSentences)
    {
        List<Excerpt> found = [];
        long place = 0;
        while (place < Places && found.Count < mostSentences)
        {
            Span<int> window = corpus.Stream.Slice(place, (int)Math.Min(Window, Places - place));
            int index = window.IndexOfAny(words);
            if (index < 0)
            {
                place += window.Length;
                continue;
            }
            found.Add(Around(place + index));
            place = found[^1].Start + found[^1].Words.Length;
        }
        return [.. found];
    }

    private int LengthFrom(long start)
    {
        Span<int> ahead = corpus.Stream.Slice(start, (int)Math.Min(LongestExcerpt, Places - start));
        return ahead.IndexOf(Corpus.Boundary) is >= 0 and var length ? length : ahead.Length;
    }

    private Excerpt ExcerptOf(long start, int length, Converter<int, string> textOf)
    {
        string[] tokens = Array.ConvertAll(corpus.Stream.Slice(start, length).ToArray(), textOf);
        return new Excerpt(start, Array.ConvertAll(tokens, corpus.TokenKind.FormOf)) { Tokens = tokens };
    }
}
