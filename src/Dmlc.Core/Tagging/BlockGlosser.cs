using System.Runtime.CompilerServices;
using Dmlc.Documents;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>One thread's scratch space for glossing the blocks that it has tagged.</summary>
internal sealed class BlockGlosser(BlockTagger tagger, ITokenGlosser glosser)
{
    private readonly Buffer<TokenReading> readings = new();
    private readonly Buffer<TokenGloss> glosses = new();

    /// <summary>That of a token of the last block.</summary>
    public TokenGloss this[int token] => glosses[token];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gloss(TextBlock block)
    {
        Span<TokenGloss> all = glosses.Reset(block.Words.Count);
        var passages = new PassageCursor(block);
        for (int index = 0; index < block.SentenceEnds.Count; index++)
        {
            Extent sentence = block.Sentence(index);
            Span<TokenReading> tokens = readings.Reset(sentence.Length);
            for (int at = 0; at < tokens.Length; at++)
                tokens[at] = tagger.ReadingOf(sentence.Start + at);
            glosser.Gloss(tokens, passages.TranslationsOf(sentence), all.Slice(sentence.Start, sentence.Length));
        }
    }

    /// <summary>
    /// Finds the passages of a block's sentences, which are asked for in order. Each line is a passage.
    /// </summary>
    private sealed class PassageCursor(TextBlock block)
    {
        private int passed,
            line;

        public IReadOnlyList<Translation> TranslationsOf(Extent sentence)
        {
            if (block.Passages.Count == 0)
                return [];
            int start = block.SourceOf(sentence.Start).Start;
            line += block.Text[passed..start].Count((byte)'\n');
            passed = start;
            return block.Passages[line].Translations;
        }
    }
}
