using System.Runtime.CompilerServices;
using System.Text;
using Dmlc.Documents;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Writing;

/// <summary>Turns a tagged block into the text of one output format.</summary>
internal abstract class BlockFormatter
{
    public Buffer<byte> Text { get; } = new();

    /// <summary>Whether it says where each sentence stands, and so must be given the blocks in their order.</summary>
    public virtual bool IsTraced => false;

    /// <summary>Adds the block to <see cref="Text"/>.</summary>
    public abstract void Format(TextBlock block);

    /// <summary>Does what can be done while other threads work on earlier blocks.</summary>
    public void Prepare(TextBlock block)
    {
        Text.Clear();
        if (!IsTraced)
            Format(block);
    }

    /// <summary>Does the rest, in the block's turn.</summary>
    public void WriteTo(Stream output, TextBlock block)
    {
        if (IsTraced)
            Format(block);
        output.Write(Text.Span);
        output.Flush();
    }

    protected void Append(string piece) =>
        Encoding.UTF8.GetBytes(piece, Text.Extend(Encoding.UTF8.GetByteCount(piece)));

    /// <summary>A tab and a token's tag, and then a column for each further thing that was asked for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void AppendColumns(TokenFacts tokens, int token)
    {
        Text.Add((byte)'\t');
        Text.Add(tokens.Utf8Tag(token));
        if (tokens.Options.HasExtras)
            AppendExtras(tokens, token);
    }

    private static ReadOnlySpan<byte> MarkOf(TokenFacts tokens, int token) =>
        tokens.ApprovedAnalysis(token) is not null ? "\tapproved"u8
        : tokens.IsGuessed(token) ? "\tguessed"u8
        : "\tknown"u8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AppendExtras(TokenFacts tokens, int token)
    {
        if (tokens.Options.Probabilities)
            Append("\t" + tokens.RoundedProbability(token));
        if (tokens.Options.MarkGuessed)
            Text.Add(MarkOf(tokens, token));
        if (tokens.Gloss(token).Gloss is { } gloss)
            Text.Add(gloss.Columns);
        else if (tokens.Options.Glosses)
            Text.Add("\t_\t_\t_"u8);
        else if (tokens.Options.Lemmas)
            Append("\t" + (tokens.Lemma(token) ?? TokenFacts.None));
    }
}

/// <summary>A format that has each sentence by itself, and a line end after it.</summary>
/// <param name="trace">Null if it does not say where they stand.</param>
internal abstract class SentenceFormatter(Trace? trace) : BlockFormatter
{
    public override bool IsTraced => trace is not null;

    /// <summary>That of the present sentence.</summary>
    protected SentencePlace Place { get; private set; }

    public override void Format(TextBlock block)
    {
        for (int index = 0; index < block.SentenceEnds.Count; index++)
        {
            if (trace is not null)
                Place = trace.Enter(block, block.Sentence(index));
            Format(block, block.Sentence(index));
            Text.Add((byte)'\n');
        }

        trace?.Leave(block);
    }

    protected abstract void Format(TextBlock block, Extent sentence);

    /// <summary>
    /// Those of the present sentence's passage, if it is the last of that. Each line of a block is a passage.
    /// </summary>
    protected IReadOnlyList<Translation> TranslationsAfter(TextBlock block, Extent sentence)
    {
        bool isLast = sentence.End == block.Words.Count;
        int end = block.SourceOf(sentence.End - 1).End;
        bool endsPassage = isLast || block.Text[end..block.SourceOf(sentence.End).Start].Contains((byte)'\n');
        return endsPassage ? Place.Passage?.Translations ?? [] : [];
    }

    /// <inheritdoc cref="Trace.RangeOf"/>
    protected (long Start, long End) RangeOf(TextBlock block, int token) => trace!.RangeOf(block, token);
}
