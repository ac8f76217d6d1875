using Dmlc.Dictionaries;
using Dmlc.Storage;

namespace Dmlc.Glossing.Words;

/// <summary>
/// How a stem that is not listed may be spelled: as a chain of letters like those of the listed stems.
/// </summary>
internal sealed class StemLetters
{
    /// <summary>It stands before and after every stem. The other stands for any letter.</summary>
    private const int Edge = char.MaxValue + 1,
        Any = Edge + 1;

    /// <summary>How many counts the next coarser estimate is worth.</summary>
    private const double Strength = 20;

    private const double NewLetter = 0.01;

    /// <summary>A hyphen in a word mostly stands between two morphs.</summary>
    private const double Hyphen = 0.01;

    /// <summary>
    /// Short stems are common, and so a lexicon seldom lacks them. One of so many letters is not held back.
    /// </summary>
    private const double UsualLetters = 4;

    /// <summary>By <see cref="CountMap.Key"/> of two letters in a row.</summary>
    private readonly LookupTable pairs = new();

    public StemLetters(Inventory inventory)
    {
        foreach (Morpheme stem in inventory.All.Where(morpheme => morpheme is { Slot: Slot.Stem, Spellings: [_, ..] }))
        {
            int before = Edge;
            foreach (char letter in stem.Spellings[0].Plain)
            {
                Add(before, letter);
                before = letter;
            }

            Add(before, Edge);
        }
    }

    private void Add(int left, int right)
    {
        pairs.Add(CountMap.Key(left, right), 1);
        pairs.Add(CountMap.Key(left, Any), 1);
        pairs.Add(CountMap.Key(Any, right), 1);
        pairs.Add(CountMap.Key(Any, Any), 1);
    }

    private double Step(int left, int right)
    {
        double After(int known, double estimate) =>
            StepModel.Smoothed(pairs[CountMap.Key(known, right)], pairs[CountMap.Key(known, Any)], estimate, Strength);
        return After(left, After(Any, NewLetter));
    }

    /// <summary>The probabilities of one word's letters. It serves one thread.</summary>
    public sealed class OfWord(StemLetters model)
    {
        /// <summary>By letter: how likely a stem is to start with it, to go on to it, and to end after it.</summary>
        private readonly double[] starts = new double[WordModel.LongestWord],
            goesOn = new double[WordModel.LongestWord],
            ends = new double[WordModel.LongestWord];

        public void Read(LetterRow word)
        {
            for (int at = 0; at < word.Count; at++)
            {
                char letter = word.Plain[at];
                starts[at] = model.Step(Edge, letter);
                goesOn[at] = at == 0 ? 0 : model.Step(word.Plain[at - 1], letter) * (word.IsDividedAt(at) ? Hyphen : 1);
                ends[at] = word.MayCutAt(at + 1) ? model.Step(letter, Edge) : 0;
            }
        }

        /// <summary>Gives each end the probability of the stem that runs from a start to there.</summary>
        public void FillFrom(int start, Span<double> byEnd)
        {
            double letters = 1;
            for (int last = start; last + 1 < byEnd.Length; last++)
            {
                letters *= last == start ? starts[last] : goesOn[last];
                double length = Math.Min(1, (last + 1 - start) / UsualLetters);
                byEnd[last + 1] = letters * ends[last] * length * length;
            }
        }
    }
}
