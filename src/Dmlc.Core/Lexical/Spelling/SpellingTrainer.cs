using Dmlc.Grammars;
using Dmlc.Lexical.Classifiers;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Lexical.Spelling;

/// <summary>Learns spelling models from one lexicon, whose words it describes only once.</summary>
internal sealed class SpellingTrainer
{
    private const int Folds = 2;

    /// <summary>With many words to learn from, a third epoch adds next to nothing.</summary>
    private const int UsualEpochs = 3,
        EpochsWithManyWords = 2,
        ManyWords = 40_000;

    /// <summary>
    /// More words than these cost time and add nothing.
    /// The text's are the commonest; the dictionary's others are a sample.
    /// </summary>
    private const int MostTextWords = 100_000,
        MostAbsentWords = 12_000;

    /// <summary>A feature of one word alone could only repeat that word.</summary>
    private const int FewestUses = 2;

    /// <summary>A tag with a smaller share of a word is not taught, which keeps the model small.</summary>
    private const double LeastShare = 0.03;

    private readonly Lexicon lexicon;
    private readonly AutoConstants constants;
    private readonly WordThreads threads;

    /// <summary>One absent word in so many is a teacher, and it weighs as much as they all.</summary>
    private readonly int absentStep;

    /// <summary>The words to learn from, ascending.</summary>
    private readonly int[] teachers;

    /// <summary>By word: the features of a teacher, and null for any other.</summary>
    private readonly int[]?[] features;

    private readonly WordTable names = new();

    public SpellingTrainer(Lexicon lexicon, AutoConstants constants, WordThreads threads)
    {
        (this.lexicon, this.constants, this.threads) = (lexicon, constants, threads);
        int absentWords = lexicon.Words.Count - lexicon.TextWords;
        absentStep = 1 + (absentWords / MostAbsentWords);
        int[] ofText = lexicon.Commonest(MostTextWords, _ => true);
        Array.Sort(ofText);
        IEnumerable<int> absent = Enumerable
            .Range(lexicon.TextWords, absentWords)
            .Where(word => word % absentStep == 0);
        teachers = [.. ofText, .. absent];
        features = new int[]?[lexicon.Words.Count];
        DescribeTeachers();
    }

    /// <summary>The lesson of a word of the text.</summary>
    public delegate Lesson LessonOf(int word);

    private int Epochs => teachers.Length >= ManyWords ? EpochsWithManyWords : UsualEpochs;

    /// <summary>What the dictionary lists for a word, which is nothing for an unlisted one.</summary>
    public Lesson Listed(int word) =>
        new(lexicon.Words.Entries[word], lexicon.Words.Entries.Of(lexicon.Weights, word), 1);

    public SparseClassifier Learn(LessonOf lessonOf)
    {
        Example[] examples = Teaching(ExamplesOf(lessonOf), isHeldOut: _ => false);
        return Learn(examples, WeightLayout.Of(examples, names.Count, lexicon.Tags.Length));
    }

    /// <summary>
    /// Learns a classifier for each fold of the text's words from the other folds. A classifier only repeats what a
    /// word taught it, so a word's spelling is a second opinion only from one that has not seen it.
    /// </summary>
    public SparseClassifier[] LearnByFolds(LessonOf lessonOf)
    {
        Example[] examples = ExamplesOf(lessonOf);
        var layout = WeightLayout.Of(examples, names.Count, lexicon.Tags.Length);
        SparseClassifier LearnWithout(int fold)
        {
            bool IsHeldOut(int word) => word < lexicon.TextWords && word % Folds == fold;
            return Learn(Teaching(examples, IsHeldOut), layout);
        }

        return threads.Map(Folds, LearnWithout);
    }

    public void Predict(SparseClassifier classifier, int word, float[] probabilities) =>
        classifier.Predict(features[word] ?? SpellingFeatures.Find(UseOf(word), lexicon.Words, names), probabilities);

