using System.Runtime.CompilerServices;
using Dmlc.Hmm;
using Dmlc.Lexical.Contexts;
using Dmlc.Lexical.Signals;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>
/// The tokens of a block as a model reads them: the word that each stands for, and its column of tags and emissions.
/// </summary>
internal sealed class TokenColumns(Model model)
{
    private const int NoSay = NeighbourEffects.NoSay;

    private readonly UnseenSpellings unseen = new(model);

    /// <summary>
    /// By token: the model's id of its word, or the complement of its number in <see cref="unseen"/>.
    /// </summary>
    private readonly Buffer<int> words = new();

    private readonly Buffer<ulong> fingerprints = new();
    private readonly Buffer<Column> columns = new();
    private TextBlock text = new();

    /// <summary>The model's id of the word that each token stands for; negative if there is none.</summary>
    public ReadOnlySpan<int> Words => words.Span;

    /// <inheritdoc cref="UnseenSpellings.Generation"/>
    public int UnseenGeneration => unseen.Generation;

    public bool IsGuessed(int token) =>
        words[token] < 0 ? !unseen[~words[token]].IsByKind : !model.Words.IsListed(words[token]);

    /// <summary>The token as it was written, in composed form.</summary>
    public string SpellingOf(int token) => Normalization.Compose(text.String(text.Words[token]));

    /// <summary>The model's word for a token, or its own spelling if there is none.</summary>
    public string WordOf(int token) =>
        words[token] < 0 ? unseen.Describe(~words[token]).Use.Text : model.Words.Spellings.Text(words[token]);

    public ReadOnlySpan<int> TagsOf(int token) =>
        (words[token] < 0 ? unseen.Tags : model.Words.Entries.Tags).Slice(
            columns[token].Entries.Start,
            columns[token].Entries.Length
        );

    /// <summary>By <see cref="TagsOf"/>, and before its neighbours have had their say.</summary>
    public ReadOnlySpan<float> EmissionsOf(int token) =>
        (words[token] < 0 ? unseen.Emissions : model.Emissions).Slice(
            columns[token].Entries.Start,
            columns[token].Entries.Length
        );

    /// <summary>What a token says of its neighbours, as <see cref="NeighbourEffects.SayOf"/> has it.</summary>
    public int SayOf(int token) => columns[token].Say;

    /// <summary>What a token's lemma can be found from, after another block has been read.</summary>
    public TokenReading ReadingOf(int token, int tag) =>
        words[token] < 0 ? new(-1, unseen.Describe(~words[token]), tag) : new(words[token], null, tag);

    /// <summary>Each loop does one kind of look-up for all tokens, so that their cache misses overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(TextBlock block)
    {
        text = block;
        FindWords(block);
        unseen.ForgetIfLarge();
        for (int index = 0; index < block.SentenceEnds.Count; index++)
            Resolve(block, block.Sentence(index));
        FindColumns();
    }

    /// <summary>A token's tag if it can have only one, and otherwise -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OnlyTagOf(int token) => columns[token].OnlyTag;

    /// <summary>
    /// Adds to a lattice the tokens from one on that have several tags, with their emissions given their neighbours in
    /// their sentence. Returns the token after those.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AddStretch(int first, Extent sentence, Lattice lattice)
    {
        (int[] listedTags, float[] listedEmissions) = (model.Words.Entries.Tags, model.Emissions);
        NeighbourEffects? neighbours = model.Neighbours;
        ReadOnlySpan<Column> all = columns.Span;
        int token = first;
        int lastSay = first > sentence.Start ? all[first - 1].Say : NoSay;
        for (; token < sentence.End && all[token].OnlyTag < 0; token++)
        {
            (int start, int width) = all[token].Entries;
            bool isUnseen = words[token] < 0;
            ReadOnlySpan<int> tags = (isUnseen ? unseen.Tags : listedTags).Slice(start, width);
            ReadOnlySpan<float> emissions = (isUnseen ? unseen.Emissions : listedEmissions).Slice(start, width);
            int nextSay = token + 1 < sentence.End ? all[token + 1].Say : NoSay;
            ReadOnlySpan<float> byLast = neighbours is null ? [] : neighbours.Beside(lastSay, Side.Right);
            ReadOnlySpan<float> byNext = neighbours is null ? [] : neighbours.Beside(nextSay, Side.Left);

            Span<int> nodeTags = lattice.Tags.Extend(tags.Length);
            Span<double> nodeEmissions = lattice.Emissions.Extend(tags.Length);
            for (int i = 0; i < tags.Length; i++)
            {
                int tag = tags[i];
                nodeTags[i] = tag;
                nodeEmissions[i] = emissions[i] * Factor(byLast, tag) * Factor(byNext, tag);
            }

            lattice.EndColumn();
            lastSay = all[token].Say;
        }

        return token;
    }

