using System.Text;
using Dmlc.Lexical;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>A spelling that stands for none of a model's words.</summary>
/// <param name="Use">The spelling, and whether it opens.</param>
/// <param name="IsByKind">Whether it is a mark or a number, where all those have one tag.</param>
internal sealed record UnseenSpelling(WordUse Use, bool IsByKind);

/// <summary>What a model makes of a spelling that is not among its words.</summary>
/// <param name="Word">The word that it stands for, as "The" for "the". If that is -1, it has tags of its own.</param>
/// <param name="Effect">What it says of the next word's place.</param>
/// <param name="Entries">Where its own tags and their emissions lie.</param>
/// <param name="IsByKind">Whether it is a mark or a number, where all those have one tag.</param>
internal readonly record struct GuessedSpelling(int Word, OpeningEffect Effect, Extent Entries, bool IsByKind);

/// <summary>
/// One thread's memory of the unseen spellings that it has worked out, by number. A large text has millions, so they
/// lie in flat arrays, which give the garbage collector no work.
/// </summary>
internal sealed class UnseenSpellings(Model model)
{
    private const int MostSpellings = 1 << 18;
    private const int MostEntries = 1 << 22;

    /// <summary>Each key is a spelling and then a byte that says whether it opens.</summary>
    private readonly WordTable keys = new();

    private readonly Buffer<GuessedSpelling> remembered = new();
    private readonly Buffer<int> tags = new();
    private readonly Buffer<float> emissions = new();
    private readonly Dictionary<int, UnseenSpelling> described = [];
    private readonly Buffer<byte> key = new();
    private readonly Guess guess = new();

    /// <summary>It changes whenever the numbers of unseen spellings are given out anew.</summary>
    public int Generation { get; private set; }

    public ReadOnlySpan<int> Tags => tags.Span;

    public ReadOnlySpan<float> Emissions => emissions.Span;

    public ref readonly GuessedSpelling this[int number] => ref remembered[number];

    public int NumberOf(ReadOnlySpan<byte> spelling, bool opens)
    {
        key.Clear();
        key.Add(spelling);
        key.Add(opens ? (byte)1 : (byte)0);
        int number = keys.Add(key.Span);
        if (number == remembered.Count)
            remembered.Add(WorkOut(UseOf(number)));
        return number;
    }

    /// <summary>It is the same object for as long as the spelling is remembered.</summary>
    public UnseenSpelling Describe(int number)
    {
        if (!described.TryGetValue(number, out UnseenSpelling? spelling))
            described[number] = spelling = new UnseenSpelling(UseOf(number), remembered[number].IsByKind);
        return spelling;
    }

    /// <summary>No number that was given before may be used after this.</summary>
    public void ForgetIfLarge()
    {
        if (remembered.Count < MostSpellings && tags.Count < MostEntries)
            return;
        Generation++;
        keys.Clear();
        remembered.Clear();
        tags.Clear();
        emissions.Clear();
        described.Clear();
    }

    private WordUse UseOf(int number)
    {
        ReadOnlySpan<byte> stored = keys[number];
        string text = Normalization.Compose(Encoding.UTF8.GetString(stored[..^1]));
        return new WordUse(model.Spelling.KeyOf(text), Count: 1, OnlyOpens: stored[^1] == 1);
    }

    private GuessedSpelling WorkOut(WordUse use)
    {
        OpeningEffect effect = Opening.EffectOf(use.Text);
        TrainingSummary text = model.Summary;
        int word = model.Spelling.IsEmpty ? -1 : model.Words.Find(Encoding.UTF8.GetBytes(use.Text));
        if (model.Capitals is { } capitals && word < 0)
            word = capitals.StandsFor(use.Text, use.OnlyOpens, model.Words, text.CountOf, text.Tokens);
        else if (model.Capitals is not null && use.OnlyOpens)
            word = model.Capitals.WhenOpening[word];
        if (word >= 0)
            return new GuessedSpelling(word, effect, Entries: default, IsByKind: false);

        model.Morphology.Guess(model, use, guess);
        var entries = new Extent(tags.Count, guess.Tags.Count);
        tags.Add(guess.Tags.Span);
        foreach (double share in guess.Shares.Span)
            emissions.Add((float)(Model.UnseenWord * share));
        bool isByKind = model.Morphology.Kinds.Of(WordKinds.Of(use.Text)).Length == 1;
        return new GuessedSpelling(Word: -1, effect, entries, isByKind);
    }
}