    /// <summary>By entry: each word's shares of its own tags, from the classifier of its fold.</summary>
    public double[] HeldOutShares(SparseClassifier[] byFold, TagSets candidates)
    {
        double[] shares = new double[candidates.Entries];
        threads.EachBlock(candidates.Count, (start, end) =>
        {
            float[] probabilities = byFold[0].NewScores();
            for (int word = start; word < end; word++)
            {
                if (candidates.Width(word) == 1)
                    continue;
                Predict(byFold[word % Folds], word, probabilities);
                for (int entry = candidates.Offsets[word]; entry < candidates.Offsets[word + 1]; entry++)
                    shares[entry] = probabilities[candidates.Tags[entry]];
            }
        });
        candidates.Normalise(shares);
        return shares;
    }

    public SpellingModel ModelOf(SparseClassifier classifier) => new(names, classifier);

    /// <summary>In a long text all listed words are frequent, and would teach nothing about rare ones.</summary>
    private WordUse UseOf(int word) =>
        lexicon.UseOf(word) with
        {
            Count = (long)Math.Ceiling(lexicon.UsualCount(word)),
        };

    private SparseClassifier Learn(Example[] examples, WeightLayout layout) =>
        AdaGrad.Learn(examples, layout, Epochs, (float)constants.SpellingRate, threads.Cancellation);

    /// <summary>Each block of teachers numbers its features by itself, and the numbers are then made common.</summary>
    private void DescribeTeachers()
    {
        const int BlockWords = 8192;
        WordTable DescribeBlock(int start, int end)
        {
            var blockNames = new WordTable(capacity: 4 * (end - start), bytesEach: 6);
            foreach (int word in teachers.AsSpan(start..end))
                features[word] = SpellingFeatures.Number(UseOf(word), lexicon.Words, blockNames);
            return blockNames;
        }

        WordTable[] blocks = threads.MapBlocks(teachers.Length, DescribeBlock, BlockWords);
        var allNames = new WordTable(WordTable.Book);
        int[][] commonIds = Array.ConvertAll(blocks, allNames.AddAll);
        int[] uses = new int[allNames.Count];
        for (int index = 0; index < teachers.Length; index++)
        {
            foreach (ref int feature in features[teachers[index]].AsSpan())
            {
                feature = commonIds[index / BlockWords][feature];
                uses[feature]++;
            }
        }

        int[] keptIds = new int[allNames.Count];
        for (int feature = 0; feature < keptIds.Length; feature++)
            keptIds[feature] = uses[feature] >= FewestUses ? names.Add(allNames[feature]) : -1;
        foreach (int word in teachers)
            features[word] = Kept(features[word]!, keptIds);
    }

    /// <summary>A word's features by their new ids, without those that have none. It overwrites them.</summary>
    private static int[] Kept(int[] ofWord, int[] keptIds)
    {
        int count = 0;
        foreach (int feature in ofWord)
        {
            ofWord[count] = keptIds[feature];
            count += keptIds[feature] >= 0 ? 1 : 0;
        }

        return count == ofWord.Length ? ofWord : ofWord[..count];
    }

    /// <summary>By teacher.</summary>
    private Example[] ExamplesOf(LessonOf lessonOf) =>
        threads.MapWords(teachers.Length, index => ExampleOf(teachers[index], lessonOf));

    private Example[] Teaching(Example[] byTeacher, Predicate<int> isHeldOut)
    {
        var taught = new Buffer<Example>(byTeacher.Length);
        for (int index = 0; index < byTeacher.Length; index++)
        {
            if (byTeacher[index].Tags.Length > 0 && !isHeldOut(teachers[index]))
                taught.Add(byTeacher[index]);
        }

        return taught.ToArray();
    }

    private Example ExampleOf(int word, LessonOf lessonOf)
    {
        bool isAbsent = word >= lexicon.TextWords;
        Lesson lesson = isAbsent ? Listed(word) : lessonOf(word);
        if (lesson.Tags.IsEmpty)
            return Example.None;

        double weight = isAbsent ? constants.AbsentWordWeight * absentStep : lesson.Weight;
        if (!isAbsent && lexicon.IsAnswered(word))
            weight *= constants.AnsweredWordWeight;
        (int[] tags, float[] shares) = lesson.Likely(LeastShare);
        return new Example(features[word]!, tags, shares, (float)weight);
    }
}
