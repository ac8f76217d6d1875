using System.Runtime.CompilerServices;
using Dmlc.Glossing.Words;
using Dmlc.Storage;

namespace Dmlc.Glossing;

/// <summary>
/// A <i>clue</i> is a hashed fact of a token's place in its sentence. Each word gives its neighbours some, by its
/// likeliest analysis. It serves one thread.
/// </summary>
internal sealed class SentenceClues
{
    /// <summary>Glosses within so many words are clues, wherever they stand.</summary>
    private const int Reach = 3;

    /// <summary>Beside its glosses, a word tells the two words next to it its stem and its tag.</summary>
    private const int CloseFacts = 2;

    /// <summary>Each of these makes a neighbour's fact into a clue. Alone it stands for the sentence's edge.</summary>
    private static readonly uint Before = Facts.Of(Fact.Before, 0),
        After = Facts.Of(Fact.After, 0),
        Near = Facts.Of(Fact.Near, 0),
        Place = Facts.Of(Fact.Capital, 0);

    /// <summary>The facts of all the sentence's words in a row, and where those of each word start.</summary>
    private readonly Buffer<uint> facts = new();

    private readonly Buffer<int> starts = new();
    private readonly Buffer<uint> clues = new();

    /// <summary>What an analysis tells its neighbours: its stem, its tag, and then its glosses.</summary>
    public static uint[] FactsOf(Choice choice, Inventory inventory)
    {
        int[] chain = choice.Parse.Chain;
        ulong stem = StableHash.Of(inventory[chain[inventory.HeadOf(chain)]].Meaning.Headword);
        uint[] own = [(uint)stem, .. ChoiceTraits.Of(choice, inventory)];

        // A weight is found by a trait xor a clue. Hashing again keeps a gloss from cancelling itself there.
        return Array.ConvertAll(own, fact => Facts.Of(Fact.Neighbour, fact));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<OpenWord> sentence)
    {
        facts.Clear();
        Span<int> ofWords = starts.Reset(sentence.Length + 1);
        for (int word = 0; word < sentence.Length; word++)
        {
            ofWords[word] = facts.Count;
            foreach (uint fact in sentence[word].FactsForNeighbours)
                facts.Add(fact);
        }

        ofWords[^1] = facts.Count;
    }

    /// <summary>All the clues of one word of the sentence. They last until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<uint> Around(int at, bool isName)
    {
        int last = starts.Count - 2;
        clues.Clear();
        clues.Add(Place + (isName ? 1u : 0) + (at == 0 ? 2u : 0));
        Add(Before, at > 0 ? FactsAt(at - 1) : [0]);
        Add(After, at < last ? FactsAt(at + 1) : [0]);
        for (int word = Math.Max(0, at - Reach); word <= Math.Min(last, at + Reach); word++)
        {
            if (word != at)
                Add(Near, FactsAt(word)[CloseFacts..]);
        }

        return clues.Span;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<uint> FactsAt(int word) => facts.Slice(starts[word], starts[word + 1] - starts[word]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(uint source, ReadOnlySpan<uint> ofWord)
    {
        Span<uint> added = clues.Extend(ofWord.Length);
        for (int at = 0; at < added.Length; at++)
            added[at] = ofWord[at] ^ source;
    }
}
