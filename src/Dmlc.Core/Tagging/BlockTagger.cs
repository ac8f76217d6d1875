using System.Runtime.CompilerServices;
using Dmlc.Lexical;
using Dmlc.LowResource;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>One thread's scratch space for tagging blocks of text. It never changes the model.</summary>
internal sealed class BlockTagger(Model model, bool withProbabilities)
{
    private readonly SentenceLattice lattice = new(model.Matrix, withProbabilities);
    private readonly Guess guess = new();
    private readonly Buffer<float> guessEmissions = new();
    private readonly Buffer<int> words = new();

    /// <summary>The tag of each token of the last block.</summary>
    public Buffer<int> Tags => lattice.Tags;

    /// <summary>Empty unless probabilities were asked for.</summary>
    public Buffer<double> Probabilities => lattice.Probabilities;

    /// <summary>The model's id of each token's word, or -1.</summary>
    public ReadOnlySpan<int> Words => words.Span;

    public bool IsGuessed(int token) => words[token] < 0 || !model.Words.IsListed(words[token]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Tag(TextBlock block)
    {
        // All look-ups come first, where their cache misses can overlap.
        Span<int> ids = words.Reset(block.Words.Count);
        for (int i = 0; i < ids.Length; i++)
            ids[i] = model.Words.Find(block[block.Words[i]]);

        lattice.Clear();
        if (model.Memm is not null)
        {
            TagByMemm(block, model.Memm);
            return;
        }
        int[] offsets = model.Words.Entries.Offsets, tags = model.Words.Entries.Tags;
        int token = 0;
        foreach (int end in block.SentenceEnds.Span)
        {
            for (; token < end; token++)
            {
                int word = ids[token];
                if (word < 0)
                    AddUnknown(block.String(block.Words[token]));
                else
                    lattice.AddToken(tags.AsSpan(offsets[word], offsets[word + 1] - offsets[word]), model.Emissions.AsSpan(offsets[word]));
            }
            lattice.EndSentence();
        }
    }

    private void TagByMemm(TextBlock block, Memm memm)
    {
        for (int index = 0; index < block.SentenceEnds.Count; index++)
        {
            Extent tokens = block.Sentence(index);
            string[] sentence = [.. Enumerable.Range(tokens.Start, tokens.Length).Select(token => Normalization.Compose(block.String(block.Words[token])))];
            foreach ((int tag, double probability) in memm.Decode(sentence, at => Allowed(tokens.Start + at, sentence[at]), model.Tags.Length))
            {
                Tags.Add(tag);
                Probabilities.Add(probability);
            }
        }
    }

    private int[] Allowed(int token, string word)
    {
        if (!IsGuessed(token))
            return model.Words.Entries[words[token]].ToArray();
        model.Guesser.Guess(word, 1, model.Words, guess);
        return guess.Tags.ToArray();
    }

    private void AddUnknown(string word)
    {
        model.Guesser.Guess(Normalization.Compose(word), 1, model.Words, guess);
        guessEmissions.Clear();
        foreach (double share in guess.Shares.Span)
            guessEmissions.Add((float)(Model.UnseenWord * share));
        lattice.AddToken(guess.Tags.Span, guessEmissions.Span);
    }
}