    /// <summary>
    /// Starts to fetch what a sentence's stretches will read, so that it all waits for memory together.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expect(Extent sentence)
    {
        (int[] tags, float[] emissions) = (model.Words.Entries.Tags, model.Emissions);
        foreach (ref readonly Column column in columns.Slice(sentence.Start, sentence.Length))
        {
            Prefetch.Hint(tags, column.Entries.Start);
            Prefetch.Hint(emissions, column.Entries.Start);
        }
    }

    /// <summary>A tag that was added after training has no factor, and some models have none at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Factor(ReadOnlySpan<float> factors, int tag) =>
        (uint)tag < (uint)factors.Length ? factors[tag] : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindWords(TextBlock block)
    {
        ReadOnlySpan<byte> bytes = block.Bytes;
        ReadOnlySpan<Extent> tokens = block.Words.Span;
        WordTable spellings = model.Words.Spellings;
        Span<ulong> expected = fingerprints.Reset(tokens.Length);
        for (int token = 0; token < tokens.Length; token++)
            expected[token] = WordTable.FingerprintOfStart(bytes[tokens[token].Start..], tokens[token].Length);

        const int Ahead = Prefetch.Distance;
        Span<int> ids = words.Reset(tokens.Length);
        for (int token = 0; token < tokens.Length; token++)
        {
            if (token + (2 * Ahead) < tokens.Length)
            {
                spellings.ExpectSlot(expected[token + (2 * Ahead)]);
                spellings.ExpectWord(expected[token + Ahead]);
                spellings.ExpectBytes(expected[token + (Ahead / 3)]);
            }

            ReadOnlySpan<byte> spelling = bytes.Slice(tokens[token].Start, tokens[token].Length);
            int id = spellings.Find(spelling, expected[token]);
            ids[token] = id >= 0 ? id : model.Words.Find(spelling);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindColumns()
    {
        const int Ahead = Prefetch.Distance;
        (int[] offsets, int[] tags) = (model.Words.Entries.Offsets, model.Words.Entries.Tags);
        NeighbourEffects? neighbours = model.Neighbours;
        ReadOnlySpan<int> ids = words.Span;
        Span<Column> found = columns.Reset(ids.Length);
        for (int token = 0; token < ids.Length; token++)
        {
            if (token + (2 * Ahead) < ids.Length)
            {
                Prefetch.Hint(offsets, ids[token + (2 * Ahead)]);
                Prefetch.Hint(tags, offsets[Math.Max(0, ids[token + Ahead])]);
            }

            int word = ids[token];
            Extent entries = word < 0 ? unseen[~word].Entries : Extent.Between(offsets[word], offsets[word + 1]);
            int firstTag = word < 0 ? unseen.Tags[entries.Start] : tags[entries.Start];

            // The shift gives all ones if there are more tags, with no branch that could be mispredicted.
            int onlyTag = firstTag | ((1 - entries.Length) >> 31);
            found[token] = new Column(entries, onlyTag, neighbours?.SayOf(word) ?? NoSay);
        }
    }

    /// <summary>Replaces each token's spelling by the word that it stands for in its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resolve(TextBlock block, Extent sentence)
    {
        int[]? whenOpening = model.Capitals?.WhenOpening;
        OpeningEffect[] effects = whenOpening is null ? [] : model.OpeningEffects;
        bool opens = whenOpening is not null;
        for (int token = sentence.Start; token < sentence.End; token++)
        {
            Prefetch.Hint(effects, words[Math.Min(token + Prefetch.Distance, words.Count - 1)]);
            ref int word = ref words[token];
            if (word < 0)
            {
                int number = unseen.NumberOf(block[block.Words[token]], opens);
                GuessedSpelling spelling = unseen[number];
                word = spelling.Word >= 0 ? spelling.Word : ~number;
                opens = whenOpening is not null && spelling.Effect.After(opens);
            }
            else if (whenOpening is not null)
            {
                word = opens ? whenOpening[word] : word;
                opens = effects[word].After(opens);
            }
        }
    }

    /// <param name="Entries">Where a token's tags lie, among the model's or among the unseen ones.</param>
    /// <param name="OnlyTag">It is -1 if there are several.</param>
    /// <param name="Say">What the token says of its neighbours, as <see cref="NeighbourEffects.SayOf"/> has it.</param>
    private readonly record struct Column(Extent Entries, int OnlyTag, int Say);
}
