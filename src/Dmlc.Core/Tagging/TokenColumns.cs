using System.Runtime.CompilerServices;
using Dmlc.Lexical.Contexts;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>
/// The tokens of a block as a model reads them: the word that each stands for, and its column of tags and emissions.
/// </summary>
internal sealed class TokenColumns(Model model)
{
    private readonly UnseenSpellings unseenSpellings = new(model);
    private readonly Buffer<float> adjusted = new();

    /// <summary>By token: the model's id of its word, or the complement of its index in <see cref="unseen"/>.</summary>
    private readonly Buffer<int> words = new();

    private readonly List<UnseenSpelling> unseen = [];
    private TextBlock text = new();

    /// <summary>The model's id of the word that each token stands for; negative if there is none.</summary>
    public ReadOnlySpan<int> Words => words.Span;

    public bool IsGuessed(int token) =>
        words[token] < 0 ? !unseen[~words[token]].IsByKind : !model.Words.IsListed(words[token]);

    /// <summary>The token as it was written, in composed form.</summary>
    public string SpellingOf(int token) => Normalization.Compose(text.String(text.Words[token]));

    /// <summary>What a token's lemma can be found from, after another block has been read.</summary>
    public TokenReading ReadingOf(int token, int tag) =>
        words[token] < 0 ? new(-1, unseen[~words[token]], tag) : new(words[token], null, tag);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(TextBlock block)
    {
        // All look-ups come first, where their cache misses can overlap.
        text = block;
        Span<int> ids = words.Reset(block.Words.Count);
        for (int i = 0; i < ids.Length; i++)
            ids[i] = model.Words.Find(block[block.Words[i]]);

        unseen.Clear();
        for (int index = 0; index < block.SentenceEnds.Count; index++)
            Resolve(block, block.Sentence(index));
    }

    /// <summary>
    /// A token's tags and their emissions, given its neighbours in its sentence. The emissions last until the next
    /// call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ColumnOf(int token, Extent sentence, out ReadOnlySpan<float> emissions)
    {
        int word = words[token];
        ReadOnlySpan<int> tags = word < 0 ? unseen[~word].Tags : model.Words.Entries[word];
        emissions = word < 0 ? unseen[~word].Emissions : model.Words.Entries.Of(model.Emissions, word);
        if (tags.Length == 1 || model.Neighbours is not { } neighbours)
            return tags;

        ReadOnlySpan<float> byLast = token > sentence.Start ? neighbours.Beside(words[token - 1], Side.Right) : [];
        ReadOnlySpan<float> byNext = token + 1 < sentence.End ? neighbours.Beside(words[token + 1], Side.Left) : [];
        Span<float> products = adjusted.Reset(tags.Length);
        for (int i = 0; i < tags.Length; i++)
            products[i] = emissions[i] * Factor(byLast, tags[i]) * Factor(byNext, tags[i]);
        emissions = products;
        return tags;
    }

    /// <summary>A word with no say has no factors, and a tag that was added after training has none either.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Factor(ReadOnlySpan<float> factors, int tag) =>
        (uint)tag < (uint)factors.Length ? factors[tag] : 1;

    /// <summary>Replaces each token's spelling by the word that it stands for in its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resolve(TextBlock block, Extent sentence)
    {
        int[]? whenOpening = model.Capitals?.WhenOpening;
        OpeningEffect[] effects = whenOpening is null ? [] : model.OpeningEffects;
        bool opens = whenOpening is not null;
        for (int token = sentence.Start; token < sentence.End; token++)
        {
            ref int word = ref words[token];
            if (word < 0)
            {
                UnseenSpelling spelling = unseenSpellings.Of(block[block.Words[token]], opens);
                word = spelling.Word >= 0 ? spelling.Word : ~unseen.Count;
                unseen.Add(spelling);
                opens = whenOpening is not null && spelling.Effect.After(opens);
            }
            else if (whenOpening is not null)
            {
                word = opens ? whenOpening[word] : word;
                opens = effects[word].After(opens);
            }
        }
    }
}
