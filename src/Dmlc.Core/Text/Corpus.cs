using Dmlc.Storage;

namespace Dmlc.Text;

/// <summary>What a training method knows of the text without a pass.</summary>
/// <param name="Words">The words, numbered by first appearance.</param>
/// <param name="Counts">How often each occurs.</param>
/// <param name="Sentences">How many sentences there are.</param>
internal sealed record Vocabulary(WordTable Words, long[] Counts, long Sentences)
{
    private readonly Lazy<int[]> commonestFirst = new(() => Ranking.Descending(Counts));

    public long[] Counts { get; } = Counts;

    /// <summary>The same words as the text spells them, where training knows some by another spelling.</summary>
    public WordTable Written { get; init; } = Words;

    public long Tokens { get; } = Sum(Counts);

    /// <summary>All words, and of equally common ones the earlier first.</summary>
    public int[] CommonestFirst => commonestFirst.Value;

    private static long Sum(long[] counts)
    {
        long sum = 0;
        foreach (long count in counts)
            sum += count;
        return sum;
    }
}

/// <summary>
/// Raw text as one stream of word ids, which starts with <see cref="Boundary"/> and has another after each sentence.
/// </summary>
internal sealed record Corpus(Vocabulary Vocabulary, SpillArray Stream) : IDisposable
{
    public const int Boundary = -1;

    /// <summary>Whether training is the last to read the stream, and so may overwrite it.</summary>
    public bool IsExpendable { get; init; }

    public TokenKind TokenKind { get; init; } = TokenKind.Word;

    public static Corpus Empty() => new(new(new WordTable(), [], 0), SpillArray.Empty);

    /// <summary>Makes what is to own this corpus, and frees the corpus if that fails.</summary>
    public T DisposedOnFailure<T>(Func<T> makeOwner)
    {
        try
        {
            return makeOwner();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Dispose() => Stream.Dispose();
}
