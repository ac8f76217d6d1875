using System.Runtime.CompilerServices;
using Dmlc.Dictionaries;
using Dmlc.Storage;

namespace Dmlc.Glossing.Words;

/// <param name="Letters">In lower case.</param>
/// <param name="IsName">Whether it is usually written with a capital.</param>
/// <param name="IsWhole">False if an infix or a copy has been taken out of it.</param>
internal sealed record SearchedWord(LetterRow Letters, bool IsName, bool IsWhole = true);

/// <summary>
/// Finds the likeliest chains of prefixes, stems and suffixes that spell a word, by a beam search from left to right.
/// It serves one thread.
/// </summary>
internal sealed class ChainSearch(WordModel model, StepModel steps, EmissionModel emissions)
{
    /// <summary>How likely an unlisted name is to be spelled as a word that has a capital.</summary>
    private const double UnlistedName = 0.02;

    /// <summary>The same for the start of that word, if the text also has that as a name by itself.</summary>
    private const double KnownName = 1;

    private readonly Inventory inventory = model.Inventory;
    private readonly StemLetters.OfWord letters = new(model.Letters);
    private readonly Buffer<Path> paths = new();
    private readonly Buffer<Emission> nullMorphs = new();

    /// <summary>
    /// By place: the paths that still lack a stem, and those that have one. They are kept apart, since a path of
    /// prefixes has not yet paid for its stem and would crowd the others out.
    /// </summary>
    private readonly Beam[] beforeStem = NewBeams(),
        afterStem = NewBeams();

    private readonly Beam whole = new();

    /// <summary>
    /// The weight of each parse is its probability together with the word's. Some may have the same chain.
    /// </summary>
    public void Run(SearchedWord word, List<Parse> into)
    {
        int length = word.Letters.Count;
        Start(length);
        letters.Read(word.Letters);
        for (int start = 0; start < length; start++)
        {
            AddNullMorphs(start);
            if (beforeStem[start].Paths.IsEmpty && afterStem[start].Paths.IsEmpty)
                continue;
            foreach (Emission emission in emissions.From(word, start))
                Follow(start, emission);
            AddUnlistedStems(word, start);
        }

        AddNullMorphs(length);
        Extend(afterStem[length].Paths, steps.TargetOf(Inventory.Edge), new(Inventory.Edge, length, 1), whole);
        foreach (int path in whole.Paths)
            into.Add(ParseOf(path, word.Letters));
    }

    private static Beam[] NewBeams() => [.. Enumerable.Range(0, WordModel.LongestWord + 1).Select(_ => new Beam())];

    private void Start(int length)
    {
        for (int place = 0; place <= length; place++)
        {
            beforeStem[place].Clear();
            afterStem[place].Clear();
        }

        whole.Clear();
        nullMorphs.Clear();
        nullMorphs.Add(emissions.NullMorphs());
        paths.Clear();
        paths.Add(new Path(Before: -1, Inventory.Edge, End: 0, Probability: 1));
        beforeStem[0].Insert(path: 0, probability: 1);
    }

    /// <summary>One null morph may stand at each place, so they cannot repeat without end.</summary>
    private void AddNullMorphs(int place)
    {
        if (nullMorphs.Count == 0)
            return;
        (int[] before, int[] after) = (beforeStem[place].Paths.ToArray(), afterStem[place].Paths.ToArray());
        foreach (Emission emission in nullMorphs.Span)
        {
            // A null stem needs a prefix, or else any suffix could pass for a word.
            if (place > 0 || inventory.SlotOf(emission.Morpheme) != Slot.Stem)
                Follow(before, after, emission with { End = place });
        }
    }

    private void Follow(int start, in Emission emission) =>
        Follow(beforeStem[start].Paths, afterStem[start].Paths, emission);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(ReadOnlySpan<int> before, ReadOnlySpan<int> after, in Emission emission)
    {
        Slot slot = inventory.SlotOf(emission.Morpheme);
        if ((slot == Slot.Prefix && before.IsEmpty) || (slot == Slot.Suffix && after.IsEmpty))
            return;
        StepTarget target = steps.TargetOf(emission.Morpheme);
        Beam into = slot == Slot.Prefix ? beforeStem[emission.End] : afterStem[emission.End];
        if (slot != Slot.Suffix)
            Extend(before, target, emission, into);
        if (slot != Slot.Prefix)
            Extend(after, target, emission, into);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUnlistedStems(SearchedWord word, int start)
    {
        ReadOnlySpan<int> before = beforeStem[start].Paths;
        if (before.IsEmpty)
            return;
        if (word.IsName && start == 0)
            AddNames(word.Letters);

        Span<double> spelled = stackalloc double[word.Letters.Count + 1];
        letters.FillFrom(start, spelled);
        foreach (int stem in inventory.UnlistedStems)
        {
            StepTarget target = steps.TargetOf(stem);
            foreach (int path in before)
            {
                double opened = paths[path].Probability * steps.Step(paths[path].Morpheme, target);
                for (int end = start + 1; end <= word.Letters.Count; end++)
                    Offer(new Path(path, stem, end, opened * spelled[end]), afterStem[end]);
            }
        }
    }

    private void AddNames(LetterRow word)
    {
        StepTarget target = steps.TargetOf(Inventory.Name);
        void Add(int end, double probability) =>
            Extend(beforeStem[0].Paths, target, new Emission(Inventory.Name, end, probability), afterStem[end]);
        foreach (int end in model.NameEnds(word))
            Add(end, KnownName);
        Add(word.Count, UnlistedName);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Extend(ReadOnlySpan<int> from, in StepTarget target, in Emission emission, Beam into)
    {
        foreach (int path in from)
        {
            (int left, double probability) = (paths[path].Morpheme, paths[path].Probability * emission.Probability);
            if (probability * target.Bound <= into.Threshold)
                return;
            if (target.Slot == Slot.Stem && !MayTakeStem(left))
                continue;
            Offer(new Path(path, emission.Morpheme, emission.End, probability * steps.Step(left, target)), into);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(in Path path, Beam beam)
    {
        if (path.Probability <= beam.Threshold)
            return;
        paths.Add(path);
        beam.Insert(paths.Count - 1, path.Probability);
    }

    /// <summary>Only listed stems make compounds.</summary>
    private bool MayTakeStem(int left) => inventory.SlotOf(left) != Slot.Suffix && !inventory.IsUnlisted(left);

    /// <summary>The morphemes between the two edges of a whole path.</summary>
    private Parse ParseOf(int wholePath, LetterRow word)
    {
        int count = 0;
        for (int path = paths[wholePath].Before; path > 0; path = paths[path].Before)
            count++;
        var parse = new Parse(new int[count], new string[count], paths[wholePath].Probability);
        for (int path = paths[wholePath].Before; path > 0; path = paths[path].Before)
        {
            parse.Chain[--count] = paths[path].Morpheme;
            parse.Pieces[count] = word.Piece(paths[paths[path].Before].End, paths[path].End);
        }

        return parse;
    }

    /// <param name="Before">The number of the path that it extends.</param>
    /// <param name="Morpheme">Its last morpheme.</param>
    /// <param name="End">The place after its last letter.</param>
    /// <param name="Probability">That of its morphemes and its letters.</param>
    private readonly record struct Path(int Before, int Morpheme, int End, double Probability);
}
